package search

import (
	"context"

	"github.com/minsum/minsum/solver/internal/envelope"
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

// These many vertices are enumerated in about half a second, and under a time limit in
// under 200 MB.
const fewVertices, timedVertices = 21, 24

// prove solves a small network outright, and raises the bound of any other.
func (net *network) prove(run family.Run) {
	const setBytes = 9
	if n := len(net.vertices); (n <= fewVertices || run.Timed() && n <= timedVertices) && family.Claim(run, "exact search").Hold(setBytes<<n) {
		net.enumerate(run)
	} else if net.bound(run, run, nil) {
		net.anneal(run)
	}
}

// bound raises one run's bound by levels, which is for one crew, and then another's by
// pairs, which is for the given crews if there are any. It reports whether the runs go on.
func (net *network) bound(alone, run family.Run, c *crews) bool {
	if !run.Spend(net.tourWork()) {
		return false
	}
	order, _ := run.Best()
	a := newAscent(newGuide(net), run.Spend)
	t := a.tourOf(run.Context(), net.treeOf(run, order))
	raise := func(lines []envelope.Line) {
		if alone.Raise(envelope.Area(lines, net.info.WholeCosts)); c != nil {
			run.Raise(c.area(lines, net.weights))
			run.Spend(len(lines) * (len(c.farthest) + slivers))
		}
	}
	return run.Context().Err() == nil && a.boundByLevels(t, raise) && (net.targets > maxPaired || a.boundByPairs(run, t, c))
}
