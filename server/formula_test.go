package server_test

import (
	"math"
	"path"
	"regexp"
	"testing"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func TestFormulaAsTextAndAsTree(t *testing.T) {
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	variables := []*minsumv1.FormulaProblem_Variable{
		{Name: "a", Probability: new(0.5)}, {Name: "b", Probability: new(0.75), Cost: new(0.0)}, {Name: "c", Probability: new(0.0), Cost: new(8.0)},
	}
	tree := &minsumv1.GateTree{Gates: []*minsumv1.GateTree_Gate{
		{Op: minsumv1.Op_OP_OR, Variables: []uint32{1, 2}, Negated: true},
		{Op: minsumv1.Op_OP_OR, Variables: []uint32{0}, Gates: []uint32{0}},
	}}
	for _, formula := range []*minsumv1.FormulaProblem{
		{Variables: variables, Formula: &minsumv1.FormulaProblem_Expression{Expression: "a | !(b | c)"}},
		{Variables: variables, Formula: &minsumv1.FormulaProblem_Tree{Tree: tree}},
	} {
		request := &minsumv1.SolveRequest{Problem: &minsumv1.Problem{Kind: &minsumv1.Problem_Formula{Formula: formula}}}
		s := servertest.Collect(t, c.Solve(t.Context(), request))
		// b is free and a always needed; c is needed if both are false.
		if r := s.Result; math.Abs(r.GetObjective()-2) > 1e-12 || !r.GetOptimal() || r.GetGuarantee() != 8 || s.Started.GetTotalWeight() != 1 {
			t.Errorf("%v: got %v", formula, r)
		}
	}
}

func TestPublishedGalileoTrees(t *testing.T) {
	files := published.Files(t, "data/formula/galileo")
	c := servertest.Connect(t, servertest.Start(t, server.Config{}))
	shared := regexp.MustCompile(`^FT(02|08|09|10|12)_`)
	for _, file := range files {
		readOnce := !shared.MatchString(path.Base(file))
		request := &minsumv1.SolveRequest{Problem: published.Problem(t, file), Options: &minsumv1.SolveOptions{GreedyOnly: !readOnce}}
		r := servertest.Collect(t, c.Solve(t.Context(), request)).Result
		if readOnce != (r.Guarantee != nil) || readOnce && !r.GetOptimal() || r.GetLowerBound() <= 0 {
			t.Errorf("%s: got the gap %v and the guarantee %v", file, r.GetGap(), r.GetGuarantee())
		}
	}
}
