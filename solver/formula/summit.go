package formula

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A summit is the top of the tree, grown one gate at a time towards the tests on
// which a good order spends most.
type summit struct {
	gates  []int32   // in the order they were added, the root first
	shares []float64 // of the objective, for the tests beneath each node
}

// newSummit follows the run's best order. It returns nil if the run ends first.
func newSummit(m *model, run family.Run) *summit {
	order, _ := run.Best()
	t := m.tree
	s := &summit{shares: make([]float64, len(t.nodes))}
	if !m.charge(run, order, func(place int, charge float64) { s.shares[order[place]] = charge }) {
		return nil
	}
	for id := t.variables; id <= t.root; id++ {
		s.shares[id] = s.shares[t.nodes[id].left] + s.shares[t.nodes[id].right]
	}
	for border := []int32{t.root}; len(border) > 0 && len(s.gates) < keyBits-1; {
		slices.SortFunc(border, func(a, b int32) int { return cmp.Compare(s.shares[a], s.shares[b]) })
		gate := pop(&border)
		s.gates = append(s.gates, gate)
		border = slices.DeleteFunc(append(border, t.nodes[gate].left, t.nodes[gate].right), t.isLeaf)
	}
	return s
}
