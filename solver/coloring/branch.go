package coloring

import (
	"math"
	"math/bits"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
)

// A brancher finds heavy independent sets by branch and bound. A set meets each
// clique once, so it covers the candidates' weights with cliques, and branches
// only on the vertices that a light cover leaves over.
//
// See San Segundo, Rodríguez-Losada and Jiménez (2011), "An exact bit-parallel
// algorithm for the maximum clique problem".
type brancher struct {
	order   []int32 // the graph's name for each vertex here
	rows    []bitset.Set
	weights []float64

	floor float64
	spend family.Meter
	found func(set []int32, weight float64) float64

	set          []int32
	levels       []*level
	open, fits   bitset.Set
	uncovered    []float64
	cliqueBuffer []int
}

// A level is the state of the search at one depth.
type level struct {
	candidates bitset.Set
	branches   []branch
}

// A branch is a vertex, with a limit on what it and the candidates before it can add.
type branch struct {
	vertex int
	limit  float64
}

func newBrancher(g *network) *brancher {
	order := ranked(g.len(), g.promise)
	return (&brancher{order: order, rows: g.matrix(order)}).fork()
}

// fork returns another brancher for the same graph.
func (b *brancher) fork() *brancher {
	n := len(b.order)
	return &brancher{
		order: b.order, rows: b.rows, weights: make([]float64, n), uncovered: make([]float64, n),
		levels: []*level{{candidates: bitset.New(n)}}, open: bitset.New(n), fits: bitset.New(n),
	}
}

// above is a [lister] that also lists the sets that are not maximal.
func (b *brancher) above(weights []float64, floor float64, spend family.Meter, found func(set []int32, weight float64) float64) bool {
	b.floor, b.spend, b.found, b.set = floor, spend, found, b.set[:0]
	clear(b.levels[0].candidates)
	for i, v := range b.order {
		if b.weights[i] = weights[v]; weights[v] > 0 {
			b.levels[0].candidates.Add(i)
		}
	}
	return b.expand(0)
}

// expand recurses once for each member of a set, and so at most matrixLimit deep.
func (b *brancher) expand(weight float64) bool {
	depth := len(b.set)
	if depth+1 == len(b.levels) {
		b.levels = append(b.levels, &level{candidates: bitset.New(len(b.order))})
	}
	here, next := b.levels[depth], b.levels[depth+1]
	if !b.spend(b.cover(here, b.floor-weight)) {
		return false
	}
	for i := len(here.branches) - 1; i >= 0 && weight+here.branches[i].limit > b.floor; i-- {
		v := here.branches[i].vertex
		here.candidates.Remove(v)
		for j, word := range here.candidates {
			next.candidates[j] = word &^ b.rows[v][j]
		}
		b.set = append(b.set, b.order[v])
		if weight+b.weights[v] > b.floor {
			b.floor = b.found(b.set, weight+b.weights[v])
		}
		if !b.expand(weight + b.weights[v]) {
			return false
		}
		b.set = b.set[:depth]
	}
	return true
}

// cover lists as branches the candidates that are not covered within the slack.
// Each clique covers the weight of its lightest member. It returns the work done.
func (b *brancher) cover(l *level, slack float64) int {
	open, fits, clique := b.open, b.fits, b.cliqueBuffer
	copy(open, l.candidates)
	left, work := 0, 30
	for v := range open.All() {
		b.uncovered[v] = b.weights[v]
		left++
	}
	l.branches = l.branches[:0]
	for limit := 0.0; left > 0; {
		copy(fits, open)
		clique = clique[:0]
		least := math.Inf(1)
		for i := range fits {
			for fits[i] != 0 {
				v := i<<6 | bits.TrailingZeros64(fits[i])
				if clique = append(clique, v); b.uncovered[v] < least {
					least = b.uncovered[v]
				}
				for j, row := i, b.rows[v]; j < len(fits); j++ {
					fits[j] &= row[j]
				}
			}
		}
		limit += least
		for _, v := range clique {
			if b.uncovered[v] -= least; b.uncovered[v] <= 0 {
				open.Remove(v)
				if left--; limit > slack {
					l.branches = append(l.branches, branch{v, limit})
				}
			}
		}
		work += 10 + len(clique)*(10+len(fits))
	}
	b.cliqueBuffer = clique
	return work
}
