package table

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/plan"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
)

// A linkColumn lists the tasks that come before each row's own or, if it blocks, after it.
type linkColumn struct {
	*column
	tie tracker.Tie
}

// pickLinks returns the columns of links.
func (s *tasks) pickLinks() (columns []linkColumn) {
	named := map[string]bool{} // the types that the options are about, and the file has
	told := map[string]bool{}
	for _, c := range s.all {
		direction, name := tracker.LinkColumn(c.head.text)
		if direction == "" || slices.ContainsFunc(s.given[:], func(h *heading) bool { return h != nil && h.text == c.head.text }) {
			continue
		}
		kind, r := tracker.LinkTypeOf(name), roleBlocks
		for given, waits := range s.Options.Links {
			if tracker.Key(given) == tracker.Key(name) {
				kind.Waits, kind.Sure, named[given] = waits, true, true
			}
		}
		if kind.Waits == direction {
			r = roleAfter
		}
		c.meanings, c.quiet = nil, true
		used := kind.Waits != "" && kind.Waits != "none" && !s.chosen[r] && (!s.chosen[roleAfter] || s.given[roleAfter] != nil)
		if used {
			columns = append(columns, linkColumn{s.take(r, c), kind.Tie})
		}
		if kind.Sure || told[name] || !c.isFilled() {
			continue
		}
		if told[name] = true; used {
			other := map[string]string{"inward": "outward", "outward": "inward"}[kind.Waits]
			s.Warnf(s.headerLine, "an issue is taken to wait for its %s links of the type %s; if it is the other way round, use --link %s",
				kind.Waits, wording.Quote(name), wording.Quote(name+"="+other))
		} else if kind.Waits == "" {
			s.Warnf(s.headerLine, "%v is not used, since that type of link is not known; if an issue waits for its inward links of that type, "+
				"use --link %s, or else outward or none", c, wording.Quote(name+"=inward"))
		}
	}
	for _, given := range slices.Sorted(maps.Keys(s.Options.Links)) {
		if !named[given] {
			s.Warnf(0, "--link: no column has links of the type %s", wording.Quote(given))
		}
	}
	for _, r := range []role{roleAfter, roleBlocks} {
		candidates := s.candidates(r)
		if slices.ContainsFunc(candidates, (*column).isFilled) {
			candidates = slices.DeleteFunc(candidates, func(c *column) bool { return !c.isFilled() })
		}
		best := s.best(r, candidates)
		if best == nil {
			continue
		}
		stem := headerStem(best.head.text)
		for _, c := range s.all {
			if c == best || c.role == noRole && c.whole && (stem != "" && headerStem(c.head.text) == stem || s.tool.Tracker && slices.Contains(candidates, c)) {
				columns = append(columns, linkColumn{column: s.take(r, c)})
			}
		}
	}
	slices.SortStableFunc(columns, func(a, b linkColumn) int { return cmp.Compare(a.role, b.role) })
	return columns
}

// A linker gathers the links of a plan, and what has to be said about them.
type linker struct {
	*tasks
	lags    *column
	remarks map[string]*remark
	order   []string
}

// A remark is about all the links of one sort.
type remark struct {
	line, count int
	example     string
}

// readLinks finds what each open row waits for.
func (s *tasks) readLinks() {
	columns := s.pickLinks()
	if len(columns) == 0 {
		return
	}
	l := &linker{tasks: s, lags: s.pick(roleLag), remarks: map[string]*remark{}}
	s.allowRowNumbers()
	type entry struct{ row, column, cell int32 }
	var entries []entry
	for i, c := range columns {
		entries = slices.Grow(entries, c.Len())
		for k := range c.Len() {
			if row := c.Row(k); !s.Done[row] || c.role == roleBlocks && s.Options.Any {
				entries = append(entries, entry{int32(row), int32(i), int32(k)})
			}
		}
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.row, b.row) })
	s.Links = intern.Grow(s.Links, 2*len(entries)) // few lists are longer
	var lists [][]byte
	for batch := range slices.Chunk(entries, intern.Batch) {
		lists = lists[:0]
		for _, e := range batch {
			lists = append(lists, columns[e.column].Texts.At(int(e.cell)))
		}
		s.roster.prefetch(lists)
		for i, e := range batch {
			c := columns[e.column]
			for _, m := range s.roster.read(lists[i], place{s.Names[e.row], int(s.Lines[e.row]), c.role == roleBlocks}) {
				l.add(c, e.row, m)
			}
		}
	}
	if s.has(roleAfter) && s.has(roleBlocks) { // which state most links twice
		seen := map[plan.Link]bool{}
		s.Links = slices.DeleteFunc(s.Links, func(link plan.Link) bool { defer func() { seen[link] = true }(); return seen[link] })
	}
	for _, fate := range l.order {
		r := l.remarks[fate]
		s.Warnf(r.line, "%s %s (%s in all)", r.example, fate, wording.Counted(r.count, "link"))
	}
	if s.roster.unknown == 0 || !s.tool.Tracker {
		s.fail(s.roster.refuseStrangers())
		return
	}
	first, why, names := s.roster.strangers[0], "is not in this export", []string(nil)
	if s.roster.isShared(first.text) {
		why = "is the name of several rows"
	}
	for _, other := range s.roster.strangers {
		names = append(names, other.text)
	}
	others := ""
	if s.roster.unknown > 1 {
		others = fmt.Sprintf(", as are others like it (%d in all), such as those to %s", s.roster.unknown, wording.Some(names[1:]))
	}
	s.Warnf(first.line, "%v, which %s; the link is dropped%s", first, why, others)
}

// allowRowNumbers lets a plan without ids refer to its rows by their numbers, unless its names are numbers.
// Smartsheet does so even if its rows have ids, and then none of its links names one.
func (s *tasks) allowRowNumbers() {
	if s.id != nil && (!s.tool.Planner || s.chosen[roleID] || s.linksByID()) || s.tool.Tracker || slices.ContainsFunc(s.Names, func(name string) bool { return name[0]-'0' <= 9 && isWhole([]byte(name)) }) {
		return
	}
	told := false
	s.roster.numbered = func(text []byte) (uint32, bool) {
		number, err := strconv.ParseInt(string(text), 10, 32)
		row, found := slices.BinarySearch(s.rowNumbers, int32(number))
		if found = found && err == nil; found && !told {
			say := s.assume
			if told, s.ordered = true, true; s.tool.Planner && s.id == nil {
				say = s.Notef
			}
			say(0, "predecessors are read as row numbers, in which %s is %d", wording.Quote(s.Names[0]), s.rowNumbers[0])
		}
		return uint32(row), found
	}
}

// linksByID reports whether some number in the first links is an id.
func (s *tasks) linksByID() bool {
	isID := func(text []byte) bool { _, known := s.roster.find(text); return known }
	for _, c := range s.all {
		for _, text := range c.sample() {
			if c.role.links() && slices.ContainsFunc(bytes.FieldsFunc(text, func(r rune) bool { return r < '0' || r > '9' }), isID) {
				return true
			}
		}
	}
	return false
}

// remark notes what has become of a link, for one warning about all of its sort.
func (l *linker) remark(row int32, m mention, fate string) {
	if l.remarks[fate] == nil {
		l.remarks[fate], l.order = &remark{line: int(l.Lines[row]), example: wording.Quote(m.text)}, append(l.order, fate)
	}
	l.remarks[fate].count++
}

// add makes a link of the only kind that the model has, from a finish to a start. One of
// another kind becomes the loosest such link that keeps it.
func (l *linker) add(c linkColumn, row int32, m mention) {
	link, typed := plan.Link{Before: int32(m.item), After: row}, tracker.Link{Tie: c.tie}
	if c.role == roleBlocks {
		link.Before, link.After = link.After, link.Before
	}
	if m.typed != nil {
		typed = *m.typed
	}
	if text := l.lags.text(int(row)); typed.Lag == 0 && (c.role == roleAfter || !l.has(roleAfter)) && !isBlank(text) {
		lag, ok := tracker.ParseLink([]byte("1FS" + strings.Replace("+"+strings.TrimPrefix(string(text), "+"), "+-", "-", 1)))
		if _, unit := amount.Time(0, lag.Unit); !ok || unit == 0 && lag.Unit != "" && lag.Unit != "%" {
			l.fail(l.cellOf(l.lags, int(row)).Faultf("is not a lag; write one such as 2 or 3 days"))
		}
		if typed.Lag, typed.Unit = lag.Lag, lag.Unit; lag.Unit == "" && l.lags.hint.Unit != 0 {
			typed.Unit = l.lags.hint.Unit.String()
		}
	}
	if !l.Done[link.Before] && !l.Done[link.After] {
		if typed.Tie == tracker.StartToFinish {
			l.remark(row, m, "is a start-to-finish link, which a schedule cannot state; it is left out")
			return
		}
		link.Lag = l.lag(link, typed, row, m)
	}
	l.Links = intern.Append(l.Links, link)
}

// lag returns that of a link, in the unit of the durations.
func (l *linker) lag(link plan.Link, typed tracker.Link, row int32, m mention) float64 {
	if typed.Tie != tracker.FinishToStart {
		l.remark(row, m, "is a "+typed.Tie.String()+" link, which a schedule cannot state; it is taken as finish-to-start, so the two tasks never overlap")
	}
	length := func(row int32) float64 {
		if l.Outline.IsSummary(int(row)) {
			return 0
		} else if l.Durations == nil || math.IsNaN(l.Durations[row]) {
			return 1
		}
		return l.Durations[row]
	}
	if typed.Lag == 0 || l.Options.IgnoreLags {
		return 0
	}
	lag, unit := amount.Time(typed.Lag, typed.Unit)
	switch {
	case lag < 0:
		l.remark(row, m, "has a lead, which a schedule cannot state; it is taken as no lag")
		return 0
	case typed.Unit == "%" && l.Outline.IsSummary(int(link.Before)):
		l.remark(row, m, "has a lag that is a share of a summary, which has no duration; it is taken as no lag")
		return 0
	case typed.Unit == "%":
		lag = lag / 100 * length(link.Before)
	case unit == 0 && (l.unit == 0 || !l.tool.Planner):
	case l.points:
		l.remark(row, m, "has a lag, which is left out, since the sizes are not times; turn them into days with --points-per-day")
		return 0
	default:
		if l.unit == 0 {
			l.remark(row, m, "has a lag, for which the durations are taken to be days; name their unit with --unit")
		} else if amount.UnitOf(typed.Unit) != unit {
			l.remark(row, m, "has a lag of elapsed time, which is taken as so many working days")
		}
		var ok bool
		if lag, ok = l.numbers.Convert(lag, cmp.Or(unit, amount.Day), cmp.Or(l.unit, amount.Day)); !ok {
			l.fail(l.Errorf(int(l.Lines[row]), "the lag in %s must be turned into another unit; say how long a day is with --hours-per-day", wording.Quote(m.text)))
		}
	}
	switch typed.Tie {
	case tracker.StartToStart:
		lag -= length(link.Before)
	case tracker.FinishToFinish:
		lag -= length(link.After)
	}
	return max(0, lag)
}
