package table

import (
	"slices"
	"sort"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/wording"
)

// mark reads a cell of a 0/1 matrix.
func mark(text []byte) (set, ok bool) {
	if len(text) == 1 && (text[0] == '0' || text[0] == '1') {
		return text[0] == '1', true
	}
	word := strings.ToLower(norm.NFKC.String(string(text)))
	if value, err := strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64); err == nil {
		return value == 1, value == 0 || value == 1
	}
	switch word {
	case "x", "y", "yes", "true", "✓", "✔", "×":
		return true, true
	case "n", "no", "false":
		return false, true
	}
	return false, amount.IsBlank(text)
}

// markColumns returns the columns whose first cells are mostly marks, and how
// many of them have a mark that is set. The first column is for names unless another is.
func (t *table) markColumns() (columns []heading, used int) {
	type tally struct{ set, marks, others int }
	tallies := map[int]tally{}
	for _, row := range t.rows.Peek(previewRows) {
		for _, cell := range row.Cells {
			count := tallies[cell.Column]
			if set, ok := mark(cell.Text); !ok {
				count.others++
			} else if count.marks++; set {
				count.set++
			}
			tallies[cell.Column] = count
		}
	}
	taken := []*heading{t.columns[roleName], t.columns[roleCost], t.columns[roleAfter], t.matrixNames()}
	for i, h := range t.header {
		if count := tallies[h.column]; count.marks >= count.others && !slices.Contains(taken, &t.header[i]) && !isPriority(h) && h.role != roleID {
			if columns = append(columns, h); count.set > 0 {
				used++
			}
		}
	}
	return columns, used
}

// matrixNames returns the column of a matrix's names, whose header is often blank.
func (t *table) matrixNames() *heading {
	if t.has(roleName) {
		return t.columns[roleName]
	}
	for _, row := range t.rows.Peek(previewRows) {
		if column := row.Cells[0].Column; column < t.header[0].column {
			return &heading{column: column}
		}
	}
	return &t.header[0]
}

// isMatrix reports whether the table looks like a 0/1 matrix. One such column among
// others is more likely a flag, such as "done".
func (t *table) isMatrix() bool {
	columns, used := t.markColumns()
	if first := t.header[0]; first.column == 0 && (first.text == "0" || first.text == "1") {
		return false // there is no header
	}
	return used > 1 || used == 1 && len(columns)+1 >= len(t.header)
}

func (c *coverTable) useMatrix() error {
	c.marks, _ = c.markColumns()
	if len(c.marks) == 0 {
		return c.Errorf(c.headerLine, "a cover needs a column of lists, a column of single elements, or columns of 0 and 1; "+
			"name one of %s with --column covers=HEADER or --column element=HEADER", wording.Some(c.headers()))
	}
	for _, h := range c.marks {
		if _, fresh := c.elements.Add([]byte(h.text)); !fresh {
			return c.Errorf(c.headerLine, "two columns are headed %s; rename one of them", wording.Quote(h.text))
		}
	}
	names := c.matrixNames()
	isName := func(row sheet.Row) bool { _, isMark := mark(row.At(names.column).Text); return !isMark }
	if !c.has(roleName) && names.text != "" && !slices.ContainsFunc(c.rows.Peek(previewRows), isName) {
		return c.Errorf(c.headerLine, "the matrix has no column of names; add one, headed name")
	}
	c.columns[roleName] = names
	if err := c.use(1, roleName, roleCost, roleAfter); err != nil {
		return err
	}
	if headers := c.unusedNumbers(); len(headers) > 0 {
		c.Warnf(c.headerLine, "the numbers under %s are not all 0 or 1, so they are not part of the matrix", wording.Some(headers))
	}
	return nil
}

func (c *coverTable) addMarks(row sheet.Row, item uint32) {
	for _, cell := range row.Cells {
		set, ok := mark(cell.Text)
		if ok && !set {
			continue
		}
		element := sort.Search(len(c.marks), func(i int) bool { return c.marks[i].column >= cell.Column })
		switch {
		case element == len(c.marks) || c.marks[element].column != cell.Column:
		case !ok:
			c.fail(cell.Faultf("should be 1 or 0, as the rest of its column is"))
		default:
			c.sets.Add(item, uint32(element))
		}
	}
}
