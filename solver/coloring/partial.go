package coloring

import (
	"math"
	"slices"
)

// A partial is a proper colouring of some of the vertices, kept so that a move
// can be priced in constant time. Its classes are in no order: a class costs its
// rank by weight, so they trade places for free.
type partial struct {
	g       *network
	weights []int32 // rounded to whole numbers, so that sums do not drift
	colours []int32

	// cells[c·n+v] sums a tag over v's neighbours in class c: the weight in the low
	// half, and in the high half the vertex, which can be read off if it is alone.
	cells []uint64

	totals       []int64 // each class's weight
	ranking      []int32 // the classes by falling weight
	enter, leave []int32 // the first and the last rank among classes of the same weight
	work         int
}

// wholeWeights rounds positive weights, finely enough to guide a search and
// coarsely enough that no vertex's neighbours sum to more than 31 bits.
func wholeWeights(g *network) []int32 {
	most, least, degree := slices.Max(g.weights), slices.Min(g.weights), 1
	for v := range int32(g.len()) {
		degree = max(degree, g.degree(v))
	}
	scale := math.Floor(min(1<<20, 1<<30/float64(degree)))
	unit := most / scale
	if unit < least {
		unit = least / math.Floor(least/unit)
	}
	weights := make([]int32, g.len())
	for v, weight := range g.weights {
		weights[v] = int32(max(1, math.Round(weight/unit)))
	}
	return weights
}

// newPartial returns k empty classes.
func newPartial(g *network, k int) partial {
	return partial{
		g: g, weights: wholeWeights(g), colours: blank(g.len()), cells: make([]uint64, g.len()*k),
		totals: make([]int64, k), ranking: ranked(k, func(int32) float64 { return 0 }),
		enter: make([]int32, k), leave: make([]int32, k), work: g.len() * k,
	}
}

func (p *partial) row(c int32) []uint64 { n := p.g.len(); return p.cells[int(c)*n : int(c+1)*n] }

func (p *partial) tag(v int32) uint64 { return uint64(v)<<32 | uint64(p.weights[v]) }

// put gives a waiting vertex a colour that none of its neighbours has.
func (p *partial) put(v, c int32) {
	p.colours[v] = c
	p.totals[c] += int64(p.weights[v])
	p.spread(v, c, p.tag(v))
}

// lift takes a vertex's colour away.
func (p *partial) lift(v int32) {
	c := p.colours[v]
	p.colours[v] = none
	p.totals[c] -= int64(p.weights[v])
	p.spread(v, c, -p.tag(v))
}

func (p *partial) spread(v, c int32, tag uint64) {
	row, around := p.row(c), p.g.around(v)
	for _, u := range around {
		row[u] += tag
	}
	p.work += 15 + len(around)
}

// move gives a vertex a colour, and takes it from the neighbours that have it.
func (p *partial) move(v, c int32) {
	from, before := p.colours[v], p.totals[c]
	if from != none {
		p.lift(v)
	}
	if cell := p.row(c)[v]; cell != 0 {
		if u := p.sole(cell, c); u != none && p.g.adjacent(v, u) {
			p.lift(u)
		} else {
			for _, u := range p.g.around(v) {
				if p.colours[u] == c {
					p.lift(u)
				}
			}
		}
	}
	p.put(v, c)
	if from != none || p.totals[c] != before {
		p.rank()
	}
}

// sole returns the only vertex that a cell of class c sums, or none if there are
// several. With unequal weights it may, rarely, take several for another one.
func (p *partial) sole(cell uint64, c int32) int32 {
	if u := cell >> 32; u < uint64(len(p.colours)) && p.colours[u] == c && p.weights[u] == int32(cell) {
		return int32(u)
	}
	return none
}

// rank brings the ranks up to date, in linear time if few have changed.
func (p *partial) rank() {
	ranking, totals := p.ranking, p.totals
	for i := 1; i < len(ranking); i++ {
		for j := i; j > 0 && totals[ranking[j]] > totals[ranking[j-1]]; j-- {
			ranking[j], ranking[j-1] = ranking[j-1], ranking[j]
		}
	}
	for first, end := 0, 0; first < len(ranking); first = end {
		for end < len(ranking) && totals[ranking[end]] == totals[ranking[first]] {
			end++
		}
		for _, c := range ranking[first:end] {
			p.enter[c], p.leave[c] = int32(first), int32(end-1)
		}
	}
	p.work += 5 * len(ranking)
}
