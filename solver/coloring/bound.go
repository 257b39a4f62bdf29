package coloring

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A prover raises the lower bound. It solves small components exactly, and bounds
// the others by cliques and by Lagrangian relaxation.
type prover struct {
	*search
	method  *method   // its turn in the portfolio
	small   [][]int32 // the components that wait for exact search, smallest first
	colours []int32   // optimal in the components that are solved, and else none
	solved  float64   // their sum
	open    part      // the rest of the graph
	cliques partition // of the rest
	dual    *dual     // likewise
}

func newProver(s *search) *prover {
	p, components := &prover{search: s, colours: blank(s.g.len())}, s.g.components()
	for i := range components.Len() {
		if vertices := components.Of(i); len(vertices) <= exactLimit {
			p.small = append(p.small, vertices)
		}
	}
	slices.SortStableFunc(p.small, func(a, b []int32) int { return cmp.Compare(len(a), len(b)) })
	p.method = &method{try: p.prove, pace: boundPace}
	s.spend(10 * s.g.size())
	return p
}

// prove raises the bound, and returns the best solution with the solved components in place.
func (p *prover) prove(effort int) solution {
	for len(p.small) > 0 && p.spend(1000) && p.solve(p.g.induce(p.small[0], p.scratch), exactShare*effort) {
		p.small, p.open = p.small[1:], part{}
	}
	colours := slices.Clone(p.colours)
	unsolved := p.g.where(func(v int32) bool { return colours[v] == none })
	for _, v := range unsolved {
		colours[v] = p.best.colours[v]
	}
	s := p.g.settle(colours)
	if len(unsolved) == 0 {
		p.offer(s)
		p.run.ProveOptimal()
	} else if p.spend(10 * p.g.size()) {
		if p.open.network == nil {
			p.open = p.g.induce(unsolved, p.scratch)
			p.cliques, p.dual = p.open.greedyCliques(p.spend), nil
		}
		if annealed := p.open.annealCliques(p.cliques, effort, p.rand, p.spend); p.open.cliqueBound(annealed) >= p.open.cliqueBound(p.cliques) {
			p.cliques = annealed
		}
		p.run.Raise(p.solved + max(p.open.cliqueBound(p.cliques), p.relax(s, dualShare*effort)))
	}
	return s
}

// relax returns the Lagrangian bound after about the given work, or 0 on a graph whose
// heaviest independent sets are out of reach.
func (p *prover) relax(s solution, effort int) float64 {
	n, guide := p.open.len(), p.open.rankClasses(p.open.restrict(s.colours))
	if n > matrixLimit || n > dualLimit && p.open.size() < n*n/dualSparsity && !p.open.sparse() {
		return 0
	}
	if p.dual == nil {
		p.dual = newDual(p.open.network, guide)
	}
	// A step that is cut short is lost, so the last may go on for as long again.
	for until, before := p.work+effort, p.dual.bound; p.work < until && p.dual.step > shortestStep; {
		if !p.dual.ascend(guide.sum, p.spend.UpTo(effort)) {
			break
		}
		if p.dual.bound > before && p.open.sparse() {
			p.method.succeeded = p.work
		}
	}
	return p.dual.bound
}

// solve reports whether it has solved a component within the given work.
func (p *prover) solve(c part, effort int) bool {
	known, limit := c.restrict(p.best.colours), 0.0
	for i, colour := range known {
		limit += c.weights[i] * float64(colour+1)
	}
	colours, complete := c.solveExactly(limit, p.spend.UpTo(effort), family.Claim(p.run, "exact search").Hold)
	if !complete {
		return false
	}
	if colours == nil {
		colours = known
	}
	for i, v := range c.vertices {
		p.colours[v] = colours[i]
		p.solved += c.weights[i] * float64(colours[i]+1)
	}
	return true
}
