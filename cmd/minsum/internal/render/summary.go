package render

import (
	"fmt"
	"math"
	"strings"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/words"
)

// narrowGap is the widest gap that is called being within so much of the best. A gap is a share
// of the objective, and beyond this, that differs visibly from a share of the best.
const narrowGap = 0.03

// verdict returns what a person would tell a colleague.
func (solve Solve) verdict() string {
	r, among, asRead := solve.Result, "", ""
	if len(solve.problem.GetState().GetFirst()) > 0 {
		among = " that starts as asked"
	}
	if solve.file.GetAssumed() {
		asRead = " for the table as read"
		if format := solve.file.GetFormat(); format == "geojson" || format == "graphml" || format == "tntp" {
			asRead = " for the network as read"
		}
	}
	verdict := "Best possible order" + among + ", proven."
	switch {
	case !r.GetOptimal() && r.GetLowerBound() == 0:
		verdict = "Nothing is proven about how close this order is to the best."
	case r.GetGap() > narrowGap:
		verdict = fmt.Sprintf("Proven%s: no order%s saves more than %s on this one.", asRead, among, words.Percent(r.GetGap(), math.Ceil))
	case !r.GetOptimal():
		verdict = fmt.Sprintf("Proven within %s of the best order%s%s.", words.Percent(r.GetGap(), math.Ceil), among, asRead)
	case asRead != "":
		verdict = "Best possible order" + among + ", proven optimal" + asRead + "."
	}
	if solve.InputOrder == nil || len(r.GetOrder()) == 0 {
		return verdict
	}
	switch objective, input := r.GetObjective(), solve.InputOrder.GetObjective(); {
	case alike(objective, input):
		return verdict + " The order in the file is just as good."
	case objective < input:
		return fmt.Sprintf("%s %s less %s than the order in the file.", verdict, words.Percent(1-objective/input, math.Floor), solve.words.Objective)
	}
	return verdict + " The order in the file is better; pass it as --initial-order to improve on it."
}

func alike(a, b float64) bool { return math.Abs(a-b) <= 1e-9*b }

// Excess says what an objective costs beside the best result that is known.
func Excess(objective float64, best *minsumv1.Result) string {
	order := "the best order found"
	if best.GetOptimal() {
		order = "the best order"
	}
	switch least := best.GetObjective(); {
	case objective < least || alike(objective, least):
		return "no more than " + order
	case least == 0:
		return "more than " + order + ", which costs nothing"
	default:
		return words.Percent(objective/least-1, math.Round) + " more than " + order
	}
}

// facts returns labelled details of a result.
func (solve Solve) facts() (facts [][2]string) {
	r := solve.Result
	add := func(label, format string, args ...any) {
		facts = append(facts, [2]string{label, fmt.Sprintf(format, args...)})
	}
	if solve.Unwished != nil {
		add("Put first", "costs %s", Excess(r.GetObjective(), solve.Unwished))
	}
	facts = append(facts, solve.teamFacts()...)
	add("Objective", "%s%s", solve.figure(r.GetObjective()), solve.meaning())
	if !r.GetOptimal() && r.GetLowerBound() > 0 {
		add("Lower bound", "no order is below %s", words.Floor(solve.words.Shown(r.GetLowerBound())))
	}
	switch factor := r.GetGuarantee(); {
	case factor > 1 && (solve.Factor || !r.GetOptimal() && r.GetLowerBound() <= math.Ceil(r.GetGreedyObjective()/factor)):
		add("Guarantee", "the greedy order is never more than %s times the best (%s)", Number(factor), Text(r.GetMethod()))
	case solve.Factor && factor == 1:
		add("Guarantee", "the greedy order is always optimal (%s)", Text(r.GetMethod()))
	case solve.Factor:
		add("Guarantee", "no worst-case factor is proven for this run (%s)", Text(r.GetMethod()))
	}
	if n := Complete(r); n > 0 && n < len(r.GetOrder()) && solve.problem.GetSchedule() == nil {
		add("Complete", "after %d of %d %s and %s", n, len(r.GetOrder()), solve.items(), solve.cost(r.GetSpent()[n-1]))
	}
	if why := stopped[r.GetStopReason()]; why != "" {
		add("Stopped", "after %v, %s", solve.Elapsed.Round(time.Millisecond), why)
	}
	return facts
}

// meaning says in brackets what the objective comes to.
func (solve Solve) meaning() string {
	objective, weight := solve.Result.GetObjective(), last(solve.Result.GetGained())
	if weight == 0 || solve.hasDues() {
		return ""
	}
	mean := solve.cost(objective / weight)
	switch p := solve.problem; {
	case solve.file.GetFailures():
		return " (if a test fails, the first failure is expected after " + mean + ")"
	case p.GetFormula() != nil:
		return " (the expected cost of the checks)"
	case p.GetSchedule() != nil:
		return " (on average, value arrives after " + mean + ")"
	case p.GetCover() != nil:
		return " (on average, coverage comes after " + mean + ")"
	case p.GetColoring() != nil:
		return " (the mean colour is " + Number(objective/weight) + ")"
	}
	return " (on average, weight is gained after " + mean + ")"
}

// gain returns what is gained.
func (solve Solve) gain() string {
	switch {
	case solve.file.GetFailures():
		return "failures found"
	case solve.problem.GetFormula() != nil:
		return "cases settled"
	}
	return solve.words.Weight
}

// items returns the plural of the items, by the family's word, since a header may be of any form.
func (solve Solve) items() string {
	return strings.ToLower(words.For(&minsumv1.ConvertResponse{Problem: solve.problem, Tests: solve.file.GetTests()}).Item) + "s"
}

// cost words an amount of cost, in its unit if that is known.
func (solve Solve) cost(amount float64) string {
	switch {
	case solve.words.HasUnit() || solve.dates != nil:
		return solve.time(amount)
	case staffed(solve.Result) || solve.problem.GetSchedule() != nil:
		return "a time of " + Number(amount)
	}
	return "a cost of " + Number(amount)
}

var stopped = map[minsumv1.StopReason]string{
	minsumv1.StopReason_STOP_REASON_GREEDY_ONLY: "with the greedy steps alone",
	minsumv1.StopReason_STOP_REASON_WORK_LIMIT:  "with its work done; a --time-limit may narrow the gap",
	minsumv1.StopReason_STOP_REASON_GAP_LIMIT:   "at the gap limit",
	minsumv1.StopReason_STOP_REASON_TIME_LIMIT:  "at the time limit",
	minsumv1.StopReason_STOP_REASON_DEADLINE:    "ahead of the deadline",
	minsumv1.StopReason_STOP_REASON_INTERRUPTED: "on an interrupt, with the best order so far",
}
