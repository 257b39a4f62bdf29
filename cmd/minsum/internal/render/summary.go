package render

import (
	"fmt"
	"math"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// summary returns labelled facts about a result, in plain words.
func summary(solve Solve) [][2]string {
	r := solve.Result
	objective := Number(r.GetObjective())
	if solve.Failures && len(r.GetOrder()) > 0 {
		objective += fmt.Sprintf(" (if a test fails, the first failure is expected after %s)", solve.cost(r.GetObjective()))
	} else if weight := last(r.GetGained()); weight > 0 && weight != 1 && !solve.hasDues() {
		objective += fmt.Sprintf(" (on average, weight is gained after %s)", solve.cost(r.GetObjective()/weight))
	}
	facts := append(solve.teamFacts(), [2]string{"Objective", objective})

	asRead := ""
	if solve.Assumed {
		asRead = " for the table as read"
	}
	if r.GetOptimal() {
		facts = append(facts, [2]string{"Proven gap", "0%: this order is optimal" + asRead})
	} else {
		facts = append(facts, [2]string{"Proven gap", fmt.Sprintf("%s: no order is below %s%s",
			percent(r.GetGap(), math.Ceil), Number(r.GetLowerBound()), asRead)})
	}

	guarantee := "no worst-case factor is proven for this run"
	if factor := r.GetGuarantee(); factor == 1 {
		guarantee = "always optimal"
	} else if factor > 1 {
		guarantee = "the greedy order is never more than " + Number(factor) + " times the best"
	}
	if !staffed(r) || r.Guarantee != nil { // the method is that of one worker
		facts = append(facts, [2]string{"Guarantee", fmt.Sprintf("%s (%s)", guarantee, Text(r.GetMethod()))})
	}

	if solve.InputOrder != nil {
		facts = append(facts, [2]string{"Input order", compare(r.GetObjective(), solve.InputOrder.GetObjective())})
	}
	if n := Complete(r); n > 0 && n < len(r.GetOrder()) && !solve.hasDues() {
		facts = append(facts, [2]string{"Complete", fmt.Sprintf("all weight is gained after %d of %d items and %s",
			n, len(r.GetOrder()), solve.cost(r.GetSpent()[n-1]))})
	}
	if why := stopped[r.GetStopReason()]; why != "" {
		facts = append(facts, [2]string{"Stopped", fmt.Sprintf("after %v, %s", solve.Elapsed.Round(time.Millisecond), why)})
	}
	return facts
}

// cost words an amount of cost, in its unit if that is known.
func (solve Solve) cost(amount float64) string {
	if solve.Unit != "" {
		return Number(amount) + " " + solve.Unit
	}
	if staffed(solve.Result) {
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

func compare(objective, input float64) string {
	switch {
	case math.Abs(objective-input) <= 1e-9*input:
		return Number(input) + ", just as good"
	case objective < input:
		return fmt.Sprintf("%s; this order is %s lower", Number(input), percent(1-objective/input, math.Floor))
	}
	return Number(input) + ", which is better; pass it as --initial-order to improve on it"
}
