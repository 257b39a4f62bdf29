package cover_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/cover"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

func size(edge solver.Edge) int { return bits.OnesCount(solvertest.Mask(edge.Items)) }

// checkConstrained expects a guarantee of at worst the given one, or any or none for 0.
func checkConstrained(t *testing.T, in cover.Input, guarantee float64) {
	t.Helper()
	r := reference(in)
	s := r.Check(t, build(t, in), solver.Auto)
	if guarantee > 0 && (s.Guarantee == 0 || s.Guarantee > guarantee) {
		t.Fatalf("%s has the guarantee %v, want %v", s.Method, s.Guarantee, guarantee)
	}
	alpha := s.Guarantee / 4
	if s.Guarantee > 0 {
		alpha = max(alpha, 1)
	}
	r.CheckSteps(t, s.Steps, alpha)
}

func TestAnyOnAnInForest(t *testing.T) {
	solvertest.Seeds(t, 1000, func(rng *rand.Rand) {
		n := 1 + rng.IntN(9)
		in := randomEdges(rng, n, rng.IntN(12))
		in.Precedence = solver.Precedence{Any: true, Arcs: solvertest.RandomForest(rng, n, true)}
		checkConstrained(t, in, 4)
	})
}

func TestAllPredecessors(t *testing.T) {
	solvertest.Seeds(t, 1000, func(rng *rand.Rand) {
		n := 1 + rng.IntN(9)
		in := randomEdges(rng, n, rng.IntN(12))
		in.Precedence.Arcs = solvertest.RandomArcs(rng, n)
		if slices.Min(in.Costs) == slices.Max(in.Costs) {
			checkConstrained(t, in, 4*math.Sqrt(float64(n)))
		} else {
			checkConstrained(t, in, 4*float64(n))
		}
	})
}

func TestEveryEdgeNeedsAllItsItems(t *testing.T) {
	solvertest.Seeds(t, 1000, func(rng *rand.Rand) {
		n := 2 + rng.IntN(8)
		in := randomEdges(rng, n, rng.IntN(12))
		in.Edges = append(in.Edges, solver.Edge{Items: []uint32{0, 1}, Weight: float64(rng.IntN(2))})
		for i, edge := range in.Edges {
			in.Edges[i].Requirement = size(edge)
		}
		if rng.IntN(2) == 0 {
			in.Precedence.Arcs = solvertest.RandomArcs(rng, n)
		}
		checkConstrained(t, in, 2)
	})
}

func randomConstrained(rng *rand.Rand, n, edges int) cover.Input {
	in := randomEdges(rng, n, edges)
	if rng.IntN(2) == 0 {
		for i, edge := range in.Edges {
			in.Edges[i].Requirement = rng.IntN(size(edge) + 1)
		}
	}
	if rng.IntN(3) > 0 {
		in.Precedence = solver.Precedence{Any: rng.IntN(2) == 0, Arcs: solvertest.RandomArcs(rng, n)}
	}
	return in
}

func TestMixedConstraints(t *testing.T) {
	solvertest.Seeds(t, 1000, func(rng *rand.Rand) {
		checkConstrained(t, randomConstrained(rng, 1+rng.IntN(9), rng.IntN(12)), 0)
	})
}

func TestLookAheadDoesNotStall(t *testing.T) {
	s := greedy(t, cover.Input{Costs: ones(5), Edges: []solver.Edge{{Items: []uint32{2, 3, 4}, Weight: 1, Requirement: 2}}})
	if s.Objective != 2 || s.Guarantee != 0 || len(s.Steps) != 2 {
		t.Errorf("got %+v", s)
	}
}

func TestRequirementAboveTheSize(t *testing.T) {
	_, err := cover.New(t.Context(), cover.Input{Costs: ones(2), Edges: []solver.Edge{{Items: []uint32{0, 1, 1}, Requirement: 3}}})
	solvertest.Refused(t, err, "hypergraph.edges[0].requirement", "needs 3 of its items and has 2")
}
