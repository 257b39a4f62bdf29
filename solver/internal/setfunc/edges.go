package setfunc

import "github.com/minsum/minsum/solver/internal/hypergraph"

// Edges is the term that sums the weights of the edges whose requirement is met.
type Edges struct{ *hypergraph.Hypergraph }

func (h Edges) facts() facts {
	f := facts{shape: Modular, whole: h.Whole}
	for e, weight := range h.Weights {
		size := len(h.Items.Of(e))
		if weight == 0 || size == 0 {
			continue
		}
		f.total += weight
		if h.Requirements[e] > 1 {
			f.shape &^= Submodular
		}
		if int(h.Requirements[e]) < size {
			f.shape &^= Supermodular
		}
	}
	return f
}

// need returns the requirement of an edge. The dual has the same edges: one that
// needs r of k items is lost once k − r + 1 are gone.
func (h Edges) need(e int, dual bool) int {
	if size := len(h.Items.Of(e)); dual && size > 0 {
		return size - int(h.Requirements[e]) + 1
	}
	return int(h.Requirements[e])
}

func (h Edges) work(item int) int { return 8 + 3*len(h.Edges.Of(item)) }

func (h Edges) start(full bool) position {
	p := &edgesPosition{h, make([]int32, len(h.Weights))}
	for e, needed := range h.Requirements {
		if p.short[e] = needed; full {
			p.short[e] -= int32(len(h.Items.Of(e)))
		}
	}
	return p
}

type edgesPosition struct {
	graph Edges
	short []int32 // how many more items each edge needs; negative if it has spare ones
}

func (p *edgesPosition) marginal(item int, present bool) float64 {
	decisive := int32(1)
	if present {
		decisive = 0
	}
	sum, weights := 0.0, p.graph.Weights
	for _, e := range p.graph.Edges.Of(item) {
		counts := 0
		if p.short[e] == decisive { // compiles to no branch, so that the waits for memory overlap
			counts = 1
		}
		sum += float64(counts) * weights[e]
	}
	return sum
}

func (p *edgesPosition) flip(item int, present bool) {
	change := int32(-1)
	if present {
		change = 1
	}
	for _, e := range p.graph.Edges.Of(item) {
		p.short[e] += change
	}
}
