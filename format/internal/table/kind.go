package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Kinds lists the kinds of problem that a table can hold.
func Kinds() []string { return []string{"schedule", "cover", "search", "coloring", "formula"} }

var tableReaders = map[string]func(*table) (*minsumv1.Problem, error){
	"schedule": (*table).schedule,
	"cover":    (*table).cover,
	"search":   (*table).search,
	"coloring": (*table).coloring,
	"formula":  (*table).formula,
}

// Read reads a spreadsheet, whose header says what kind of problem it holds. One that is a map goes to the mapper.
func Read(src *source.File, mapper Mapper) (*minsumv1.Problem, error) {
	t, err := openTable(src)
	if err != nil {
		return nil, err
	}
	t.mapper = mapper
	return t.read()
}

// ReadRows reads the rows that a file of another format has been turned into.
func ReadRows(src *source.File, rows *sheet.Sheet) (*minsumv1.Problem, error) {
	t, err := findHeader(src, rows, rater{})
	if err != nil {
		return nil, err
	}
	return t.read()
}

func (t *table) read() (problem *minsumv1.Problem, err error) {
	defer t.preview()()
	if err := t.assign(); err != nil {
		return nil, err
	}
	t.passHeader()
	if t.isRoads() {
		return t.roads()
	}
	t.tool = t.recognise()
	if t.kind = t.Options.Kind; t.kind == "" {
		if t.kind, err = t.guessKind(); err != nil {
			return nil, err
		}
	}
	if t.kind != "schedule" {
		t.tool = tracker.Typed
	}
	if err := t.checkKind(); err != nil {
		return nil, err
	}
	t.preferCost()
	if problem, err = tableReaders[t.kind](t); err != nil {
		return nil, err
	}
	t.describe()
	t.noteWords()
	t.handOver()
	return problem, nil
}

// preferCost takes a column headed "cost" over one of times, except in a plan,
// where it would be money.
func (t *table) preferCost() {
	if t.kind == "schedule" || t.chosen[roleCost] {
		return
	}
	for i := range t.header {
		if h := &t.header[i]; h.key == "cost" && !slices.Contains(t.columns[:], h) && t.rivals[roleCost] != h {
			t.columns[roleCost], t.rivals[roleCost] = h, nil
		}
	}
}

// checkKind refuses the options that the kind of problem would ignore.
func (t *table) checkKind() error {
	o := t.Options
	switch flag := o.PlanFlag; {
	case flag != "" && t.kind != "schedule":
		return t.Errorf(0, "%s is for a plan of tasks, and this is a %s; if it is a plan, say so with --kind schedule", flag, t.kind)
	case o.Expression != "" && t.kind != "formula":
		return t.Errorf(0, "--expression is for a formula, and this is a %s", t.kind)
	case o.Weights != nil && (t.kind == "schedule" || t.kind == "formula"):
		return t.Errorf(0, "--weights is for the elements of a cover or the vertices of a graph, and this is a %s", t.kind)
	case t.kind != "schedule":
		return t.checkLists(t.kind == "cover" && t.has(roleAfter))
	}
	return nil
}

// checkLists refuses the options for lists, given whether some column lists predecessors.
func (t *table) checkLists(linked bool) error {
	switch o := t.Options; {
	case o.Any && !linked:
		return t.Errorf(0, "--any is for a table with predecessors; name their column with --column after=HEADER")
	case o.Separator != "" && !linked && (t.kind != "cover" || !t.has(roleCovers)):
		return t.Errorf(0, "--separator is for a column of lists, and this table has none")
	}
	return nil
}

// describe says which column was taken for what.
func (t *table) describe() {
	var taken []string
	for r := roleName; r < roleCount; r++ {
		if !t.has(r) {
			continue
		}
		phrase := t.word(r) + " = " + wording.Quote(t.columns[r].text)
		if column := t.amounts[r]; column != nil && column.Unit != 0 && t.kind != "search" { // where "m" is as likely to be metres
			t.Outcome.Unit = column.Unit.String()
			phrase += " in " + t.Outcome.Unit
		}
		var others []string
		for _, h := range t.more[r] {
			if headerStem(h.text) != headerStem(t.columns[r].text) && len(others) < previewColumns && !slices.Contains(others, h.text) {
				others = append(others, h.text)
			}
		}
		if len(others) > 0 {
			phrase += " with " + wording.Some(others)
		} else if count := 1 + len(t.more[r]); count > 1 {
			phrase += fmt.Sprintf(" in %d columns", count)
		}
		taken = append(taken, phrase)
	}
	if len(t.marks) > 0 {
		taken = append(taken, "elements = "+wording.Some(textsOf(t.marks)))
	}
	note := "a " + t.kind
	if t.tool.Name != "" {
		note += " from " + t.tool.Name
	}
	note += " with " + strings.Join(taken, ", ")
	if t.rows.Name != "" {
		note = fmt.Sprintf("the sheet %s is %s", wording.Quote(t.rows.Name), note)
	}
	if ignored := textsOf(t.unused()); len(ignored) > 0 {
		note += "; not used: " + wording.Some(ignored)
	}
	if t.headerLine > 1 {
		note += fmt.Sprintf("; the header is on line %d", t.headerLine)
	}
	for _, hint := range t.hints {
		note += "; " + hint
	}
	t.Outcome.Notes = slices.Insert(t.Outcome.Notes, 0, t.Errorf(0, "%s", note).Error())
}
