package bench

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A generalMaker draws the parts of a general problem on n items.
type generalMaker struct {
	*rand.Rand
	n int
}

type term = minsumv1.SetFunction_Term

func (m generalMaker) values(scale float64) []float64 {
	values := make([]float64, m.n)
	for i := range values {
		values[i] = scale * (0.1 + m.Float64())
	}
	return values
}

func (m generalMaker) modular() *term {
	return &term{Kind: &minsumv1.SetFunction_Term_Modular{Modular: &minsumv1.SetFunction_Modular{Values: m.values(1)}}}
}

func (m generalMaker) power(scale, exponent float64) *term {
	return &term{Kind: &minsumv1.SetFunction_Term_Power{Power: &minsumv1.SetFunction_Power{Values: m.values(scale), Exponent: exponent}}}
}

func (m generalMaker) failure(scale float64) *term {
	return &term{Kind: &minsumv1.SetFunction_Term_Failure{Failure: &minsumv1.SetFunction_Failure{Probabilities: m.values(scale)}}}
}

// edges draws edges of the given size that each need some of their items.
func (m generalMaker) edges(count, size int, requirement uint32) *term {
	h := &minsumv1.Hypergraph{}
	for range count {
		edge := &minsumv1.Hypergraph_Edge{Weight: new(0.1 + m.Float64()), Requirement: requirement}
		for len(edge.Items) < size {
			if item := uint32(m.IntN(m.n)); !slices.Contains(edge.Items, item) {
				edge.Items = append(edge.Items, item)
			}
		}
		h.Edges = append(h.Edges, edge)
	}
	return &term{Kind: &minsumv1.SetFunction_Term_Hypergraph{Hypergraph: h}}
}

// table lists a function of a set and of the sum of its random values.
func (m generalMaker) table(value func(size int, sum float64) float64) *term {
	parts, sums, values := m.values(1), make([]float64, 1<<m.n), make([]float64, 1<<m.n)
	for set := uint(1); set < 1<<m.n; set++ {
		sums[set] = sums[set&(set-1)] + parts[bits.TrailingZeros(set)]
		values[set] = value(bits.OnesCount(set), sums[set])
	}
	return &term{Kind: &minsumv1.SetFunction_Term_Table{Table: &minsumv1.SetFunction_Table{Values: values}}}
}

func (m generalMaker) problem(cost, weight []*term) *minsumv1.GeneralProblem {
	return &minsumv1.GeneralProblem{
		Items: slices.Repeat([]*minsumv1.GeneralProblem_Item{{}}, m.n),
		Cost:  &minsumv1.SetFunction{Terms: cost}, Weight: &minsumv1.SetFunction{Terms: weight},
	}
}

func (m generalMaker) withArcs(p *minsumv1.GeneralProblem, count int, mode minsumv1.Mode) *minsumv1.GeneralProblem {
	dag := &minsumv1.Dag{Mode: mode}
	for range count {
		after := 1 + m.IntN(m.n-1)
		dag.Arcs = append(dag.Arcs, &minsumv1.Dag_Arc{Before: uint32(m.IntN(after)), After: uint32(after)})
	}
	p.Feasible = &minsumv1.GeneralProblem_Precedence{Precedence: dag}
	return p
}

func (m generalMaker) withFamily(p *minsumv1.GeneralProblem, member func(size int) bool) *minsumv1.GeneralProblem {
	family := &minsumv1.Family{}
	for set := range uint32(1) << m.n {
		if size := bits.OnesCount32(set); size == 0 || size == m.n || member(size) {
			subset := &minsumv1.Family_Subset{Items: make([]uint32, 0, size)}
			for rest := set; rest != 0; rest &= rest - 1 {
				subset.Items = append(subset.Items, uint32(bits.TrailingZeros32(rest)))
			}
			family.Subsets = append(family.Subsets, subset)
		}
	}
	p.Feasible = &minsumv1.GeneralProblem_Family{Family: family}
	return p
}

// mixed is a problem that no theorem covers.
func (m generalMaker) mixed() *minsumv1.GeneralProblem {
	return m.problem([]*term{m.modular(), m.edges(m.n, 2, 2)}, []*term{m.edges(2*m.n, 4, 1), m.edges(2*m.n, 3, 2)})
}

func (m generalMaker) search() *minsumv1.GeneralProblem {
	return m.problem([]*term{m.power(100, 0.5), m.edges(2*m.n, 3, 1)}, []*term{m.modular(), m.edges(2*m.n, 2, 2)})
}

type generalCase struct {
	name      string
	items     int
	guarantee float64
	make      func(m generalMaker) *minsumv1.GeneralProblem
}

func runGeneral(b *testing.B, cases []generalCase, options *minsumv1.SolveOptions, check func(*testing.B, *minsumv1.Result)) {
	for _, c := range cases {
		b.Run(c.name, func(b *testing.B) {
			problem := &minsumv1.Problem{Kind: &minsumv1.Problem_General{General: c.make(generalMaker{seeded(), c.items})}}
			result, seconds := solve(b, problem, options)
			if result.GetGuarantee() != c.guarantee {
				b.Errorf("the guarantee is %v, want %v", result.GetGuarantee(), c.guarantee)
			}
			report(b, seconds, "s")
			check(b, result)
		})
	}
}

func reportGap(b *testing.B, result *minsumv1.Result) { report(b, 100*result.GetGap(), "%gap") }

var tableCases = []generalCase{
	{"table-submodular-20", 20, 2, func(m generalMaker) *minsumv1.GeneralProblem {
		return m.problem([]*term{m.table(func(_ int, sum float64) float64 { return math.Sqrt(sum) })},
			[]*term{m.table(func(_ int, sum float64) float64 { return sum * sum })})
	}},
	// Nearly modular and not submodular, so that all 3ⁿ pairs of sets must be checked.
	{"table-subadditive-20", 20, 4, func(m generalMaker) *minsumv1.GeneralProblem {
		return m.problem([]*term{m.table(func(size int, _ float64) float64 { return float64(size) + 0.5 + 0.1*m.Float64() })},
			[]*term{m.table(func(_ int, sum float64) float64 { return math.Sqrt(sum) })})
	}},
	{"table-any-20", 20, 0, func(m generalMaker) *minsumv1.GeneralProblem {
		return m.problem([]*term{m.table(func(_ int, sum float64) float64 { return sum * sum })},
			[]*term{m.table(func(_ int, sum float64) float64 { return math.Sqrt(sum) })})
	}},
}

func BenchmarkGeneralGreedy(b *testing.B) {
	runGeneral(b, append([]generalCase{
		{"forward-100000", 100_000, 4, func(m generalMaker) *minsumv1.GeneralProblem {
			return m.problem([]*term{m.modular()}, []*term{m.edges(3*m.n, 4, 1)})
		}},
		{"backward-100000", 100_000, 4, func(m generalMaker) *minsumv1.GeneralProblem {
			return m.problem([]*term{m.edges(3*m.n, 4, 4)}, []*term{m.modular()})
		}},
		{"backward-ties-100000", 100_000, 4, func(m generalMaker) *minsumv1.GeneralProblem {
			square, ones := m.power(5, 2), &term{Kind: &minsumv1.SetFunction_Term_Modular{}}
			for i, v := range square.GetPower().GetValues() {
				square.GetPower().Values[i] = math.Ceil(v)
			}
			return m.problem([]*term{square, m.edges(3*m.n, 2, 2)}, []*term{ones})
		}},
		{"forward-root-100000", 100_000, 4, func(m generalMaker) *minsumv1.GeneralProblem {
			return m.problem([]*term{m.modular()}, []*term{m.power(1000, 0.5), m.failure(1e-4), m.edges(m.n, 2, 1)})
		}},
		{"heuristic-100000", 100_000, 0, func(m generalMaker) *minsumv1.GeneralProblem {
			return m.withArcs(m.mixed(), m.n, minsumv1.Mode_MODE_ANY)
		}},
		{"search-300", 300, 2, generalMaker.search},
		{"search-precedence-300", 300, 2, func(m generalMaker) *minsumv1.GeneralProblem {
			return m.withArcs(m.search(), 2*m.n, minsumv1.Mode_MODE_ALL)
		}},
		{"unreliable-precedence-300", 300, 2, func(m generalMaker) *minsumv1.GeneralProblem {
			return m.withArcs(m.problem([]*term{m.failure(0.02)}, []*term{m.modular()}), 3*m.n, minsumv1.Mode_MODE_ALL)
		}},
		{"search-1000", 1000, 2, generalMaker.search},
		{"search-precedence-1000", 1000, 2, func(m generalMaker) *minsumv1.GeneralProblem {
			return m.withArcs(m.search(), 2*m.n, minsumv1.Mode_MODE_ALL)
		}},
	}, tableCases...), greedyOnly, reportGap)
}

func BenchmarkGeneralProof(b *testing.B) {
	family := func(member func(m generalMaker, size int) bool) func(generalMaker) *minsumv1.GeneralProblem {
		return func(m generalMaker) *minsumv1.GeneralProblem {
			return m.withFamily(m.mixed(), func(size int) bool { return member(m, size) })
		}
	}
	runGeneral(b, append([]generalCase{
		{"terms-20", 20, 0, generalMaker.mixed},
		{"terms-22", 22, 0, generalMaker.mixed},
		{"5000-edges-20", 20, 0, func(m generalMaker) *minsumv1.GeneralProblem {
			return m.problem([]*term{m.edges(5000, 8, 5)}, []*term{m.edges(5000, 8, 3)})
		}},
		{"family-random-20", 20, 0, family(func(m generalMaker, _ int) bool { return m.IntN(7) == 0 })},
		{"family-even-20", 20, 0, family(func(_ generalMaker, size int) bool { return size%2 == 0 })},
		{"family-two-sizes-20", 20, 0, family(func(_ generalMaker, size int) bool { return size == 2 || size == 13 })},
	}, tableCases...), within(10*time.Second), func(b *testing.B, result *minsumv1.Result) {
		if !result.GetOptimal() {
			b.Errorf("not proven optimal: the gap is %v", result.GetGap())
		}
	})
}

// With no options, beyond the reach of proof.
func BenchmarkGeneralImprovement(b *testing.B) {
	runGeneral(b, []generalCase{
		{"mixed-100", 100, 0, generalMaker.mixed},
		{"mixed-1000", 1000, 0, generalMaker.mixed},
		{"mixed-precedence-1000", 1000, 0, func(m generalMaker) *minsumv1.GeneralProblem {
			return m.withArcs(m.mixed(), m.n, minsumv1.Mode_MODE_ALL)
		}},
		{"vertex-cover-1000", 1000, 4, func(m generalMaker) *minsumv1.GeneralProblem {
			return m.problem([]*term{m.modular()}, []*term{m.edges(3*m.n, 2, 1)})
		}},
		{"search-300", 300, 2, generalMaker.search},
	}, &minsumv1.SolveOptions{OmitSteps: true}, func(b *testing.B, result *minsumv1.Result) {
		reportGap(b, result)
		report(b, 100*(1-result.GetObjective()/result.GetGreedyObjective()), "%below-greedy")
	})
}
