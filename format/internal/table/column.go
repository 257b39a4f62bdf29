package table

import (
	"cmp"
	"iter"
	"slices"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
)

// surveyed is how many cells of a column are looked at, to tell what kind they are.
const surveyed = 200

// A column of a plan keeps the cells that are not blank: all of them if it may have a
// role, and else only the first few. So an export's long texts take no memory.
type column struct {
	head *heading
	field
	whole bool
	role  role // once it has one
	quiet bool // it has none, and that needs no warning

	sheet.Column
}

func (c *column) add(row int, cell sheet.Cell) {
	if c.whole || c.Len() < surveyed && len(cell.Text) <= 2*longestHeading {
		c.Add(row, cell.Text, cell.Exact)
	}
}

// text returns that of a row, or nil if it is empty or there is no column.
func (c *column) text(row int) (text []byte) {
	if c != nil {
		text, _ = c.At(row)
	}
	return text
}

func isBlank(text []byte) bool { return amount.IsBlank(text) || tracker.IsUnset(text) }

// filled yields the rows whose cell is not blank, with their texts. The column may be nil.
func (c *column) filled() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for i := 0; c != nil && i < c.Len(); i++ {
			if text := c.Texts.At(i); !isBlank(text) && !yield(c.Row(i), text) {
				return
			}
		}
	}
}

// sample returns the first cells that are not blank.
func (c *column) sample() (cells [][]byte) {
	for _, text := range c.filled() {
		if cells = append(cells, text); len(cells) == surveyed {
			break
		}
	}
	return cells
}

func (c *column) isFilled() bool {
	for range c.filled() {
		return true
	}
	return false
}

func (c *column) String() string { return wording.Quote(c.head.text) }

// cellOf returns the cell of a row, which may be empty.
func (s *tasks) cellOf(c *column, row int) sheet.Cell {
	text, exact := c.At(row)
	return sheet.Cell{Place: sheet.Place{Line: int(s.Lines[row]), Row: int(s.sheetRows[row]), Column: c.head.column}, Text: text, Exact: exact}
}

// candidates returns the free columns that may have a role, the best first. If the options
// name one, it is the only one.
func (s *tasks) candidates(r role) (columns []*column) {
	for _, c := range s.all {
		if s.chosen[r] && c.head == s.given[r] || !s.chosen[r] && c.role == noRole && c.means(r) && !slices.Contains(s.given[:], c.head) {
			columns = append(columns, c)
		}
	}
	slices.SortStableFunc(columns, func(a, b *column) int { return cmp.Compare(a.rank(r), b.rank(r)) })
	return columns
}

// fitting returns the candidates whose cells are of the role's kind, or that the options name.
func (s *tasks) fitting(r role) []*column {
	return slices.DeleteFunc(s.candidates(r), func(c *column) bool { return !s.chosen[r] && !most(c.sample(), s.suits(r)) })
}

// suits is the function of that name, with the words that the options give numbers to.
func (s *tasks) suits(r role) func([]byte) bool {
	usual := suits(r)
	return func(text []byte) bool {
		_, scaled := s.scaled(r, text)
		return scaled || usual(text)
	}
}

// best returns the first of some candidates, or nil. Two that are as good are for the user to choose between.
func (s *tasks) best(r role, columns []*column) *column {
	if len(columns) == 0 {
		return nil
	}
	first := columns[0]
	for _, other := range columns[1:] {
		if r <= roleBlocks && s.tool == tracker.Typed && other.rank(r) == first.rank(r) && !other.head.repeats(first.head) {
			s.fail(s.Errorf(s.headerLine, "both %v and %v could be the %s column; choose with --column %[3]s=HEADER", first, other, s.word(r)))
		}
	}
	return first
}

// take gives columns a role, skipping any that is nil. It returns the first.
func (s *tasks) take(r role, columns ...*column) *column {
	for _, c := range columns {
		if c == nil {
			continue
		}
		if c.role = r; s.has(r) {
			s.more[r] = append(s.more[r], c.head)
		} else {
			s.columns[r] = c.head
		}
		for i := 0; s.Workbook != nil && i < c.Len(); i++ {
			s.checkCalculated(s.cellOf(c, c.Row(i)))
		}
	}
	if len(columns) == 0 {
		return nil
	}
	return columns[0]
}

// pick gives a role to the best column that fits it, and returns that or nil.
func (s *tasks) pick(r role) *column { return s.take(r, s.best(r, s.fitting(r))) }
