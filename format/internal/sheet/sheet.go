// Package sheet reads the rows of a spreadsheet, saved as delimited text or as
// XLSX, one at a time. It knows nothing of what the columns mean.
package sheet

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"sort"
	"strconv"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A Place is where a cell stands. Line and Row count from 1, and differ once a
// cell of a text file has held a line break. Column counts from 0.
type Place struct{ Line, Row, Column int }

// String returns the place as a spreadsheet names it, such as "B7".
func (p Place) String() string {
	var letters []byte
	for n := p.Column + 1; n > 0; n = (n - 1) / 26 {
		letters = append(letters, byte('A'+(n-1)%26))
	}
	slices.Reverse(letters)
	return string(letters) + strconv.Itoa(p.Row)
}

// A Cell is a value without the spaces around it.
type Cell struct {
	Place
	Text  []byte
	Exact bool // a program wrote the text, so a point in it is a decimal point

	Indent uint8  // how many spaces stood before the text
	Span   uint16 // how many more columns it is merged with, to its right
}

// Clone returns a cell that outlives its row.
func (c Cell) Clone() Cell {
	c.Text = bytes.Clone(c.Text)
	return c
}

// Faultf returns a fault that names and quotes the cell, and goes on with the message.
func (c Cell) Faultf(format string, args ...any) *Fault {
	subject := fmt.Sprintf("%.60q", c.Text)
	if c.Row > 0 {
		subject += " in cell " + c.String()
	}
	return &Fault{c.Line, subject + " " + fmt.Sprintf(format, args...)}
}

// A Fault is something wrong or doubtful on a line.
type Fault struct {
	Line    int
	Message string
}

func (f *Fault) Error() string { return f.Message }

// A Row holds the cells that are not empty, from left to right, and has at least one.
type Row struct {
	Cells  []Cell
	Fields int // how many fields a line of text has, the empty ones too; 0 in a workbook
	Number int // as its cells' Row, except that a line of text with nothing on it does not count
}

// Line returns the line on which the row starts.
func (r Row) Line() int { return r.Cells[0].Line }

// Width returns the number of columns up to the last cell.
func (r Row) Width() int { return r.Cells[len(r.Cells)-1].Column + 1 }

// At returns the cell in a column, which may be empty.
func (r Row) At(column int) Cell {
	if column >= 0 && column < len(r.Cells) && r.Cells[column].Column == column {
		return r.Cells[column]
	}
	i := sort.Search(len(r.Cells), func(i int) bool { return r.Cells[i].Column >= column })
	if i < len(r.Cells) && r.Cells[i].Column == column {
		return r.Cells[i]
	}
	return Cell{Place: Place{r.Line(), r.Cells[0].Row, column}}
}

// Clone returns a row that outlives the next read.
func (r Row) Clone() Row {
	r.Cells = slices.Clone(r.Cells)
	for i, cell := range r.Cells {
		r.Cells[i] = cell.Clone()
	}
	return r
}

// A Sheet is a sequence of rows, without the blank ones.
type Sheet struct {
	Name      string // in a workbook
	Delimiter byte   // in a text file

	read  func() (Row, error)
	ahead []Row
	err   error
}

// Of returns a sheet whose rows come from a function, which ends them with [io.EOF].
func Of(read func() (Row, error)) *Sheet { return &Sheet{read: read} }

// Next returns the next row, which is valid until the next call of Next or Peek.
func (s *Sheet) Next() (row Row, ok bool) {
	if len(s.ahead) > 0 {
		row, s.ahead = s.ahead[0], s.ahead[1:]
		return row, true
	}
	if s.err == nil {
		row, s.err = s.read()
	}
	return row, s.err == nil
}

// maxColumns bounds the memory for a row, and for the rows that are read ahead.
const maxColumns = 1 << 20

// Peek returns up to n of the rows that Next will return, or fewer if they are very wide.
func (s *Sheet) Peek(n int) []Row {
	cells := 0
	for _, row := range s.ahead {
		cells += len(row.Cells)
	}
	for len(s.ahead) < n && cells <= 2*maxColumns && s.err == nil {
		var row Row
		if row, s.err = s.read(); s.err == nil {
			s.ahead, cells = append(s.ahead, row.Clone()), cells+len(row.Cells)
		}
	}
	return s.ahead[:min(n, len(s.ahead))]
}

// Err returns what cut the rows short, if anything did.
func (s *Sheet) Err() error {
	if errors.Is(s.err, io.EOF) {
		return nil
	}
	return s.err
}

// indent returns how many spaces a text starts with.
func indent(text []byte) (spaces uint8) {
	for ; spaces < math.MaxUint8 && len(text) > 0; spaces++ {
		r, size := utf8.DecodeRune(text)
		if text = text[size:]; r != ' ' && r != '\u00a0' {
			break
		}
	}
	return spaces
}

// Tidy drops the spaces around a text, invisible ones too, and makes its accents
// and no-break spaces uniform, so that names which look alike are alike.
func Tidy(text []byte) []byte {
	if text = bytes.TrimSpace(text); !slices.ContainsFunc(text, func(c byte) bool { return c >= utf8.RuneSelf || c == 0 }) {
		return text
	}
	text = bytes.TrimFunc(text, func(r rune) bool { return r == 0 || unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
	return norm.NFC.Bytes(bytes.ReplaceAll(text, []byte("\u00a0"), []byte(" ")))
}
