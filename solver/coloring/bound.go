package coloring

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A prover raises the lower bound of each connected component, by cliques and by prices.
type prover struct {
	*search
	open    []*component // smallest first
	colours []int32      // optimal in the components that are solved, and else the best known
	solved  float64      // their sum
}

type component struct {
	part
	bound   float64
	cliques partition
	dual    *dual
}

func newProver(s *search) *prover {
	p, components := &prover{search: s, colours: blank(s.g.len())}, s.g.components()
	for i := range components.Len() {
		p.open = append(p.open, &component{part: part{vertices: components.Of(i)}})
	}
	slices.SortStableFunc(p.open, func(a, b *component) int { return cmp.Compare(len(a.vertices), len(b.vertices)) })
	s.spend(10 * s.g.size())
	return p
}

// prove raises the bound, and returns the best solution with what it has found in place.
func (p *prover) prove(effort int) solution {
	bound, left, until := 0.0, 0, p.work+effort
	for _, c := range p.open {
		left += len(c.vertices)
	}
	p.open = slices.DeleteFunc(p.open, func(c *component) bool {
		solved := p.spend(2000) && p.raise(c, max((until-p.work)/left*len(c.vertices), leastEffort))
		if left -= len(c.vertices); !solved {
			bound += c.bound
		}
		return solved
	})
	if p.run.Raise(p.solved + bound); len(p.open) == 0 {
		p.offer(p.g.settle(p.colours))
		p.run.ProveOptimal()
	}
	if !p.spend(0) {
		return solution{} // some colours are old
	}
	return p.complete(p.colours)
}

// raise reports whether it has solved a component within about the given work.
func (p *prover) raise(c *component, effort int) bool {
	if c.network == nil {
		c.part = p.g.induce(c.vertices, p.scratch)
		c.cliques = c.greedyCliques(p.spend)
	}
	known, enough, until := c.rankClasses(c.restrict(p.best.colours)), enoughPasses*c.len()*c.size(), p.work+effort
	for idle := 0; idle < cliquePatience && c.cliqueBound(c.cliques) < p.cutoff(known) && p.work < until-effort/2 && p.spend(5*c.size()); idle++ {
		annealed := c.annealCliques(c.cliques, max(min(effort, enough)/cliquePart, leastPasses*c.size()), p.rand, p.spend)
		if c.cliqueBound(annealed) > max(c.bound, c.cliqueBound(c.cliques)) {
			idle = -cliquePatience
		}
		if c.cliqueBound(annealed) >= c.cliqueBound(c.cliques) {
			c.cliques = annealed
		}
	}
	c.bound = max(c.bound, c.cliqueBound(c.cliques))
	if c.bound < p.cutoff(known) && c.priceable(known, effort) && family.Claim(p.run, "prices").Hold(priceBytes*c.len()*c.len()) {
		if c.dual == nil {
			c.dual = newDual(c.network, known, p.rand, p.spend)
		}
		share := denseAscent
		if c.sparse() {
			share = sparseAscent
		}
		c.dual.ascend(min(int(share*float64(until-p.work)), enough), p.spend)
		bound, colours := c.dual.prove(p.cutoff(known), until-p.work, p.spend)
		if c.bound = max(c.bound, bound); colours != nil {
			known = c.rankClasses(colours)
		}
	}
	for i, v := range c.vertices {
		p.colours[v] = known.colours[i]
	}
	if c.bound >= p.cutoff(known) {
		p.solved += known.sum
	}
	return c.bound >= p.cutoff(known)
}

// priceable reports whether prices can get anywhere with the given work.
func (g *network) priceable(known solution, effort int) bool {
	return g.len() <= matrixLimit && effort >= min(pricePasses*known.classes, g.len())*g.size()
}

// cutoff is as [family.Run.Cutoff], for one component.
func (p *prover) cutoff(known solution) float64 {
	return family.Cutoff(known.sum, p.model.info.WholeWeights)
}
