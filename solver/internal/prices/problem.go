// Package prices bounds the optimum from below by the linear programme that ties
// all times together, for problems whose costs add up.
//
// Let x_i(t) be 1 once item i is done. The weight missing at time t is at least
//
//	Σ_r λ_r(t)·(demand_r − Σ_i A_ri x_i(t)) + μ(t)·(cost done or begun − t)
//
// for any prices 0 ≤ λ_r ≤ cap_r on the rows and μ ≥ 0 on time. Integrated over t,
// this falls apart into one choice for each item: when to be done, if ever. So
// any prices give a bound, and good ones are sought by a primal-dual method.
// Cuts add rows where the programme is weak, and a search uses the prices to bound
// what is left after each set of items.
package prices

import (
	"math"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/lists"
)

// A Problem is a set of items and the rows that they serve.
type Problem struct {
	Costs      []float64
	Own        []float64 // the weight that each item gains by itself; may be nil
	WholeCosts bool

	// A row is a weight that is gained once Demand of its items are done, and its
	// Cap is that weight over the demand. Serves lists each item's rows.
	Demands, Caps []float64
	Serves        lists.Lists

	// Curve, if set, is what a weight costs when it is gained after spending so much.
	// It rises from 0, and is concave or convex.
	Curve func(spent float64) float64

	Team *Team // nil for one worker

	graph   *dag.Graph  // nil without precedence
	needs   lists.Lists // the rows of precedence that each item draws on
	soonest []float64   // when one worker can have done each item, under precedence
	cuts    []cut       // the last rows
}

// A Team has spent at most Capacity(0, t) by the time t, and no item is done before its Earliest.
type Team struct {
	Capacity func(from, to float64) float64
	Earliest []float64
}

func (p *Problem) earliest(item int) float64 {
	switch {
	case p.Team != nil:
		return p.Team.Earliest[item]
	case p.graph != nil:
		return p.soonest[item]
	}
	return p.Costs[item]
}

// AddPrecedence adds rows which say that an item is done no sooner than its
// predecessors are. They have no demand and no cap.
func (p *Problem) AddPrecedence(g *dag.Graph) {
	if g.Arcs() == 0 {
		return
	}
	p.graph, p.soonest = g, g.Soonest(p.Costs)
	first, serves := len(p.Caps), p.Serves
	// Where one predecessor is enough an item has one row, and else one for each arc.
	rowOf := func(item, arc int) int {
		if g.Any {
			return first + item
		}
		return first + g.Predecessors.Start(item) + arc
	}
	p.Serves = lists.Group(g.Len(), func(add func(list, value int)) {
		for item := range g.Len() {
			if serves.Len() > 0 {
				for _, row := range serves.Of(item) {
					add(item, int(row))
				}
			}
			for arc, before := range g.Predecessors.Of(item) {
				add(int(before), rowOf(item, arc))
			}
		}
	})
	p.needs = lists.Group(g.Len(), func(add func(list, value int)) {
		for item := range g.Len() {
			for arc := range g.Predecessors.Of(item) {
				if arc == 0 || !g.Any {
					add(item, rowOf(item, arc))
				}
			}
		}
	})
	for range rowOf(g.Len(), 0) - first {
		p.Demands, p.Caps = append(p.Demands, 0), append(p.Caps, math.MaxFloat64)
	}
}

func (p *Problem) needsOf(item int) []int32 {
	if p.needs.Len() == 0 {
		return nil
	}
	return p.needs.Of(item)
}

// value returns what a weight costs when it is gained after spending so much.
func (p *Problem) value(spent float64) float64 {
	if p.Curve == nil {
		return spent
	}
	return p.Curve(spent)
}

func (p *Problem) own(item int) float64 {
	if p.Own == nil {
		return 0
	}
	return p.Own[item]
}

// begun returns the integral over time of the cost spent on an item while it is not yet done.
func (p *Problem) begun(item int) float64 {
	cost := p.Costs[item]
	if p.WholeCosts {
		return cost * (cost - 1) / 2
	}
	return cost * cost / 2
}
