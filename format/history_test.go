package format_test

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
)

// inMemory returns a folder of some files, given as paths and texts.
func inMemory(files ...string) format.Folder {
	all := folder(files...)
	return format.Folder{Name: "h", Paths: slices.Collect(maps.Keys(all)), Open: func(path string) (io.ReadCloser, error) { return all.Open(path) }}
}

// report writes JUnit XML for cases such as "a", "a:2.5" and "a:1:failure". The time is 1 by default.
func report(cases string) string {
	text := `<testsuite name="s">`
	for c := range strings.FieldsSeq(cases) {
		parts := append(strings.Split(c, ":"), "1", "")
		if text += fmt.Sprintf(`<testcase name=%q time=%q>`, parts[0], parts[1]); len(parts) > 4 {
			text += "<" + parts[2] + "/>"
		}
		text += "</testcase>"
	}
	return text + "</testsuite>"
}

// runs returns a history of some tests that each take 1 s. Each run is those that fail in it, or with a ~ are flaky.
func runs(tests string, failures ...string) format.Folder {
	var files []string
	for run, failed := range failures {
		cases := strings.Fields(tests)
		for i, test := range cases {
			if slices.Contains(strings.Fields(failed), test) {
				cases[i] += ":1:failure"
			} else if slices.Contains(strings.Fields(failed), test+"~") {
				cases[i] += ":1:flakyFailure"
			}
		}
		files = append(files, fmt.Sprintf("run-%d.xml", run+7), report(strings.Join(cases, " ")))
	}
	return inMemory(files...)
}

func list(tests string) *format.File {
	return new(file("list", strings.Join(strings.Fields(tests), "\n")))
}

func readHistory(t *testing.T, history format.Folder, options format.Options) *format.Input {
	t.Helper()
	input, err := format.ReadFolder(history, options)
	if err != nil {
		t.Fatal(err)
	}
	return input
}

func only(tests string) format.Options {
	return format.Options{Tests: format.TestOptions{Only: list(tests)}}
}

func solved(t *testing.T, input *format.Input) *minsumv1.Result {
	t.Helper()
	return servertest.Solve(t, input.Problem, &minsumv1.SolveOptions{GreedyOnly: true}).Result
}

func checkStart(t *testing.T, input *format.Input, want string) {
	t.Helper()
	if got := strings.Join(solved(t, input).GetNames(), " "); !strings.HasPrefix(got+" ", want+" ") {
		t.Errorf("the order is %s, and should start with %s", got, want)
	}
}

func TestWhatFailsGoesFirst(t *testing.T) {
	const tests = "a b c d e f"
	for name, c := range map[string]struct {
		failures []string
		want     string
	}{
		"the later of two":         {[]string{"c", "", "", "e"}, "e c"},
		"often before once":        {[]string{"c", "c", "c", "e"}, "c e"},
		"one of those that agree":  {append([]string{"f"}, slices.Repeat([]string{"b c d"}, 9)...), "b f c d"},
		"flaky weighs less":        {[]string{"e", "c~"}, "e c"},
		"flaky beside failed":      {[]string{"c~ e"}, "e c"},
		"a run where all broke":    {[]string{"f", "d", tests}, "d f"},
		"many where nearly all do": {append([]string{"f"}, slices.Repeat([]string{"a b c d e"}, 2)...), "f a"},
	} {
		t.Run(name, func(t *testing.T) {
			checkStart(t, readHistory(t, runs(tests, c.failures...), format.Options{}), c.want)
		})
	}
}

// The objective is the expected time to the first failure, if that is one of the elements.
func TestHistoryWeightsAreChances(t *testing.T) {
	input := readHistory(t, runs("a b c", "a b", "c~", "b"), only("a b c d"))
	total := 0.0
	for _, weight := range input.Problem.GetCover().GetSetSystem().GetWeights() {
		total += weight
	}
	if !near(total, 1) || !input.Response.Failures || !input.Response.Tests || input.Format != "history" || input.Unit != "s" {
		t.Errorf("the weights sum to %v in %+v", total, input)
	}
	old := readHistory(t, runs("a b", slices.Repeat([]string{"a"}, 6000)...), format.Options{})
	checkStart(t, old, "a b") // no weight has fallen below the solver's range
}

func TestDurationsFromHistory(t *testing.T) {
	for want, files := range map[string][]string{
		"a=4 b=2 c=3":  {"1", report("a:4 b:2 c:0:skipped"), "2", report("a:0:skipped b:2")},
		"a=4 b=7":      {"1", report("a:4 b:7:failure"), "2", report("a:0.001:error")},
		"a=13":         {"9", report("a:10"), "10", report("a:20")},
		"a=5 b=3":      {"1/x", report("a:2 a:3 b:9:failure b:2"), "1/y", report("b:4")},
		"a=0.0005 b=1": {"1", report("a:0.000 b")},
		"a=17": {
			"abc", strings.Replace(report("a:10"), " name", ` timestamp="2026-02-01T10:00:00.5" name`, 1),
			"f00", strings.Replace(report("a:20"), " name", ` timestamp="2026-02-01T11:00:00+02:00" name`, 1),
		},
		"N.K.a=90061.5 N.L.a=120 c=45090.8":             {"1.trx", trxReport},
		"cart all::adds=1.5 pay::adds=0.0005 c=0.75025": {"1.json", ctrfReport},
		"p.TestA=3":    {"1.json", goEvents("- pass TestA/x 2", "- pass TestA 3")},
		"a=1.5 b=0.25": {"1.csv", "Test;Status;Time (ms)\na;passed;1500\nb;FAILED;250\n"},
		"t.py::a=2":    {".test_durations", `{"t.py::a": 2}`},
	} {
		if got := costsOf(readHistory(t, inMemory(files...), format.Options{})); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	options := only("a b c")
	options.Durations = []format.File{file("d", `{"a": 9, "gone": 1}`)}
	if input := readHistory(t, inMemory("1", report("a:1 b:3")), options); costsOf(input) != "a=9 b=3 c=6" {
		t.Errorf("got %s", costsOf(input))
	}
}

func TestOutcomesInReports(t *testing.T) {
	pytest := func(cases string) string { return strings.Replace(report(cases), `"s"`, `"pytest"`, 1) }
	for text, want := range map[string]string{
		report("a b:1:failure c:1:error d:1:skipped e:1:flakyError"):                                  "[1 2] [4]",
		report("a:1:failure a b b:1:failure c:1:failure c:1:skipped d d"):                             "[1 2] [0]",
		pytest("a a b b b:1:failure c"):                                                               "[1] [0]",
		`<testsuite><testcase name="a"/><error/><testcase name="b"><failure/></testcase></testsuite>`: "[1] []",
		trxReport:  "[0] []",
		ctrfReport: "[1] [0]",
		goEvents("- fail TestA 1", "- pass TestA 1", "- run TestB", "- pause TestB", "- run TestC", "- fail"): "[1] [0]",
		"test,failed\na,0\nb,TRUE\nc,skipped\nd,2\nd,\n":                                                      "[1] [3]",
	} {
		replay, err := format.ReadReplay(inMemory("1", text, "2", text), format.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if all := slices.Collect(replay.Runs); len(all) != 1 || fmt.Sprint(all[0].Failed, all[0].Flaky) != want {
			t.Errorf("%s: got %v, want %s", text, all, want)
		}
	}
}

// A run's problem in a replay is the one that its tests would have had from the runs before it.
func TestReplayKnowsOnlyThePast(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var files, lists []string
	for run := range 30 {
		var names, cases []string
		for _, test := range rng.Perm(12 + run)[:10] {
			names = append(names, fmt.Sprint("t", test))
			cases = append(cases, fmt.Sprintf("t%d:%d:%s", test, rng.IntN(9), []string{"failure", "flakyFailure", "skipped", "x"}[min(rng.IntN(12), 3)]))
		}
		files, lists = append(files, fmt.Sprint(run), report(strings.Join(cases, " "))), append(lists, strings.Join(names, " "))
	}
	replay, err := format.ReadReplay(inMemory(files...), format.Options{Workers: 2})
	if err != nil {
		t.Fatal(err)
	}
	count := 0
	for run := range replay.Runs {
		at := slices.Index(files, run.Name)
		options := only(lists[at/2])
		options.Workers, count = 2, count+1
		if want := readHistory(t, inMemory(files[:at]...), options).Problem; !proto.Equal(run.Problem, want) {
			t.Fatalf("run %s: got %v, want %v", run.Name, run.Problem, want)
		}
	}
	if count < 10 || replay.Total != 30 {
		t.Errorf("%d of %d runs", count, replay.Total)
	}
}

const historyTable = "Runs of the nightly build\n\nRun,Test,Duration,Failed\n1,a,2,0\n1,b,1,0\n2,a,2,1\n1,c,1,0\n2,b,1,skipped\n"

func TestHistoryInATable(t *testing.T) {
	input := read(t, historyTable, format.Options{})
	if checkStart(t, input, "a"); costsOf(input) != "a=2 b=1 c=1" || input.Format != "history" || input.Unit != "" {
		t.Errorf("got %s as %s", costsOf(input), input.Format)
	}
	if input = read(t, historyTable, format.Options{Unit: "min"}); costsOf(input) != "a=120 b=60 c=60" || input.Unit != "s" {
		t.Errorf("got %s", costsOf(input))
	}
	checkStart(t, read(t, "run,test,status,failures\n1,a,passed,0\n1,b,error,0\n", format.Options{}), "b")
	checkSaid(t, read(t, "run,test,failed\n10,a,1\n9,a,0\n", format.Options{}).Warnings, "list the oldest first", "every test costs 1")
	checkFaults(t, []fault{
		{"", historyTable + "3,a,1,perhaps\n", `f:9: "perhaps" in cell D9 should say whether`},
		{"", historyTable + "3,a,soon,0\n", `f:9: "soon" in cell C9 is not a number`},
		{"", historyTable + "3,,1,0\n", "f:9: cell B9 is empty, and every row needs its test"},
		{"", historyTable + "3,a,1,5,0\n", `f:9: "0" in cell E9 stands beyond the header`},
		{"", historyTable + "3,a", "f:9: the row has 2 cells"},
		{"history", "run,test,status\n1,a,1\n", `f:2: "1" in cell C2 should be an outcome`},
		{"history", "name,duration\na,1\n", "f: a history is made of JUnit XML, TRX"},
		{"history", report("a")[:30], "f:1: the XML is damaged"},
		{"history", "", "f: there are no past runs"},
		{"", trxReport, "f: this is a TRX report"},
		{"", ctrfReport, "f: this is a CTRF report"},
	})
}

func TestEmptyAndDamagedHistories(t *testing.T) {
	options := only("c a b")
	options.Format = "history"
	input, err := format.ReadFile(t.TempDir()+"/missing", options)
	if err != nil {
		t.Fatal(err)
	}
	checkStart(t, input, "c a b")
	checkSaid(t, input.Warnings, "no past runs")

	input = readHistory(t, inMemory("1.xml", report("a b:1:failure"), "2.xml", report("a:1:failure b")[:70], "3.xml", "", "4/notes.txt", "hello", ".git/x", "?"), only("a b"))
	checkStart(t, input, "b a")
	checkSaid(t, input.Warnings, "2.xml:1: the XML is damaged or cut short: the file ends too soon; the file is left out", "3.xml: the file is empty", `not read: "4/notes.txt"; a history is made of`)
	checkSaid(t, readHistory(t, runs("a b", ""), only("x y")).Warnings, "none of the tests is found")

	// What one machine cannot read, another may, so this is no warning.
	failing := format.Folder{Paths: []string{"1.xml"}, Open: func(string) (io.ReadCloser, error) {
		return io.NopCloser(io.MultiReader(strings.NewReader(report("a")[:20]), iotest.ErrReader(errors.New("disk trouble")))), nil
	}}
	if _, err := format.ReadFolder(failing, options); err == nil || !strings.Contains(err.Error(), "disk trouble") {
		t.Errorf("got %v", err)
	}
	if _, err := format.ReadFolder(inMemory("1.xml", report("a"), "2.csv", "test,duration,failed\na,1,0\n"), format.Options{}); err == nil || !strings.Contains(err.Error(), "--unit") {
		t.Errorf("got %v", err)
	}
}

func TestOnly(t *testing.T) {
	input := readHistory(t, runs("a b c gone", "gone", "c"), only("a b new a c"))
	if got := solved(t, input).GetNames(); !slices.Equal(got, []string{"c", "new", "a", "b"}) {
		t.Errorf("got %v", got)
	}
	spellings := inMemory("1", junit("t.test_a|x|2", "t.test_a|y|2"), "2", "test,duration (s),failed\nt/test_a.py::x,2,0\nt/test_a.py::y,12,0\n")
	if got := costsOf(readHistory(t, spellings, only("t/test_a.py::x t/test_a.py::y"))); got != "t/test_a.py::x=2 t/test_a.py::y=5" {
		t.Errorf("got %s", got)
	}
	for text, want := range map[string]string{
		" a b \r\n\n#c\n": "a b|#c",
		"t.py::a\nt.py::b[1 2]\n\n=== warnings summary ===\nt.py::a\n  t.py:1: Old\n\n-- Docs: x\n2/3 tests collected (1 deselected) in 0.01s\n": "t.py::a|t.py::b[1 2]",
		"\nno tests collected in 0.00s\n": "",
		"TestA\nstarting up\nok  \tx.org/m\t0.002s\n?   \tx.org/m/q\t[no test files]\nTestA\nok  \tx.org/m/p\t(cached)\n": "x.org/m/TestA|x.org/m/p/TestA",
	} {
		input := readHistory(t, inMemory(), format.Options{Tests: format.TestOptions{Only: new(file("list", text))}})
		if got := strings.Join(solved(t, input).GetNames(), "|"); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	for text, fragment := range map[string]string{
		"t.py::a\n\nERROR u.py\n1 test collected, 1 error in 0.1s\n":    "list:4: pytest could not collect",
		"TestA\nFAIL\tx.org/m [build failed]\n":                         "list:2: go test could not list",
		"<Module t.py>\n  <Function a>\n== 1 test collected in 0.1s ==": "exactly one -q",
	} {
		checkRefused(t, tracefile, format.Options{Tests: format.TestOptions{Only: new(file("list", text))}}, fragment)
	}
}

func TestCoverageWithAListAndAHistory(t *testing.T) {
	for _, cover := range []string{
		"TN:a\nSF:f\nDA:1,1\nend_of_record\nTN:gone\nSF:f\nDA:9,1\nend_of_record\nTN:b\nSF:f\nDA:1,1\nDA:2,1\nend_of_record\n",
		`{"cover":{"items":[{"name":"a"},{"name":"gone"},{"name":"b"}],"setSystem":{"sets":[{"elements":[4000000000]},{"elements":[9]},{"elements":[4000000000,2]}]}}}`,
		`{"cover":{"items":[{"name":"a"},{"name":"gone"},{"name":"b"}],"hypergraph":{"edges":[{"items":[1]},{"items":[0,2]},{"items":[2]}]}}}`,
	} {
		input := read(t, cover, only("a b"))
		checkProblem(t, input, `{"cover":{"items":[{"name":"a"},{"name":"b"}],"setSystem":{"sets":[{"elements":[0]},{"elements":[0,1]}],"weights":[1,1]}}}`)
		checkStart(t, read(t, cover, only("a b new")), "new b a")

		input = read(t, cover, format.Options{Tests: format.TestOptions{History: new(runs("a b gone other", "a"))}})
		checkStart(t, input, "a")
		checkSaid(t, input.Warnings, `no coverage is found for "other"`)
		checkStart(t, read(t, cover, format.Options{Tests: format.TestOptions{History: new(runs("a b gone", ""))}}), "b gone a")
		checkSaid(t, read(t, cover, format.Options{Tests: format.TestOptions{History: new(inMemory())}}).Warnings, "no past runs")
	}
	checkRefused(t, plan, only("a"), "for the tests of a cover")
	checkRefused(t, `{"cover":{"items":[{"name":"a"}],"setSystem":{"sets":[{"elements":[1]}],"weights":[1]}}}`, only("a"), "a set has element 1")
	checkRefused(t, `{"cover":{"items":[{"name":"a"},{"name":"b"}],"precedence":{"arcs":[{"after":1}]}}}`, only("a"), "without precedence")
	checkRefused(t, historyTable, format.Options{Tests: format.TestOptions{History: new(inMemory())}}, "this is a history itself")
}

func TestAStateOutlastsAHistory(t *testing.T) {
	const cover = `{"cover":{"items":[{"name":"a"},{"name":"b"}],"setSystem":{"sets":[{"elements":[0]},{"elements":[1]}]}},"state":{"done":[0]}}`
	checkStart(t, read(t, cover, format.Options{Tests: format.TestOptions{History: new(runs("a b", "a"))}}), "b")
	checkRefused(t, cover, only("b"), "--only renumbers the tests")
}

// Every published report can be a run, and each of its tests is found again by the name that it is given.
func TestPublishedReportsAsHistory(t *testing.T) {
	for _, name := range published.Files(t, "data/tests/junit") {
		text, err := os.ReadFile(published.Path(t, name))
		if err != nil {
			t.Fatal(err)
		}
		all := readHistory(t, inMemory("1.xml", string(text)), format.Options{})
		var names []string
		for _, item := range all.Problem.GetCover().GetItems() {
			if strings.TrimSpace(item.GetName()) == item.GetName() && !strings.Contains(item.GetName(), "\n") {
				names = append(names, item.GetName())
			}
		}
		listed := readHistory(t, inMemory("1.xml", string(text)), format.Options{Tests: format.TestOptions{Only: new(file("list", strings.Join(names, "\n")))}})
		if len(solved(t, all).GetOrder()) == 0 || !strings.HasSuffix(listed.Notes[0], " and 0 new") {
			t.Errorf("%s: %q", name, listed.Notes)
		}
	}
}

func FuzzHistory(f *testing.F) {
	for _, text := range []string{historyTable, report("a:1,024 b:2:failure"), trxReport, ctrfReport, `{"a":1}`, goEvents("01 pause TestA/x", "03 pass TestA/x 2", "- fail")} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		checkOutcome(t, text, format.Options{Format: "history", Workers: 2, Tests: format.TestOptions{Together: "class"}})
	})
}

func FuzzList(f *testing.F) {
	f.Add("t.py::a\n\nx\n1 test collected in 0.1s\nTestA\nok  \tp\t1s\n")
	f.Fuzz(func(t *testing.T, text string) {
		checkOutcome(t, contexts, format.Options{Workers: 2, Tests: format.TestOptions{Only: new(file("list", text)), History: new(runs("a two", "a")), Together: "file"}})
	})
}
