package coloring

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

// annealSet returns a heavy independent set, after about the given work. A move
// adds a vertex and removes its neighbours.
func (g *network) annealSet(ctx context.Context, effort int, rng *rand.Rand, spend family.Meter) []int32 {
	in, against := make([]bool, g.len()), make([]float64, g.len()) // the weight of each vertex's neighbours in the set
	weight, size, work, done := 0.0, 0, 0, 0
	add := func(v int32) {
		in[v], weight, work = true, weight+g.weights[v], work+20+2*g.degree(v)
		for _, u := range g.around(v) {
			if against[u] += g.weights[v]; in[u] {
				in[u], weight, work = false, weight-g.weights[u], work+20+g.degree(u)
				for _, t := range g.around(u) {
					against[t] -= g.weights[u]
				}
			}
		}
	}
	for i, v := range queue.Ranked(ctx, g.len(), g.promise) {
		if against[v] == 0 {
			add(v)
			size++
		}
		if i%4096 == 0 && ctx.Err() != nil {
			break
		}
	}
	best, most, unit := slices.Clone(in), weight, weight/float64(size)
	spend = spend.Counting(&done).UpTo(effort)
	for going := true; going; going = going && spend.Pay(&work) {
		temperature := unit * (setHot + (setCold-setHot)*float64(done)/float64(effort+1))
		for v, own := range g.weights {
			if loss := against[v] - own; loss < setReach*temperature && !in[v] && loss < temperature*(rng.ExpFloat64()-setReluctance) {
				if add(int32(v)); work > payEvery && !spend.Pay(&work) {
					going = false
					break
				}
			}
		}
		if work += 3 * g.len(); weight > most {
			best, most = append(best[:0], in...), weight
		}
	}
	return g.where(func(v int32) bool { return best[v] })
}
