package search

import (
	"context"

	"github.com/minsum/minsum/solver/internal/family"
)

func (m *model) Improvers(cores int) []family.Improver {
	if !m.cyclic {
		return nil
	}
	return family.Sharing(60*len(m.links)+100*len(m.weights), func(ctx context.Context) *network {
		net, _ := m.newNetwork(ctx) // its only error is that of ctx
		return net
	}, family.ProveAndImprove(cores, (*network).prove, (*network).anneal))
}

// prove solves a small network outright, and raises the bound of any other.
func (net *network) prove(run family.Run) {
	if n := len(net.vertices); n <= 21 || run.Timed() && n <= 24 {
		net.enumerate(run)
		return
	}
	if !run.Spend(net.tourWork()) {
		return
	}
	order, _ := run.Best()
	a := newAscent(newGuide(net), run.Spend)
	t := a.tourOf(run.Context(), net.treeOf(run, order))
	if run.Context().Err() != nil || !a.boundByLevels(run, t) {
		return
	}
	if net.targets > maxPaired || a.boundByPairs(run, t, 2000) {
		net.anneal(run)
	}
}
