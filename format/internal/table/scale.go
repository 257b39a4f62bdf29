package table

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/lazy"
)

// assume notes a reading that the file does not prove.
func (t *table) assume(line int, format string, args ...any) {
	t.Outcome.Assumed = true
	t.Notef(line, format, args...)
}

// scaled returns the entry of the options' scales for a word, if there is one.
func (s *tasks) scaled(r role, text []byte) (entry int, ok bool) {
	for i, e := range s.Options.Scales {
		if own := roleNamed(e.Role); (e.Role == "" || own == r || own == roleCost && r == roleRemaining) &&
			(strings.EqualFold(e.Word, string(text)) || tracker.Key(e.Word) != "" && tracker.Key(e.Word) == tracker.Key(string(text))) {
			entry, ok = i, true
		}
	}
	return entry, ok
}

var numberInWords = lazy.Regexp(`^(\d+(?:\.\d+)?%?)(?:x$|x? ?[-=:(] ?\pL)|^\pL[\pL ]*[(=] ?(\d+(?:\.\d+)?%?)x?\)?$`)

// words returns the number for each word of a column, and says what they are. A word
// that is not known is left out.
func (s *tasks) words(c *column, r role, wanted func(row int) bool) map[string]float64 {
	const mostWords = 1000
	values, free := map[string]float64{}, map[string]bool{}
	for row, text := range c.filled() {
		if len(s.Options.Scales) == 0 && isPlain(text) {
			continue
		} else if _, seen := values[string(text)]; seen || !wanted(row) || free[string(text)] || len(text) > longestHeading || len(free) == mostWords {
			continue
		}
		if i, ok := s.scaled(r, text); ok {
			values[string(text)], s.usedScales[s.Options.Scales[i].Role] = s.Options.Scales[i].Value, true
		} else if isPlain(text) {
			continue
		} else if parts := numberInWords().FindSubmatch(text); parts != nil && r != rolePriority && r != roleWeight { // as in "3 - Massive"
			values[string(text)], _ = amount.Value(slices.Concat(parts[1:]...))
		} else if !amount.IsNumber(text) || isWordOf(r, text) {
			free[string(text)] = true
		}
	}
	var best map[string]float64
	for _, scale := range scalesOf(r) {
		known := map[string]float64{}
		for word := range free {
			if value := scale.Of(word); !math.IsNaN(value) {
				known[word] = value
			}
		}
		if len(known) > len(best) {
			best = known
		}
	}
	maps.Copy(values, best)
	if len(best) > 0 {
		s.guessedScale[c] = true
	}
	return values
}

// isPlain reports whether a cell has only digits and their marks.
func isPlain(text []byte) bool {
	return !slices.ContainsFunc(text, func(c byte) bool { return c-'0' > 9 && c != '.' && c != ',' })
}

// tellScale says which number each word of a column has.
func (s *tasks) tellScale(c *column, r role, values map[string]float64) {
	const most = 20
	if len(values) == 0 {
		return
	}
	words := slices.SortedFunc(maps.Keys(values), func(a, b string) int { return cmp.Or(cmp.Compare(values[a], values[b]), cmp.Compare(a, b)) })
	var entries []string
	for _, word := range words[:min(len(words), most)] {
		entries = append(entries, fmt.Sprintf("%s=%v", word, values[word]))
	}
	say := s.Notef
	if s.guessedScale[c] {
		say = s.assume
	}
	say(0, "the words in %v are read as --scale %q; give other numbers to change that", c, s.word(r)+":"+strings.Join(entries, ","))
}

// gather starts to read the amounts of a column, with NaN for a blank and for a row that is not wanted.
func (s *tasks) gather(c *column, r role, hint amount.Hint, wanted func(row int) bool) (amounts *amount.Column, worded bool) {
	kind := amount.Weight
	if r == roleCost || r == roleRemaining {
		kind = amount.Cost
	}
	amounts = s.numbers.Column(kind, hint)
	amounts.Reserve(len(s.Lines))
	words := s.words(c, r, wanted)
	s.tellScale(c, r, words)
	s.numeric = append(s.numeric, c.head.column)
	for row := 0; row < len(s.Lines) && s.err == nil; row++ {
		cell := s.cellOf(c, row)
		if !wanted(row) || isBlank(cell.Text) {
			amounts.Put(math.NaN())
		} else if value, ok := words[string(cell.Text)]; ok {
			amounts.Put(value)
		} else if err := amounts.Add(cell); err != nil && len(words) > 0 && !bytes.ContainsAny(cell.Text, "0123456789") {
			s.fail(cell.Faultf("is not a number or a known word; give it a number with --scale %s", wording.Quote(fmt.Sprintf("%s:%s=N", s.word(r), cell.Text))))
		} else {
			s.fail(err)
		}
	}
	return amounts, len(words) > 0
}

// median returns that of the values of some rows, or NaN if none has one.
func median(values []float64, counts func(row int) bool) float64 {
	var known []float64
	for row, value := range values {
		if counts(row) {
			known = append(known, value)
		}
	}
	return amount.Median(known)
}

// fillBlanks gives a value to the rows that need one and have none, and warns of it. The
// function returns the value, which may be NaN for the default, and how to word it.
func (s *tasks) fillBlanks(c *column, what string, values []float64, needs func(row int) bool, usual func() (float64, string)) {
	first, count, value, words := 0, 0, 0.0, ""
	for row := range values {
		if math.IsNaN(values[row]) && needs(row) {
			if count++; count == 1 {
				first = row
				value, words = usual()
			}
			values[row] = value
		}
	}
	if count == 0 {
		return
	}
	cell := s.cellOf(c, first)
	place := "cell " + cell.String()
	if cell.Row == 0 {
		place = fmt.Sprintf("%v of %s", c, wording.Quote(s.Names[first]))
	}
	if len(cell.Text) > 0 {
		place += " (" + wording.Quote(cell.Text) + ")"
	}
	if count == 1 {
		s.Warnf(cell.Line, "%s is empty, so its %s is taken as %s", place, what, words)
	} else {
		s.Warnf(cell.Line, "%s and %d more below it are empty, so their %s is taken as %s", place, count-1, what, words)
	}
}
