package formula

import (
	"context"

	"github.com/minsum/minsum/solver/internal/family"
)

// A settled formula has its value already, so every order costs nothing.
type settled struct {
	info  family.Info
	costs []float64
}

func (s settled) Info() family.Info               { return s.info }
func (s settled) Complete(prefix []int) []int     { return family.AppendRest(prefix, len(s.costs)) }
func (s settled) Improvers(int) []family.Improver { return nil }

func (s settled) Plan(_ context.Context, direction family.Direction) (family.Plan, error) {
	if direction == family.Backward {
		return family.Plan{}, family.ForwardOnly("a formula")
	}
	return family.Plan{Method: "nothing is left to find out", Oracle: &listedBlocks{family.Leftover(nil, s.costs)}, Theorem: family.Exact}, nil
}

func (s settled) Trace(order []int) (family.Trace, error) {
	if err := family.CheckPermutation(order, s.info); err != nil {
		return family.Trace{}, err
	}
	return family.Accumulate(order, func(v int) (cost, weight float64) { return s.costs[v], 0 }), nil
}

// listedBlocks is an oracle whose steps are known.
type listedBlocks []family.Block

func (l *listedBlocks) Next(context.Context) (block family.Block, _ error) {
	if len(*l) > 0 {
		block, *l = (*l)[0], (*l)[1:]
	}
	return block, nil
}
