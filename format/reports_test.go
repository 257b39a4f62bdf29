package format_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/format"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*math.Abs(b) }

// costsOf lists a cover's items as name=cost.
func costsOf(input *format.Input) string {
	var items []string
	for _, item := range input.Problem.GetCover().GetItems() {
		items = append(items, fmt.Sprintf("%s=%.6g", item.GetName(), item.GetCost()))
	}
	return strings.Join(items, " ")
}

func TestReportsOnDisk(t *testing.T) {
	const five = "t.A.one=4 t.A.two=0.5 t.A.three=2 t.A.four=0.25 t.A.five=1"
	for _, c := range [][4]string{
		{"ctrf", "cover.csv", "ctrf.json", five},
		{"trx", "cover.csv", "run.trx", five},
		{"pytest-split", "cover.csv", "test_durations", five},
		{"junit-thousands-whole", "cover.csv", "junit.xml", "t.A.one=1024 t.A.two=3.5 t.A.three=40.125 t.A.four=0.25 t.A.five=900.5"},
		{"go-parallel-subtests", "cover", "times.json", "shop/TestQuick=0.05 shop/TestSlow=3.01"},
		{"coveragepy-static-context", "coverage.json", "junit.xml", "test_shop.py::test_a=0.006 test_shop.py::test_b=0.002"},
	} {
		dir := filepath.Join("testdata", "reports", c[0])
		report, err := os.ReadFile(filepath.Join(dir, c[2]))
		if err != nil {
			t.Fatal(err)
		}
		input, err := format.ReadFile(filepath.Join(dir, c[1]), format.Options{Durations: []format.File{file(c[2], string(report))}})
		if err != nil {
			t.Fatal(err)
		} else if got := costsOf(input); got != c[3] || input.Unit != "s" || input.Warnings != nil {
			t.Errorf("%s: got %s in %q, and %q", c[0], got, input.Unit, input.Warnings)
		}
	}
}

// goEvents writes events given as "second action test elapsed", in which a second of "-" is unknown.
func goEvents(events ...string) (text string) {
	for _, event := range events {
		words := append(strings.Fields(event), "", "")
		if text += "{"; words[0] != "-" {
			text += `"Time":"2026-01-01T00:00:` + words[0] + `Z",`
		}
		if text += fmt.Sprintf(`"Action":%q,"Package":"p","Test":%q`, words[1], words[2]); words[3] != "" {
			text += `,"Elapsed":` + words[3]
		}
		text += "}\n"
	}
	return text
}

const (
	trxReport = `<?xml version="1.0"?><TestRun xmlns="x"><Times start="2026-01-01T00:00:00.1234567+02:00"/><Results>
<UnitTestResult testId="1" testName="a" duration="1.01:01:01.5000000" outcome="Failed"><InnerResults>
<UnitTestResult testId="1" testName="a (1)" duration="00:00:01" outcome="Passed"/></InnerResults></UnitTestResult>
<UnitTestResult testId="2" testName="N.L.a" duration="00:02:00" outcome="Passed"/>
<UnitTestResult testId="3" testName="c" duration="00:00:00.001" outcome="NotExecuted"/></Results><TestDefinitions>
<UnitTest id="1"><TestMethod className="N.K, Tests, Version=1.0" name="a"/></UnitTest><UnitTest id="2"><TestMethod className="N.L" name="a"/></UnitTest>
</TestDefinitions></TestRun>`
	ctrfReport = `{"reportFormat":"CTRF","results":{"summary":{"start":1767225600000},"tests":[
{"name":"adds","suite":["cart","all"],"status":"passed","duration":1500,"retries":1},{"name":"adds","suite":"pay","status":"failed","duration":0},
{"name":"c","status":"pending","duration":0}]}}`
)

func TestKindsOfDurations(t *testing.T) {
	for _, c := range []struct {
		tests, report string
		want          []float64
		warnings      []string
	}{
		{"a b", junit("|a|1,024", "|b|0.5"), []float64{1024, 0.5}, nil},
		{"a b", junit("|a|1,024", "|b|0,500"), []float64{1.024, 0.5}, nil},
		{"a b", junit("|a|1,024", "|b|1,100.25"), []float64{1024, 1100.25}, nil},
		{"a b", junit("|a|1,024", "|b|1.100,25"), []float64{1.024, 1100.25}, nil},
		{"a b", junit("|a|1,024", "|b|30"), []float64{1024, 30}, []string{`d:1: "1,024" is taken to have thousands`}},
		{"a b", junit("|a|1,024", "|b|2,500"), []float64{1.024, 2.5}, []string{"is taken to have decimals"}},
		{"a", `<testsuite time="1,024.5"><testcase name="a" time="1,024"/></testsuite>`, []float64{1024}, nil},
		{"a&b", `<j:testsuite><!-- <testcase name="x"/> --><j:testcase name='a&amp;b' time = "1e1"><![CDATA[<]]></j:testcase></j:testsuite>`, []float64{10}, nil},
		{"t.py::x[a.b] t.py::x[a/b]", junit("t|x[a/b]|2", "t|x[a.b]|1"), []float64{1, 2}, nil},
		{"t/test_a.py t/test_b.py", junit("t.test_a|x|1", "t.test_a.K|x|2", "t.test_b.K|x|4", "t.test_b.L|x|8"), []float64{3, 12}, nil},
		{"N.K.a N.L.a c", trxReport, []float64{90061.5, 120, 0.001}, nil},
		{"cart/all/adds pay/adds c", ctrfReport, []float64{1.5, 0.0005, 0.0005}, nil},
		{"a b", `[["a", 1.5], ["b", 2]]`, []float64{1.5, 2}, nil},

		// Parallel subtests: side by side, one after the other, nested, and without times or pauses.
		{"TestA", goEvents("01 pause TestA/x", "01 pause TestA/y", "03 pass TestA/x 2", "04 pass TestA/y 3", "04 pass TestA 1"), []float64{4}, nil},
		{"TestA", goEvents("01 pause TestA/x", "01 pause TestA/y", "03 pass TestA/x 2", "06 pass TestA/y 3", "06 pass TestA 1"), []float64{6}, nil},
		{"TestA", goEvents("00 pause TestA/g", "00 pause TestA/g/x/y", "02 pass TestA/g/x/y 2", "02 pass TestA/g 0", "02 pass TestA 0"), []float64{2}, nil},
		{"TestA", goEvents("00 run TestA/g", "00 pause TestA/g/x", "02 pass TestA/g/x 2", "02 pass TestA/g 0", "02 pass TestA 2"), []float64{2}, nil},
		{"TestA", goEvents("- pause TestA/x", "- pause TestA/y", "- pass TestA/x 2", "- pass TestA/y 3", "- pass TestA 0"), []float64{3}, nil},
		{"TestA", goEvents("- pass TestA/x 2", "- pass TestA 0"), []float64{2}, nil},
		{"TestA", junit("p|TestA|0.00", "p|TestA/x|2", "p|TestA/y|3"), []float64{3}, nil},
	} {
		tests := strings.Fields(c.tests)
		if len(tests) == 1 {
			c.warnings = append(c.warnings, "there is only one test")
		}
		costs, input := timed(t, tests, c.report)
		if !slices.EqualFunc(costs, c.want, near) {
			t.Errorf("%s: got %v, want %v", c.report, costs, c.want)
		}
		checkSaid(t, input.Warnings, c.warnings...)
	}
	settled := read(t, tracefile, format.Options{Decimal: "point", Durations: []format.File{file("d", junit("|one test|1,024", "|two|2,000"))}})
	if got := costsOf(settled); got != "one test=1024 two=2000" || settled.Warnings != nil {
		t.Errorf("got %s, and %q", got, settled.Warnings)
	}
	for report, fragment := range map[string]string{
		`<test-run><test-case name="a"/></test-run>`: "are read: JUnit XML, TRX, CTRF", `{"testResults":[]}`: "are read: JUnit XML", "TAP version 13\nok 1\n": "these are read: JUnit XML",
		ctrfReport[:99]: "d:2: the JSON is damaged", `{"a":-1}`: `the duration of "a" should be from 0`,
		strings.Replace(ctrfReport, "1500", `"1s"`, 1):  "d:2: in CTRF, results.tests.duration cannot be this string",
		strings.Replace(trxReport, "00:02:00", "2m", 1): "d:4: a duration should be like", "<testsuite>\n<testcase></testsuite>": `d:2: the XML is damaged or cut short: "testsuite" is closed`,
	} {
		checkRefused(t, tracefile, format.Options{Durations: []format.File{file("d", report)}}, fragment)
	}
}

func TestStaticContexts(t *testing.T) {
	for _, lines := range []string{
		`"1":["py311"],"2":["py311|a[x|y]|run","py312|b|setup"],"3":["py312","py312|a[x|y]|run"]`,
		`"1":["ci"],"2":["ci|a[x|y]","ci|b"],"3":["ci|a[x|y]"]`,
	} {
		checkProblem(t, read(t, `{"files":{"a.py":{"contexts":{`+lines+`}}}}`, format.Options{}),
			`{"cover":{"items":[{"name":"a[x|y]"},{"name":"b"}],"setSystem":{"sets":[{"elements":[0,1]},{"elements":[0]}]}}}`)
	}
}

const branching = "TN:a\nSF:a.c\nDA:1,1\nBRDA:1,0,f(x, y),1\nBRDA:1,0,1,0\nBRDA:2,e0,0,-\nend_of_record\n" +
	"TN:b\nSF:a.c\nDA:1,1\nBRDA:1,0,f(x, y),2\nBRDA:1,0,1,1\nend_of_record\nSF:b.c\nBRDA:1,0,1,1\nend_of_record\n"

func TestBranches(t *testing.T) {
	const items = `{"cover":{"items":[{"name":"a"},{"name":"b"}],"setSystem":{"sets":`
	branches := format.Options{Tests: format.TestOptions{Branches: true}}
	checkProblem(t, read(t, branching, format.Options{}), items+`[{"elements":[0]},{"elements":[0]}]}}}`)
	input := read(t, branching, branches)
	checkProblem(t, input, items+`[{"elements":[0,1]},{"elements":[0,1,2,3]}]}}}`)
	checkSaid(t, input.Notes, "1 line and 3 branches")
	checkSaid(t, read(t, tracefile, branches).Warnings, "no test takes any branch", "no durations")
	checkRefused(t, "SF:a.c\nBRDA:1,0,0,x\n", branches, ":2: BRDA: should be")
	checkRefused(t, contexts, branches, "--branches is for lcov")
}

func FuzzBranches(f *testing.F) {
	f.Add(branching)
	f.Fuzz(func(t *testing.T, text string) {
		checkOutcome(t, text, format.Options{Tests: format.TestOptions{Branches: true, Changed: new(file("c", "--- a.c\n+++ a.c\n@@ -1 +1 @@\n-\n+\n"))}})
	})
}
