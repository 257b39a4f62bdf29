package format

import (
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// schedule reads a task from each row.
func (t *table) schedule() (*minsumv1.Problem, error) {
	ids := t.columns[roleID]
	if !t.has(roleAfter) && !t.has(roleBlocks) {
		t.columns[roleID], t.rivals[roleID] = nil, nil
	}
	if err := t.use(1, roleName, roleID, roleCost, roleWeight, roleAfter, roleBlocks); err != nil {
		return nil, err
	}
	t.warnOfPlan(ids)
	tasks := newRoster(t, "a task")
	for row := range t.records() {
		t.enter(&tasks.names, row, roleName)
		tasks.noteOrder(row, uint32(tasks.names.Len()-1))
	}
	if err := t.settle(); err != nil {
		return nil, err
	}
	dag, err := tasks.precedence()
	if err != nil {
		return nil, err
	}
	if !t.has(roleCost) {
		t.warnf(t.headerLine, "no column is known as the duration, so every task takes 1; name one with --column duration=HEADER")
	}
	jobs := messages[minsumv1.ScheduleProblem_Job](tasks.names.Len())
	durations, weights := t.defaulted(roleCost), t.defaulted(roleWeight)
	for i, name := range tasks.names.Names() {
		jobs[i].Name, jobs[i].Duration, jobs[i].Weight = name, optional(durations, i), optional(weights, i)
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: &minsumv1.ScheduleProblem{Jobs: jobs, Precedence: dag}}}, nil
}
