package coloring

import (
	"math/rand/v2"

	"github.com/minsum/minsum/solver/internal/family"
)

// poolSize is the most sets that are listed for a whole graph.
const poolSize = 20_000

// An extractor colours a dense graph in stages. Each lists the heaviest independent
// sets of the vertices left, and takes as many disjoint ones as it can.
//
// See Wu and Hao (2012), "An effective heuristic algorithm for sum coloring of graphs".
type extractor struct {
	g       *network
	whole   pool // of the whole graph, once gathered
	scratch []int32
	rand    *rand.Rand
	spend   family.Meter
}

// extract returns a partial colouring, or nil. It adds classes for as long as listing
// the sets takes no more than the patience. The guide tells what weights to expect.
func (e *extractor) extract(guide solution, effort, patience int) []int32 {
	t, colours, next := e.g.tariff(guide), blank(e.g.len()), int32(0)
	for int(next) < len(t) {
		rest := e.g.induce(e.g.where(func(v int32) bool { return colours[v] == none }), e.scratch)
		if rest.len() == 0 || !e.spend(4*rest.size()) {
			break
		}
		p := e.whole
		if next > 0 || p.weights == nil {
			var complete bool
			p, complete = rest.gather(poolSize*rest.len()/e.g.len(), e.spend.UpTo(patience))
			if !complete || p.weights == nil {
				break
			}
			if next == 0 {
				e.whole = p
			}
		}
		for _, set := range rest.pack(p, t, effort, e.rand, e.spend) {
			for _, v := range p.sets.Of(int(set)) {
				colours[rest.vertices[v]] = next
			}
			next++
		}
		effort /= 2
	}
	if next == 0 {
		return nil
	}
	return colours
}
