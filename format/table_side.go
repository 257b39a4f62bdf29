package format

import (
	"math"
	"slices"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/internal/suggest"
)

// openPairs opens a table that gives each name one amount. With just two columns
// it may have any header, or none.
func openPairs(src *source, kind string, r role) (*table, error) {
	t, err := openTable(src, roleName, roleID, roleElement, r)
	if err != nil {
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
		t.rows.Next()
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
		return nil, t.errorf(t.headerLine, "the table should have one column headed name and one headed %s, and has %s", t.word(r), some(t.headers()))
	}
	if !headless {
		t.notef(0, "%s with name = %s, %s = %s", kind, quote(t.columns[roleName].text), t.word(r), quote(t.columns[r].text))
	}
	return t, t.use(2, roleName, r)
}

// readWeights returns the weight that the options give each name, NaN where they
// give none, or nil if there is no such file. A name that only that file has is
// added if add is set, and else left out with a warning.
func (t *table) readWeights(names *intern.Table, noun string, add bool) ([]float64, error) {
	if t.options.Weights == nil {
		return nil, nil
	}
	src, err := open(*t.options.Weights, t.options.forSideFile(), t.input)
	if err != nil {
		return nil, err
	}
	side, err := openPairs(src, "weights", roleWeight)
	if err != nil {
		return nil, ioError(src.name, err)
	}
	var listed register
	for row := range side.records() {
		side.enter(&listed, row, roleName)
	}
	if err := side.settle(); err != nil {
		return nil, ioError(src.name, err)
	}
	src.warnOfGuess()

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
		src.warnf(listed.lines[strangers[0]], "%s is not %s of %s; such names, %d in all, are %s.%s",
			quote(first), noun, t.name, len(strangers), fate, suggest.Nearest(first, names.Names()))
	}
	for i := 0; add && i < len(strangers); i++ {
		names.Add(listed.Name(strangers[i]))
	}
	if missing := slices.DeleteFunc(unset(weights, names), func(name string) bool { return name == t.options.Root }); len(missing) > 0 {
		src.warnf(0, "no weight is given for %s; it is taken as 1", some(missing))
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
