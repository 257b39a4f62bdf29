package sequence

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// These numbers are empirical, and measured by the benchmarks ScheduleGreedy and ScheduleGap.
const (
	greedyWindow, greedySweeps = 48, 3        // the local search within a greedy step
	firstWindow, widestWindow  = 100, 1 << 20 // and after the steps, in positions
	firstPatience              = 10_000_000   // the work of branching in a block
	growth                     = 4            // of both, from round to round
	shortestKick, kickSizes    = 12, 5        // a kick spans so many jobs, doubled fewer than so many times
	carriesPerKick             = 3            // at most
	workPerExchange            = 10           // as a multiple of the exchange's own

	maxPairedJobs, maxPairArcs = 2000, 6_000_000 // the relaxation of a larger block would take too much memory
)

// Improvers returns the searches that improve an order, block by block. There are
// none unless a plan's oracle has finished the Sidney decomposition.
func (j *Jobs) Improvers(cores int) []family.Improver {
	blocks := j.blocks.Load()
	if blocks == nil {
		return nil
	}
	return family.ProveAndImprove[family.Improver](cores,
		func(run family.Run) { j.newDraft(run, *blocks).prove() },
		func(run family.Run) { j.newDraft(run, *blocks).search() })
}

// A draft is one improver's order, in which the Sidney blocks follow one another.
type draft struct {
	*Jobs
	run    family.Run
	all    lists.Lists
	blocks []*block // nil for one that has a single order
	seen   float64  // the objective of the last order taken from the run
}

func (j *Jobs) newDraft(run family.Run, all lists.Lists) *draft {
	d := &draft{Jobs: j, run: run, all: all, blocks: make([]*block, all.Len()), seen: math.Inf(1)}
	var builder blockBuilder
	for i := range d.blocks {
		if jobs := all.Of(i); len(jobs) > 2 && run.Spend(300*len(jobs)) {
			d.blocks[i] = builder.build(j, jobs)
		}
	}
	return d
}

// exchange takes whichever blocks the run's best order does better, and offers the outcome.
func (d *draft) exchange() bool {
	best, objective := d.run.Best()
	if objective < d.seen {
		place := make([]int, len(best))
		for i, job := range best {
			place[job] = i
		}
		for _, b := range d.blocks {
			if b != nil {
				b.consider(slices.SortedFunc(slices.Values(b.order), func(x, y int32) int { return place[b.jobs[x]] - place[b.jobs[y]] }))
			}
		}
	}
	order := make([]int, 0, len(best))
	for i, b := range d.blocks {
		jobs := d.all.Of(i)
		if b != nil {
			jobs = b.ordered()
		}
		for _, job := range jobs {
			order = append(order, int(job))
		}
	}
	d.run.Offer(d.Graph.Complete(order))
	_, d.seen = d.run.Best()
	return d.run.Spend(d.exchangeWork())
}

func (d *draft) exchangeWork() int { return 150*d.Graph.Len() + 15*d.Graph.Arcs() }

// paced returns a Spend that lets the caller know when an exchange is due.
func (d *draft) paced() (spend family.Meter, due func() bool) {
	since := 0
	return family.Meter(d.run.Spend).Counting(&since), func() bool {
		if since < workPerExchange*d.exchangeWork() {
			return false
		}
		since = 0
		return true
	}
}

// search descends in every block with ever wider windows, and then kicks them in turn.
func (d *draft) search() {
	defer d.exchange()
	spend, due := d.paced()
	for window := firstWindow; slices.ContainsFunc(d.blocks, func(b *block) bool { return b != nil }); window = min(growth*window, widestWindow) {
		for _, b := range d.blocks {
			if b == nil {
				continue
			}
			if window < growth*len(b.jobs) {
				for b.sweep(b.order, window, spend) && (!due() || d.exchange()) {
					continue
				}
			} else {
				for i := len(b.jobs) / 4; i >= 0 && spend(100) && (!due() || d.exchange()); i-- {
					b.kick(d.run.Rand(), spend)
				}
			}
			if !spend(10) {
				return
			}
		}
	}
}

// prove bounds each block by its relaxation, and then searches those that it
// leaves open, with ever more patience.
func (d *draft) prove() {
	bounds, total := make([]float64, len(d.blocks)), d.sidneyBound(d.all)
	var unsolved []int
	for i, b := range d.blocks {
		if bounds[i] = d.blockBound(d.all.Of(i)); b != nil {
			unsolved = append(unsolved, i)
		}
	}
	slices.SortStableFunc(unsolved, func(a, b int) int { return cmp.Compare(len(d.all.Of(a)), len(d.all.Of(b))) })
	spend, due := d.paced()
	provable := true
	for patience := 0; len(unsolved) > 0; patience = max(growth*patience, firstPatience) {
		unsolved = slices.DeleteFunc(unsolved, func(i int) bool {
			if !spend(100) {
				return false
			}
			p := newPairs(d.blocks[i], spend, family.Claim(d.run, "pairs").Hold)
			if p == nil {
				provable = false
				return true
			}
			bound, solved := p.solve(patience)
			if bound > bounds[i] {
				total += bound - bounds[i]
				bounds[i] = bound
				d.run.Raise(total)
			}
			if due() {
				d.exchange()
			}
			return solved
		})
		if !d.exchange() {
			return
		}
	}
	if provable && d.exchange() {
		d.run.ProveOptimal()
		return
	}
	d.search()
}

// solve improves the block's order and returns a lower bound on its cost, and
// whether the order is optimal. Branching may take as much work as patience allows.
func (p *pairs) solve(patience int) (bound float64, solved bool) {
	claims := make([]int32, len(p.values))
	for i := range claims {
		claims[i] = int32(i)
	}
	value, open, finished := p.relax(claims)
	if bound = p.objective(value); !finished {
		return bound, false
	}
	spend := p.spend
	patience++ // so that none at all still allows for a search that needs no work
	p.spend = spend.From(&patience)
	floor := int64((bound - p.cost(p.order)) * 2 * p.scale)
	loss := p.settleAll(open, floor)
	if p.spend = spend; patience <= 0 || !spend(0) {
		return bound, false
	}
	if loss > floor {
		order := slices.Clone(p.order)
		p.sort(order)
		if !spend(0) {
			return bound, false
		}
		p.consider(order)
	}
	return p.cost(p.order), true
}
