package general_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"runtime"
	"sync/atomic"
	"testing"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/general"
	"github.com/minsum/minsum/solver/internal/solvertest"
)

// Beyond 20 items nothing can fall back on enumeration. Items that neither cost
// nor gain make a problem that large and leave it within reach of brute force.
func TestMinimisationAloneFindsDensestBlocks(t *testing.T) {
	solvertest.Seeds(t, 400, func(rng *rand.Rand) {
		small := randomInput(rng, 1+rng.IntN(9), submodulars, supermodulars)
		if rng.IntN(2) == 0 {
			small.Precedence.Arcs = solvertest.RandomArcs(rng, small.Items)
		}
		r := referenceOf(small)
		padded := func(value func(uint) float64, properties general.Properties) []general.Term {
			return []general.Term{general.Oracle{Properties: properties, Value: func(set general.Set) float64 { return value(maskOf(set) & r.full) }}}
		}
		s := solvertest.Solve(t, build(t, general.Input{
			Items: 21, Cost: padded(r.Cost, general.Submodular), Weight: padded(r.Weight, general.Supermodular), Precedence: small.Precedence,
		}), solver.Options{GreedyOnly: true})
		expectGuarantee(t, s, 2)
		s.CheckAgainst(t, r.optimum())
		r.CheckSteps(t, s.Steps[:len(s.Steps)-1], 1)
	})
}

func TestSubmodularSearchKeepsItsGuaranteeAtSize(t *testing.T) {
	solvertest.Seeds(t, 20, func(rng *rand.Rand) {
		in := randomInput(rng, 120, submodulars, supermodulars)
		in.Precedence.Arcs = solvertest.RandomForest(rng, in.Items, rng.IntN(2) == 0)
		expectGuarantee(t, solvertest.Solve(t, build(t, in), solver.Options{GreedyOnly: true, Direction: directions[rng.IntN(3)]}), 2)
	})
}

func mixed(n int) general.Input {
	rng := rand.New(rand.NewPCG(2, 2))
	return general.Input{
		Items: n, Cost: []general.Term{general.Modular{}, needAll(rng, n)},
		Weight: []general.Term{needOne(rng, n), needSome(rng, n), failure(rng, n)},
	}
}

func TestTwentyItemsAreProvenOptimal(t *testing.T) {
	if testing.Short() {
		t.Skip("it looks at a million sets")
	}
	in, rng := mixed(20), rand.New(rand.NewPCG(1, 1))
	free := solvertest.Solve(t, build(t, in), solver.Options{})
	in.Family = [][]uint32{nil, itemsOf[uint32](1<<20 - 1)}
	for range 2000 {
		in.Family = append(in.Family, itemsOf[uint32](uint(rng.IntN(1<<20))))
	}
	for size := range free.Order {
		in.Family = append(in.Family, itemsOf[uint32](solvertest.Mask(free.Order[:size])))
	}
	listed := solvertest.Solve(t, build(t, in), solver.Options{})
	if !free.Optimal || !listed.Optimal || !solvertest.Near(listed.Objective, free.Objective) {
		t.Errorf("got %+v, and %+v with a family that holds that order", free.Result, listed.Result)
	}
}

func TestImprovementIsTheSameOnAnyNumberOfCores(t *testing.T) {
	if testing.Short() {
		t.Skip("it does the whole fixed work twice")
	}
	problem := build(t, mixed(80))
	first := solvertest.Solve(t, problem, solver.Options{})
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	second := solvertest.Solve(t, problem, solver.Options{})
	if !reflect.DeepEqual(first.Result, second.Result) || first.Objective >= first.GreedyObjective || first.Gap > 0.5 {
		t.Errorf("got %+v, and %+v on one core", first.Result, second.Result)
	}
}

// An oracle ends the solve after some calls, in whichever phase that falls.
func TestStoppingInAnyPhase(t *testing.T) {
	shapes := []general.Properties{0, general.Submodular, general.Supermodular, general.Submodular | general.Supermodular}
	solvertest.Seeds(t, 300, func(rng *rand.Rand) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		interrupt, interrupted := make(chan struct{}), rng.IntN(2) == 0
		n, limit, calls := 12+20*rng.IntN(2), int64(10+rng.IntN(1<<rng.IntN(13))), new(atomic.Int64)
		oracle := func() []general.Term {
			values := solvertest.Quantities(rng, n)
			return []general.Term{general.Oracle{Properties: shapes[rng.IntN(4)], Value: func(set general.Set) float64 {
				if calls.Add(1) == limit {
					if interrupted {
						close(interrupt)
					} else {
						cancel()
					}
				}
				return solvertest.Sum(values)(maskOf(set))
			}}}
		}
		in := general.Input{Items: n, Cost: oracle(), Weight: oracle(), Precedence: randomPrecedence(rng, n)}
		problem, options := build(t, in), solver.Options{Direction: directions[rng.IntN(3)], Interrupt: interrupt}
		if interrupted {
			solvertest.Solve(t, problem, options)
			return
		}
		_, err := solver.Solve(ctx, problem, options, solver.Events{})
		if !errors.Is(err, ctx.Err()) || calls.Load() > limit+3000 {
			t.Fatalf("got %v after %d calls, cancelled at call %d", err, calls.Load(), limit)
		}
	})
}
