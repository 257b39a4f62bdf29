package format

import (
	"slices"
	"strings"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// schedule reads a task from each row.
func (t *table) schedule() (*minsumv1.Problem, error) {
	if !t.has(roleAfter) {
		t.columns[roleID], t.rivals[roleID] = nil, nil
	}
	if err := t.use(1, roleName, roleID, roleCost, roleWeight, roleAfter); err != nil {
		return nil, err
	}
	tasks := roster{table: t, noun: "a task"}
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
	if i := slices.IndexFunc(t.header, isPriority); i >= 0 && !t.has(roleWeight) {
		t.warnf(t.headerLine, "%s is not taken as the weight, since 1 usually means most urgent, so every task weighs 1; "+
			"if more means more important, use --column weight=%[1]s", quote(t.header[i].text))
	}
	jobs := messages[minsumv1.ScheduleProblem_Job](tasks.names.Len())
	durations, weights := t.defaulted(roleCost), t.defaulted(roleWeight)
	for i, name := range tasks.names.Names() {
		jobs[i].Name, jobs[i].Duration, jobs[i].Weight = name, optional(durations, i), optional(weights, i)
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: &minsumv1.ScheduleProblem{Jobs: jobs, Precedence: dag}}}, nil
}

func isPriority(h heading) bool { return strings.HasPrefix(h.key, "prio") || h.key == "rank" }
