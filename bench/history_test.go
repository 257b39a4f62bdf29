package bench

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
)

// An execution is a test in one run. Its repeats are merged: the mean of their times, and failed if any did.
type execution struct {
	test    string
	time    float64
	repeats float64
	failed  bool
}

// readRuns reads a public history by itself, so that the scoring owes nothing to the product.
func readRuns(b *testing.B, path string) (names []string, runs map[string][]execution) {
	file, err := os.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer file.Close() //nolint:errcheck // it is only read
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		b.Fatal(err)
	}
	runs = map[string][]execution{}
	for _, row := range rows[1:] {
		run := runs[row[0]]
		if run == nil {
			names = append(names, row[0])
		}
		at := slices.IndexFunc(run, func(e execution) bool { return e.test == row[1] })
		if at < 0 {
			at, run = len(run), append(run, execution{test: row[1]})
		}
		time, _ := strconv.ParseFloat(row[2], 64)
		e := &run[at]
		e.repeats++
		e.time, e.failed, runs[row[0]] = e.time+(time-e.time)/e.repeats, e.failed || row[3] == "1", run
	}
	return names, runs
}

// shareToFailure returns the share of a run's time that passes until its first failure.
func shareToFailure(order []execution) float64 {
	total, first := 0.0, math.NaN()
	for _, e := range order {
		if total += e.time; e.failed && math.IsNaN(first) {
			first = total
		}
	}
	return first / total
}

// byRule orders a run as pytest-ranking does: by the last duration and the runs since the
// last failure, each scaled to the largest. A new test has 0 for both.
func byRule(run []execution, time, since map[string]float64, timeWeight, sinceWeight float64) []execution {
	longest, oldest := math.SmallestNonzeroFloat64, 1.0
	for _, e := range run {
		longest, oldest = max(longest, time[e.test]), max(oldest, since[e.test])
	}
	key := func(e execution) float64 { return timeWeight*time[e.test]/longest + sinceWeight*since[e.test]/oldest }
	return slices.SortedStableFunc(slices.Values(run), func(x, y execution) int { return cmp.Compare(key(x), key(y)) })
}

// The mean share of a failing run's time until its first failure, in percent, when each run
// is ordered from those before it. Runs of five tests or fewer, which leave little to order, do not count.
func BenchmarkHistoryReplay(b *testing.B) {
	const fewTests, remembered = 5, 50 // the second is pytest-ranking's default
	for _, name := range []string{"iofrol", "dune"} {
		for _, options := range []*minsumv1.SolveOptions{greedyOnly, {OmitSteps: true}} {
			b.Run(fmt.Sprintf("%s/greedy=%v", name, options.GetGreedyOnly()), func(b *testing.B) {
				path := published.Path(b, "data/tests/history/"+name+".csv")
				names, runs := readRuns(b, path)
				orders := replayed(b, path, options)
				var (
					time, since = map[string]float64{}, map[string]float64{}
					sums        [5]float64
					count       float64
				)
				for _, name := range names {
					run := runs[name]
					if order := orders[name]; len(order) > fewTests {
						ours := slices.SortedFunc(slices.Values(run), func(x, y execution) int { return order[x.test] - order[y.test] })
						for i, each := range [][]execution{ours, run, byRule(run, time, since, 1, 0), byRule(run, time, since, 0, 1), byRule(run, time, since, 1, 1)} {
							sums[i] += 100 * shareToFailure(each)
						}
						count++
					}
					for _, e := range run {
						if time[e.test], since[e.test] = e.time, min(since[e.test]+1, remembered); e.failed {
							since[e.test] = 0
						}
					}
				}
				for i, unit := range []string{"%-minsum", "%-input", "%-fastest", "%-last-failed", "%-both"} {
					report(b, sums[i]/count, unit)
				}
				report(b, sums[0]/slices.Min(sums[2:]), "x-best-rule")
				report(b, count, "runs")
			})
		}
	}
}

// replayed returns the position of each test in each failing run.
func replayed(b *testing.B, path string, options *minsumv1.SolveOptions) map[string]map[string]int {
	folder, err := format.ListFolder(path)
	if err != nil {
		b.Fatal(err)
	}
	replay, err := format.ReadReplay(folder, format.Options{})
	if err != nil {
		b.Fatal(err)
	}
	orders := map[string]map[string]int{}
	for run := range replay.Runs {
		result, _ := solve(b, run.Problem, options)
		orders[run.Name] = map[string]int{}
		for position, test := range result.GetNames() {
			orders[run.Name][test] = position
		}
	}
	return orders
}

// writeHistory writes pytest's reports of some runs, each with the tests in another order, and
// returns their folder and a list of the tests. Every third run has a few failures.
func writeHistory(b *testing.B, tests, runs int) (folder, list string) {
	dir, rng := b.TempDir(), seeded()
	write := func(path string, fill func(w *bufio.Writer)) string {
		path = filepath.Join(dir, path)
		err := os.MkdirAll(filepath.Dir(path), 0o700)
		file, createErr := os.Create(path)
		if err = cmp.Or(err, createErr); err != nil {
			b.Fatal(err)
		}
		w := bufio.NewWriter(file)
		if fill(w); cmp.Or(w.Flush(), file.Close()) != nil {
			b.Fatal("cannot write ", path)
		}
		return path
	}
	times := make([]float64, tests)
	list = write("tests.txt", func(w *bufio.Writer) {
		for test := range tests {
			times[test] = math.Exp(1.5*rng.NormFloat64() - 3)
			_, _ = fmt.Fprintf(w, "tests/unit/test_module_%d.py::TestGroup%d::test_case_%d\n", test/50, test/10, test)
		}
	})
	for run := range runs {
		write(fmt.Sprintf("runs/%d.xml", run), func(w *bufio.Writer) {
			_, _ = w.WriteString(`<?xml version="1.0" encoding="utf-8"?><testsuites><testsuite name="pytest">`)
			for _, test := range rng.Perm(tests) {
				end := " />"
				if run%3 == 0 && rng.IntN(tests) < 5 {
					end = `><failure message="assert 1 == 2">AssertionError</failure></testcase>`
				}
				_, _ = fmt.Fprintf(w, `<testcase classname="tests.unit.test_module_%d.TestGroup%d" name="test_case_%d" time="%.3f"%s`,
					test/50, test/10, test, times[test]*(0.9+0.2*rng.Float64()), end)
			}
			_, _ = w.WriteString("</testsuite></testsuites>")
		})
	}
	return filepath.Join(dir, "runs"), list
}

// The whole command, from a gigabyte of JUnit files to one shard's names, and with a tenth of the tests or of the runs.
func BenchmarkHistoryFromJUnit(b *testing.B) {
	minsum := buildMinsum(b)
	for _, size := range [][2]int{{50_000, 200}, {5_000, 200}, {50_000, 20}} {
		b.Run(fmt.Sprintf("tests=%d/runs=%d", size[0], size[1]), func(b *testing.B) {
			folder, list := writeHistory(b, size[0], size[1])
			for name, flags := range map[string][]string{"whole": nil, "shard": {"--workers", "8", "--worker", "3", "--together", "file"}} {
				seconds, megabytes := process(b, append([]string{minsum, "solve", folder, "--format", "history", "--only", list, "--output", "names"}, flags...)...)
				report(b, seconds, "s-"+name)
				report(b, megabytes, "MB-"+name)
			}
		})
	}
}
