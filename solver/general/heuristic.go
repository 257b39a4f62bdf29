package general

import (
	"cmp"
	"context"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/queue"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// byHeuristic is for large problems that no theorem covers.
func (m *model) byHeuristic(ctx context.Context, sides []setfunc.Problem) (family.Plan, error) {
	p, order, err := m.bestGuess(ctx, sides)
	if err != nil {
		return family.Plan{}, err
	}
	c := m.newChain(p)
	c.idleFirst = c.idleFirst && !m.graph.Any // the order may count on an idle item as the one predecessor
	return c.along(order).plan("single items with look-ahead", family.NoTheorem), nil
}

// bestGuess returns the side on which [guess] does best, with its order.
func (m *model) bestGuess(ctx context.Context, sides []setfunc.Problem) (setfunc.Problem, []int, error) {
	orders, objectives := make([][]int, len(sides)), make([]float64, len(sides))
	family.Parallel(len(sides), func(i int) { orders[i], objectives[i] = m.guess(ctx, sides[i]) })
	best := 0
	if last := len(sides) - 1; objectives[last] < objectives[0]*(1-family.Rounding) {
		best = last
	}
	return sides[best], orders[best], cmp.Or(m.problem.Err(), ctx.Err())
}

// guess orders the items by always taking the free one that looks densest, together
// with what it leads to. It stops short if ctx ends.
func (m *model) guess(ctx context.Context, p setfunc.Problem) (order []int, objective float64) {
	g := guesser{cost: p.Cost.Cursor(), weight: p.Weight.Cursor(), topological: p.Feasible.Order()}
	before, after := p.Feasible.Arcs()
	if p.IsDual() && m.graph.Any {
		// An item's first predecessor in a forward order stands in for them all.
		forward, _ := m.guess(ctx, m.problem)
		after = firstPredecessors(forward, after)
		before = after.Transpose(p.Len())
	}
	g.after, g.needs = after, make([]int32, p.Len())
	work := after.Total()
	for item := range g.needs {
		if g.needs[item] = int32(len(before.Of(item))); m.graph.Any && !p.IsDual() {
			g.needs[item] = min(g.needs[item], 1)
		}
		work += 20 + p.Cost.Work(item) + p.Weight.Work(item)
	}
	// A survey takes about that work, and all of them together get a fixed amount.
	surveys := max(surveyWork/(work+1), fewestSurveys)
	return g.run(ctx, p.Len()/surveys+1)
}

// firstPredecessors returns, for each item, the one of its predecessors that an order has first.
func firstPredecessors(order []int, predecessors lists.Lists) lists.Lists {
	place := make([]int, predecessors.Len())
	for i, item := range order {
		place[item] = i
	}
	return lists.Group(len(place), func(add func(list, value int)) {
		for item := range place {
			if all := predecessors.Of(item); len(all) > 0 {
				add(item, int(slices.MinFunc(all, func(a, b int32) int { return place[a] - place[b] })))
			}
		}
	})
}

type guesser struct {
	cost, weight *setfunc.Cursor
	topological  []int
	after        lists.Lists
	needs        []int32 // how many more predecessors each item waits for

	group, ahead []gain // each item with, and without itself, the successors worth having
	free         queue.Heap
}

type gain struct{ cost, weight float64 }

func (g gain) density() float64 { return family.Density(g.weight, g.cost) }

func (g gain) plus(other gain, share float64) gain {
	return gain{g.cost + share*other.cost, g.weight + share*other.weight}
}

// run notices at once that a density has fallen, and that one has risen at the
// next survey, which comes after the given number of steps.
func (g *guesser) run(ctx context.Context, interval int) (order []int, objective float64) {
	n := len(g.needs)
	g.group, g.ahead = make([]gain, n), make([]gain, n)
	order = make([]int, 0, n)
	spent := 0.0
	for due := 0; len(order) < n; {
		if len(order) == due {
			g.survey(ctx)
			due += interval
		}
		if ctx.Err() != nil {
			break
		}
		entry := g.free.Pop()
		item := int(entry.Index)
		if key := g.key(item); key < entry.Key*staleKey {
			g.free.Push(queue.Entry{Key: key, Index: entry.Index})
			continue
		}
		order = append(order, item)
		spent += g.cost.Move(item)
		objective += spent * g.weight.Move(item)
		for _, next := range g.after.Of(item) {
			if g.needs[next]--; g.needs[next] == 0 {
				g.free.Push(queue.Entry{Key: g.key(int(next)), Index: next})
			}
		}
	}
	return order, objective
}

func (g *guesser) own(item int) gain { return gain{g.cost.Marginal(item), g.weight.Marginal(item)} }

func (g *guesser) key(item int) float64 {
	own := g.own(item)
	return max(own.density(), own.plus(g.ahead[item], 1).density())
}

// survey works out every key afresh. An item's group takes in the groups of its
// waiting successors while they raise its density; one that waits for several
// items is shared among them.
func (g *guesser) survey(ctx context.Context) {
	g.free = g.free[:0]
	var waiting []int32
	for _, item := range slices.Backward(g.topological) {
		if ctx.Err() != nil {
			return
		}
		if g.cost.Has(item) {
			continue
		}
		group, ahead := g.own(item), gain{}
		waiting = waiting[:0]
		for _, next := range g.after.Of(item) {
			if g.needs[next] > 0 && g.group[next].density() > group.density() {
				waiting = append(waiting, next)
			}
		}
		slices.SortFunc(waiting, func(a, b int32) int { return cmp.Compare(g.group[b].density(), g.group[a].density()) })
		for _, next := range waiting {
			if share := 1 / float64(g.needs[next]); g.group[next].density() > group.density() {
				group, ahead = group.plus(g.group[next], share), ahead.plus(g.group[next], share)
			}
		}
		if g.group[item], g.ahead[item] = group, ahead; g.needs[item] <= 0 {
			g.free = append(g.free, queue.Entry{Key: group.density(), Index: int32(item)})
		}
	}
	g.free.Init()
}
