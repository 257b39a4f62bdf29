package cover

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/prices"
	"github.com/minsum/minsum/solver/internal/sequence"
	"github.com/minsum/minsum/solver/internal/subsets"
)

// A constrained cover has precedence, or elements that need several items.
type constrained struct {
	*model
	graph   *dag.Graph
	serves  lists.Lists // each item's elements that have weight, without repeats
	members lists.Lists // each element's items
	worth   []float64   // each element's weight; 0 if nothing covers it
	needs   []int32
	jobs    *sequence.Jobs // the same problem as a schedule, if it is one
}

func newConstrained(m *model, graph *dag.Graph) *constrained {
	elements := 64 * len(m.coverable)
	c := &constrained{model: m, graph: graph, worth: make([]float64, elements), needs: slices.Repeat([]int32{1}, elements)}
	copy(c.needs, m.requirements)
	for e := range m.coverable.All() {
		c.worth[e] = m.weight(uint32(e))
	}
	c.serves = lists.Group(m.info.Items, func(add func(list, value int)) {
		for item, set := range m.sets {
			for _, e := range set {
				if c.worth[e] > 0 {
					add(item, int(e))
				}
			}
		}
	}).Distinct(elements)
	c.members = c.serves.Transpose(elements)
	c.jobs = c.asSchedule()
	return c
}

func (c *constrained) Plan(ctx context.Context, direction family.Direction) (family.Plan, error) {
	if direction == family.Backward {
		return family.Plan{}, family.ForwardOnly("a cover")
	}
	if c.jobs != nil {
		return c.schedulePlan(ctx)
	}
	plan := family.Plan{
		Theorem: family.Subadditive,
		Bound: func() float64 {
			return max(sequence.SmithBound(ctx, c.costs, c.shares(), c.info.TotalWeight), c.eachAlone(ctx))
		},
	}
	oneEach := !slices.ContainsFunc(c.needs, func(need int32) bool { return need > 1 })
	// In a set of chains an item has one predecessor, so the two modes agree.
	inForest := dag.AtMostOne(c.graph.Successors) && (c.graph.Any || dag.AtMostOne(c.graph.Predecessors))
	switch {
	case oneEach && inForest:
		plan.Method, plan.Oracle = "densest stem of an in-forest", c.newOracle(newStems(c, true))
	case oneEach && !c.graph.Any:
		plan.Method, plan.Oracle = "densest item with its predecessors", c.newOracle(newClosures(c))
		if plan.Alpha = float64(c.info.Items); c.equalCosts {
			plan.Alpha = math.Sqrt(plan.Alpha)
		}
	default:
		plan.Method, plan.Oracle = "look-ahead along stems", c.newOracle(newStems(c, false))
		plan.Theorem, plan.Prove = family.NoTheorem, c.proveBriefly
	}
	return plan, ctx.Err()
}

// eachAlone bounds the objective as if every element came first: it takes its cheapest
// items, and what they wait for. That is 0 only if the optimum is, or ctx ends.
func (c *constrained) eachAlone(ctx context.Context) (bound float64) {
	soonest := c.graph.Soonest(c.costs)
	var costs, times []float64
	for e, weight := range lists.While(ctx, c.worth) {
		if weight == 0 {
			continue
		}
		costs, times = costs[:0], times[:0]
		for _, item := range c.members.Of(e) {
			costs, times = append(costs, c.costs[item]), append(times, soonest[item])
		}
		slices.Sort(costs)
		slices.Sort(times)
		sum := 0.0
		for _, cost := range costs[:c.needs[e]] {
			sum += cost
		}
		bound += weight * max(sum, times[c.needs[e]-1])
	}
	return bound
}

// shares returns the most that each item can contribute to the weight.
func (c *constrained) shares() []float64 {
	shares := make([]float64, c.info.Items)
	for item := range shares {
		for _, e := range c.serves.Of(item) {
			shares[item] += c.worth[e] / float64(c.needs[e])
		}
	}
	return shares
}

func (c *constrained) Trace(order []int) (family.Trace, error) {
	if err := c.graph.CheckOrder(order, c.info); err != nil {
		return family.Trace{}, err
	}
	p := c.newProgress()
	return family.Accumulate(order, func(item int) (cost, weight float64) { return c.costs[item], p.take(item) }), nil
}

func (c *constrained) Complete(prefix []int) []int { return c.graph.Complete(prefix) }

func (c *constrained) Improvers(cores int) []family.Improver {
	if c.jobs != nil {
		return c.scheduleImprovers(cores)
	}
	return family.ProveAndImprove[family.Improver](cores, c.prove, func(run family.Run) { subsets.Anneal(run, c.newProgress()) })
}

// prove solves a small cover outright, and raises the bound of any other.
func (c *constrained) prove(run family.Run) {
	n := c.info.Items
	if subsets.Enumerable(run, n) && (run.Timed() || (n+len(c.worth))<<n < family.FixedWork/2) {
		subsets.Enumerate(run, recounted{c.newProgress()}, n)
		return
	}
	if c.price(run) {
		subsets.Anneal(run, c.newProgress())
	}
}

// proveBriefly gives the greedy steps of a small cover a bound.
func (c *constrained) proveBriefly(run family.Run) {
	c.price(&family.Allowance{Run: run, Work: prices.BriefWork})
}

// price reports whether there is more for the run to do.
func (c *constrained) price(run family.Run) bool {
	return run.Spend(30*(c.info.Items+c.incidences+c.graph.Arcs())) && prices.Raise(run, c.relaxation(), run.Schedule())
}

func (c *constrained) relaxation() *prices.Problem {
	p := &prices.Problem{Costs: c.costs, WholeCosts: c.info.WholeCosts, Serves: c.serves}
	for e, need := range c.needs {
		p.Demands, p.Caps = append(p.Demands, float64(need)), append(p.Caps, c.worth[e]/float64(need))
	}
	p.AddPrecedence(c.graph)
	return p
}
