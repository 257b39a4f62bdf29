package table

import (
	"github.com/minsum/minsum/format/internal/build"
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
		t.Warnf(t.headerLine, "no column is known as the duration, so every task takes 1; name one with --column duration=HEADER")
	}
	return build.Schedule(tasks.names.Names(), t.defaulted(roleCost), t.defaulted(roleWeight), dag), nil
}
