package table

import (
	"bytes"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
)

func (s *tasks) isOpen(row int) bool { return !s.Done[row] }

// gatherValues starts to read the weights, and returns what finishes that once the numbers are settled.
// They come from the first that the table has of: a column of weights or costs of delay, the parts of
// WSJF or of RICE, such a score, a column of values, and priorities.
func (s *tasks) gatherValues() func() {
	weights := s.earning(roleWeight)
	wsjf, rice := s.parts(roleValue, roleCriticality, roleRisk), s.parts(roleReach, roleImpact, roleConfidence)
	scores := s.earning(roleScore)
	specific := func(r role) bool {
		return wsjf[r] != nil && (s.chosen[r] || wsjf[r].rank(r) == commonRank || wsjf[r].rank(r) == commonRank+customRank)
	}
	isWSJF := len(wsjf) > 1 && (specific(roleCriticality) || specific(roleRisk) || len(scores) > 0 && strings.HasPrefix(scores[0].name, "wsjf"))
	isRICE := rice[roleReach] != nil && rice[roleImpact] != nil
	if (isWSJF || isRICE || len(scores) > 0) && !s.chosen[roleWeight] {
		weights = slices.DeleteFunc(weights, func(c *column) bool {
			return c.means(roleValue) || c.head.rank > 1 || string(c.Texts.At(0)) == sheet.Uncalculated ||
				slices.ContainsFunc(slices.Collect(maps.Values(wsjf)), func(part *column) bool { return s.weigh(part) > s.weigh(c) })
		})
	}
	switch weight := s.best(roleWeight, weights); {
	case weight != nil:
		s.hush(roleValue, roleCriticality, roleRisk, roleScore)
		return s.gatherWeights(weight, roleWeight)
	case s.chosen[roleWeight]:
	case isWSJF && (!isRICE || !s.chosen[roleReach]):
		s.hush(roleScore)
		return s.gatherParts(wsjf, "+")
	case isRICE:
		s.hush(roleScore)
		return s.gatherParts(rice, "×")
	case len(scores) > 0:
		return s.gatherScores(scores[0])
	case wsjf[roleValue] != nil:
		return s.gatherWeights(wsjf[roleValue], roleValue)
	default:
		if s.readPriorities() {
			break
		}
		if empty := s.candidates(roleWeight); len(empty) > 0 && s.tool == tracker.Typed && empty[0].rank(roleWeight) < commonRank {
			return s.gatherWeights(empty[0], roleWeight)
		}
	}
	return func() {}
}

// hush spares some roles' unused columns a warning, since what is used already holds them.
func (s *tasks) hush(roles ...role) {
	for _, r := range roles {
		for _, c := range s.candidates(r) {
			c.quiet = true
		}
	}
}

// parts returns the best column for each of some roles that has one.
func (s *tasks) parts(roles ...role) map[role]*column {
	parts := map[role]*column{}
	for _, r := range roles {
		isPart := func(text []byte) bool { return s.suits(r)(text) || numberInWords().Match(text) }
		for _, c := range slices.Backward(s.candidates(r)) {
			if s.chosen[r] || most(c.sample(), isPart) && s.weigh(c) > 0 {
				parts[r] = c
			}
		}
	}
	return parts
}

// fillValues gives a value to the tasks that have none. Below a summary that has one, that is 0.
func (s *tasks) fillValues(c *column, what string, values []float64, usual func() (float64, string)) {
	valued, first := make([]bool, len(s.Outline.Downward())), -1
	for _, row := range s.Outline.Downward() {
		parent := s.Outline.Parent(int(row))
		if valued[row] = values[row] > 0 || parent >= 0 && valued[parent]; valued[row] && math.IsNaN(values[row]) && c.role != rolePriority {
			if values[row] = 0; first < 0 && s.isWork(int(row)) {
				first = int(row)
			}
		}
	}
	if first >= 0 {
		s.assume(int(s.Lines[first]), "a task such as %s, with nothing in %v, counts only towards the value of its parent", wording.Quote(s.Names[first]), c)
	}
	s.fillBlanks(c, what, values, s.isWork, usual)
}

// byMedian returns what gives a blank the median of some values.
func (s *tasks) byMedian(values []float64) func() (float64, string) {
	return func() (float64, string) {
		usual := median(values, s.isOpen)
		if math.IsNaN(usual) {
			return 1, "1"
		}
		return usual, fmt.Sprintf("%.6g, the median of the others", usual)
	}
}

func (s *tasks) gatherWeights(c *column, r role) func() {
	amounts, worded := s.gather(s.take(r, c), r, amount.Hint{}, s.isOpen)
	return func() {
		usual := s.byMedian(amounts.Values)
		if s.tool == tracker.Typed && !worded {
			usual = func() (float64, string) { return math.NaN(), "1" }
		}
		s.Weights = amounts.Values
		s.fillValues(c, "weight", s.Weights, usual)
	}
}

// gatherParts reads a weight that is the sum or the product of some columns.
func (s *tasks) gatherParts(parts map[role]*column, operator string) func() {
	roles := slices.Sorted(maps.Keys(parts))
	amounts, headers := map[role]*amount.Column{}, []string(nil)
	for _, r := range roles {
		amounts[r], _ = s.gather(s.take(r, parts[r]), r, amount.Hint{}, s.isOpen)
		headers = append(headers, parts[r].String())
	}
	s.Notef(0, "the weight is %s", strings.Join(headers, " "+operator+" "))
	return func() {
		for _, r := range roles {
			values := amounts[r].Values
			if r == roleConfidence {
				s.toFractions(parts[r], values)
			}
			s.fillValues(parts[r], r.String(), values, s.byMedian(values))
			if s.Weights == nil {
				s.Weights = values
				continue
			}
			for row, value := range values {
				switch {
				case operator == "×":
					s.Weights[row] *= value
				case math.IsNaN(s.Weights[row]):
					s.Weights[row] = value
				case !math.IsNaN(value):
					s.Weights[row] += value
				}
			}
		}
	}
}

// toFractions reads a confidence of 80 as 80%. Marks out of ten stay as they are, since only ratios matter.
func (s *tasks) toFractions(c *column, values []float64) {
	if !slices.ContainsFunc(values, func(value float64) bool { return value > 10 }) {
		return
	}
	for row, value := range values {
		if value > 1 && !bytes.Contains(c.text(row), []byte("%")) {
			values[row] /= 100
		}
	}
}

// gatherScores reads a weight from a score that is the weight over the size.
func (s *tasks) gatherScores(c *column) func() {
	scores, _ := s.gather(s.take(roleScore, c), roleScore, amount.Hint{}, s.isOpen)
	s.assume(0, "the weight is %v × the duration, since such a score is a value divided by a size", c)
	return func() {
		s.Weights = scores.Values
		s.fillValues(c, "score", s.Weights, s.byMedian(s.Weights))
		for row, size := range s.sizes {
			if !math.IsNaN(size) {
				s.Weights[row] *= size
			}
		}
	}
}

// readPriorities reads weights from priorities in words, and reports whether there are any.
func (s *tasks) readPriorities() bool {
	c := s.best(rolePriority, s.fitting(rolePriority))
	if c == nil {
		return false
	}
	words := s.words(c, rolePriority, s.isOpen)
	weights := slices.Repeat([]float64{math.NaN()}, len(s.Lines))
	var unknown register
	first := 0
	for row, text := range c.filled() {
		if value, ok := words[string(text)]; ok {
			weights[row] = value
		} else if s.isOpen(row) && unknown.put(text, row) && unknown.Len() == 1 {
			first = row
		}
	}
	if s.take(rolePriority, c); len(words) == 0 && unknown.Len() > 0 {
		s.fail(s.cellOf(c, first).Faultf(`is not a known priority; give each its weight, as in --scale "priority:1=8,2=4,3=2"`))
	}
	usual, said := s.byMedian(weights)()
	if unknown.Len() > 0 {
		s.Warnf(int(s.Lines[first]), "these priorities are not known, and weigh %s: %s; give them weights with --scale", said, wording.Some(unknown.Names()))
	}
	if len(slices.Compact(slices.Sorted(maps.Values(words)))) < 2 && s.guessedScale[c] {
		return true // they say nothing of the order
	}
	for row := range c.filled() {
		if math.IsNaN(weights[row]) {
			weights[row] = usual
		}
	}
	s.tellScale(c, rolePriority, words)
	s.Weights = weights
	s.fillValues(c, "weight", weights, func() (float64, string) { return usual, said })
	return true
}
