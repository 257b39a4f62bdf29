package cover

import (
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/prices"
)

// These come from trials on the OR-Library covers and on coverage matrices.
const (
	// tinyCover is the number of items up to which an exact search needs no prices.
	tinyCover = 10
	// The prices have stalled when stallRounds rounds close less than a share of the
	// gap. They get more patience where no exact search can follow.
	stallRounds, leastRounds  = 5, 25
	stallToSearch, stallToEnd = 1.0 / 50, 1.0 / 1000
	// An improver of the order first spends this much on prices, to find its core.
	pricingWork, pricingRounds = family.FixedWork / 4, 12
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
		share, least := stallToEnd, leastRounds
		if r.searchable() {
			share, least = stallToSearch, 0
		}
		if !converge(run, pricer, share, least) {
			return
		}
	}
	if r.searchable() && r.search(run, dual) {
		run.ProveOptimal()
		return
	}
	r.improve(run)
}

// converge improves prices until they stall, and reports whether the run goes on.
func converge(run family.Run, pricer *prices.Solver, share float64, least int) bool {
	for round, before := 1, 0.0; pricer.Round(); round++ {
		if _, objective := run.Best(); round%stallRounds == 0 {
			if round > least && pricer.Bound-before < share*(objective-pricer.Bound) || pricer.Bound >= run.Cutoff() {
				return true
			}
			before = pricer.Bound
		}
	}
	return false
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
	if pricer := r.pricer(brief); pricer != nil {
		for round := 0; round < pricingRounds && pricer.Round(); round++ {
			a.core = pricer.Core()
		}
	}
	a.Cycles(a, cooling)
}
