package bench

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A gapMaker draws the parts of a random problem of n items, whose costs and weights have one style.
type gapMaker struct {
	*rand.Rand
	n, style int
}

var styles = []string{"unit", "whole", "partly-zero", "three-decades"}

func (m gapMaker) quantity() *float64 {
	whole := float64(1 + m.IntN(20))
	return &[]float64{1, whole, whole * float64(min(m.IntN(5), 1)), math.Pow(1000, m.Float64())}[m.style]
}

// hypergraph has twice as many edges as items, each of 2 to 5 items, of which it needs up to so many.
func (m gapMaker) hypergraph(mostNeeded int) *minsumv1.Hypergraph {
	h := &minsumv1.Hypergraph{}
	for range 2 * m.n {
		edge := &minsumv1.Hypergraph_Edge{Weight: m.quantity(), Requirement: uint32(1 + m.IntN(mostNeeded))}
		for _, item := range m.Perm(m.n)[:2+m.IntN(4)] {
			edge.Items = append(edge.Items, uint32(item))
		}
		h.Edges = append(h.Edges, edge)
	}
	return h
}

// precedence gives each item 0 to 3 predecessors among the 25 before it.
func (m gapMaker) precedence(mode minsumv1.Mode) *minsumv1.Dag {
	dag := &minsumv1.Dag{Mode: mode}
	for item := range m.n {
		window := min(item, 25)
		for _, back := range m.Perm(window)[:min(window, m.IntN(4))] {
			dag.Arcs = append(dag.Arcs, &minsumv1.Dag_Arc{Before: uint32(item - 1 - back), After: uint32(item)})
		}
	}
	return dag
}

func (m gapMaker) cover(mostNeeded int, precedence *minsumv1.Dag) *minsumv1.Problem {
	cover := &minsumv1.CoverProblem{Coverage: &minsumv1.CoverProblem_Hypergraph{Hypergraph: m.hypergraph(mostNeeded)}, Precedence: precedence}
	for range m.n {
		cover.Items = append(cover.Items, &minsumv1.Item{Cost: m.quantity()})
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Cover{Cover: cover}}
}

// general raises a sum of costs to a power.
func (m gapMaker) general(exponent float64, mostNeeded int) *minsumv1.Problem {
	maker := generalMaker{m.Rand, m.n}
	cost := maker.power(1, exponent)
	for i := range m.n {
		cost.GetPower().Values[i] = *m.quantity()
	}
	if exponent == 1 {
		cost.Kind = &minsumv1.SetFunction_Term_Modular{Modular: &minsumv1.SetFunction_Modular{Values: cost.GetPower().GetValues()}}
	}
	weight := &term{Kind: &minsumv1.SetFunction_Term_Hypergraph{Hypergraph: m.hypergraph(mostNeeded)}}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_General{General: maker.problem([]*term{cost}, []*term{weight})}}
}

// graph is connected, and has five edges a vertex.
func (m gapMaker) graph(costs bool) *minsumv1.Graph {
	graph := &minsumv1.Graph{}
	for range m.n {
		graph.Vertices = append(graph.Vertices, &minsumv1.Graph_Vertex{Weight: m.quantity()})
	}
	fiveEdgesAVertex(m.Rand, m.n, func(u, v int) {
		edge := &minsumv1.Graph_Edge{U: uint32(u), V: uint32(v)}
		if graph.Edges = append(graph.Edges, edge); costs {
			edge.Cost = m.quantity()
		}
	})
	return graph
}

var gapKinds = []struct {
	name string
	make func(gapMaker) *minsumv1.Problem
}{
	{"cover", func(m gapMaker) *minsumv1.Problem { return m.cover(1, nil) }},
	{"cover-all", func(m gapMaker) *minsumv1.Problem { return m.cover(1, m.precedence(minsumv1.Mode_MODE_ALL)) }},
	{"cover-any", func(m gapMaker) *minsumv1.Problem { return m.cover(1, m.precedence(minsumv1.Mode_MODE_ANY)) }},
	{"cover-requirements", func(m gapMaker) *minsumv1.Problem { return m.cover(2, nil) }},
	{"general", func(m gapMaker) *minsumv1.Problem { return m.general([]float64{1, 0.5, 2}[m.IntN(3)], 1) }},
	{"general-requirements", func(m gapMaker) *minsumv1.Problem { return m.general([]float64{1, 0.5, 2}[m.IntN(3)], 2) }},
	{"coloring", func(m gapMaker) *minsumv1.Problem {
		return &minsumv1.Problem{Kind: &minsumv1.Problem_Coloring{Coloring: &minsumv1.ColoringProblem{Graph: m.graph(false)}}}
	}},
	{"coloring-five-neighbours", func(m gapMaker) *minsumv1.Problem {
		graph := m.graph(false)
		m.Shuffle(len(graph.Edges), func(i, j int) { graph.Edges[i], graph.Edges[j] = graph.Edges[j], graph.Edges[i] })
		graph.Edges = graph.Edges[:5*m.n/2]
		return &minsumv1.Problem{Kind: &minsumv1.Problem_Coloring{Coloring: &minsumv1.ColoringProblem{Graph: graph}}}
	}},
	{"schedule-any", func(m gapMaker) *minsumv1.Problem {
		schedule := &minsumv1.ScheduleProblem{Precedence: m.precedence(minsumv1.Mode_MODE_ANY)}
		for range m.n {
			schedule.Jobs = append(schedule.Jobs, &minsumv1.ScheduleProblem_Job{Duration: m.quantity(), Weight: m.quantity()})
		}
		return &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: schedule}}
	}},
	{"formula", func(m gapMaker) *minsumv1.Problem {
		problem := randomFormula(m.Rand, m.n, formulaShapes[m.IntN(2)])
		for _, variable := range problem.GetFormula().GetVariables() {
			variable.Cost = m.quantity()
		}
		return problem
	}},
	{"search", func(m gapMaker) *minsumv1.Problem {
		return &minsumv1.Problem{Kind: &minsumv1.Problem_Search{Search: &minsumv1.SearchProblem{Graph: m.graph(true)}}}
	}},
}

// heldOut is the first seed. The bounds' settings were chosen on lower ones.
const heldOut = 1000

// The proven gap of each kind of problem with no options, and greedy only, on 30 to 200
// items in each style. The work is counted, so the gaps are the same on any machine.
func BenchmarkProvenGaps(b *testing.B) {
	for _, kind := range gapKinds {
		b.Run(kind.name, func(b *testing.B) {
			var gaps, greedyGaps, seconds []float64
			for style, name := range styles {
				for _, n := range []int{30, 60, 120, 200} {
					problem := kind.make(gapMaker{rand.New(rand.NewPCG(uint64(n), uint64(heldOut+style))), n, style})
					greedy, _ := solve(b, problem, greedyOnly)
					result, s := solve(b, problem, &minsumv1.SolveOptions{OmitSteps: true})
					gaps, greedyGaps, seconds = append(gaps, 100*result.GetGap()), append(greedyGaps, 100*greedy.GetGap()), append(seconds, s)
				}
				b.Logf("%s: %.2f", name, gaps[len(gaps)-4:])
			}
			report(b, mean(gaps), "gap-%")
			report(b, slices.Max(gaps), "worst-%")
			report(b, mean(greedyGaps), "greedy-only-%")
			report(b, mean(seconds), "s")
		})
	}
}
