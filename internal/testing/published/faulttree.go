package published

import (
	"math"
	"math/rand/v2"
	"path"
	"strings"
	"testing"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A FaultTree is one of the Aralia trees.
type FaultTree struct {
	Name, File  string // the second as [Path] takes it
	Probability float64
}

// FaultTrees returns the Aralia trees, with the published probability of each top event.
func FaultTrees(tb testing.TB) (trees []FaultTree) {
	tb.Helper()
	const folder = "data/formula/aralia"
	for _, cells := range rows(tb, folder+"/values.tsv") {
		trees = append(trees, FaultTree{strings.TrimSuffix(cells[0], ".xml"), path.Join(folder, cells[0]), number(tb, cells[2])})
	}
	return trees
}

// Redraw gives the variables of a formula costs from 1 to 10, and chances from a
// hundredth of the given one up to it, evenly in the logarithm.
func Redraw(f *minsumv1.FormulaProblem, mostChance float64) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, v := range f.GetVariables() {
		v.Cost, v.Probability = new(float64(1+rng.IntN(10))), new(mostChance*math.Pow(0.01, rng.Float64()))
	}
}
