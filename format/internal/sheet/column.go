package sheet

import (
	"iter"
	"slices"

	"github.com/minsum/minsum/format/internal/intern"
)

// A Column keeps the texts that some rows have, in the order of the rows. The zero value is empty.
type Column struct {
	Texts intern.List
	rows  []int32 // of each text; nil while no row is without one
	exact []bool  // as in a cell; false beyond its end
}

// Add gives a text to a row that comes after all others.
func (c *Column) Add(row int, text []byte, exact bool) {
	if c.Texts.Append(text); c.rows != nil || row >= c.Len() {
		for len(c.rows) < c.Len() {
			c.rows = intern.Append(c.rows, int32(len(c.rows)))
		}
		c.rows[c.Len()-1] = int32(row)
	}
	for exact && len(c.exact) < c.Len() {
		c.exact = intern.Append(c.exact, len(c.exact) == c.Len()-1)
	}
}

// Len returns the number of texts.
func (c *Column) Len() int { return c.Texts.Len() }

// Row returns that of a text.
func (c *Column) Row(i int) int {
	if c.rows == nil {
		return i
	}
	return int(c.rows[i])
}

// At returns the text of a row, or nil.
func (c *Column) At(row int) (text []byte, exact bool) {
	i, found := row, row < c.Len() && c.Row(row) == row
	if !found {
		if i, found = slices.BinarySearch(c.rows, int32(row)); !found {
			return nil, false
		}
	}
	return c.Texts.At(i), i < len(c.exact) && c.exact[i]
}

// All yields the rows that have a text, with it.
func (c *Column) All() iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for i := 0; i < c.Len() && yield(c.Row(i), c.Texts.At(i)); {
			i++
		}
	}
}
