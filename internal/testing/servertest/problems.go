package servertest

import (
	"fmt"
	"math/rand/v2"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A Family makes problems of one kind, for tests of what all kinds must do.
type Family struct {
	Name string
	make func(g generator) *minsumv1.Problem
}

// Problem returns a random problem of about n items, the same one every time.
func (f Family) Problem(n int) *minsumv1.Problem {
	return f.make(generator{rand.New(rand.NewPCG(1, uint64(n))), n})
}

// The families.
var (
	Cover    = Family{"cover", generator.cover}
	General  = Family{"general", generator.general}
	Families = []Family{
		Cover, {"schedule", generator.schedule}, {"formula", generator.formula},
		{"search", generator.search}, {"coloring", generator.coloring}, General,
	}
)

// HardItems is the size of the problem that Hard returns.
const HardItems = 200

// Hard returns a problem that is never proven optimal, so that a solve of it uses all its time.
func Hard() *minsumv1.Problem { return General.Problem(HardItems) }

type generator struct {
	*rand.Rand
	n int
}

func (g generator) amount() *float64   { return new(float64(1 + g.IntN(100))) }
func (g generator) below(n int) uint32 { return uint32(g.IntN(n)) }
func (g generator) name(i int) string  { return fmt.Sprint("x", i) }
func (g generator) some(k int) []uint32 {
	picks := make([]uint32, k)
	for i := range picks {
		picks[i] = g.below(g.n)
	}
	return picks
}

func (g generator) cover() *minsumv1.Problem {
	system := &minsumv1.SetSystem{}
	cover := &minsumv1.CoverProblem{Coverage: &minsumv1.CoverProblem_SetSystem{SetSystem: system}}
	for i := range g.n {
		cover.Items = append(cover.Items, &minsumv1.Item{Name: g.name(i), Cost: g.amount()})
		system.Sets = append(system.Sets, &minsumv1.SetSystem_Set{Elements: g.some(5)})
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Cover{Cover: cover}}
}

func (g generator) schedule() *minsumv1.Problem {
	schedule := &minsumv1.ScheduleProblem{Precedence: &minsumv1.Dag{}}
	for i := range g.n {
		schedule.Jobs = append(schedule.Jobs, &minsumv1.ScheduleProblem_Job{Name: g.name(i), Duration: g.amount(), Weight: g.amount()})
		for range min(i, 2) {
			schedule.Precedence.Arcs = append(schedule.Precedence.Arcs, &minsumv1.Dag_Arc{Before: g.below(i), After: uint32(i)})
		}
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: schedule}}
}

// formula has a gate for every two variables, in a binary tree of alternating levels.
func (g generator) formula() *minsumv1.Problem {
	tree := &minsumv1.GateTree{}
	formula := &minsumv1.FormulaProblem{Formula: &minsumv1.FormulaProblem_Tree{Tree: tree}}
	for i := range g.n {
		formula.Variables = append(formula.Variables,
			&minsumv1.FormulaProblem_Variable{Name: g.name(i), Cost: g.amount(), Probability: new(0.1 + 0.8*g.Float64())})
		if i%2 == 0 {
			tree.Gates = append(tree.Gates, &minsumv1.GateTree_Gate{Op: minsumv1.Op_OP_AND})
		}
		tree.Gates[i/2].Variables = append(tree.Gates[i/2].Variables, uint32(i))
	}
	for next := uint32(0); int(next)+1 < len(tree.Gates); next += 2 {
		op := minsumv1.Op_OP_AND + minsumv1.Op_OP_OR - tree.Gates[next].GetOp()
		tree.Gates = append(tree.Gates, &minsumv1.GateTree_Gate{Op: op, Gates: []uint32{next, next + 1}})
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Formula{Formula: formula}}
}

// graph is connected: each vertex has edges to some earlier ones.
func (g generator) graph(vertices, degree int) *minsumv1.Graph {
	graph := &minsumv1.Graph{}
	for v := range vertices {
		graph.Vertices = append(graph.Vertices, &minsumv1.Graph_Vertex{Name: g.name(v), Weight: g.amount()})
		for range min(v, degree) {
			graph.Edges = append(graph.Edges, &minsumv1.Graph_Edge{U: g.below(v), V: uint32(v), Cost: g.amount()})
		}
	}
	return graph
}

func (g generator) search() *minsumv1.Problem {
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Search{Search: &minsumv1.SearchProblem{Graph: g.graph(g.n/2+1, 2)}}}
}

func (g generator) coloring() *minsumv1.Problem {
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Coloring{Coloring: &minsumv1.ColoringProblem{Graph: g.graph(g.n, 4)}}}
}

// general has a concave cost and the weight of a hypergraph, which no theorem covers.
func (g generator) general() *minsumv1.Problem {
	var items []*minsumv1.GeneralProblem_Item
	cost, weight := &minsumv1.SetFunction_Power{Exponent: 0.8}, &minsumv1.Hypergraph{}
	for i := range g.n {
		items = append(items, &minsumv1.GeneralProblem_Item{Name: g.name(i)})
		cost.Values = append(cost.Values, *g.amount())
		weight.Edges = append(weight.Edges, &minsumv1.Hypergraph_Edge{Items: g.some(3), Weight: g.amount()})
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_General{General: &minsumv1.GeneralProblem{
		Items:  items,
		Cost:   &minsumv1.SetFunction{Terms: []*minsumv1.SetFunction_Term{{Kind: &minsumv1.SetFunction_Term_Power{Power: cost}}}},
		Weight: &minsumv1.SetFunction{Terms: []*minsumv1.SetFunction_Term{{Kind: &minsumv1.SetFunction_Term_Hypergraph{Hypergraph: weight}}}},
	}}}
}
