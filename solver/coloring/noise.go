package coloring

import (
	"math"
	"math/rand/v2"
	"sync"
)

// A noise is a fast source of exponential variates of mean 1. Annealing accepts a
// move if its loss is below the temperature times such a variate.
type noise struct {
	state uint64
	table *[4096]float64
}

var quantiles = sync.OnceValue(func() *[4096]float64 {
	var table [4096]float64
	for i := range table {
		table[i] = -math.Log((float64(i) + 0.5) / float64(len(table)))
	}
	return &table
})

func newNoise(rng *rand.Rand) noise { return noise{rng.Uint64(), quantiles()} }

func (n *noise) next() float64 {
	n.state = n.state*6364136223846793005 + 1442695040888963407
	return n.table[n.state>>52]
}

// between returns a number in a range, evenly on a logarithmic scale.
func between(rng *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, rng.Float64())
}
