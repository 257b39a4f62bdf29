package search

import (
	"context"
	"math"
	"slices"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/envelope"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/queue"
	"github.com/minsum/minsum/solver/internal/team"
)

// staff gives a search several crews.
func (m *model) staff(ctx context.Context, t *solver.Team, lead team.Lead) (*solver.Problem, error) {
	net, err := m.newNetwork(ctx)
	if err != nil {
		return nil, err
	}
	costs, ends := make([]float64, len(m.links)), lists.WithRoom(len(m.links), 2*len(m.links))
	for edge, link := range m.links {
		costs[edge] = link.Cost
		ends.Append(slices.Compact([]int32{int32(link.U), int32(link.V)}))
	}
	// On a large network the team's own moves barely change the tree, so one crew's annealing follows the bound.
	prove := func(run family.Run, staffed *team.Model) {
		if net.boundCrews(run, staffed) && net.targets > maxPaired && t.FinishBy == nil {
			order, _ := run.Best()
			net.anneal(&soloRun{Run: run, net: net, team: staffed, order: order, objective: math.Inf(1)})
		}
	}
	return team.New(ctx, t, team.Work{
		Alone: m, Lead: lead, Durations: costs, Bound: prove,
		Elements: &team.Elements{Serves: ends, Weights: m.weights, Needs: slices.Repeat([]int32{1}, len(m.weights))},
		Network:  &team.Network{Root: m.root, Links: m.links, Nearest: net.nearest},
	})
}

// Each vertex starts with firstShare of its weight on the trees, and the rest on its
// path. The shares then follow the subgradient, as the pairs' prices do. These
// come from trials with 2 to 5 crews on Averbakh and Pereira's networks.
const firstShare, leastShare = 0.6, 0.01

// crews extends the bound by pairs to a team. A vertex is reached no sooner than its
// path in the team's tree allows. And whatever the weights, the team's objective is at
// least that of one crew on the same tree, as [team.Model.Floor] scales it. So each
// vertex may split its weight between the two, in any shares.
type crews struct {
	hands, outset float64   // the outset is what all weight pays before any crew is free
	shares        []float64 // of each vertex's weight, that on the trees

	soonest, total float64   // when the first crew is free, and all the weight
	earliest       []float64 // when each vertex can be reached, by its shortest path
	farthest       []int32   // the vertices that have weight, by falling earliest time

	distance, length []float64
	frontier         queue.Heap
}

// boundCrews raises the bound of a search with a team, and reports whether the run goes on.
func (net *network) boundCrews(run family.Run, m *team.Model) bool {
	n := len(net.weights)
	c := &crews{
		hands: float64(m.Hands()), outset: m.Soonest() * net.info.TotalWeight, soonest: m.Soonest(), total: net.info.TotalWeight, earliest: m.Earliest(),
		shares: slices.Repeat([]float64{firstShare}, n), distance: make([]float64, n), length: make([]float64, n),
	}
	c.farthest = slices.DeleteFunc(queue.Ranked(run.Context(), n, func(v int32) float64 { return c.earliest[v] }), func(v int32) bool { return net.weights[v] == 0 })
	return net.bound(flooredRun{run, m}, run, c)
}

// slivers is how finely area slices the weight: far more finely than the levels bend their envelope.
const slivers = 32 * levels

// area bounds the objective by two limits on the weight that is missing at each time: what
// lies too far along any path, and what the lines leave after all the crews' work so far.
// The first holds at the start, when more crews are no help in crossing a belt of damage.
// It sums over the levels of weight how long each stays missing. That is convex within a
// vertex, so the middle of a slice gives a lower bound.
func (c *crews) area(lines []envelope.Line, weights []float64) (area float64) {
	level := 0.0
	for _, v := range c.farthest {
		count := math.Ceil(slivers * (weights[v] / c.total))
		for i := 0.0; i < count; i++ {
			time, middle := c.earliest[v], level+weights[v]*((i+0.5)/count)
			for _, l := range lines {
				time = max(time, c.soonest+(l.Height*(1-rounding)-middle*(1+rounding))/l.Rate/c.hands)
			}
			area += time * (weights[v] / count)
		}
		level += weights[v]
	}
	if math.IsInf(area, 0) || math.IsNaN(area) {
		return 0
	}
	return area * (1 - rounding)
}

// rounding is the share by which sums of the same terms may differ.
const rounding = 1e-9

// A soloRun keeps the best order for one crew, and offers the team each such order to share out.
type soloRun struct {
	family.Run
	net       *network
	team      *team.Model
	order     []int
	objective float64
}

func (r *soloRun) Best() ([]int, float64) { return r.order, r.objective }

func (r *soloRun) Cutoff() float64 { return r.objective }

func (r *soloRun) Offer(order []int) {
	alone, err := r.net.Trace(order)
	if err != nil || alone.Objective >= r.objective {
		return
	}
	r.order, r.objective = alone.Order, alone.Objective
	if shared, err := r.team.First(r.Context(), r.order, nil); err == nil {
		r.OfferSchedule(shared.Order, shared.Workers)
	}
	r.Spend(r.net.tourWork())
}

// A flooredRun takes bounds for one crew.
type flooredRun struct {
	family.Run
	team *team.Model
}

func (r flooredRun) Raise(bound float64) {
	r.Run.Raise(r.team.Floor(bound * (1 - rounding)))
	r.Spend(100 * len(r.team.Durations))
}

// surcharge returns what a vertex adds, for each unit of its weight on the trees, to
// the ascent's bound on its own tree: a tree costs that bound plus the reduced costs of
// its arcs, the last edge counts extra, and the rest of the weight pays for the path.
// It is a shortest path, by Dijkstra's method. It also moves the vertex's share by a step
// toward the dearer of the path and the tree, whose cost is about that given.
func (c *crews) surcharge(a *ascent, target int32, tree, step float64) float64 {
	share := c.shares[target]
	onPath, work := c.hands*(1-share)/share, 0
	for v := range c.distance {
		c.distance[v] = math.Inf(1)
	}
	c.distance[target], c.length[target], c.frontier = 0, 0, append(c.frontier[:0], queue.Entry{Index: target})
	for next := c.frontier.Pop(); next.Index != a.root; next = c.frontier.Pop() {
		v, extra := next.Index, 0.0
		if -next.Key > c.distance[v] {
			continue
		} else if v == target {
			extra = (c.hands - 1) / 2
		}
		tails, reduced := a.arcs(v)
		for i, cost := range a.costs[a.nearest.Start(int(v)):][:len(tails)] {
			if distance := c.distance[v] + reduced[i] + (onPath+extra)*cost; distance < min(c.distance[tails[i]], c.distance[a.root]) {
				c.distance[tails[i]], c.length[tails[i]] = distance, c.length[v]+cost
				c.frontier.Push(queue.Entry{Key: -distance, Index: tails[i]})
				work += 20
			}
		}
		work += 30 + 3*len(tails)
	}
	a.spend(work + len(c.distance))
	surcharge, path := c.distance[a.root], c.hands*c.length[a.root]
	if tree = max(0, tree+surcharge-onPath*c.length[a.root]); tree+path > 0 {
		c.shares[target] = min(max(share+step*(tree-path)/(tree+path), leastShare), 1)
	}
	return surcharge
}
