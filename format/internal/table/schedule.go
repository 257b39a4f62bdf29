package table

import (
	"bytes"
	"maps"
	"slices"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/plan"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// tasks reads a plan. A column earns its role by its contents as well as its header, so
// the columns are loaded first, and then read for one aspect of the plan after another.
type tasks struct {
	*table
	plan.Plan
	all []*column

	sheetRows, rowNumbers []int32 // of each task: in the sheet, and counted from the header
	indents               []uint8 // of each name, in a planner's table

	titles  []*column // hold the names, each those of one level
	id      *column
	roster  *roster
	started []bool
	team    *minsumv1.Team
	sizing
	usedScales map[string]bool // those of the options, by their roles
}

// schedule reads a task from each row.
func (t *table) schedule() (*minsumv1.Problem, error) {
	s := &tasks{table: t, usedScales: map[string]bool{}}
	var finishSizes, finishValues func()
	for _, step := range []func(){
		s.load, s.readNames, s.readStatus, s.readOutline,
		func() { finishSizes, finishValues = s.gatherSizes(), s.gatherValues() },
		func() { s.fail(s.settle()) },
		func() { finishSizes(); finishValues() },
		s.readDates, s.readTeam, s.readLinks, s.checkOptions, s.warnOfHiddenSummary, s.warnOfUnused,
	} {
		if step(); s.err != nil {
			return nil, s.err
		}
	}
	problem, items, err := s.Schedule(s.File)
	if err != nil {
		return nil, err
	}
	if problem.Team, s.items = s.team, items; len(problem.GetSchedule().GetJobs()) == 0 && len(items) > 0 {
		s.Warnf(0, "nothing is open: every task is done, cancelled or archived; --include-done plans them all the same")
	}
	s.noteIDs(len(problem.GetSchedule().GetJobs()))
	return problem, nil
}

// noteIDs lets the options name a task by its id, and name one that is done already.
func (s *tasks) noteIDs(jobs int) {
	if len(s.Options.Done)+len(s.Options.First) == 0 {
		return
	}
	o := s.Outcome
	o.IDs, o.Finished = make([]string, jobs), map[string]bool{}
	for row, item := range s.items {
		if id := string(s.id.text(row)); item >= 0 {
			o.IDs[item] = id
		} else if s.Done[row] {
			o.Finished[s.Names[row]], o.Finished[id] = true, id != ""
		}
	}
}

// load reads the rows into the columns.
func (s *tasks) load() {
	byPlace := make([]*column, s.header[len(s.header)-1].column+1)
	for i := range s.header {
		c := &column{head: &s.header[i]}
		if i < widestExport {
			c.field = fieldOf(*c.head, s.tool)
		}
		direction, _ := tracker.LinkColumn(c.head.text)
		c.whole = len(c.meanings) > 0 || direction != "" || tracker.IsType(c.name) || i == 0 || slices.ContainsFunc(s.given[:], func(h *heading) bool {
			return h != nil && headerStem(h.text) == headerStem(c.head.text)
		})
		s.all, byPlace[c.head.column] = append(s.all, c), c
	}
	s.columns, s.rivals = [roleCount]*heading{}, [roleCount]*heading{}
	if s.pickNames(); s.err != nil {
		return
	}
	// A row is a task if it has any of these. Totals are told by the likeliest of each.
	needed := slices.Clone(s.titles)
	for _, r := range []role{roleCost, roleWeight, roleAfter, roleBlocks} {
		if likely := s.candidates(r); len(likely) > 0 {
			needed, s.columns[r] = append(needed, likely[0]), likely[0].head
		}
	}
	last, read := s.firstNumber(), 0
	for row := range s.body() {
		gap := row.Cells[0].Row > last+1
		if gap {
			row = row.Clone() // the next may be looked at
		}
		if s.endsTasks(row, gap) {
			s.Notef(row.Line(), "a table of resources starts here, and is not read as tasks")
			break
		}
		last = row.Cells[0].Row
		if !s.isTask(row, needed) || s.repeatsHeader(row) {
			continue
		}
		s.keep(row)
		for _, cell := range row.Cells {
			if read += len(cell.Text); cell.Column < len(byPlace) && byPlace[cell.Column] != nil {
				byPlace[cell.Column].add(len(s.Lines), cell)
			}
		}
		s.Lines, s.sheetRows = intern.Append(s.Lines, int32(row.Line())), intern.Append(s.sheetRows, int32(row.Cells[0].Row))
		if s.rowNumbers = intern.Append(s.rowNumbers, int32(row.Number-s.firstNumber())); s.tool.Planner {
			s.indents = append(s.indents, s.cell(row, roleName).Indent)
		}
		if read += row.Fields; len(s.Lines) == typicalRows {
			s.expect(s.Size / read)
		}
	}
	for _, r := range []role{roleCost, roleWeight, roleAfter, roleBlocks} {
		s.columns[r] = nil
	}
}

// typicalRows is how many rows are taken to show what the rest of a file holds.
const typicalRows = 10_000

// expect makes room for so many times the rows so far, which spares the copies of growing.
func (s *tasks) expect(times int) {
	for _, c := range s.all {
		if c.whole {
			c.Texts.Expect(times)
		}
	}
	more := times * len(s.Lines)
	s.Lines, s.sheetRows, s.rowNumbers = intern.Grow(s.Lines, more), intern.Grow(s.sheetRows, more), intern.Grow(s.rowNumbers, more)
}

// isTask reports whether a row has something in one of some columns. The spare rows of a
// template have no name, and only what its formulas make of nothing.
func (s *tasks) isTask(row sheet.Row, needed []*column) bool {
	return slices.ContainsFunc(needed, func(c *column) bool {
		text := row.At(c.head.column).Text
		if len(text) == 0 || c.role == roleName {
			return len(text) > 0
		}
		value, isNumber := amount.Value(text)
		return !(amount.IsBlank(text) || isNumber && value == 0 || text[0] == '#' && text[len(text)-1] == '!')
	})
}

// firstNumber returns that of the row above the first task.
func (t *table) firstNumber() int { return max(t.headerRow.Number, t.unitRow.Number) }

// repeatsHeader reports whether a row is the header again, as where several exports are joined.
func (s *tasks) repeatsHeader(row sheet.Row) bool {
	differs := func(cell sheet.Cell) bool { return !bytes.Equal(cell.Text, s.headerRow.At(cell.Column).Text) }
	return len(row.Cells) > 1 && 2*len(row.Cells) > len(s.header) && !slices.ContainsFunc(row.Cells, differs)
}

// endsTasks reports whether a row is the header of a table of resources or, after a gap, its title.
func (s *tasks) endsTasks(row sheet.Row, gap bool) bool {
	if s.tool.Tracker || len(s.Lines) == 0 || !gap && !s.tool.Planner {
		return false
	}
	isHeader := func(row sheet.Row) bool {
		known, own := 0, false
		for _, cell := range row.Cells {
			if cell.Text[0]-'0' <= 9 || len(cell.Text) > longestHeading {
				return false
			}
			key, r := tracker.Key(string(cell.Text)), readHeading(cell).role
			if tracker.IsOfResources(key) || r == roleName || r == roleID {
				known++
			}
			own = own || tracker.IsOfResources(key)
		}
		return known >= 2 && (own || gap && s.tool.Planner) && !s.repeatsHeader(row)
	}
	if len(row.Cells) > 1 || !gap || !tracker.IsOfResources(tracker.Key(string(row.Cells[0].Text))) {
		return isHeader(row)
	}
	return slices.ContainsFunc(s.rows.Peek(1), isHeader)
}

// checkOptions refuses those that this plan has had no use for.
func (s *tasks) checkOptions() {
	s.fail(s.checkLists(s.has(roleAfter) || s.has(roleBlocks)))
	for _, word := range slices.Sorted(maps.Keys(s.Options.Columns)) {
		r, cure := roleNamed(word), "; if it is another kind of problem, say so with --kind"
		switch r {
		case roleAssignee:
			cure = " without --team"
		case roleStart, roleEnd, roleDue:
			cure = " without --start"
		}
		if s.given[r] != nil && !s.has(r) && (r != roleID || s.columns[roleName] != s.given[r]) {
			s.fail(s.Errorf(0, "--column: this schedule has no use for the role %s%s", word, cure))
		}
	}
	for _, entry := range s.Options.Scales {
		if !s.usedScales[entry.Role] {
			s.fail(s.Errorf(0, "--scale: no column that is read has the word %s; name its column with --column ROLE=HEADER", wording.Quote(entry.Word)))
		}
	}
}
