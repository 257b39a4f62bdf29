package history

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/table"
	"github.com/minsum/minsum/format/internal/testname"
	"github.com/minsum/minsum/format/internal/testrun"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/lazy"
)

// The roles of a table's columns.
const (
	roleRun = iota
	roleTest
	roleDuration
	roleFailed
	roleStatus
	roleClass
	roleFile
	roles
)

// synonyms are each role's headers, best first, as [table.Heading] spells them.
var synonyms = [roles][]string{
	roleRun:    {"run", "runid", "runnumber", "build", "buildid", "buildnumber", "cycle", "pipeline", "pipelineid", "commit"},
	roleTest:   {"test", "testname", "testcase", "nodeid", "name", "testid"},
	roleFailed: {"failed", "fail", "failure", "failures", "isfailed"},
	roleStatus: {"status", "outcome", "result", "verdict"},
	roleClass:  {"class", "classname"},
	roleFile:   {"file", "filepath"},
}

// headerRows is how far down a header is looked for.
const headerRows = 50

// A header has the column of each role, or -1.
type header struct {
	row     sheet.Row
	columns [roles]int
	hint    amount.Hint
}

func (h *header) has(role int) bool { return h.columns[role] >= 0 }

// findHeader moves past the first row that names the tests and their outcomes, if there is one.
func findHeader(rows *sheet.Sheet) *header {
	for above, row := range rows.Peek(headerRows) {
		h, ranks := &header{row: row}, [roles]int{}
		for role := range roles {
			h.columns[role] = -1
		}
		for _, cell := range row.Cells {
			key, duration, hint := table.Heading(cell)
			for role, words := range synonyms {
				if rank := slices.Index(words, key); rank >= 0 && (!h.has(role) || rank < ranks[role]) {
					h.columns[role], ranks[role] = cell.Column, rank
				}
			}
			if duration && (!h.has(roleDuration) || strings.Contains(key, "duration")) {
				h.columns[roleDuration], h.hint = cell.Column, hint
			}
		}
		if h.has(roleTest) && (h.has(roleFailed) || h.has(roleStatus)) {
			for range above + 1 {
				rows.Next()
			}
			return h
		}
	}
	return nil
}

// IsTable reports whether a text starts as the table of a history does, and as no plan would.
func IsTable(head []byte) bool {
	lower := string(bytes.ToLower(head))
	mentions := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(lower, word) })
	}
	if !mentions(synonyms[roleRun]...) || !mentions(synonyms[roleFailed]...) && !mentions(synonyms[roleStatus]...) {
		return false // which spares most tables a second search for their header
	}
	rows, _ := table.Rows(&source.File{Text: bufio.NewReaderSize(bytes.NewReader(head), source.HeadSize)}) // only a workbook can fail here
	h := findHeader(rows)
	if h == nil || !h.has(roleRun) {
		return false
	}
	key, _, _ := table.Heading(h.row.At(h.columns[roleTest]))
	return h.has(roleFailed) || strings.HasPrefix(key, "test")
}

var errNoHeader = errors.New("a history is made of " + Formats + ", and this is none of them")

// outcomes are the words that mean the same in a column of statuses and in one headed "failed".
var outcomes = func() map[string]testrun.Status {
	all := map[string]testrun.Status{}
	for status, words := range []string{
		testrun.Skipped: "skip skipped ignored pending disabled notrun notexecuted xfail xfailed",
		testrun.Passed:  "pass passed ok success succeeded xpass xpassed",
		testrun.Flaky:   "flaky",
		testrun.Failed:  "fail failed failure error errored broken timeout timedout",
	} {
		for word := range strings.FieldsSeq(words) {
			all[word] = testrun.Status(status)
		}
	}
	return all
}()

// status reads a row's outcome. If there are both columns, "failed" can only overrule a status of passed.
func (h *header) status(row sheet.Row) (testrun.Status, error) {
	word := func(cell sheet.Cell) string { return strings.ToLower(strings.ReplaceAll(string(cell.Text), " ", "")) }
	stated := row.At(h.columns[roleStatus])
	status, known := outcomes[word(stated)]
	if !h.has(roleFailed) && !known {
		return 0, stated.Faultf("should be an outcome such as passed, failed or skipped; for 1 and 0, head the column \"failed\"")
	} else if !h.has(roleFailed) || known && status != testrun.Passed {
		return status, nil
	}
	cell := row.At(h.columns[roleFailed])
	text := word(cell)
	if status, known = outcomes[text]; known {
		return status, nil
	}
	switch text {
	case "", "0", "false", "no", "n", "falsch", "faux", "falso":
		return testrun.Passed, nil
	case "1", "true", "yes", "y", "x", "wahr", "vrai", "verdadero":
		return testrun.Failed, nil
	}
	count, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || count < 0 || count != math.Floor(count) {
		return 0, cell.Faultf("should say whether the test failed: 1 or 0, true or false, or an outcome such as skipped")
	} else if count == 0 {
		return testrun.Passed, nil
	}
	return testrun.Failed, nil
}

// A row is an execution, which still lacks its time.
type row struct {
	run, test uint32
	status    testrun.Status
}

// readTable reads a table with a row for each execution of a test.
func (r *reader) readTable(src *source.File, alone bool) error {
	sheetRows, err := table.Rows(src)
	if err != nil {
		return unreadable{err}
	}
	h := findHeader(sheetRows)
	if h == nil {
		return unreadable{errNoHeader}
	}
	src.Outcome.HasTable = true
	numbers := src.Options.Amounts
	numbers.Delimiter, h.hint.Unit = sheetRows.Delimiter, cmp.Or(src.Options.Unit, h.hint.Unit)
	times := numbers.Column(amount.Cost, h.hint)
	var runs intern.Table
	rows, err := r.readRows(src, sheetRows, h, &runs, times)
	if err = cmp.Or(err, sheetRows.Err(), numbers.Settle()); err != nil {
		return err
	}
	for _, doubt := range numbers.Warnings {
		src.Warnf(doubt.Line, "%s", doubt.Message)
	}
	names := runs.Names()
	if !alone && len(names) > 1 {
		return src.Errorf(0, "the table has several runs, and a subfolder is one run; move it up a level")
	}
	warnOfOrder(src, names)

	unit := times.ToSeconds()
	byRun := make([][]int32, len(names))
	for i, row := range rows {
		byRun[row.run] = append(byRun[row.run], int32(i))
	}
	for run, name := range names {
		for _, i := range byRun[run] {
			r.batch++
			r.add(testrun.Result{Time: times.Values[i], Case: rows[i].test, Status: rows[i].status}, times.Step)
		}
		if r.run.unit = unit; alone && h.has(roleRun) {
			r.endRun(name)
		}
	}
	return nil
}

func (r *reader) readRows(src *source.File, rows *sheet.Sheet, h *header, runs *intern.Table, times *amount.Column) (all []row, err error) {
	var asides []string
	for cells, ok := rows.Next(); ok; cells, ok = rows.Next() {
		text := func(role int) []byte { return cells.At(h.columns[role]).Text }
		switch first := cells.Cells[0].Text; {
		case bytes.Equal(text(roleTest), h.row.At(h.columns[roleTest]).Text) && bytes.Equal(cells.Cells[len(cells.Cells)-1].Text, h.row.Cells[len(h.row.Cells)-1].Text):
			continue // the header again, where files were joined
		case len(first) >= 3 && len(bytes.Trim(first, "-=:+`")) == 0:
			continue // a rule
		case len(cells.Cells) == 1 && first[0] == '#', len(text(roleTest)) == 0 && bytes.HasPrefix(bytes.ToLower(first), []byte("total")):
			asides = append(asides, string(first))
			continue
		case h.row.Fields > 0 && cells.Width() > h.row.Fields:
			return nil, cells.Cells[len(cells.Cells)-1].Faultf("stands beyond the header; a cell that holds %q needs quotes around it", rows.Delimiter)
		case cells.Fields > 0 && cells.Fields < h.columns[roleFailed]:
			return nil, src.Errorf(cells.Line(), "the row has %s, and the header %d", wording.Counted(cells.Fields, "cell"), h.row.Width())
		}
		for _, role := range []int{roleRun, roleTest} {
			if cell := cells.At(h.columns[role]); h.has(role) && len(cell.Text) == 0 {
				return nil, src.Errorf(cell.Line, "cell %v is empty, and every row needs its %s", cell.Place, synonyms[role][0])
			}
		}
		status, err := h.status(cells)
		if err = cmp.Or(err, times.Add(cells.At(h.columns[roleDuration]))); err != nil {
			return nil, err
		}
		run, _ := runs.Add(text(roleRun))
		test := r.Number(testname.Case{File: string(text(roleFile)), Class: string(text(roleClass)), Name: string(text(roleTest))})
		all = intern.Append(all, row{run, test, status})
	}
	if len(asides) > 0 {
		src.Warnf(0, "left out as a comment or a total: %s", wording.Some(asides))
	}
	return all, nil
}

var counted = lazy.Regexp(`^[#\d][\d\-T:. Z]*$`)

// warnOfOrder tells of runs that are numbered or dated, and do not go up.
func warnOfOrder(src *source.File, runs []string) {
	for i := 1; i < len(runs); i++ {
		if !counted().MatchString(runs[i]) || !counted().MatchString(runs[0]) {
			return
		}
	}
	for i := 1; i < len(runs); i++ {
		if compareNames(runs[i-1], runs[i]) > 0 {
			src.Warnf(0, "run %s stands before run %s, and is taken as the older; list the oldest first", wording.Quote(runs[i-1]), wording.Quote(runs[i]))
			return
		}
	}
}
