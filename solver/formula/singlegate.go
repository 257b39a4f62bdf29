package formula

import (
	"context"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

// singleGate is the oracle of a plain AND or OR. Testing in falling order of the
// chance to decide the gate per cost is optimal, by exchange of neighbours.
//
// See Mitten (1960), "An analytic solution to the least cost testing sequence problem".
type singleGate struct {
	*model
	decisive  value
	waiting   queue.Heap
	chosen    []int
	undecided float64
}

func newSingleGate(m *model) *singleGate {
	s := &singleGate{model: m, decisive: m.tree.nodes[m.tree.root].decisive, undecided: 1}
	for _, v := range m.used {
		s.waiting = append(s.waiting, queue.Entry{Key: family.Density(m.tested[v].is(s.decisive), m.costs[v]), Index: int32(v)})
	}
	s.waiting.Init()
	return s
}

// Next returns one test, or all those that cannot decide the gate except together.
func (s *singleGate) Next(context.Context) (family.Block, error) {
	if s.undecided < negligible {
		return s.leftover(s.chosen), nil
	}
	var block family.Block
	start := len(s.chosen)
	for block.Weight == 0 {
		v := int(s.waiting.Pop().Index)
		s.chosen = append(s.chosen, v)
		block.Cost += s.costs[v]
		if len(s.waiting) == 0 {
			block.Weight, s.undecided = s.undecided, 0
			break
		}
		block.Weight = s.undecided * s.tested[v].is(s.decisive)
		s.undecided *= s.tested[v].isNot(s.decisive)
	}
	block.Items = s.chosen[start:]
	return block, nil
}
