package table

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
)

// sizing is what is known of how long the tasks take.
type sizing struct {
	size     *column     // nil if there is none
	sizes    []float64   // whole, before any progress
	unit     amount.Unit // of the durations, if they are times
	points   bool        // they are relative sizes
	spanned  bool        // they come from dates
	progress []float64   // from 0 to 1; nil if no column has it
	finished []bool      // as Done, whatever the options

	guessedScale map[*column]bool
}

// isWork reports whether a row is a task that is still to do.
func (s *tasks) isWork(row int) bool { return !s.Done[row] && !s.Outline.IsSummary(row) }

// weigh returns how many tasks have a size other than 0 in a column. Summaries break ties.
func (s *tasks) weigh(c *column) (count float64) {
	for row, text := range c.filled() {
		if s.Done[row] {
			continue
		} else if text[0] == '0' {
			if value, ok := amount.Value(text); ok && value == 0 {
				continue
			}
		}
		if s.Outline.IsSummary(row) {
			count += 1 / float64(len(s.Lines)+1)
		} else {
			count++
		}
	}
	return count
}

// earning returns the candidates for an amount that have something other than 0 for an open
// row. In a typed sheet, one with a well-known header has the role even if its cells are faulty.
func (s *tasks) earning(r role) []*column {
	return slices.DeleteFunc(s.candidates(r), func(c *column) bool {
		sure := s.tool == tracker.Typed && c.rank(r) < commonRank || c.rank(r) < generalRank
		return !s.chosen[r] && (s.weigh(c) == 0 || !sure && !most(c.sample(), s.suits(r)))
	})
}

// pickSize returns the column of sizes, or nil. Among a tool's own it is the fullest.
func (s *tasks) pickSize() *column {
	columns := s.earning(roleCost)
	if own := slices.IndexFunc(columns, func(c *column) bool { return c.rank(roleCost) >= generalRank }); own != 0 && len(columns) > 1 {
		if own > 0 {
			columns = columns[:own]
		}
		return slices.MaxFunc(columns, func(a, b *column) int { return cmp.Compare(s.weigh(a), s.weigh(b)) })
	}
	return s.best(roleCost, columns)
}

// hintOf returns what the options, the header and the tool say about the cells of a column.
func (s *tasks) hintOf(c *column) amount.Hint {
	hint := c.hint
	isSmall := func(text []byte) bool { value, _ := amount.Value(text); return value > 0 && value < 60 }
	if c.head.hint.Unit == 0 && hint.Unit == amount.Second && most(c.sample(), isSmall) { // no tracker keeps less than a minute, so someone typed it
		hint.Unit = 0
	}
	hint.Unit = cmp.Or(s.Options.Unit, hint.Unit)
	return hint
}

// gatherSizes starts to read the durations, and returns what finishes that once the numbers are settled.
func (s *tasks) gatherSizes() func() {
	s.guessedScale = map[*column]bool{}
	s.setDay()
	size := s.pickSize()
	var left *column
	if columns := s.earning(roleRemaining); len(columns) > 0 {
		left = columns[0]
	}
	if size == nil && left != nil || left != nil && size.points && s.hintOf(left).Unit != 0 && s.weigh(left) > s.weigh(size) && !s.chosen[roleCost] {
		s.take(roleRemaining, left)
		size, left, s.progress = left, nil, nil
	} else if size == nil || size.rank(roleCost) >= moneyRank && !s.chosen[roleCost] {
		if finish := s.gatherSpans(); finish != nil {
			return finish
		}
	}
	if empty := s.candidates(roleCost); size == nil && len(empty) > 0 && s.tool == tracker.Typed && empty[0].rank(roleCost) < commonRank {
		size = empty[0]
	}
	if s.size = size; size == nil {
		return s.withoutSizes
	} else if size.role == noRole {
		s.take(roleCost, size)
	}

	sized := make([]bool, len(s.Lines)) // some row below it has a size
	for _, row := range slices.Backward(s.Outline.Downward()) {
		if parent := s.Outline.Parent(int(row)); parent >= 0 {
			sized[parent] = sized[parent] || sized[row] || !isBlank(size.text(int(row))) || !isBlank(left.text(int(row)))
		}
	}
	wanted := func(row int) bool { return !s.Done[row] && !sized[row] }
	hint := s.hintOf(size)
	amounts, worded := s.gather(size, roleCost, hint, wanted)
	var twin, remaining *amount.Column
	for _, c := range s.earning(roleCost) { // Jira has one field of points for each kind of project
		if twin == nil && c != size && size.points && c.points && s.tool.Tracker && strings.HasPrefix(c.name, "storypoint") && strings.HasPrefix(size.name, "storypoint") {
			twin, _ = s.gather(s.take(roleCost, c), roleCost, hint, wanted)
		}
	}
	if left != nil && (!size.points && !worded || s.hintOf(left).Unit == 0) {
		leftHint := s.hintOf(left)
		leftHint.Unit = cmp.Or(leftHint.Unit, hint.Unit)
		remaining, _ = s.gather(s.take(roleRemaining, left), roleRemaining, leftHint, func(row int) bool { return s.isWork(row) && !s.finished[row] })
	}
	return func() {
		s.sizes, s.unit = amounts.Values, amounts.Unit
		if s.points = s.unit == 0 && (size.points || worded || amounts.Label() != ""); s.unit != 0 && s.guessedScale[size] {
			s.fail(s.Errorf(s.headerLine, `%v has both sizes in words and times; say how many %v each word is, as in --scale "duration:S=1,M=3,L=5"`, size, s.unit))
		}
		for row := 0; twin != nil && row < len(s.sizes); row++ {
			if math.IsNaN(s.sizes[row]) {
				s.sizes[row] = twin.Values[row]
			}
		}
		s.amounts[roleCost] = amounts
		s.finishSizes(remaining)
	}
}

// withoutSizes ends the reading of a plan that has none.
func (s *tasks) withoutSizes() {
	if slices.Contains(s.Done, false) || len(s.Done) == 0 {
		s.Warnf(s.headerLine, "no column is known as the duration, so every task takes 1; %s", cmp.Or(s.tool.SizeAdvice, "name one with --column duration=HEADER"))
	}
	if s.progress != nil || s.Options.PointsPerDay != 0 || s.Options.BlankSize != 0 {
		s.sizes = slices.Repeat([]float64{cmp.Or(s.Options.BlankSize, 1)}, len(s.Lines))
	}
	s.finishSizes(nil)
}

// finishSizes fills the blanks, and shortens each task by what has been done of it.
func (s *tasks) finishSizes(remaining *amount.Column) {
	var left []float64
	for row := 0; remaining != nil && row < len(s.sizes); row++ {
		value := remaining.Values[row]
		if remaining.Unit != 0 && s.unit != 0 {
			var ok bool
			if value, ok = s.numbers.Convert(value, remaining.Unit, s.unit); !ok {
				s.fail(s.Errorf(s.headerLine, "what remains is in %v and the durations are in %v; say how long a day is with --hours-per-day", remaining.Unit, s.unit))
			}
		}
		if value == 0 && !s.started[row] && s.tool != tracker.Typed { // it was never filled in
			value = math.NaN()
		}
		if left = append(left, value); math.IsNaN(s.sizes[row]) && value > 0 {
			s.sizes[row] = value
		}
	}
	if s.size != nil {
		s.shareSizes()
		s.fillBlanks(s.size, "duration", s.sizes, s.isWork, s.usualSize)
	}
	s.Durations = s.sizes
	if len(left) > 0 || s.progress != nil {
		s.Durations = slices.Clone(s.sizes)
	}
	for row := range s.Durations {
		if len(left) > 0 && !math.IsNaN(left[row]) {
			s.Durations[row] = left[row]
		} else if s.progress != nil && s.progress[row] > 0 && !math.IsNaN(s.sizes[row]) {
			s.Durations[row] = s.sizes[row] * (100 - 100*s.progress[row]) / 100
		}
	}
	s.toDays()
}

func (s *tasks) usualSize() (float64, string) {
	if size := s.Options.BlankSize; size != 0 {
		return size, fmt.Sprint(size)
	}
	size := median(s.sizes, s.isWork)
	if math.IsNaN(size) {
		return size, "1"
	}
	return size, strings.TrimSpace(fmt.Sprintf("%.6g %v", size, s.unit)) + ", the median of the others; --blank-size gives another"
}

// shareSizes divides the size of a summary among its children, if none of them has its own.
// It warns of the other summaries of a typed sheet, whose parents may be meant as predecessors.
func (s *tasks) shareSizes() {
	children, first, count := make([]float64, len(s.Outline.Downward())), 0, 0
	for row := range children {
		if parent := s.Outline.Parent(row); parent >= 0 {
			children[parent]++
		}
	}
	for _, row := range s.Outline.Downward() {
		if parent := s.Outline.Parent(int(row)); parent >= 0 && s.sizes[parent] > 0 && math.IsNaN(s.sizes[row]) && !s.Done[row] {
			if s.sizes[row], count = s.sizes[parent]/children[parent], count+1; count == 1 {
				first = int(row)
			}
		}
	}
	if count > 0 {
		s.Warnf(int(s.Lines[first]), "%s has no size, and nor do the rows beside it, so they share that of %s equally (%s in all)",
			wording.Quote(s.Names[first]), wording.Quote(s.Names[s.Outline.Parent(first)]), wording.Counted(count, "row"))
	}
	for row := range s.size.filled() {
		if s.tool == tracker.Typed && s.has(roleParent) && s.Outline.IsSummary(row) && !s.Done[row] && math.IsNaN(s.sizes[row]) {
			s.Warnf(int(s.Lines[row]), "the size of %s does not count, since it is the parent of other rows; if parents are work of their own, "+
				"use --flat, and if they come first, --column after=%q", wording.Quote(s.Names[row]), s.columns[roleParent].text)
			break
		}
	}
}
