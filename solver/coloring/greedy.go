package coloring

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/queue"
)

// workPerPass is the work of a step for each vertex and each end of an edge.
const workPerPass = 20

// greedy is the oracle that takes a heaviest independent set as each next colour.
// Vertices without weight join the first class that has room for them, so that
// step c is the colour c of the first-fit colouring.
type greedy struct {
	g       *network
	left    []int32 // the vertices without a colour, in rising order
	blocked []int32 // the last step in which a neighbour was taken
	taken   []bool
	scratch []int32
	step    int32
	rand    *rand.Rand
	hurried []int32 // once passing is spent, the vertices left, best first

	proving, annealing, passing int
}

func newGreedy(g *network) *greedy {
	return &greedy{
		g: g, left: g.all(),
		blocked: make([]int32, g.len()), taken: make([]bool, g.len()), scratch: make([]int32, g.len()),
		rand:    rand.New(rand.NewPCG(0, 0)),
		proving: provingWork, annealing: annealingWork, passing: passingWork + 4*workPerPass*g.size(),
	}
}

func (o *greedy) Next(ctx context.Context) (family.Block, error) {
	o.step++
	block := family.Block{Cost: 1}
	if o.passing > 0 {
		weighted := slices.DeleteFunc(slices.Clone(o.left), func(v int32) bool { return o.g.weights[v] == 0 })
		rest := o.g.induce(weighted, o.scratch, family.Until(ctx))
		o.passing -= workPerPass * rest.size()
		set, proven := o.heaviest(ctx, rest.network)
		if block.Unproven = !proven; ctx.Err() != nil {
			return block, ctx.Err()
		}
		for _, v := range set {
			o.take(rest.vertices[v])
		}
	} else {
		if o.hurried == nil {
			o.hurried = ranked(o.g.len(), o.g.promise)
		}
		o.hurried = slices.DeleteFunc(o.hurried, func(v int32) bool { return o.taken[v] })
		block.Unproven = o.g.weigh(o.hurried) > 0
		o.fill(o.hurried)
	}
	o.fill(o.left)
	o.left = slices.DeleteFunc(o.left, func(v int32) bool {
		if o.taken[v] {
			block.Items = append(block.Items, int(v))
			block.Weight += o.g.weights[v]
		}
		return o.taken[v]
	})
	return block, ctx.Err()
}

func (o *greedy) take(v int32) {
	o.taken[v] = true
	for _, u := range o.g.around(v) {
		o.blocked[u] = o.step
	}
}

// fill adds to this step's class each of the vertices that fits.
func (o *greedy) fill(vertices []int32) {
	for _, v := range vertices {
		if !o.taken[v] && o.blocked[v] != o.step {
			o.take(v)
		}
	}
}

// heaviest returns a heavy independent set of a graph with positive weights, and
// whether none is heavier.
func (o *greedy) heaviest(ctx context.Context, g *network) (set []int32, proven bool) {
	if g.len() <= tieLimit {
		return g.firstHeaviest(), true
	}
	r := reduce(g, family.Until(ctx))
	if ctx.Err() != nil {
		return nil, false
	}
	kernel := r.kernel(o.scratch, family.Until(ctx))
	// The denser the graph, the more steps are to come.
	effort, components := o.annealing/max(5, g.size()/g.len()/8), kernel.components(family.Until(ctx))
	proven = true
	for i := 0; i < components.Len() && ctx.Err() == nil; i++ {
		c := part{kernel.network, components.Of(i)}
		if components.Len() > 1 {
			c = kernel.induce(c.vertices, o.scratch, family.Until(ctx))
		}
		found, exact := o.search(ctx, c.network, effort/kernel.len()*c.len())
		proven = proven && exact
		for _, v := range found {
			set = append(set, kernel.vertices[c.vertices[v]])
		}
	}
	if ctx.Err() != nil {
		return nil, false
	}
	return r.extend(set), proven
}

// search is heaviest for a connected graph that no rule reduces.
func (o *greedy) search(ctx context.Context, g *network, effort int) (set []int32, proven bool) {
	if g.len() <= tieLimit/2 {
		return g.firstHeaviest(), true
	}
	start := blank(g.len())
	for _, v := range lists.While(ctx, queue.Ranked(ctx, g.len(), g.promise)) {
		if !slices.ContainsFunc(g.around(v), func(u int32) bool { return start[u] == 0 }) {
			start[v] = 0
		}
	}
	if ctx.Err() != nil {
		return nil, false
	}
	set = g.annealSet(start, effort, o.rand, family.Until(ctx).From(&o.annealing))
	if g.len() > matrixLimit || o.proving <= 0 {
		return set, false
	}
	return lister(newBrancher(g).above).heaviest(g.weights, set, family.Until(ctx).From(&o.proving))
}
