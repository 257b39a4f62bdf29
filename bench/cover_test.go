package bench

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// randomCover has sets of the given mean size over ten times as many elements as sets.
func randomCover(sets, size int, fractional bool) *minsumv1.Problem {
	rng := seeded()
	system, cover := &minsumv1.SetSystem{}, &minsumv1.CoverProblem{}
	for range sets {
		item, elements := &minsumv1.Item{}, make([]uint32, size/2+rng.IntN(size+1))
		for i := range elements {
			elements[i] = uint32(rng.IntN(10 * sets))
		}
		if fractional {
			item.Cost = new(0.5 + rng.Float64())
		}
		cover.Items, system.Sets = append(cover.Items, item), append(system.Sets, &minsumv1.SetSystem_Set{Elements: elements})
	}
	for fractional && len(system.Weights) < 10*sets {
		system.Weights = append(system.Weights, rng.Float64()+0.01)
	}
	cover.Coverage = &minsumv1.CoverProblem_SetSystem{SetSystem: system}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Cover{Cover: cover}}
}

func writeSets(b *testing.B, problem *minsumv1.Problem) string {
	var text []byte
	for _, set := range problem.GetCover().GetSetSystem().GetSets() {
		for _, e := range set.GetElements() {
			text = append(strconv.AppendUint(text, uint64(e), 10), ' ')
		}
		text[len(text)-1] = '\n'
	}
	path := filepath.Join(b.TempDir(), "cover.sets")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		b.Fatal(err)
	}
	return path
}

// The whole process against the C++ lazy greedy, in turns, on 10 million incidences.
func BenchmarkCoverAgainstBaseline(b *testing.B) {
	baseline := compile(b, "g++", "-O3", "-march=native", "-o", published.Path(b, "baseline/lazy_greedy.cpp"))
	minsum, file := buildMinsum(b), writeSets(b, randomCover(100_000, 100, false))
	var ours, theirs, memory []float64
	for range 11 {
		seconds, megabytes := process(b, minsum, "solve", file, "--greedy-only", "--output", "names")
		ours, memory = append(ours, seconds), append(memory, megabytes)
		seconds, _ = process(b, baseline, file)
		theirs = append(theirs, seconds)
	}
	report(b, median(ours), "s")
	report(b, median(theirs), "baseline-s")
	report(b, median(ours)/median(theirs), "ratio")
	report(b, median(memory), "MB")
}

// From 1 to 10 to 100 million incidences, without reading a file.
func BenchmarkCoverGrowth(b *testing.B) {
	for _, name := range []string{"unit", "fractional"} {
		b.Run(name, func(b *testing.B) {
			var times []float64
			for _, sets := range []int{10_000, 100_000, 1_000_000} {
				problem := randomCover(sets, 100, name == "fractional")
				var runs []float64
				for range 5 {
					_, seconds := solve(b, problem, greedyOnly)
					runs = append(runs, seconds)
				}
				times = append(times, median(runs))
			}
			report(b, times[1], "s-at-10M")
			report(b, times[1]/times[0], "x-1M-to-10M")
			report(b, times[2]/times[1], "x-10M-to-100M")
		})
	}
}

func BenchmarkStepsOverLoopback(b *testing.B) {
	c := servertest.Connect(b, servertest.Start(b, server.Config{}))
	request := &minsumv1.SolveRequest{Problem: randomCover(500_000, 2, false), Options: &minsumv1.SolveOptions{GreedyOnly: true}}
	start := time.Now()
	steps := len(servertest.Collect(b, c.Solve(b.Context(), request)).Steps)
	report(b, float64(steps)/time.Since(start).Seconds(), "steps/s")
}

func branchMatrices(b *testing.B) []string {
	return slices.DeleteFunc(published.Files(b, "data/tests/fast"), func(f string) bool { return !strings.Contains(f, "-branch") })
}

// The proven gap after 4 s, for each group of files.
func BenchmarkCoverGap(b *testing.B) {
	const orlib = "data/cover/orlib/"
	for _, group := range []struct {
		name  string
		files []string
	}{
		{"orlib", []string{orlib + "scp41.txt", orlib + "scp51.txt", orlib + "scpa1.txt", orlib + "scpb1.txt"}},
		{"branches", branchMatrices(b)},
		{"scpnrg1", []string{orlib + "scpnrg1.txt"}},
		{"rail507", []string{"data/cover/rail/rail507"}},
		{"retail", []string{"data/cover/fimi/retail.dat"}},
	} {
		b.Run(group.name, func(b *testing.B) {
			gap := 0.0
			for _, file := range group.files {
				result, _ := solve(b, published.Problem(b, file), within(4*time.Second))
				gap += 100 * result.GetGap() / float64(len(group.files))
			}
			report(b, gap, "gap-%")
		})
	}
}

// How long it takes to prove each of the random covers and schedules optimal.
func BenchmarkExact(b *testing.B) {
	for _, file := range published.Files(b, "baseline/exact") {
		b.Run(path.Base(file), func(b *testing.B) {
			result, seconds := solve(b, published.Problem(b, file), within(30*time.Second))
			report(b, seconds, "s")
			report(b, result.GetObjective(), "objective")
			report(b, 100*result.GetGap(), "gap-%")
		})
	}
}

// The proven gap on 600,000 sets of about five of as many elements, from the greedy steps and after 20 s.
func BenchmarkCoverLarge(b *testing.B) {
	const items = 600_000
	problem := randomCover(items, 5, false)
	for _, set := range problem.GetCover().GetSetSystem().GetSets() {
		for i := range set.Elements {
			set.Elements[i] %= items
		}
	}
	greedy, _ := solve(b, problem, greedyOnly)
	result, _ := solve(b, problem, within(20*time.Second))
	report(b, 100*greedy.GetGap(), "greedy-only-%")
	report(b, 100*result.GetGap(), "gap-%")
}
