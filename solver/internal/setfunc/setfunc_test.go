package setfunc_test

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/minsum/minsum/solver/internal/hypergraph"
	"github.com/minsum/minsum/solver/internal/setfunc"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

func always(int) bool { return true }

func randomFunction(t *testing.T, rng *rand.Rand, n int) setfunc.Function {
	values := solvertest.Quantities(rng, n)
	var term setfunc.Term = setfunc.Power{Values: values, Exponent: []float64{0.3, 0.5, 1, 2, 2.5, 3}[rng.IntN(6)]}
	switch rng.IntN(3) {
	case 0:
		for i, v := range values {
			values[i] = min(v/12, 1)
		}
		term = setfunc.Failure(values)
	case 1:
		var edges []hypergraph.Edge
		for _, weight := range solvertest.Quantities(rng, rng.IntN(30)) {
			edge := hypergraph.Edge{Weight: weight}
			for _, item := range rng.Perm(n)[:rng.IntN(n+1)] {
				edge.Items = append(edge.Items, uint32(item))
			}
			edge.Requirement = rng.IntN(len(edge.Items) + 1)
			edges = append(edges, edge)
		}
		h, err := hypergraph.New(t.Context(), edges, n, "")
		if err != nil {
			t.Fatal(err)
		}
		term = setfunc.Edges{Hypergraph: h}
	}
	f := setfunc.Sum(n, term)
	if rng.IntN(2) == 0 {
		return f.Dual()
	}
	return f
}

func TestCursorsTablesShapesAndPlanesAgree(t *testing.T) {
	solvertest.Seeds(t, 2000, func(rng *rand.Rand) {
		n := 1 + rng.IntN(7)
		f := randomFunction(t, rng, n)
		table, dual, full := f.Tabulate(always), f.Dual().Tabulate(always), 1<<n-1

		cursor, set := f.Cursor(), 0
		for range 40 {
			item := rng.IntN(n)
			if got := cursor.Move(item); !solvertest.Near(table[set&^(1<<item)]+got, table[set|1<<item]) {
				t.Fatalf("item %d adds %v at the set %b of %v", item, got, set, table)
			}
			set ^= 1 << item
		}
		if f.Shape.Is(setfunc.Submodular) && !table.IsSubmodular(t.Context()) || f.Shape.Is(setfunc.Supermodular) && !dual.IsSubmodular(t.Context()) {
			t.Fatalf("%v does not have the shape %b", table, f.Shape)
		}

		x, plane := make([]float64, n), setfunc.Plane{Slopes: make([]float64, n)}
		for i := range x {
			x[i] = min(max(2*rng.Float64()-0.5, 0), 1)
		}
		f.Minorants().AddAt(x, &plane)
		for set, value := range table {
			if !solvertest.Near(value+dual[full^set], f.Total) || !solvertest.AtMost(solvertest.Sum(plane.Slopes)(uint(set)), value+plane.Offset) {
				t.Fatalf("the set %b of %v, with the dual %v and the plane %v", set, table, dual, plane)
			}
		}
	})
}

// One pair of sets breaks the rule, wherever in the table it lies.
func TestChecksFindASingleViolation(t *testing.T) {
	solvertest.Seeds(t, 400, func(rng *rand.Rand) {
		n := 2 + rng.IntN(11)
		table := make(setfunc.Table, 1<<n)
		for set := 1; set < len(table); set++ {
			table[set] = float64(10*bits.OnesCount(uint(set)) + 3)
		}
		if !table.IsSubmodular(t.Context()) || !table.IsSubadditive(t.Context()) {
			t.Fatal("a concave function of the size fails a check")
		}
		order := rng.Perm(n)[:2+rng.IntN(n-1)]
		cut := 1 + rng.IntN(len(order)-1)
		table[solvertest.Mask(order[:cut])] -= 2
		if !table.IsSubadditive(t.Context()) {
			t.Fatal("a subadditive table fails the check")
		}
		table[solvertest.Mask(order[cut:])] -= 2
		if table.IsSubmodular(t.Context()) || table.IsSubadditive(t.Context()) {
			t.Fatalf("the sets %v and %v cost less apart than together, unnoticed", order[:cut], order[cut:])
		}
	})
}
