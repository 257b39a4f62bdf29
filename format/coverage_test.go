package format_test

import (
	"fmt"
	"html"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
)

const (
	tracefile = "# note\nTN:\nSF:a.c\nDA:1,0\nend_of_record\nTN:one test\nSF:a.c\nFNA:0,2,f\nDA:1,12,abc\nDA:2,0\nDA:1,1\nend_of_record\n" +
		"SF:b.c\nDA:1,1e3\nend_of_record\nTN:two\nSF:./b.c\nDA:1,1\nend_of_record\n"
	contexts = `{"meta": {"version": "7"}, "files": {"a.py": {"executed_lines": [1], "contexts": {"1": [""], ` +
		`"10": ["two|run", "one test|teardown"], "2": ["", "one test|setup", "one test|run"]}}}, "totals": {}}`
	twoTests = `{"cover":{"items":[{"name":"one test"},{"name":"two"}],"setSystem":{"sets":[{"elements":[0,1]},{"elements":[1]}]`
	profile  = "mode: set\nm/a b.go:1.1,2.2 3 1\nm/a b.go:3.1,4.2 2 7\nm/a b.go:5.1,6.2 1 0\n"
)

var coverageSamples = []sample{
	{"lcov", "a", tracefile, twoTests + "}}}"},
	{"lcov", "a.info", "TN:\nSF:a.c\nDA:1,1\nend_of_record", `{"cover":{"items":[{"name":"a"}],"setSystem":{"sets":[{"elements":[0]}]}}}`},
	{"coveragepy", "a.json", contexts, twoTests + "}}}"},
	{"gocover", "TestA.out", profile, `{"cover":{"items":[{"name":"TestA"}],"setSystem":{"sets":[{"elements":[0,1]}],"weights":[3,2]}}}`},
}

func TestCoverageFormats(t *testing.T) { checkSamples(t, coverageSamples) }

func TestCoverageFaults(t *testing.T) {
	checkFaults(t, []fault{
		{"", "TN:a\nSF:a.c\nDA:1,1\n", `f:3: the file ends inside the record of "a.c"`},
		{"", "TN:a\nDA:1,1\n", "f:2: this line's data stands before any SF:"},
		{"", "SF:a.c\nDA:4294967296,1\n", "f:2: DA: should be followed by"},
		{"", "SF:a.c\nhello\n", "f:2: a line should be a record"},
		{"", "SF:a.c\nDA:1,0\nend_of_record\n", "f: no test covers any line"},
		{"", `{"meta":{},"files":{"a.py":{"contexts":{"1":[""]}}}}`, "f: the report does not say which test ran each line"},
		{"", `{"meta":{},"files":{"a.py":{"contexts":[]}}}`, "f: near byte"},
		{"", contexts[:100], "f: near byte"},
		{"", contexts + contexts, "f: near byte"},
		{"", "mode: set\na.go:1.1,2.2 1\n", "f:2: a line should be like"},
		{"", "<testsuite/>", "f: this is a JUnit report"},
		{"", "SQLite format 3\x00", "f: this is a database"},
	})
}

func TestCoverageWarnings(t *testing.T) {
	const untimed = "no durations are given, so every test costs 1"
	checkSaid(t, read(t, contexts, format.Options{}).Warnings, untimed)
	checkSaid(t, read(t, strings.Replace(contexts, `, "one test|teardown"`, "", 1), format.Options{}).Warnings, "COVERAGE_CORE", untimed)
	checkSaid(t, read(t, strings.Replace(tracefile, "DA:1,0", "DA:1,1", 1), format.Options{}).Warnings, "empty TN:", untimed)
}

func folder(files ...string) fstest.MapFS {
	all := fstest.MapFS{}
	for pair := range slices.Chunk(files, 2) {
		all[pair[0]] = &fstest.MapFile{Data: []byte(pair[1])}
	}
	return all
}

func readFolder(t *testing.T, files fstest.MapFS) (*format.Input, error) {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, files); err != nil {
		t.Fatal(err)
	}
	return format.ReadFile(dir, format.Options{})
}

func TestFolders(t *testing.T) {
	const first, second = "TN:all\nSF:a.c\nDA:1,1\nDA:2,1\nend_of_record\n", "TN:all\nSF:a.c\nDA:2,1\nend_of_record\n"
	for _, c := range []struct {
		files   fstest.MapFS
		problem string
	}{
		{folder("one test.info", first, "two.lcov.gz", gzipped(t, second), ".git/x.info", "?", "README", "hello"), twoTests + "}}}"},
		{folder("one test/lcov.info", first, "two/lcov.info", second, "README", ""), twoTests + "}}}"},
		{folder("one test.out", profile, "two", "mode: set\nm/a b.go:3.1,4.2 2 1\n", "README", "{}"), twoTests + `,"weights":[3,2]}}}`},
	} {
		input, err := readFolder(t, c.files)
		if err != nil {
			t.Fatal(err)
		}
		checkProblem(t, input, c.problem)
		checkSaid(t, input.Warnings, `files: "README"`, "no durations")
	}
	for fragment, files := range map[string]fstest.MapFS{
		"has no lcov file":     folder("README", "hello"),
		"a folder of its own":  folder("a.info", first, "b.out", profile),
		"names several tests":  folder("a.info", tracefile),
		"a.out:5: a line shou": folder("a.out", profile+"oops"),
	} {
		if _, err := readFolder(t, files); err == nil || !strings.Contains(err.Error(), fragment) {
			t.Errorf("got %v, want %s", err, fragment)
		}
	}
}

// timed reads tests with these names, and their durations from some reports.
func timed(t *testing.T, tests []string, reports ...string) (costs []float64, input *format.Input) {
	t.Helper()
	var (
		text    strings.Builder
		options format.Options
	)
	for _, name := range tests {
		fmt.Fprintf(&text, "TN:%s\nSF:a\nDA:1,1\nend_of_record\n", name)
	}
	for _, report := range reports {
		options.Durations = append(options.Durations, file("d", report))
	}
	input = read(t, text.String(), options)
	for _, item := range input.Problem.GetCover().GetItems() {
		costs = append(costs, item.GetCost())
	}
	return costs, input
}

func junit(cases ...string) string {
	text := `<?xml version="1.0" encoding="ISO-8859-1"?><testsuites><testsuite name="all"><testsuite name="inner">`
	for _, c := range cases {
		parts := strings.Split(c, "|")
		text += fmt.Sprintf("<testcase classname=%q name=%q time=%q><system-out>\x1b[0m</system-out></testcase>\n", parts[0], parts[1], parts[2])
	}
	return text + "</testsuite></testsuite></testsuites>"
}

const goTestEvents = `go: downloading something
{"Action":"run","Package":"x.org/m","Test":"TestA"}
{"Action":"pass","Package":"x.org/m","Test":"TestA/sub","Elapsed":1}
{"Action":"pass","Package":"x.org/m","Test":"TestA","Elapsed":1.5}
{"Action":"fail","Package":"x.org/m/p","Test":"TestA","Elapsed":0}
{"Action":"pass","Package":"x.org/m/p","Elapsed":9}
`

func TestDurations(t *testing.T) {
	for _, c := range []struct {
		tests    string
		reports  []string
		want     []float64
		warnings []string
	}{
		{"t/test_a.py::K::test_x[1.5] t/test_a.py::K::test_x[2] t/test_b.py::test_x",
			[]string{junit("t.test_b|test_x|3", "t.test_a.K|test_x[2]|2", "t.test_a.K|test_x[1.5]|1,000.5")}, []float64{1000.5, 2, 3}, nil},
		{"test_a.K.test_x test_b.test_x", []string{junit("t.test_a.K|test_x[1]|1", "t.test_a.K|test_x[2]|2", "t.test_b|test_x|0,5")}, []float64{3, 0.5}, nil},
		{"org_CartTest_adds org.PayTest", []string{junit("org.CartTest|adds()|1"), junit("org.PayTest|a|2", "org.PayTest|a|3")}, []float64{1, 5}, nil},
		{"a b c d e", []string{junit("|a|0.000", "|b|2", "|c|", "|d|7", "|z|1")}, []float64{0.0005, 2, 2, 7, 2},
			[]string{`no duration is given for "c", "e"; the median, 2s, is assumed`, `no coverage is found for "z"`}},
		{"a.test_x test_y", []string{junit("b|test_x|2", "p|test_y|3", "q|test_y|4")}, []float64{1, 1},
			[]string{"every test costs 1", `"b.test_x", "p.test_y", "q.test_y"`}},
		{"TestA p/TestA", []string{goTestEvents}, []float64{1.5, 0.005}, nil},
		{"a b", []string{"Test;Result;Time (ms)\na;ok;1500\nb;ok;0\n"}, []float64{1.5, 0.0005}, nil},
		{"a b", []string{"a,1.5\nb,0\n"}, []float64{1.5, 0.05}, nil},
	} {
		costs, input := timed(t, strings.Fields(c.tests), c.reports...)
		if !slices.Equal(costs, c.want) {
			t.Errorf("%s: got %v, want %v", c.tests, costs, c.want)
		}
		checkSaid(t, input.Warnings, c.warnings...)
	}
	for report, fragment := range map[string]string{
		junit("|a|soon"): `d:1: "soon" is not a number`, junit("|a|1")[:150]: "d:1: the XML is damaged", "<html/>": "JUnit XML, TRX, CTRF",
		`{"a":"b"}`: "d: this is in none of the formats", "a\n": "one headed duration", "": "d: the file is empty",
	} {
		checkRefused(t, tracefile, format.Options{Durations: []format.File{file("d", report)}}, fragment)
	}
	checkRefused(t, plan, format.Options{Durations: []format.File{file("d", "a,1")}}, "--durations is for")
}

func TestPublishedCoverage(t *testing.T) {
	tests := map[string]int{"gcc-checksum.info": 1, "jacoco2lcov-lambda.info": 1}
	for _, name := range published.Files(t, "data/tests/lcov", "data/tests/fast") {
		cover := published.Problem(t, name).GetCover()
		covers := func(set *minsumv1.SetSystem_Set) bool { return len(set.GetElements()) > 0 }
		if want, ok := tests[path.Base(name)]; ok != (len(cover.GetItems()) == want) || !slices.ContainsFunc(cover.GetSetSystem().GetSets(), covers) {
			t.Errorf("%s: %d tests", name, len(cover.GetItems()))
		}
	}
}

// Every case of a published report is found by the name that a regular expression gives it.
func TestPublishedDurations(t *testing.T) {
	for _, name := range published.Files(t, "data/tests/junit") {
		report, err := os.ReadFile(published.Path(t, name))
		if err != nil {
			t.Fatal(err)
		}
		var tests []string
		for _, tag := range regexp.MustCompile(`<testcase(\s+\w+="[^"]*")*`).FindAllString(string(report), -1) {
			value := func(key string) string {
				_, rest, _ := strings.Cut(tag, " "+key+`="`)
				text, _, _ := strings.Cut(rest, `"`)
				return html.UnescapeString(text)
			}
			test := value("name")
			if class := value("classname"); class != "" && class != test {
				test = class + "::" + test
			}
			tests = append(tests, strings.Join(strings.Fields(test), " "))
		}
		costs, input := timed(t, tests, string(report))
		unmatched := func(warning string) bool {
			return strings.Contains(warning, "no coverage") && !strings.Contains(warning, `for "";`) // a case may lack a name
		}
		if slices.Min(costs) <= 0 || slices.ContainsFunc(input.Warnings, unmatched) {
			t.Errorf("%s: least cost %v, %q", name, slices.Min(costs), input.Warnings)
		}
	}
}

func FuzzLCOV(f *testing.F)       { fuzzFormat(f, "lcov", coverageSamples) }
func FuzzCoveragePy(f *testing.F) { fuzzFormat(f, "coveragepy", coverageSamples) }
func FuzzGoCover(f *testing.F)    { fuzzFormat(f, "gocover", coverageSamples) }

// FuzzDurations covers JUnit XML, go test -json and tables, which are told apart by their content.
func FuzzDurations(f *testing.F) {
	for _, report := range []string{junit("c|two|1", "c|one test[1]|0"), goTestEvents, "name,time\ntwo,1h 30m\none test,0:10\n"} {
		f.Add(report)
	}
	f.Fuzz(func(t *testing.T, report string) {
		checkOutcome(t, tracefile, format.Options{Durations: []format.File{file("d", report)}})
	})
}
