package table

import (
	"bytes"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/plan"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/lazy"
)

// readOutline finds the parent of each row: the one that it names or, failing that, the
// one above it by its outline number, its level, its column of titles or its indent.
func (s *tasks) readOutline() {
	var parents []int32
	codes := s.pickCodes()
	if !s.Options.Flat {
		parents = slices.Repeat([]int32{-1}, len(s.Lines))
		if levels := s.levels(codes == nil); levels != nil {
			s.nest(parents, levels)
		} else if s.take(roleOutline, codes) != nil {
			s.nestByCode(parents, codes)
		}
		for _, c := range slices.Backward(s.fitting(roleParent)) {
			s.nestByName(parents, c)
		}
	}
	if !slices.ContainsFunc(parents, func(parent int32) bool { return parent >= 0 }) {
		parents = nil
	}
	var loop int
	if s.Outline, loop = plan.NewOutline(parents); loop >= 0 {
		s.fail(s.Errorf(int(s.Lines[loop]), "%s is part of %s, on line %d, which is part of it in turn; mend one of the parents, or use --flat",
			wording.Quote(s.Names[loop]), wording.Quote(s.Names[parents[loop]]), s.Lines[parents[loop]]))
	} else if s.tool.Tracker && !s.Options.Flat {
		s.warnOfLoneEpics()
	}
}

// warnOfLoneEpics tells of those whose children are not in the export, or not known as theirs.
func (s *tasks) warnOfLoneEpics() {
	at := slices.IndexFunc(s.all, func(c *column) bool { return tracker.IsType(c.name) })
	if at < 0 {
		return
	}
	var names []string
	first, isEpic := 0, map[string]bool{}
	for row, text := range s.all[at].filled() {
		if _, seen := isEpic[string(text)]; !seen {
			isEpic[string(text)] = tracker.IsEpic(string(text))
		}
		if isEpic[string(text)] && s.isWork(row) {
			if names = append(names, s.Names[row]); len(names) == 1 {
				first = row
			}
		}
	}
	if len(names) > 0 {
		s.Warnf(int(s.Lines[first]), `epics without children here are planned as work of their own: %s; export their children, with the field "Parent"`, wording.Some(names))
	}
}

var outlineCode = lazy.Regexp(`^\pL{0,4}[ -]?\w{1,4}(\.\w{1,4})*\.?$`)

// pickCodes returns the column of such numbers as 1.2.1, or nil. Without ids, rows may refer to those.
func (s *tasks) pickCodes() *column {
	columns := slices.DeleteFunc(s.fitting(roleOutline), func(c *column) bool { return !s.chosen[roleOutline] && !most(c.sample(), outlineCode().Match) })
	if len(columns) == 0 {
		return nil
	}
	c := columns[0]
	dotted := func(c *column) bool {
		return slices.ContainsFunc(c.sample(), func(text []byte) bool { return strings.Contains(string(text), ".") })
	}
	if c.quiet = true; s.id == nil && (!s.tool.Planner || slices.ContainsFunc(s.candidates(roleAfter), dotted)) {
		codes := &register{}
		for row, text := range c.filled() {
			codes.put(text, row)
		}
		if s.roster.keys = slices.Insert(s.roster.keys, 0, codes); codes.Len() == c.Len() {
			s.id = c
		}
	}
	return c
}

// levels returns how deep each row stands, or nil if nothing says so.
func (s *tasks) levels(byIndent bool) []float64 {
	levels := make([]float64, len(s.Lines))
	switch c := s.pick(roleLevel); {
	case c != nil:
		for row := range levels {
			level, ok := amount.Value(c.text(row))
			if !ok && !isBlank(c.text(row)) {
				s.fail(s.cellOf(c, row).Faultf("is not a level; write a whole number, or use --flat"))
			} else if !ok && row > 0 {
				level = levels[row-1]
			}
			levels[row] = level
		}
	case len(s.titles) > 1:
		for row := range levels {
			levels[row] = float64(s.title(row))
		}
	case byIndent && s.isIndented():
		s.assume(0, "the indented names are read as parts of the row above them; if they are not, use --flat")
		for row, spaces := range s.indents {
			levels[row] = float64(spaces)
		}
	default:
		return nil
	}
	return levels
}

// isIndented reports whether the names of a planner are indented in even steps, and not by stray spaces.
func (s *tasks) isIndented() bool {
	depths := slices.Compact(slices.Sorted(slices.Values(s.indents)))
	if len(depths) < 2 || s.indents[0] != depths[0] {
		return false
	}
	step := depths[1] - depths[0]
	return step > 1 && !slices.ContainsFunc(depths, func(depth uint8) bool { return (depth-depths[0])%step != 0 })
}

// nest makes the parent of each row the nearest above it that stands less deep.
func (s *tasks) nest(parents []int32, levels []float64) {
	for row := range levels {
		parent := int32(row - 1)
		for parent >= 0 && levels[parent] >= levels[row] {
			parent = parents[parent]
		}
		parents[row], s.ordered = parent, s.ordered || parent >= 0
	}
}

func (s *tasks) nestByCode(parents []int32, c *column) {
	code := func(text []byte) string { return strings.TrimSuffix(strings.TrimSuffix(string(text), "."), ".0") }
	rows := map[string]int{}
	for row, text := range c.filled() {
		if _, taken := rows[code(text)]; !taken {
			rows[code(text)] = row
		}
	}
	for row, text := range c.filled() {
		for above := code(text[:min(len(text), longestHeading)]); strings.Contains(above, ".") && parents[row] < 0; {
			above = above[:strings.LastIndexByte(above, '.')]
			if parent, ok := rows[above]; ok {
				parents[row] = int32(parent)
			}
		}
	}
}

// nestByName reads a column of parents. One that is not in the table only groups its rows.
// Of several with one name, it is the nearest above.
func (s *tasks) nestByName(parents []int32, c *column) {
	latest, next, found := map[string]int{}, 0, s.chosen[roleParent]
	for row, text := range c.filled() {
		parent, ok := s.roster.find(text)
		if !ok && s.roster.isShared(string(text)) {
			for ; next < row; next++ {
				latest[s.Names[next]] = next
			}
			above, seen := latest[string(text)]
			parent, ok, s.ordered = uint32(above), seen, true
		} else if !ok {
			parent, ok = s.roster.findLoosely(text)
		}
		if ok && int(parent) != row {
			parents[row], found = int32(parent), true
		}
	}
	if c.quiet = true; found {
		s.take(roleParent, c)
	}
}

// warnOfHiddenSummary tells of a row that spans the next ones, in a planner's table that has lost its outline.
func (s *tasks) warnOfHiddenSummary() {
	start, end := s.dated(roleStart), s.dated(roleEnd)
	if !s.tool.Planner || s.Options.Flat || s.Outline.Downward() != nil || s.has(roleLevel) || s.has(roleOutline) || start == nil || end == nil || s.sizes == nil {
		return
	}
	for row := range len(s.Lines) - 1 {
		if s.Done[row] || len(end.text(row)) == 0 || !bytes.Equal(start.text(row), start.text(row+1)) || bytes.Equal(end.text(row), end.text(row+1)) {
			continue
		}
		for last := row + 1; last < min(len(s.Lines), row+surveyed) && !(s.sizes[last] >= s.sizes[row]); last++ {
			if bytes.Equal(end.text(row), end.text(last)) {
				s.Warnf(int(s.Lines[row]), `%s spans the rows down to line %d as a summary would, and is planned as work of its own; `+
					`export the column "Outline Level" too, or confirm it with --flat`, wording.Quote(s.Names[row]), s.Lines[last])
				return
			}
		}
	}
}
