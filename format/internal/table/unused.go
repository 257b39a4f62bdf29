package table

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
)

// unusedNumbers returns the headers of the unused columns that hold numbers other than 0 and 1.
func (t *table) unusedNumbers() []string {
	numeric := map[int]bool{}
	for _, row := range t.rows.Peek(previewRows) {
		for _, cell := range row.Cells {
			if _, isMark := mark(cell.Text); !isMark && amount.IsNumber(cell.Text) {
				numeric[cell.Column] = true
			}
		}
	}
	return textsOf(slices.DeleteFunc(t.unused(), func(h heading) bool { return !numeric[h.column] || h.role == roleID }))
}

func isPriority(h heading) bool { return strings.HasPrefix(h.key, "prio") || h.key == "rank" }

// warnOfUnused tells of each unused column of a plan that seems to bear on its order.
func (s *tasks) warnOfUnused() {
	if s.numbers.UsedDay && s.Options.Amounts.HoursPerDay == 0 {
		s.assume(0, "a day is taken as %v hours; --hours-per-day gives another length", s.numbers.HoursPerDay)
	}
	told := map[string]bool{}
	for _, c := range s.all[:min(len(s.all), widestExport)] {
		if c.role != noRole || c.quiet || told[c.head.text] || !c.isFilled() || s.tool.IsQuiet(c.name) || s.isDeclined(c) {
			continue
		}
		if doubt := s.doubtAbout(c); doubt != "" {
			told[c.head.text] = true
			s.Warnf(s.headerLine, "%v %s", c, doubt)
		}
	}
}

// isDeclined reports whether the options have settled the role that a column would have.
func (s *tasks) isDeclined(c *column) bool {
	return slices.ContainsFunc(c.meanings, func(m meaning) bool { return s.chosen[m.role] }) ||
		s.chosen[roleWeight] && c.means(rolePriority) || s.Options.Flat && (c.means(roleParent) || c.means(roleLevel))
}

// doubtAbout returns what to say of an unused column, or "".
func (s *tasks) doubtAbout(c *column) string {
	cells, header := c.sample(), tracker.Resembles(c.head.text)
	weighted := s.Weights != nil || s.chosen[roleWeight]
	use := func(what string, r role) string {
		return fmt.Sprintf("is not used, although it looks like %s; to use it, add --column %s=%v", what, s.word(r), c)
	}
	isWord := func(r role) func([]byte) bool { return func(text []byte) bool { return isWordOf(r, text) } }
	isShirt := func(text []byte) bool {
		return isWordOf(roleCost, text) && !math.IsNaN(tracker.Scales["cost"][0].Of(string(text)))
	}
	closes := func(test func([]byte) bool) bool { // some open row would be done
		for row, text := range c.filled() {
			if !s.finished[row] && test(text) {
				return !s.Options.IncludeDone
			}
		}
		return false
	}
	switch {
	case c.means(roleStart) || c.means(roleDue):
		if s.Options.Calendar.Start != 0 && !slices.ContainsFunc(cells, isDate) && c.rank(roleStart) != commonRank+1 {
			return "is not used, since it holds no dates; write them with their year, such as 2027-03-24"
		}
	case isPriority(*c.head) && !most(cells, isWord(rolePriority)):
		if weighted || s.tool != tracker.Typed && len(slices.CompactFunc(cells, bytes.Equal)) == 1 {
			break
		} else if most(cells, amount.IsNumber) {
			return fmt.Sprintf("is not taken as the weight, since 1 usually means most urgent, so every task weighs 1; if more means more important, "+
				`use --column weight=%v, and otherwise give each number its weight, as in --scale "priority:1=8,2=4,3=2"`, c)
		}
		return fmt.Sprintf("is not taken as the weight, since its words are not known, so every task weighs 1; give them weights, as in --scale %s",
			wording.Quote("priority:"+string(cells[0])+"=2"))
	case s.namesTasks(c) && !strings.Contains(c.name, "parent") && !strings.Contains(c.name, "epic") && !isUnordered(c.name):
		return fmt.Sprintf("is not used, although it names other tasks; if those come first, use --column after=%v, and if they must wait, --column blocks=%[1]v", c)
	case header == "links" && !most(cells, suits(roleDone)):
		return use("links", roleAfter) + " or blocks=" + c.String()
	case (header == "status" || most(cells, suits(roleStatus)) || c.name == "sectioncolumn") &&
		closes(func(text []byte) bool { return s.statusOf(string(text)) == tracker.Done }):
		return use("a status", roleStatus)
	case header == "status" && most(cells, suits(roleDone)) && closes(func(text []byte) bool { set, _ := mark(text); return set }):
		return use("a mark of what is done", roleDone)
	case !s.Options.Flat && !s.has(roleOutline) && !s.has(roleLevel) && !s.has(roleParent) && isOutline(cells):
		return use("the numbers of an outline", roleOutline)
	case !s.has(roleProgress) && len(c.meanings) == 0 && header != "value" && most(cells, isPercent) &&
		closes(func(text []byte) bool { return string(text) == "100%" }):
		return use("the share that is done", roleProgress)
	case c.rank(roleCost) >= moneyRank || s.weigh(c) == 0:
	case (header == "size" || c.means(roleCost) || c.means(roleRemaining)) && most(cells, suits(roleCost)), most(cells, isShirt) && !most(cells, isWord(rolePriority)):
		return use("a size", roleCost)
	case (header == "value" || c.means(roleWeight)) && most(cells, suits(roleWeight)), !weighted && len(cells[0]) > 1 && most(cells, isWord(rolePriority)):
		return use("a value", roleWeight)
	}
	return ""
}

func isPercent(text []byte) bool { return bytes.HasSuffix(text, []byte("%")) && amount.IsNumber(text) }

// isOutline reports whether some cells go on as 1, 1.1, 1.2 do.
func isOutline(cells [][]byte) bool {
	for i := 2; i < len(cells); i++ {
		if parent := string(cells[i-2]); string(cells[i-1]) == parent+".1" && string(cells[i]) == parent+".2" {
			return true
		}
	}
	return false
}

// isUnordered reports whether a header is about links that say nothing of the order.
func isUnordered(key string) bool { return tracker.LinkTypeOf(key).Waits == "none" }

// namesTasks reports whether most cells of a column start with the name or the id
// of another row. A number does not count, for it may be one of anything.
func (s *tasks) namesTasks(c *column) bool {
	balance, seen := 0, 0
	for row, text := range c.filled() {
		names := func(name []byte) bool {
			other, known := s.roster.find(name)
			return known && int(other) != row
		}
		if end := bytes.IndexAny(text, "\n;,|"); end > 0 && !amount.IsNumber(sheet.Tidy(text[:end])) && names(sheet.Tidy(text[:end])) ||
			!amount.IsNumber(text) && names(text) {
			balance++
		} else {
			balance--
		}
		if seen++; seen == surveyed {
			break
		}
	}
	return balance > 0
}
