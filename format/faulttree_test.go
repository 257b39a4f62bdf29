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
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

const threeEvents = `<model-data>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><label>B &amp; co</label><float value="0.2"/></define-basic-event>
<define-basic-event name="c"><float value="0.3"/></define-basic-event>
<define-house-event name="on"><constant value="true"/></define-house-event><define-house-event name="off"/>
</model-data>`

// mef is a file whose top gate has the given formula, in which A, B and C are events.
func mef(formula, more string) string {
	formula = strings.NewReplacer("A", `<basic-event name="a"/>`, "B", `<event name="b"/>`, "C", `<event name="c" type="basic-event"/>`).Replace(formula)
	return "<?xml version=\"1.0\"?>\n<opsa-mef><define-fault-tree name=\"t\">\n<define-gate name=\"top\">" + formula + "</define-gate>\n" +
		more + "</define-fault-tree>" + threeEvents + "</opsa-mef>"
}

// rated is a file with one event, whose probability is the given expression.
func rated(expression, more string) string {
	return mef(`<basic-event name="x"/>`, `<define-basic-event name="x">`+expression+"</define-basic-event>"+more)
}

var faultTreeSamples = []sample{
	{"galileo", "a", "/* a\n note */ toplevel T;\nT or G H; G 2of3 a b H; H vot1 a /**/ b;\na prob=0.5 dorm=0 cov=1;\nb prob=0;",
		`{"formula":{"variables":[{"name":"a","probability":0.5},{"name":"b","probability":0}],"tree":{"gates":[` +
			`{"op":"OP_AT_LEAST","minimum":1,"variables":[0,1]},{"op":"OP_AT_LEAST","minimum":2,"variables":[0,1],"gates":[0]},{"op":"OP_OR","gates":[1,0]}]}}}`},
	{"openpsa", "a", mef(`<and>A<not>B</not><house-event name="on"/><gate name="g"/></and>`,
		`<define-gate name="g"><atleast min="2"><event name="a"/><event name="b"/><event name="c"/></atleast></define-gate>`),
		`{"formula":{"variables":[{"name":"a","probability":0.1},{"name":"b","probability":0.2},{"name":"c","probability":0.3}],"tree":{"gates":[` +
			`{"op":"OP_AT_LEAST","minimum":2,"variables":[0,1,2]},{"op":"OP_OR","variables":[1],"negated":true},{"op":"OP_AND","variables":[0],"gates":[1,0]}]}}}`},
}

func TestFaultTreeFormats(t *testing.T) { checkSamples(t, faultTreeSamples) }

func readTree(t *testing.T, text string, options format.FormulaOptions) *format.Input {
	t.Helper()
	input, err := format.Read("f", strings.NewReader(text), format.Options{Formula: options})
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return input
}

// valueOf evaluates gates that are listed after their inputs.
func valueOf(f *minsumv1.FormulaProblem, values map[string]bool) bool {
	var gates []bool
	for _, gate := range f.GetTree().GetGates() {
		holding, all := 0, len(gate.GetVariables())+len(gate.GetGates())
		for _, v := range gate.GetVariables() {
			holding += map[bool]int{true: 1}[values[f.GetVariables()[v].GetName()]]
		}
		for _, g := range gate.GetGates() {
			holding += map[bool]int{true: 1}[gates[g]]
		}
		gates = append(gates, []bool{false, holding == all, holding > 0, holding >= int(gate.GetMinimum()), holding%2 == 1}[gate.GetOp()] != gate.GetNegated())
	}
	return gates[len(gates)-1]
}

func TestOpenPSAConnectives(t *testing.T) {
	const on, off = `<house-event name="on"/>`, `<house-event name="off"/>`
	// Each has the value for abc = 000, 100, 010, 110, 001 and so on.
	for formula, want := range map[string]string{
		"A": "01010101", "<nand>AB</nand>": "11101110", "<nor>ABC</nor>": "10000000", "<xor>ABC</xor>": "01101001",
		"<iff>AB</iff>": "10011001", "<imply>AB</imply>": "10111011", `<cardinality min="1" max="2">ABC</cardinality>`: "01111110",
		`<cardinality min="0" max="1">ABC</cardinality>`: "11101000", `<cardinality min="2" max="3">ABC</cardinality>`: "00010111",
		`<atleast min="2">AAB</atleast>`: "01010101", `<atleast min="2">AB` + on + off + "</atleast>": "01110111",
		"<xor>A" + on + "</xor>": "10101010", "<or>A<and>B<or>C" + on + "</or></and><and>C" + off + "</and></or>": "01110111",
		`<and><not><constant value="false"/></not><imply>` + on + "C</imply></and>": "00001111",
	} {
		f, got := readTree(t, mef(formula, ""), format.FormulaOptions{}).Problem.GetFormula(), ""
		for i := range 8 {
			got += map[bool]string{false: "0", true: "1"}[valueOf(f, map[string]bool{"a": i&1 != 0, "b": i&2 != 0, "c": i&4 != 0})]
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", formula, got, want)
		}
	}
}

func TestFailureRates(t *testing.T) {
	number := func(v float64) string { return fmt.Sprintf(`<float value="%v"/>`, v) }
	const time = "<system-mission-time/>"
	for text, want := range map[string]float64{
		"toplevel x; x lambda=1e-20 dorm=0.5;": 1e-19,
		rated(`<exponential><parameter name="r"/>`+time+"</exponential>",
			`<define-parameter name="r" unit="hours-1"><mul><int value="2"/><parameter name="s"/></mul></define-parameter>`+
				`<define-parameter name="s">`+number(0.01)+"</define-parameter>"): 1 - math.Exp(-0.2),
		rated("<GLM>"+number(0.5)+number(0.1)+number(0.3)+time+"</GLM>", ""):    0.25 + 0.25*math.Exp(-4),
		rated("<Weibull>"+number(16)+number(2)+number(2)+time+"</Weibull>", ""): 1 - math.Exp(-0.25),
		rated("<div><sub>"+time+number(1)+number(4)+"</sub>"+time+"</div>", ""): 0.5,
	} {
		got := readTree(t, text, format.FormulaOptions{MissionTime: new(10.0)}).Problem.GetFormula().GetVariables()[0].GetProbability()
		if math.Abs(got-want) > 1e-12*want {
			t.Errorf("%s: got %v, want %v", text, got, want)
		}
	}
}

func TestPrivateNamesStayApart(t *testing.T) {
	component := func(name string) string {
		return `<define-component name="` + name + `" role="private"><define-gate name="g"><basic-event name="a"/></define-gate>` +
			`<define-basic-event name="a"><float value="0.5"/></define-basic-event></define-component>`
	}
	var names []string
	text := mef(`<and>A<gate name="u.g"/><gate name="t.v.g"/></and>`, component("u")+component("v"))
	for _, v := range readTree(t, text, format.FormulaOptions{}).Problem.GetFormula().GetVariables() {
		names = append(names, v.GetName())
	}
	if !slices.Equal(names, []string{"t.u.a", "t.v.a", "a"}) {
		t.Errorf("got %v", names)
	}
}

func TestFaultTreeFaults(t *testing.T) {
	checkFaults(t, []fault{
		{"galileo", "toplevel T;\nT or T;", `f:2: "T" depends on itself`},
		{"galileo", "toplevel T;\nT or a G;\nG and H;\nH or G a;\na prob=1;", `f:4: "H" depends on itself, through "H", "G"`},
		{"galileo", "toplevel T;\nT or a;", `f:2: "a" is used but not defined`},
		{"galileo", "toplevel T;\nT 2of3 a b;", `f:2: "T" is a 2of3 gate, but has 2 inputs`},
		{"galileo", "toplevel T;\nT vot3 a b;", `f:2: "T" is a vot3 gate, but has 2 inputs`},
		{"galileo", "toplevel T;\nT pand<= a b;", `f:2: "T" is a dynamic gate, "pand<"`},
		{"galileo", "toplevel a;\na prob=1;\nD fdep b a;", `f:3: "D" is a dynamic gate, "fdep"`},
		{"galileo", "toplevel a;\na lambda=1;", `f:2: "a" has a failure rate; turn it into a probability with --mission-time`},
		{"galileo", "toplevel a;\na lambda=1 repair=2;", `f:2: "a" has repair="2"`},
		{"galileo", "toplevel a;\na lambda=1 prob=0.5;", `f:2: "a" has both`},
		{"galileo", "toplevel a;\na rate=1 shape=2;", `f:2: "a" has "rate"`},
		{"galileo", "toplevel a;\na lambda=-1;", `f:2: lambda= of "a" should be`},
		{"galileo", "toplevel a;\na dorm=0;", `f:2: "a" has no probability`},
		{"galileo", "toplevel a;\n/* a prob=1;\n", "f:2: the comment that starts on line 2 is never closed"},
		{"", mef(`<gate name="g"/>`, `<define-gate name="g"><gate name="top"/></define-gate>`), `f:3: "top" depends on itself, through "top", "g"`},
		{"", mef("A", `<define-gate name="g"><event name="b"/></define-gate>`), `f: the file has 2 top events, "top", "g"; choose one with --top`},
		{"", mef(`<gate name="a"/>`, ""), `f:3: "a" is used as a gate, but line 5 defines it as a basic-event`},
		{"", mef(`<event name="aa"/>`, ""), `f:3: "aa" is used but not defined. Did you mean "a"?`},
		{"", mef(`<atleast min="3">AB</atleast>`, ""), `f:3: min= of <atleast> in "top" should be a whole number from 0 to 2`},
		{"", mef("<not>AB</not>", ""), `f:3: <not> in "top" cannot have 2 arguments`},
		{"", mef("<pand>AB</pand>", ""), "f:3: <pand> is not supported"},
		{"", mef("AB", ""), `f:3: "top" is defined by more than one element`},
		{"", mef(`<or>A<house-event name="on"/></or>`, ""), `f:3: the top event "top" is true whatever`},
		{"", mef("A", `<define-CCF-group name="pumps"/>`), `f:4: <define-CCF-group> "pumps" is not supported`},
		{"", mef("A", `<define-substitution/>`), "f:4: <define-substitution> is not supported"},
		{"", mef("A", `<include file="other.xml"/>`), "f:4: <include> is not supported"},
		{"", mef("A", `<define-gate name="a"/>`), `f:5: "a" is already defined on line 4`},
		{"", rated("", ""), `f:4: "x" has no probability`},
		{"", rated(`<float value="1.5"/>`, ""), `f:4: the probability of "x" should be from 0 to 1`},
		{"", rated(`<float value="0,5"/>`, ""), `f:4: the value in "x" should be a number`},
		{"", rated("<lognormal-deviate/>", ""), `f:4: <lognormal-deviate> in the probability of "x" is not supported`},
		{"", rated(`<exponential><float value="1"/><system-mission-time/></exponential>`, ""), `f:4: "x" has a failure rate`},
		{"", rated(`<exponential><float value="-1"/><float value="-1"/></exponential>`, ""), `f:4: <exponential> in "x" has no value`},
		{"", rated(`<parameter name="r"/>`, `<define-parameter name="r"><parameter name="r"/></define-parameter>`), `f:4: the parameter "r" depends on itself`},
		{"", rated(`<exponential><parameter name="r"/><system-mission-time unit="hours"/></exponential>`,
			`<define-parameter name="r" unit="years-1"><float value="1"/></define-parameter>`), "f:4: the file has times in both hours and years"},
		{"", strings.Split(mef("A", ""), "</model-data>")[0], "f:9: the XML is not well formed"},
	})
}

func TestEntitiesReachNoFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "value")
	if err := os.WriteFile(path, []byte(`<float value="0.5"/>`), 0o600); err != nil {
		t.Fatal(err)
	}
	declared := `?><!DOCTYPE opsa-mef [<!ENTITY outer SYSTEM "` + path + `">]>`
	checkFaults(t, []fault{{"", strings.Replace(rated("&outer;", ""), "?>", declared, 1), `f:4: the XML is not well formed: "invalid character entity &outer;"`}})
}

func TestFormulaOptions(t *testing.T) {
	events := func(text string) *format.File { return &format.File{Name: "t.csv", Content: strings.NewReader(text)} }
	input := readTree(t, "toplevel T; T or G c; G and a b; a lambda=1; b prob=0.2; c;", format.FormulaOptions{
		Top: "G", Failed: true, Known: []string{"b=yes", "b = TRUE"}, Events: events("Part;Time (min);Probability\na;2,5;10%\nb;;\nd;1;0,5\n"),
	})
	f, outcomes := input.Problem.GetFormula(), input.Problem.GetState().GetOutcomes()
	if v := f.GetVariables(); len(v) != 2 || v[0].GetCost() != 2.5 || v[0].GetProbability() != 0.1 || v[1].Cost != nil || v[1].GetProbability() != 0.2 ||
		!f.GetKnownValue() || len(outcomes) != 1 || outcomes[0].GetVariable() != 1 || !outcomes[0].GetValue() || input.Unit != "min" {
		t.Errorf("got %v in %q", input.Problem, input.Unit)
	}
	if w := strings.Join(input.Warnings, "\n"); !strings.Contains(w, `t.csv:4: "d" is not a basic event`) || !strings.Contains(w, `no cost is given for "b"`) {
		t.Errorf("got the warnings %s", w)
	}

	tree, plan := mef("<or>AB</or>", ""), "task,duration\na,1\n"
	for _, c := range []struct {
		text    string
		options format.FormulaOptions
		want    string
	}{
		{tree, format.FormulaOptions{Known: []string{"a"}}, "should be NAME=true or NAME=false"},
		{tree, format.FormulaOptions{Known: []string{"top=true"}}, `"top" is not a variable`},
		{tree, format.FormulaOptions{Known: []string{"a=true", "a=false"}}, "both true and false"},
		{tree, format.FormulaOptions{Top: "tip"}, `Did you mean "top"?`},
		{tree, format.FormulaOptions{MissionTime: new(-1.0)}, "--mission-time: -1"},
		{tree, format.FormulaOptions{Events: events("name,cost\nz,1\n")}, "no row names a basic event"},
		{tree, format.FormulaOptions{Events: events("name,cost\na,1\na,2\n")}, "t.csv:3"},
		{tree, format.FormulaOptions{Events: events("name,colour\na,red\n")}, "one headed cost"},
		{plan, format.FormulaOptions{Failed: true}, "--failed is for a formula"},
		{plan, format.FormulaOptions{MissionTime: new(0.0)}, "--mission-time is for a fault tree"},
	} {
		if _, err := format.Read("f", strings.NewReader(c.text), format.Options{Formula: c.options}); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestTitlesAndLabels(t *testing.T) {
	text := mef("<label>no\n\twater</label>"+`<and><not>A</not>B<gate name="g"/></and>`, `<define-gate name="g"><event name="c"/></define-gate>`)
	input := readTree(t, text, format.FormulaOptions{})
	if !slices.Equal(input.Response.GateTitles, []string{"g", "", "no water"}) || !slices.Equal(input.Response.VariableLabels, []string{"", "B & co", ""}) {
		t.Errorf("got %q and %q", input.Response.GateTitles, input.Response.VariableLabels)
	}
}

func TestAModelInTwoFiles(t *testing.T) {
	tree := strings.Replace(mef("<or>AB</or>", ""), threeEvents, "", 1)
	beside := func(text string) format.FormulaOptions {
		return format.FormulaOptions{Events: &format.File{Name: "data", Content: strings.NewReader("<opsa-mef>" + text + "</opsa-mef>")}}
	}
	if v := readTree(t, tree, beside(threeEvents)).Problem.GetFormula().GetVariables(); len(v) != 2 || v[1].GetProbability() != 0.2 {
		t.Errorf("got %v", v)
	}
	for _, c := range []struct {
		text    string
		options format.FormulaOptions
		want    string
	}{
		{tree, format.FormulaOptions{}, `f:3: "a" is used but not defined; give the file or the table that has the basic events with --events`},
		{tree, beside(strings.Replace(threeEvents, "0.2", "2", 1)), `data:3: the probability of "b" should be from 0 to 1`},
		{tree, beside("<model-data>"), "data:1: the XML is not well formed"},
		{mef("A", ""), beside(threeEvents), `data:2: "a" is already defined on line 5 of f`},
		{"toplevel a; a;", beside(threeEvents), "data: --events takes XML only beside an Open-PSA file"},
	} {
		if _, err := format.Read("f", strings.NewReader(c.text), format.Options{Formula: c.options}); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func fuzzFaultTree(f *testing.F, name string, seeds ...string) {
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		options := format.Options{Format: name, Formula: format.FormulaOptions{MissionTime: new(2.0)}}
		checkOutcome(t, text, options)
		if input, err := format.Read("f", strings.NewReader(text), options); err == nil {
			valueOf(input.Problem.GetFormula(), nil) // which panics unless each gate follows its inputs
		}
	})
}

func FuzzGalileo(f *testing.F) {
	fuzzFaultTree(f, "galileo", faultTreeSamples[0].text, `toplevel "a"; "a" lambda=1; // b`)
}

func FuzzOpenPSA(f *testing.F) {
	fuzzFaultTree(f, "openpsa", faultTreeSamples[1].text, mef(`<cardinality min="1" max="1"><imply>AB</imply>C</cardinality>`, ""),
		rated(`<exponential><parameter name="r"/><system-mission-time/></exponential>`, `<define-parameter name="r"><pi/></define-parameter>`))
}
