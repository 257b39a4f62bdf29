package format_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
)

func TestShardsAreBalanced(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for trial := range 200 {
		n, workers, together := 1+rng.IntN(60), 2+rng.IntN(7), []string{"", "file"}[trial%2]
		table, groupOf, timeOf, sizes := "run,test,duration,failed\n", map[string]int{}, map[string]float64{}, make([]float64, n)
		for test := range n {
			group, time := test, math.Ceil(math.Exp(2*rng.NormFloat64()))
			if together != "" {
				group = rng.IntN(1 + n/3)
			}
			name := fmt.Sprintf("test_%d.py::test_%d", group, test)
			groupOf[name], timeOf[name], sizes[group] = group, time, sizes[group]+time
			for run := range 4 {
				table += fmt.Sprintf("%d,%s,%v,%d\n", run, name, time, rng.IntN(8)/7)
			}
		}
		slices.Sort(sizes)
		balanced := make([]float64, workers)
		for _, size := range slices.Backward(sizes) {
			balanced[slices.Index(balanced, slices.Min(balanced))] += size
		}

		input := read(t, table, format.Options{Workers: workers, Tests: format.TestOptions{Together: together}})
		result := servertest.Solve(t, input.Problem, &minsumv1.SolveOptions{GreedyOnly: trial >= 4}).Result
		loads, homes := make([]float64, workers), map[int]uint32{}
		for i, name := range result.GetNames() {
			worker := result.GetWorkers()[i]
			if home, known := homes[groupOf[name]]; known && home != worker {
				t.Fatalf("trial %d: %s is not with its file", trial, name)
			}
			homes[groupOf[name]], loads[worker] = worker, loads[worker]+timeOf[name]
			delete(timeOf, name)
		}
		if len(timeOf) > 0 || len(result.GetNames()) != n || slices.Max(loads) > 1.03*slices.Max(balanced) {
			t.Fatalf("trial %d: the loads are %v, beside %v; %v are left out", trial, loads, balanced, timeOf)
		}
	}
}

func TestTogether(t *testing.T) {
	const pytest = "t/test_a.py::K::x t/test_a.py::y[1::2] t/test_a.py::K::z t/test_a.py::w t/test_b.py::K::x"
	for _, c := range []struct{ by, tests, report, want string }{
		{"file", pytest, "", "[[0 1 2 3]]"},
		{"class", pytest, "", "[[0 2] [1 3]]"},
		{"file", "org.A.x org.A$In.y org.B.x org.B#y", "", "[[0 1] [2 3]]"},
		{"file", "x.org/m/TestA x.org/m/p/TestA x.org/m/TestB", "", "[[0 2]]"},
		{"file", "src/a.test.js src/b.test.js", "", "[]"},
		{"class", "org.A org.B", junit("org.A|x|1", "org.B|x|1"), "[]"},
		{"file", "", junit("t.test_a.K|x|1", "t.test_b|x|1", "t.test_a|y|1"), "[[0 2]]"},
		{"file", "A.x B.x C.x B.new", `<testsuite><testcase file="f.rb" classname="A" name="x"/><testcase file="f.rb" classname="B" name="x"/><testcase file="g.rb" classname="C" name="x"/></testsuite>`, "[[0 1 3]]"},
	} {
		options := format.Options{Format: "history", Workers: 2, Tests: format.TestOptions{Together: c.by}}
		if c.tests != "" {
			options.Tests.Only = list(c.tests)
		}
		var groups [][]uint32
		for _, group := range read(t, c.report, options).Problem.GetTeam().GetTogether() {
			groups = append(groups, group.GetItems())
		}
		if got := fmt.Sprint(groups); got != c.want {
			t.Errorf("%s by %s: got %s, want %s", c.tests, c.by, got, c.want)
		}
	}
	checkRefused(t, tracefile, format.Options{Tests: format.TestOptions{Together: "file"}}, "split with --workers")
	checkRefused(t, tracefile, format.Options{Workers: 2, Tests: format.TestOptions{Together: "suite"}}, "should be file or class")
	if input := read(t, tracefile, format.Options{Workers: 2, Tests: format.TestOptions{Together: "file"}}); !strings.Contains(fmt.Sprint(input.Warnings), "no two tests") || input.Problem.GetTeam().FinishBy == nil {
		t.Errorf("got %v", input)
	}
}
