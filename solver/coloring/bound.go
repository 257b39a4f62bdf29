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
	colours []int32      // optimal in the components that are solved, and else the best known; nil before the first try
	solved  float64      // their sum
	held    int          // bytes, for prices
}

type component struct {
	part
	bound   float64
	cliques partition
	dual    *dual
}

// split finds the components, and bounds each by greedy cliques.
func (p *prover) split() {
	all := p.g.components(p.spend)
	for i := 0; i < all.Len() && p.spend(500); i++ {
		c := &component{part: p.g.induce(all.Of(i), p.scratch, p.spend)}
		c.cliques = c.greedyCliques(p.spend)
		c.bound, p.open = c.cliqueBound(c.cliques), append(p.open, c)
	}
	slices.SortStableFunc(p.open, func(a, b *component) int { return cmp.Compare(a.len(), b.len()) })
	p.colours = blank(p.g.len())
}

// prove raises the bound, and returns the best solution with what it has found in place.
func (p *prover) prove(effort int) solution {
	if p.colours == nil && p.spend(10*p.g.size()) {
		p.split()
	}
	if !p.spend(0) {
		return solution{}
	}
	bound, left, until := 0.0, 0, p.work+effort
	for _, c := range p.open {
		left += c.len()
	}
	p.open = slices.DeleteFunc(p.open, func(c *component) bool {
		solved := p.spend(500) && p.raise(c, max((until-p.work)/left*c.len(), leastEffort))
		if left -= c.len(); !solved {
			bound += c.bound
		}
		return solved
	})
	if p.run.Raise(p.solved + bound); len(p.open) == 0 {
		p.offer(p.g.settle(p.colours))
		p.run.ProveOptimal()
	}
	if !p.spend(0) {
		return solution{} // some components may have no colours yet
	}
	p.origin = elite
	return p.complete(p.colours)
}

// raise reports whether it has solved a component within about the given work.
func (p *prover) raise(c *component, effort int) (solved bool) {
	known, until := c.rankClasses(c.restrict(p.best.colours)), p.work+effort
	enough, bytes := enoughPasses*min(c.len(), matrixLimit)*c.size(), priceBytes*c.len()*c.len()
	p.packCliques(c, p.cutoff(known), min(effort, enough))
	if c.dual == nil && c.bound < p.cutoff(known) && c.len() <= matrixLimit && effort >= min(pricePasses*known.classes, c.len())*c.size() &&
		family.Claim(p.run, "prices").Hold(p.held+bytes) {
		c.dual, p.held = newDual(c.network, known, p.rand, p.spend), p.held+bytes
	}
	if c.dual != nil && c.bound < p.cutoff(known) {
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
	if solved = c.bound >= p.cutoff(known); solved {
		if p.solved += known.sum; c.dual != nil {
			p.held -= bytes
		}
	}
	return solved
}

// packCliques anneals a component's cliques for as long as that raises its bound, with at most about half the work.
func (p *prover) packCliques(c *component, cutoff float64, effort int) {
	for idle, until := 0, p.work+effort/2; idle < cliquePatience && c.bound < cutoff && p.work < until && p.spend(5*c.size()); idle++ {
		annealed := c.annealCliques(c.cliques, max(effort/cliquePart, leastPasses*c.size()), p.rand, p.spend)
		bound := c.cliqueBound(annealed)
		if bound >= c.cliqueBound(c.cliques) {
			c.cliques = annealed
		}
		if bound > c.bound {
			c.bound, idle = bound, -cliquePatience
		}
	}
}

// cutoff is as [family.Run.Cutoff], for one component.
func (p *prover) cutoff(known solution) float64 {
	return family.Cutoff(known.sum, p.model.info.WholeWeights)
}
