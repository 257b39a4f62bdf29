package bench

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// The peak memory of a fresh server that solves one request at the default limits,
// with all the items, edges and elements that they allow and that fit in the bytes.
func BenchmarkServerMemoryAtTheLimits(b *testing.B) {
	minsum, limits := buildMinsum(b), server.Defaults().Limits
	for _, c := range []struct {
		name  string
		build func(server.Limits) *minsumv1.Problem
	}{
		{"cover-of-10M", func(server.Limits) *minsumv1.Problem { return randomCover(100_000, 100, false) }},
		{"cover-sets", largestSets}, {"cover-edges", largestHypergraph}, {"schedule", largestSchedule},
		{"formula", largestFormula}, {"search", largestSearch}, {"coloring", largestColoring}, {"general", largestGeneral},
	} {
		b.Run(c.name, func(b *testing.B) {
			request := &minsumv1.SolveRequest{Problem: c.build(limits), Options: within(30 * time.Second)}
			address, peak := startMinsum(b, minsum, "--max-memory", "16GiB")
			servertest.Collect(b, servertest.Connect(b, address).Solve(b.Context(), request))
			report(b, float64(proto.Size(request))/1e6, "request-MB")
			report(b, peak(), "peak-MB")
		})
	}
}

// startMinsum starts a server, and returns its address and a way to read its peak memory in MB.
func startMinsum(b *testing.B, minsum string, flags ...string) (address string, peak func() float64) {
	cmd := exec.CommandContext(b.Context(), minsum, append([]string{"serve", "--listen", "127.0.0.1:0", "--http", ""}, flags...)...)
	cmd.Env = []string{"HOME=" + b.TempDir()}
	out, err := cmd.StdoutPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		b.Fatal(err)
	}
	b.Cleanup(func() { _ = cmd.Wait() })
	line, _ := bufio.NewReader(out).ReadString('\n')
	return regexp.MustCompile(`127\.0\.0\.1:\d+`).FindString(line), func() float64 {
		status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
		if err != nil {
			b.Skip(err)
		}
		kilobytes, _ := strconv.ParseFloat(string(regexp.MustCompile(`VmHWM:\s*(\d+)`).FindSubmatch(status)[1]), 64)
		return kilobytes * 1024 / 1e6
	}
}

// listOf returns a list of n messages.
func listOf[T any](n int, entry func(i int) T) []*T {
	values, list := make([]T, n), make([]*T, n)
	for i := range list {
		values[i] = entry(i)
		list[i] = &values[i]
	}
	return list
}

// pairs returns a source of pairs (u, v) with u < v < n, which begins with a spanning tree.
func pairs(n int) func(i int) (u, v uint32) {
	rng := seeded()
	return func(i int) (uint32, uint32) {
		v := 1 + i%(n-1)
		return uint32(rng.IntN(v)), uint32(v)
	}
}

func largestSets(l server.Limits) *minsumv1.Problem {
	rng := seeded()
	system := &minsumv1.SetSystem{Sets: listOf(l.Items, func(int) minsumv1.SetSystem_Set {
		elements := make([]uint32, min(l.Elements, l.RequestBytes/5)/l.Items)
		for i := range elements {
			elements[i] = uint32(rng.IntN(1 << 28))
		}
		return minsumv1.SetSystem_Set{Elements: elements}
	})}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Cover{Cover: &minsumv1.CoverProblem{
		Items: blank[minsumv1.Item](l.Items), Coverage: &minsumv1.CoverProblem_SetSystem{SetSystem: system},
	}}}
}

func largestHypergraph(l server.Limits) *minsumv1.Problem {
	pair := pairs(l.Items)
	graph := &minsumv1.Hypergraph{Edges: listOf(l.Edges, func(i int) minsumv1.Hypergraph_Edge {
		u, v := pair(i)
		return minsumv1.Hypergraph_Edge{Items: []uint32{u, v}}
	})}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Cover{Cover: &minsumv1.CoverProblem{
		Items: blank[minsumv1.Item](l.Items), Coverage: &minsumv1.CoverProblem_Hypergraph{Hypergraph: graph},
	}}}
}

func largestSchedule(l server.Limits) *minsumv1.Problem {
	pair := pairs(l.Items)
	arcs := listOf(l.Edges, func(i int) minsumv1.Dag_Arc {
		u, v := pair(i)
		return minsumv1.Dag_Arc{Before: u, After: v}
	})
	jobs := blank[minsumv1.ScheduleProblem_Job](l.Items)
	for i := 0; i < len(jobs); i += 10 {
		jobs[i].Weight = new(float64(2 + i%97))
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: &minsumv1.ScheduleProblem{Jobs: jobs, Precedence: &minsumv1.Dag{Arcs: arcs}}}}
}

// largestFormula is a chain, in which each gate takes a variable and the gate before.
func largestFormula(l server.Limits) *minsumv1.Problem {
	rng, n := seeded(), min(l.Items, l.Gates)
	variables := listOf(n, func(int) minsumv1.FormulaProblem_Variable {
		return minsumv1.FormulaProblem_Variable{Probability: new(rng.Float64())}
	})
	tree := &minsumv1.GateTree{Gates: listOf(n, func(i int) minsumv1.GateTree_Gate {
		return minsumv1.GateTree_Gate{Op: minsumv1.Op(1 + i%2), Variables: []uint32{uint32(i)}, Gates: []uint32{uint32(i - 1)}[:min(i, 1)]}
	})}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Formula{Formula: &minsumv1.FormulaProblem{
		Variables: variables, Formula: &minsumv1.FormulaProblem_Tree{Tree: tree},
	}}}
}

func largestGraph(l server.Limits) *minsumv1.Graph {
	pair := pairs(l.Items)
	return &minsumv1.Graph{Vertices: blank[minsumv1.Graph_Vertex](l.Items), Edges: listOf(l.Edges, func(i int) minsumv1.Graph_Edge {
		u, v := pair(i)
		return minsumv1.Graph_Edge{U: u, V: v}
	})}
}

func largestSearch(l server.Limits) *minsumv1.Problem {
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Search{Search: &minsumv1.SearchProblem{Graph: largestGraph(l)}}}
}

func largestColoring(l server.Limits) *minsumv1.Problem {
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Coloring{Coloring: &minsumv1.ColoringProblem{Graph: largestGraph(l)}}}
}

// largestGeneral costs the number of items and gains the edges that they touch.
func largestGeneral(l server.Limits) *minsumv1.Problem {
	pair := pairs(l.Items)
	function := func(edges int, edge func(int) minsumv1.Hypergraph_Edge) *minsumv1.SetFunction {
		graph := &minsumv1.Hypergraph{Edges: listOf(edges, edge)}
		return &minsumv1.SetFunction{Terms: []*minsumv1.SetFunction_Term{{Kind: &minsumv1.SetFunction_Term_Hypergraph{Hypergraph: graph}}}}
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_General{General: &minsumv1.GeneralProblem{
		Items: blank[minsumv1.GeneralProblem_Item](l.Items),
		Cost:  function(l.Items, func(i int) minsumv1.Hypergraph_Edge { return minsumv1.Hypergraph_Edge{Items: []uint32{uint32(i)}} }),
		Weight: function(l.Edges-l.Items-2, func(i int) minsumv1.Hypergraph_Edge {
			u, v := pair(i)
			return minsumv1.Hypergraph_Edge{Items: []uint32{u, v}}
		}),
	}}}
}

func blank[T any](n int) []*T { return listOf(n, func(int) (zero T) { return zero }) }
