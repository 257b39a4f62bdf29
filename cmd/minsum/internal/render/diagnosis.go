package render

import (
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
	"github.com/minsum/minsum/internal/words"
)

// A Diagnosis words the dialogue about a formula. It reads the problem's outcomes as they change.
type Diagnosis struct {
	out     io.Writer
	problem *minsumv1.Problem
	labels  []string
	unit    string
	faults  bool // true means failed
}

// NewDiagnosis is told the unit of the costs, if known. Only a fault tree has descriptions:
// one for each variable, which may be empty.
func NewDiagnosis(out io.Writer, problem *minsumv1.Problem, unit string, descriptions []string) *Diagnosis {
	names := api.Names(problem.GetFormula().GetVariables())
	labels := AllLabels(names)
	for v, description := range descriptions {
		if description != "" && description != names[v] {
			labels[v] += fmt.Sprintf(" %.200q", description)
		}
	}
	return &Diagnosis{out: out, problem: problem, labels: labels, unit: unit, faults: descriptions != nil}
}

// Say prints a line.
func (d *Diagnosis) Say(line string) { _, _ = fmt.Fprintln(d.out, Text(line)) }

func (d *Diagnosis) choose(ofFaults, ofFormula string) string {
	if d.faults {
		return ofFaults
	}
	return ofFormula
}

func rounded(v float64, digits int) string {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return Number(v)
}

func (d *Diagnosis) amount(text string) string { return strings.TrimSpace(text + " " + d.unit) }

func (d *Diagnosis) toCome(advice *minsumv1.NextTestResponse) string {
	if advice.GetEstimated() {
		return d.amount("about " + rounded(advice.GetExpectedCost(), 3))
	}
	return d.amount(Number(advice.GetExpectedCost()))
}

func (d *Diagnosis) cost(variable uint32) float64 {
	return api.OrOne(d.problem.GetFormula().GetVariables()[variable].Cost)
}

func (d *Diagnosis) spent(answered []*minsumv1.NextTestResponse) string {
	sum := 0.0
	for _, advice := range answered {
		sum += d.cost(advice.GetVariable())
	}
	return d.amount(Number(sum))
}

// Opening says how things stand before the first question.
func (d *Diagnosis) Opening(advice *minsumv1.NextTestResponse) {
	if advice.Value != nil {
		return
	}
	chance := strconv.FormatFloat(advice.GetProbability(), 'g', 7, 64)
	if f := d.problem.GetFormula(); f.KnownValue == nil {
		d.Say(d.choose("The top event has the probability ", "The formula is true with the probability ") + chance + ".")
	} else {
		d.Say(fmt.Sprintf("The %s is known to be %v; beforehand, it was true with the probability %s.", d.choose("top event", "formula"), f.GetKnownValue(), chance))
	}
	proof := "no way of checking costs less than " + d.amount(Number(advice.GetLowerBound()))
	if !advice.GetEstimated() && advice.GetLowerBound() >= advice.GetExpectedCost() {
		proof = "no way of checking costs less"
	}
	d.Say(fmt.Sprintf("Following the advice costs %s on average; %s.", d.toCome(advice), proof))
}

// Saving compares the advice with a fixed order, which may be nil.
func (d *Diagnosis) Saving(advice *minsumv1.NextTestResponse, fixed *minsumv1.Result) {
	if fixed.GetObjective() == 0 {
		return
	}
	order, saving := "The best fixed order", 1-advice.GetExpectedCost()/fixed.GetObjective()
	if !fixed.GetOptimal() {
		order += " found"
	}
	verdict := "adapting saves " + words.Percent(saving, math.Floor)
	if advice.GetEstimated() {
		verdict = "adapting saves about " + rounded(100*saving, 2) + "%"
	}
	if saving*fixed.GetObjective() <= 2*advice.GetStandardError()+1e-9*fixed.GetObjective() {
		verdict = "adapting saves nothing" + map[bool]string{true: " that the estimate can show"}[advice.GetEstimated()]
	}
	d.Say(fmt.Sprintf("%s costs %s, so %s.", order, d.amount(Number(fixed.GetObjective())), verdict))
}

// Question asks for a result, and leaves the line open.
func (d *Diagnosis) Question(advice *minsumv1.NextTestResponse, answered []*minsumv1.NextTestResponse) {
	v := advice.GetVariable()
	d.Say("")
	d.Say(fmt.Sprintf("Spent %s so far, with %s to come.", d.spent(answered), d.toCome(advice)))
	_, _ = fmt.Fprintf(d.out, "%d. Check %s (cost %s, %s%% likely). %s [yes/no/undo/quit] ", len(answered)+1, d.labels[v],
		d.amount(Number(d.cost(v))), rounded(100*advice.GetVariableProbability(), 3), d.choose("Has it failed?", "Is it true?"))
}

// Answered ends the line of a question, unless a terminal has echoed the answer.
func (d *Diagnosis) Answered(word string) {
	if TerminalWidth(os.Stdin) == 0 {
		d.Say(fmt.Sprintf("%.40s", word))
	}
}

// Verdict gives the value, and the results that explain it.
func (d *Diagnosis) Verdict(advice *minsumv1.NextTestResponse, answered []*minsumv1.NextTestResponse) {
	if len(answered) > 0 {
		d.Say("")
	}
	if advice.GetValue() {
		d.Say(d.choose("The fault is explained.", "The formula is true."))
	} else {
		d.Say(d.choose("The top event has not occurred.", "The formula is false."))
	}
	var holding, failing, others []string
	for _, outcome := range d.problem.GetState().GetOutcomes() {
		switch label, counts := d.labels[outcome.GetVariable()], slices.Contains(advice.GetCause(), outcome.GetVariable()); {
		case counts && outcome.GetValue():
			holding = append(holding, label)
		case counts:
			failing = append(failing, label)
		case outcome.GetValue() && d.faults:
			others = append(others, label)
		}
	}
	list := func(title string, labels []string) {
		if len(labels) > 0 {
			d.Say(title + ": " + strings.Join(labels, ", "))
		}
	}
	list(d.choose("Failed", "Because these are true"), holding)
	list(d.choose("Working", "Because these are false"), failing)
	list("Also failed, but no part of the explanation", others)
	d.Say(fmt.Sprintf("Checks: %d, at a cost of %s.", len(answered), d.spent(answered)))
}

// Unfinished gives the flags with which to go on later.
func (d *Diagnosis) Unfinished() {
	line := "Stopped before the end."
	for i, outcome := range d.problem.GetState().GetOutcomes() {
		name := d.problem.GetFormula().GetVariables()[outcome.GetVariable()].GetName()
		if name == "" {
			d.Say("Stopped before the end.")
			return
		} else if i == 0 {
			line += " To go on from here, give:"
		}
		line += " --known " + shellWord(fmt.Sprintf("%s=%v", name, outcome.GetValue()))
	}
	d.Say(line)
}

func shellWord(text string) string {
	if strings.Trim(strings.ToLower(text), "abcdefghijklmnopqrstuvwxyz0123456789_.=-") == "" {
		return text
	}
	return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
}
