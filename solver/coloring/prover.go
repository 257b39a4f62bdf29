package coloring

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A prover raises the lower bound. It solves small components exactly, and bounds
// the others by cliques and by Lagrangian relaxation.
type prover struct {
	g       *network
	rand    *rand.Rand
	spend   family.Meter
	scratch []int32

	small   [][]int32 // the components that wait for exact search, smallest first
	colours []int32   // optimal in the components that are solved, and else none
	solved  float64   // their sum

	open      part    // the rest of the graph
	cliques   []int32 // its best partition
	dual      *dual
	tooLittle int // work that was not enough for a step of the dual
}

func newProver(g *network, rng *rand.Rand, spend family.Meter) *prover {
	p := &prover{g: g, rand: rng, spend: spend, scratch: make([]int32, g.len()), colours: blank(g.len())}
	components := g.components()
	for i := range components.Len() {
		if vertices := components.Of(i); len(vertices) <= exactLimit {
			p.small = append(p.small, vertices)
		}
	}
	slices.SortStableFunc(p.small, func(a, b []int32) int { return cmp.Compare(len(a), len(b)) })
	spend(10 * g.size())
	return p
}

// solveSmall solves components until one takes more than the given work. It
// returns the solution with all that are solved in place.
func (p *prover) solveSmall(s solution, effort int) solution {
	for len(p.small) > 0 && p.spend(1000) {
		c, limit := p.g.induce(p.small[0], p.scratch), 0.0
		for _, v := range c.vertices {
			limit += p.g.weights[v] * float64(s.colours[v]+1)
		}
		colours, complete := c.solveExactly(limit, p.spend.UpTo(effort))
		if !complete {
			break
		}
		for i, v := range c.vertices {
			if p.colours[v] = s.colours[v]; colours != nil {
				p.colours[v] = colours[i]
			}
			p.solved += p.g.weights[v] * float64(p.colours[v]+1)
		}
		p.small, p.open = p.small[1:], part{}
	}
	colours := slices.Clone(s.colours)
	for v, c := range p.colours {
		if c != none {
			colours[v] = c
		}
	}
	return p.g.settle(colours)
}

// done reports whether every component is solved.
func (p *prover) done() bool { return !slices.Contains(p.colours, none) }

// bound returns a lower bound after about the given work. Some component is
// unsolved, and s is the best solution known.
func (p *prover) bound(s solution, effort int) float64 {
	if p.open.network == nil {
		p.open = p.g.induce(p.g.where(func(v int32) bool { return p.colours[v] == none }), p.scratch)
		if !p.spend(10 * p.g.size()) {
			return 0
		}
		p.cliques, p.dual = p.open.greedyCliques(p.spend), nil
	}
	bound, relaxed := p.open.cliqueBound(p.cliques), p.relax(s, effort)
	if relaxed > bound {
		effort /= 10
	}
	cliques := p.open.regroup(p.cliques, effort, p.rand, p.spend)
	if other := p.open.cliqueBound(cliques); other >= bound {
		p.cliques, bound = cliques, other
	}
	return p.solved + max(bound, relaxed)
}

// relax returns the Lagrangian bound after about the given work. If that is too
// little for one step, it waits for a much longer try.
func (p *prover) relax(s solution, effort int) float64 {
	guide := p.open.rankClasses(p.open.restrict(s.colours))
	if p.dual == nil {
		p.dual = newDual(p.open.network, guide)
	}
	for left := effort; left > 0 && effort > 2*p.tooLittle && !p.dual.settled(); {
		budget := 2 * effort
		if !p.dual.ascend(guide.sum, p.spend.From(&budget)) {
			p.tooLittle = 2 * effort
		}
		left -= 100 + 2*effort - budget
	}
	return p.dual.bound
}
