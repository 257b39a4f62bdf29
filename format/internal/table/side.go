package table

import (
	"math"
	"slices"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/suggest"
)

// openPairs opens a table that gives each name one amount. With just two columns
// it may have any header, or none.
func openPairs(src *source.File, kind string, r role) (*table, error) {
	t, err := openTable(src, roleName, roleID, roleElement, r)
	if err != nil {
		return nil, err
	}
	if err := t.assign(); err != nil {
		return nil, err
	}
	t.kind = kind
	if t.has(roleElement) && r == roleWeight {
		t.move(roleElement, roleName)
	}
	first := t.rows.Peek(1)[0]
	headless := len(first.Cells) == 2 && amount.IsNumber(first.Cells[1].Text)
	if headless {
		t.header[0].hint, t.header[1].hint = amount.Hint{}, amount.Hint{}
		t.columns, t.rivals = [roleCount]*heading{}, [roleCount]*heading{}
	} else {
		t.passHeader()
	}
	if len(t.header) == 2 && !t.has(r) && t.columns[roleName] != &t.header[1] && !isPriority(t.header[1]) {
		t.columns[r] = &t.header[1]
	}
	for i := 0; i < len(t.header) && !t.has(roleName); i++ {
		if t.columns[r] != &t.header[i] {
			t.columns[roleName] = &t.header[i]
		}
	}
	if !t.has(roleName) || !t.has(r) || t.rivals[roleName] != nil || t.rivals[r] != nil {
		return nil, t.Errorf(t.headerLine, "the table should have one column headed name and one headed %s, and has %s", t.word(r), wording.Some(t.headers()))
	}
	if !headless {
		t.Notef(0, "%s with name = %s, %s = %s", kind, wording.Quote(t.columns[roleName].text), t.word(r), wording.Quote(t.columns[r].text))
	}
	return t, t.use(2, roleName, r)
}

// Durations reads a table of names and durations.
func Durations(src *source.File) (names []string, durations *amount.Column, err error) {
	t, err := openPairs(src, "durations", roleCost)
	if err != nil {
		return nil, nil, err
	}
	for row := range t.records() {
		names = append(names, string(t.required(row, roleName)))
	}
	return names, t.amounts[roleCost], t.settle()
}

// readWeights returns the weight that the options give each name, NaN where they
// give none, or nil if there is no such file. A name that only that file has is
// added if add is set, and else left out with a warning.
func (t *table) readWeights(names *intern.Table, noun string, add bool) ([]float64, error) {
	if t.Options.Weights == nil {
		return nil, nil
	}
	src, err := t.OpenSide(*t.Options.Weights)
	if err != nil {
		return nil, err
	}
	side, err := openPairs(src, "weights", roleWeight)
	if err != nil {
		return nil, source.Place(src.Name, err)
	}
	var listed register
	for row := range side.records() {
		side.enter(&listed, row)
	}
	if err := side.settle(); err != nil {
		return nil, source.Place(src.Name, err)
	}
	src.WarnOfGuess()
	t.Outcome.WeightWord = side.heading(roleWeight)

	weights := slices.Repeat([]float64{math.NaN()}, names.Len())
	var strangers []uint32
	for i, weight := range side.defaulted(roleWeight) {
		if math.IsNaN(weight) {
			weight = 1
		}
		if number, known := names.Find(listed.Name(uint32(i))); known {
			weights[number] = weight
		} else if strangers = append(strangers, uint32(i)); add {
			weights = append(weights, weight)
		}
	}
	if len(strangers) > 0 {
		first, fate := string(listed.Name(strangers[0])), "left out"
		if add {
			fate = "added"
		}
		src.Warnf(listed.lines[strangers[0]], "%s is not %s of %s; such names, %d in all, are %s.%s",
			wording.Quote(first), noun, t.Name, len(strangers), fate, suggest.Nearest(first, names.Names()))
	}
	for i := 0; add && i < len(strangers); i++ {
		names.Add(listed.Name(strangers[i]))
	}
	if missing := slices.DeleteFunc(unset(weights, names), func(name string) bool { return name == t.Options.Root }); len(missing) > 0 {
		src.Warnf(0, "no weight is given for %s; it is taken as 1", wording.Some(missing))
	}
	return weights, nil
}

// unset returns the names whose value is NaN.
func unset(values []float64, names *intern.Table) []string {
	var list []string
	for i, value := range values {
		if math.IsNaN(value) {
			list = append(list, string(names.Name(uint32(i))))
		}
	}
	return list
}

// Rows returns all the rows of a file, for a reader with columns of its own.
func Rows(src *source.File) (*sheet.Sheet, error) { return openSheet(src, rater{}) }

// Heading returns a header without its case, spaces and punctuation, whether it is
// one for durations, and what it says of their unit.
func Heading(cell sheet.Cell) (key string, duration bool, hint amount.Hint) {
	h := readHeading(cell)
	return headerKey(h.text), h.role == roleCost, h.hint
}
