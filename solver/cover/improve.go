package cover

import (
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/prices"
)

// These come from trials on the OR-Library covers and on coverage matrices.
const (
	// tinyCover is the number of items up to which an exact search needs no prices.
	tinyCover = 10
	// An improver of the order first spends this much on prices, to find its core.
	pricingWork, pricingRounds = family.FixedWork / 4, 12
	// It does without if that leaves less than this for each incidence, too little for two rounds.
	leastPricingWork = 100
	// descentPasses is about how many passes over the sets the first descent may take.
	descentPasses = 1000
)

func (m *model) Improvers(cores int) []family.Improver {
	return family.Sharing(m.reduceWork(), m.reduce, family.ProveAndImprove(cores, (*reduced).prove, (*reduced).improve))
}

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
		patience := prices.Thorough
		if r.searchable() {
			patience = prices.Brief
		}
		if !pricer.Converge(patience) {
			return
		}
	}
	if r.searchable() && r.search(run, dual) {
		run.ProveOptimal()
		return
	}
	r.improve(run)
}

// improve descends, and then anneals, drawing on the items that rough prices favour.
func (r *reduced) improve(run family.Run) {
	a := newAnnealer(run, r)
	if _, ok := a.Restart(0); !ok || !a.Cool(a, min(pricingWork/4, descentPasses*r.sets.Total()), 0) {
		return
	}
	brief := &family.Allowance{Run: run, Work: pricingWork}
	if run.Timed() {
		brief.Work = family.FixedWork
	}
	if brief.Work >= leastPricingWork*float64(r.sets.Total()) {
		pricer := r.pricer(brief)
		for round := 0; pricer != nil && round < pricingRounds && pricer.Round(); round++ {
			a.core = pricer.Core()
		}
	}
	a.Cycles(a, cooling)
}
