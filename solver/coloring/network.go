package coloring

import (
	"context"
	"slices"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
	"github.com/minsum/minsum/solver/internal/queue"
)

// A network is a graph without loops or repeated edges. Each vertex's neighbours
// are in rising order.
type network struct {
	weights    []float64
	neighbours lists.Lists
}

func newNetwork(ctx context.Context, in solver.Graph) (*network, error) {
	unsorted := lists.Group(len(in.Weights), func(add func(list, value int)) {
		for _, link := range lists.While(ctx, in.Links) {
			if link.U != link.V {
				add(int(link.U), int(link.V))
				add(int(link.V), int(link.U))
			}
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return &network{in.Weights, unsorted.Sorted(ctx)}, ctx.Err()
}

func (g *network) len() int { return len(g.weights) }

// size is the work of one pass over the graph.
func (g *network) size() int { return g.len() + g.neighbours.Total() }

func (g *network) around(v int32) []int32 { return g.neighbours.Of(int(v)) }

func (g *network) degree(v int32) int { return len(g.around(v)) }

func (g *network) adjacent(u, v int32) bool {
	_, found := slices.BinarySearch(g.around(u), v)
	return found
}

func (g *network) weigh(vertices []int32) float64 { return sum(g.weights, vertices) }

func sum(values []float64, vertices []int32) (total float64) {
	for _, v := range vertices {
		total += values[v]
	}
	return total
}

// where returns the vertices that pass a test, in rising order.
func (g *network) where(test func(v int32) bool) []int32 {
	vertices := make([]int32, 0, g.len())
	for v := range int32(g.len()) {
		if test(v) {
			vertices = append(vertices, v)
		}
	}
	return vertices
}

func (g *network) all() []int32 { return g.where(func(int32) bool { return true }) }

// promise rates a vertex as a member of a heavy independent set.
func (g *network) promise(v int32) float64 { return g.weights[v] / float64(g.degree(v)+1) }

// ranked returns the indices below n by falling key, and by rising index on a tie.
func ranked(n int, key func(int32) float64) []int32 {
	return queue.Ranked(context.Background(), n, key)
}

// A part is the subgraph on some vertices of a larger one.
type part struct {
	*network
	vertices []int32 // what each vertex is called in the larger graph
}

// restrict returns the colours of the part's vertices, from those of the larger graph.
func (p part) restrict(colours []int32) []int32 {
	inside := make([]int32, len(p.vertices))
	for i, v := range p.vertices {
		inside[i] = colours[v]
	}
	return inside
}

// induce returns the subgraph on the vertices, which are in rising order. It
// takes time for their edges only. The scratch has a zero for each vertex of g,
// and is left so. If the work runs out, edges are missing.
func (g *network) induce(vertices, scratch []int32, spend family.Meter) part {
	if len(vertices) == g.len() {
		return part{g, vertices}
	}
	sub := &network{weights: make([]float64, len(vertices))}
	ends := 0
	for i, v := range vertices {
		scratch[v], sub.weights[i] = int32(i+1), g.weights[v]
		ends += g.degree(v)
	}
	sub.neighbours = lists.WithRoom(len(vertices), ends)
	var inside []int32
	going := true
	for i, v := range vertices {
		if inside, going = inside[:0], going && (i%checkEvery > 0 || spend(0)); going {
			inside = append(inside, g.around(v)...)
		}
		kept := 0
		for _, u := range inside { // without a branch, so that the reads of scratch overlap
			inside[kept] = scratch[u] - 1
			kept += int(uint32(-scratch[u]) >> 31)
		}
		sub.neighbours.Append(inside[:kept])
	}
	for _, v := range vertices {
		scratch[v] = 0
	}
	return part{sub, vertices}
}

// components returns the vertices of each connected component, in rising order, or none if the work runs out.
func (g *network) components(spend family.Meter) lists.Lists {
	component, count := make([]int32, g.len()), int32(0)
	var stack []int32
	for root := range int32(g.len()) {
		if component[root] != 0 {
			continue
		}
		count++
		component[root] = count
		stack = append(stack, root)
		for i := 1; len(stack) > 0; i++ {
			if i%checkEvery == 0 && !spend(0) {
				return lists.Lists{}
			}
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			for _, u := range g.around(v) {
				if component[u] == 0 {
					component[u] = count
					stack = append(stack, u)
				}
			}
		}
	}
	return lists.Group(int(count), func(add func(list, value int)) {
		for v, c := range component {
			add(int(c-1), v)
		}
	})
}

// matrix returns the neighbours as sets, with the vertex order[i] renamed i. It
// takes quadratic space.
func (g *network) matrix(order []int32) []bitset.Set {
	n, words := g.len(), bitset.Words(g.len())
	position := make([]int, n)
	for i, v := range order {
		position[v] = i
	}
	rows, cells := make([]bitset.Set, n), make(bitset.Set, n*words)
	for i, v := range order {
		rows[i] = cells[i*words : (i+1)*words]
		for _, u := range g.around(v) {
			rows[i].Add(position[u])
		}
	}
	return rows
}
