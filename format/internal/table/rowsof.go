package table

import (
	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
)

// Rows returns all the rows of a file, for a reader with columns of its own.
func Rows(src *source.File) (*sheet.Sheet, error) { return openSheet(src, rater{}) }

// Heading returns a header without its case, spaces and punctuation, whether it is
// one for durations, and what it says of their unit.
func Heading(cell sheet.Cell) (key string, duration bool, hint amount.Hint) {
	h := readHeading(cell)
	return headerKey(h.text), h.role == roleCost, h.hint
}
