package format_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

const (
	plan        = "name,duration,weight,after\nRoof,1.5,1200,\"Walls, Café\"\nWalls,2,0.5,\nCafé,3,1,Walls\n"
	planProblem = `{"schedule":{"jobs":[{"name":"Roof","duration":1.5,"weight":1200},{"name":"Walls","duration":2,"weight":0.5},` +
		`{"name":"Café","duration":3,"weight":1}],"precedence":{"arcs":[{"before":1},{"before":2},{"before":1,"after":2}]}}}`
	lists      = "test,cost,covers\nA,2,x;y\nB,3,y\n"
	coverItems = `{"cover":{"items":[{"name":"A","cost":2},{"name":"B","cost":3}],"setSystem":{"sets":[{"elements":[0,1]},{"elements":[1]}]`
	roads      = "from,to,cost\na,b,2\nb,c,3\n"
	roadEdges  = `"edges":[{"v":1,"cost":2},{"u":1,"v":2,"cost":3}]}`
	parts      = "component,cost,probability\na,2,25%\nb,1,0.5\n"
)

var tableSamples = []sample{
	{"table", "a.csv", plan, planProblem},
	{"table", "a", plan, planProblem},
	{"table", "a.txt", "Depends On\tCOST OF DELAY\tnotes\t Task \tEstimate\nWalls;Café\t1200\t5\" pipe\tRoof\t1.5\n\t0.5\t\tWalls\t2\nWalls\t1\t\tCafé\t3", planProblem},
	{"table", "a.csv", "job;time;value;predecessors\nRoof;1,5;1.200;Walls, Café\nWalls;2;0,5;\nCafé;3;1;Walls\n", planProblem},
	{"table", "a", "sep=:\nid:effort:weight:after\nRoof:1.5:1200:Walls|Café\nWalls:2:50%:-\nCafé:3:100 %:walls\n", planProblem},
	{"table", "a.csv", "The plan, second draft;;\nAuthor:;Office\n\n;name;duration;weight;after;\n;;;;\n; Roof ; 1,5 ;1\u00a0200 €; \"Walls\nCafe\u0301\" \n" +
		"# later\n;Walls\u200b;2;0,50 €\n  \n;Café;3;1 €;Walls\n;Total;6,5;1 201,5 €\n", planProblem},
	{"table", "a.csv", "ID,Task name,Duration (h),Value,Predecessors\n1,Roof,1:30,\"$1,200\",2 3\n2,Walls,120 min,$0.50,\n3,Café,3,$1,2.0\n", planProblem},
	{"table", "a.csv", "task,after\n\"a, b\",\nc,\"a, b\"\n", `{"schedule":{"jobs":[{"name":"a, b"},{"name":"c"}],"precedence":{"arcs":[{"after":1}]}}}`},
	{"table", "a.csv", "name,duration,done\na,2,1\nb,3,0\n", `{"schedule":{"jobs":[{"name":"b","duration":3}]}}`},
	{"table", "a.csv", lists, coverItems + `}}}`},
	{"table", "a.csv", "name,time,elements\nA,2,x y x\nB,3,y\n", coverItems + `}}}`},
	{"table", "a.csv", "item,element,cost,weight\nA,x,2,5\nB,y,3,\nA,y,,7\n", coverItems + `,"weights":[5,7]}}}`},
	{"table", "a.csv", "Coverage\n,cost,x,notes,y\nA,2,1,slow,x\nB,3,0,,TRUE\n", coverItems + `,"weights":[1,1]}}}`},
	{"table", "a.csv", "set,cost,u,v\nA,2,1E+00,1.0\nB,3,0.0,１\n", coverItems + `,"weights":[1,1]}}}`},
	{"table", "a", "| task | time |\n|---|:---:|\n| a\u00a0b | 2 |\n```\n", `{"schedule":{"jobs":[{"name":"a b","duration":2}]}}`},
	{"table", "a.csv", "name,time,cost,covers\nA,9,2,log in\nA,9,2,log out\nB,9,3,log out\n", coverItems + `}}}`},
	{"table", "a.csv", roads, `{"search":{"graph":{"vertices":[{"name":"a"},{"name":"b"},{"name":"c"}],` + roadEdges + `}}`},
	{"table", "a.csv", "Source,Target\na,b\nb,b\nc,\n", `{"coloring":{"graph":{"vertices":[{"name":"a"},{"name":"b"},{"name":"c"}],"edges":[{"v":1}]}}}`},
}

func TestTables(t *testing.T) { checkSamples(t, tableSamples) }

func file(name, text string) format.File {
	return format.File{Name: name, Content: strings.NewReader(text)}
}

func read(t *testing.T, text string, options format.Options) *format.Input {
	t.Helper()
	input, err := format.Read("f", strings.NewReader(text), options)
	if err != nil {
		t.Fatalf("%.200q: %v", text, err)
	}
	return input
}

func checkProblem(t *testing.T, input *format.Input, problem string) {
	t.Helper()
	want := &minsumv1.Problem{}
	if err := protojson.Unmarshal([]byte(problem), want); err != nil {
		t.Fatal(err)
	}
	if !proto.Equal(input.Problem, want) {
		t.Errorf("got  %v\nwant %v", input.Problem, want)
	}
}

// checkSaid checks that there is one message for each fragment, which holds it.
func checkSaid(t *testing.T, messages []string, fragments ...string) {
	t.Helper()
	if !slices.EqualFunc(messages, fragments, strings.Contains) {
		t.Errorf("got %q, want %q", messages, fragments)
	}
}

func checkRefused(t *testing.T, text string, options format.Options, fragment string) {
	t.Helper()
	_, err := format.Read("f", strings.NewReader(text), options)
	if _, ok := errors.AsType[*format.Error](err); !ok || !strings.Contains(err.Error(), fragment) {
		t.Errorf("%.200q: got %v, want %s", text, err, fragment)
	}
}

func TestTableOptions(t *testing.T) {
	for _, c := range []struct {
		text     string
		options  format.Options
		problem  string
		warnings []string
	}{
		{plan, format.Options{Any: true}, strings.Replace(planProblem, `"arcs"`, `"mode":"MODE_ANY","arcs"`, 1), nil},
		{strings.Replace(plan, "name,duration,weight", "Was,Dauer (h),Priority", 1),
			format.Options{Columns: map[string]string{"name": "was", "duration": "DAUER", "weight": "Priority"}}, planProblem, nil},
		{strings.Replace(plan, ", ", " + ", 1), format.Options{Separator: "+"}, planProblem, nil},
		{"task,duration,priority\na,,1\n", format.Options{}, `{"schedule":{"jobs":[{"name":"a"}]}}`,
			[]string{"f:2: cell B2 is empty, so its duration is taken as 1", `f:1: "priority" is not taken as the weight`}},
		{"task,duration,weight\na,2,3\n", format.Options{Columns: map[string]string{"weight": ""}}, `{"schedule":{"jobs":[{"name":"a","duration":2}]}}`, nil},
		{lists, format.Options{Weights: new(file("w", "element,weight\ny,4\nxx,2\n"))}, coverItems + `,"weights":[1,4]}}}`,
			[]string{`w:3: "xx" is not an element of f; such names, 1 in all, are left out. Did you mean "x"?`, `w: no weight is given for "x"`}},
		{"task,cost,x,y\nA,2,1,1\nB,3,,1\n", format.Options{Kind: "cover", Weights: new(file("w", "x;1,5\ny;2\n"))}, coverItems + `,"weights":[1.5,2]}}}`, nil},
		{roads, format.Options{Root: "b", Weights: new(file("w", "town,people\na,5\nc,0\n"))},
			`{"search":{"root":1,"graph":{"vertices":[{"name":"a","weight":5},{"name":"b"},{"name":"c","weight":0}],` + roadEdges + `}}`, nil},
		{"from,to,cost\na,b,9\n", format.Options{Kind: "coloring", Weights: new(file("w", "a,2\nb,3\nlonely,4\n"))},
			`{"coloring":{"graph":{"vertices":[{"name":"a","weight":2},{"name":"b","weight":3},{"name":"lonely","weight":4}],"edges":[{"v":1}]}}}`,
			[]string{"are added"}},
		{"name,cost,x,hits,y\nA,2,1,7,1\nB,3,0,9,1\n", format.Options{}, coverItems + `,"weights":[1,1]}}}`, []string{`the numbers under "hits"`}},
		{"task,time\n# soon\nsum,2\nTotal,2\n", format.Options{}, `{"schedule":{"jobs":[{"name":"sum","duration":2}]}}`,
			[]string{`f:2: left out as a comment or a total: "# soon", "Total"`}},
		{"from,to\nMill,MILL\n", format.Options{}, `{"coloring":{"graph":{"vertices":[{"name":"Mill"},{"name":"MILL"}],"edges":[{"v":1}]}}}`,
			[]string{`"Mill" and "MILL" differ only in case`}},
		{parts, format.Options{Expression: "a | b"},
			`{"formula":{"variables":[{"name":"a","cost":2,"probability":0.25},{"name":"b","cost":1,"probability":0.5}],"expression":"a | b"}}`, nil},
		{"name,Probability (%)\na,25\n", format.Options{Expression: "a"}, `{"formula":{"variables":[{"name":"a","probability":0.25}],"expression":"a"}}`, nil},
	} {
		input := read(t, c.text, c.options)
		checkProblem(t, input, c.problem)
		checkSaid(t, input.Warnings, c.warnings...)
	}
}

// Trackers and planners each have a way of their own to list what a task waits for.
func TestExportedPlans(t *testing.T) {
	const (
		jobs = `{"schedule":{"jobs":[{"name":"a, b"},{"name":"c"},{"name":"d"}]`
		arcs = jobs + `,"precedence":{"arcs":[{"after":2},{"before":1,"after":2}]}}}`
	)
	for _, c := range []struct {
		text, problem string
		warnings      []string
	}{
		{"Summary,Issue key,Inward issue link (Blocks),Inward issue link (Relates),Inward issue link (Blocks)\n" +
			"\"a, b\",K-1,,,\nc,K-2,,,\nd,K-3,K-1,,K-2\n", arcs, nil},
		{"task,Depends on 1,Depends on 2\n\"a, b\",,\nc,,\nd,\"a, b\",c\n", arcs, nil},
		{"task,Blocking (Dependencies)\n\"a, b\",d\nc,d\nd,\n", arcs, nil},
		{"task,after\n\"a, b\",\nc,\nd,\"a, b,c\"\n", arcs, nil},
		{"Nr.;Aufgabe;Vorgänger\n1;a, b;\n2;c;\n3;d;\"1;2\"\n", arcs, nil},
		{"task,weight,Dependancies,Priority\n\"a, b\",,,\nc,,,\nSubtotal,,,\nd,,c,\n", jobs + "}}",
			[]string{`a total: "Subtotal"`, `"Dependancies" is not used, although it names other tasks`}},
		{"task,time,Priority\n\"a, b\",,High\nc,,\nd,,\n", jobs + "}}", nil},
		{"task,duration\na,3 days?\nb,1 Tag\n", `{"schedule":{"jobs":[{"name":"a","duration":3},{"name":"b","duration":1}]}}`, nil},
		{"from,to,toll\na,b,7\n", `{"coloring":{"graph":{"vertices":[{"name":"a"},{"name":"b"}],"edges":[{"v":1}]}}}`,
			[]string{`for a search, use --column cost="toll"`}},
	} {
		input := read(t, c.text, format.Options{})
		checkProblem(t, input, c.problem)
		checkSaid(t, slices.DeleteFunc(input.Warnings, func(w string) bool { return strings.Contains(w, "takes 1") || strings.Contains(w, "taken as 1") }), c.warnings...)
	}
	checkRefused(t, "task,after\nWalls,\nRoof,Wals;Dor\nPaint,Rof\n", format.Options{},
		`f:3: "Roof" waits for "Wals", which is not a task. Did you mean "Walls"? Also unknown: "Dor" on line 3, "Rof" on line 4.`)
	checkRefused(t, "task,blocks\nWalls,Rof\n", format.Options{}, `f:2: "Walls" blocks "Rof", which is not a task.`)
}

func TestColumnsAreReported(t *testing.T) {
	input := read(t, "Owner,Job,Estimate (hours)\nOffice,a,2\n", format.Options{})
	if input.Unit != "h" {
		t.Errorf("the unit is %q", input.Unit)
	}
	checkSaid(t, input.Notes, `f: a schedule with name = "Job", duration = "Estimate (hours)" in h; not used: "Owner"`)
}

func TestAmounts(t *testing.T) {
	for _, c := range []struct {
		delimiter, cells string // the cells are parted by |
		options          format.Options
		want             []float64
		said             string // in the error if want is nil, else in the one warning
	}{
		{",", "1.234|1e3|.5|+2|1,234,567.5|1'234|12,34,567|１２", format.Options{}, []float64{1.234, 1000, 0.5, 2, 1234567.5, 1234, 1234567, 12}, ""},
		{",", "1,234|2,5", format.Options{}, []float64{1.234, 2.5}, ""},
		{",", "1,234|2.5", format.Options{}, []float64{1234, 2.5}, ""},
		{",", "1,234|2", format.Options{}, []float64{1234, 2}, `f:2: "1,234" in cell B2 is taken to have thousands`},
		{";", "1,234|2", format.Options{}, []float64{1.234, 2}, "--decimal"},
		{";", "2|1.234", format.Options{}, nil, `f:3: "1.234" in cell B3 may have decimals or thousands after its '.'; settle it with --decimal`},
		{"\t", "1,234", format.Options{}, nil, "--decimal"},
		{",", "1.5|2,5|1.234", format.Options{}, nil, "--decimal"},
		{";", "1.234|1.234,5|1,5E+3", format.Options{Decimal: "comma"}, []float64{1234, 1234.5, 1500}, ""},
		{";", "1,5", format.Options{Decimal: "point"}, nil, "does not have the decimal mark"},
		{",", "7%|12.345%", format.Options{}, []float64{0.07, 0.12345}, ""},
		{",", "90s|1.5h|1h 30m|1h30|2 Minutes|1:00:30|0", format.Options{}, []float64{90, 5400, 5400, 5400, 120, 3630, 0}, ""},
		{",", "3 days|1 day", format.Options{}, []float64{3, 1}, ""},
		{",", "1:30|0:45|2:00:00", format.Options{Clock: "h:m"}, []float64{90, 45, 120}, ""},
		{",", "1:30|0:45", format.Options{}, []float64{90, 45}, ""},
		{",", "90s|1:30", format.Options{}, []float64{90, 5400}, `"1:30" in cell B3 is taken as hours and minutes; settle it with --clock`},
		{",", "90s|1:30", format.Options{Clock: "m:s"}, []float64{90, 90}, ""},
		{",", "90|1.5h", format.Options{}, nil, `"90" in cell B2 has no unit, and "1.5h" in cell B3 has one; say what bare numbers are in with --unit`},
		{",", "90|1.5h", format.Options{Unit: "min"}, []float64{90, 90}, ""},
		{",", "2d|4h", format.Options{}, nil, "--hours-per-day"},
		{",", "2d|4h|1w|1d 2h", format.Options{HoursPerDay: 8}, []float64{16, 4, 40, 10}, ""},
		{",", "3 pts|1 pt", format.Options{}, []float64{3, 1}, ""},
		{",", "5k|500", format.Options{}, nil, "not in the same unit"},
		{",", "$5|5 €", format.Options{}, nil, "not in the same unit"},
		{",", "-1", format.Options{}, nil, "is negative"},
		{",", "(1)", format.Options{}, nil, "is negative"},
	} {
		text := "name" + c.delimiter + "duration\n"
		for i, cell := range strings.Split(c.cells, "|") {
			text += fmt.Sprintf("t%d%s\"%s\"\n", i, c.delimiter, cell)
		}
		if c.want == nil {
			checkRefused(t, text, c.options, c.said)
			continue
		}
		input := read(t, text, c.options)
		same := func(job *minsumv1.ScheduleProblem_Job, want float64) bool { return job.GetDuration() == want }
		if !slices.EqualFunc(input.Problem.GetSchedule().GetJobs(), c.want, same) {
			t.Errorf("%s: got %v", c.cells, input.Problem)
		}
		checkSaid(t, input.Warnings, slices.DeleteFunc([]string{c.said}, func(s string) bool { return s == "" })...)
	}
	for _, cell := range strings.Split("NaN|Inf|1e999|1e-999|1,2,3|1 2|2-3|5-|1:75|1:|soon|#DIV/0!|2024-01-02|1/2|0x10|1_000|30m 1h|.", "|") {
		checkRefused(t, "name;duration\na;"+cell, format.Options{}, "in cell B2 is not a number")
	}
}

func TestTableFaults(t *testing.T) {
	checkFaults(t, []fault{
		{"", "task,after\nRoof,Wals\nWalls,\n", `f:2: "Roof" waits for "Wals", which is not a task. Did you mean "Walls"?`},
		{"", "task,time\n\"a\nb\",1\nc,x\n", `f:4: "x" in cell B3 is not a number`},
		{"", "task,time\na,1\na,2\n", `f:3: "a" in cell A3 is also on line 2`},
		{"", "task,time\n,1\n", `f:2: cell A2 is empty`},
		{"", "task,time\na,1,5\n", `f:2: "5" in cell C2 stands beyond the header`},
		{"", "task,time\n\"a,1\nb,2\n", "f:2: the quote that opens cell A2 is not closed"},
		{"", "task,time\n\"a,1\n\"b\",2\n", "f:2: the quote that opens cell A2 is not closed"},
		{"", "task,time,estimate\na,1,2\n", `f:1: both "time" and "estimate" could be the duration column; choose with --column duration=HEADER`},
		{"", "item,element,cost\na,x,1\na,y,2\n", `f:3: "a" has the cost 2 here and 1 further up`},
		{"", parts, "f: a table of probabilities needs its formula"},
		{"table", "name,x,y\na,1,0\nb,1,1\nc,0,7\n", `f:4: "7" in cell C4 should be 1 or 0`},
		{"table", "1,0\n0,1\n1,1\n", "f:1: the header"},
		{"table", "Was,Dauer\na,2\n", `f:1: the header "Was", "Dauer" does not tell`},
		{"table", "x,y,z\n1,0,1\n0,1,1\n", "f:1: the matrix has no column of names"},
		{"table", strings.Repeat(",", 1<<20), "f:1: the row has more than"},
		{"table", ",,\n", "f: the table is empty"},
	})
	for _, c := range []struct {
		text    string
		options format.Options
		said    string
	}{
		{plan, format.Options{Columns: map[string]string{"weight": "wieght"}}, `Did you mean "weight"?`},
		{plan, format.Options{Columns: map[string]string{"size": "weight"}}, `"size" is not a role`},
		{plan, format.Options{Columns: map[string]string{"probability": "weight"}}, "no use for the role probability"},
		{plan, format.Options{Kind: "search"}, "--column from=HEADER"},
		{plan, format.Options{Kind: "schedule", Expression: "a"}, "--expression is for"},
		{plan, format.Options{Weights: new(file("w", ""))}, "--weights is for"},
		{plan, format.Options{Sheet: "a"}, "--sheet is for"},
		{plan, format.Options{Unit: "parsec"}, "--unit"},
		{roads, format.Options{Any: true}, "--any is for"},
		{roads, format.Options{Root: "bb"}, `Did you mean "b"?`},
		{lists, format.Options{Weights: new(file("w", "x,1\nx,2\n"))}, "w:2:"},
		{"name,p\na,25\n", format.Options{Expression: "a"}, `"25" in cell B2 is not a probability`},
		{"name,p\na,\n", format.Options{Expression: "a"}, "a probability has no default"},
		{`{"cover":{}}`, format.Options{Any: true}, "--any is for a table"},
		{`{"cover":{}}`, format.Options{Unit: "h"}, "--unit is for the numbers of a table"},
	} {
		checkRefused(t, c.text, c.options, c.said)
	}
}

func FuzzTable(f *testing.F) { fuzzFormat(f, "table", tableSamples) }

// FuzzTableWithOptions reaches each kind of problem, and the reader of weights.
func FuzzTableWithOptions(f *testing.F) {
	for i, s := range tableSamples {
		f.Add(s.text, "name,weight\nx,1\na,2%\n", uint8(i))
	}
	f.Add(parts, "", uint8(4))
	f.Fuzz(func(t *testing.T, text, weights string, kind uint8) {
		options := format.Options{Format: "table", Kind: format.Kinds()[int(kind)%len(format.Kinds())], HoursPerDay: 8}
		if options.Kind == "formula" {
			options.Expression = "a"
		} else if options.Kind != "schedule" {
			options.Weights = new(file("w", weights))
		}
		checkOutcome(t, text, options)
	})
}
