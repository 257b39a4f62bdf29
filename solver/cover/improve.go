package cover

import (
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/prices"
)

func (m *model) Improvers(cores int) []family.Improver {
	return family.Sharing(m.reduceWork(), m.reduce, family.ProveAndImprove(cores, (*reduced).prove, (*reduced).improve))
}

// tinyCover is the number of items up to which an exact search needs no prices.
const tinyCover = 10

// prove raises the bound by prices, and then searches with them for the optimum.
func (r *reduced) prove(run family.Run) {
	var (
		pricer *prices.Solver
		dual   *prices.Dual
	)
	if len(r.costs) > tinyCover {
		pricer = r.pricer(run)
	}
	if pricer != nil {
		dual = &pricer.Best
		// Go on while five rounds close a share of the gap, a small one if no search can follow.
		share := 1.0 / 1000
		if r.searchable() {
			share = 1.0 / 50
		}
		for round, before := 1, 0.0; ; round++ {
			if !pricer.Round() {
				return
			}
			if _, objective := run.Best(); round%5 == 0 {
				if (r.searchable() || round > 25) && pricer.Bound-before < share*(objective-pricer.Bound) || pricer.Bound >= run.Cutoff() {
					break
				}
				before = pricer.Bound
			}
		}
	}
	if r.searchable() && r.search(run, dual) {
		run.ProveOptimal()
		return
	}
	r.improve(run)
}

// pricingWork is what an improver that improves the order first spends on prices.
const pricingWork = family.FixedWork / 4

// improve anneals, drawing on the items that rough prices favour.
func (r *reduced) improve(run family.Run) {
	a := newAnnealer(run, r)
	defer a.offer()
	if !a.restart(nil) || !a.cool(min(pricingWork/4, 1000*r.sets.Total()), 0) {
		return
	}
	brief := &family.Allowance{Run: run, Work: pricingWork}
	if run.Timed() {
		brief.Work *= 4
	}
	if pricer := r.pricer(brief); pricer != nil {
		for round := 0; round < 12 && pricer.Round(); round++ {
			a.core = pricer.Core()
		}
	}
	a.search()
}
