package coloring

import "math"

// A partial is a proper colouring of some of the vertices, kept so that a move
// can be priced in constant time. Its classes are in no order: a class costs its
// rank by weight, so they trade places for free.
type partial struct {
	network // with weights scaled to whole numbers that sum to 31 bits, so that sums do not drift
	colours []int32

	// cells[c·n+v] sums a tag over v's neighbours in class c: the weight in the low
	// half, and in the high half the vertex, which can be read off if it is alone.
	cells []uint64

	totals       []float64 // each class's weight
	ranking      []int32   // the classes by falling weight
	enter, leave []float64 // the first and the last rank among classes of the same weight
	work         int
}

// newPartial returns k empty classes.
func newPartial(g *network, k int) partial {
	p := partial{
		network: network{make([]float64, g.len()), g.neighbours}, colours: blank(g.len()), cells: make([]uint64, g.len()*k),
		totals: make([]float64, k), ranking: ranked(k, func(int32) float64 { return 0 }),
		enter: make([]float64, k), leave: make([]float64, k), work: g.len() * k,
	}
	_, exponent := math.Frexp(g.weigh(g.all()))
	for v, weight := range g.weights {
		p.weights[v] = max(1, math.Round(math.Ldexp(weight, 30-exponent)))
	}
	return p
}

func (p *partial) row(c int32) []uint64 { return p.cells[int(c)*p.len():][:p.len()] }

// paint gives a vertex a colour that no neighbour has, or none.
func (p *partial) paint(v, c int32) {
	if from := p.colours[v]; from != none {
		p.spread(v, from, -1)
	}
	if p.colours[v] = c; c != none {
		p.spread(v, c, 1)
	}
}

func (p *partial) spread(v, c int32, sign int64) {
	row, around, tag := p.row(c), p.around(v), uint64(sign*(int64(v)<<32|int64(p.weights[v])))
	for _, u := range around {
		row[u] += tag
	}
	p.totals[c] += float64(sign) * p.weights[v]
	p.work += 20 + len(around)*2/3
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
			p.enter[c], p.leave[c] = float64(first), float64(end-1)
		}
	}
	p.work += 5 * len(ranking)
}
