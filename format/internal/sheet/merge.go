package sheet

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"

	"github.com/minsum/minsum/format/internal/decode"
	"github.com/minsum/minsum/internal/lazy"
)

// A merged range shows one value, which is stored in its first cell.
type merged struct {
	top, bottom, left, right int
	value                    Cell
}

var mergeTag = lazy.Regexp(`^(?:\w+:)?mergeCell\s[^>]*?ref\s*=\s*["']([A-Z]{1,3})(\d{1,9}):([A-Z]{1,3})(\d{1,9})`)

// mergedRanges returns those of a worksheet, from the top. They are listed after the
// rows, so the sheet is unpacked once more, and searched rather than parsed.
func (w *Workbook) mergedRanges(part string) (ranges []merged, err error) {
	packed, err := w.parts[part].Open()
	if err != nil {
		return nil, err
	}
	budget := *w.budget // the same bytes are spent when the rows are read
	for text := bufio.NewReader(budget.Meter(packed)); err == nil || errors.Is(err, bufio.ErrBufferFull); {
		var tag []byte
		if tag, err = text.ReadSlice('<'); !bytes.Contains(tag, []byte("mergeCell")) {
			continue
		}
		if ref := mergeTag().FindStringSubmatch(string(tag)); ref != nil {
			top, _ := strconv.Atoi(ref[2])
			bottom, _ := strconv.Atoi(ref[4])
			ranges = append(ranges, merged{top: top, bottom: bottom, left: columnOf(ref[1]), right: columnOf(ref[3])})
		}
	}
	if !errors.Is(err, io.EOF) {
		return nil, err
	}
	slices.SortStableFunc(ranges, func(a, b merged) int { return cmp.Compare(a.top, b.top) })
	return ranges, nil
}

// merges are the ranges that the rows have not reached, and those that they are within.
type merges struct{ waiting, open []merged }

// fill gives a row the values of the ranges that reach down into it, and tells its own
// cells how far they reach to the right.
func (m *merges) fill(row Row, budget *decode.Budget) (Row, error) {
	const cellBytes = 32 // about what a cell takes in a sheet's XML
	byColumn := func(cell Cell, column int) int { return cmp.Compare(cell.Column, column) }
	own := row.Cells
	m.open = slices.DeleteFunc(m.open, func(r merged) bool { return r.bottom < row.Number })
	for _, r := range m.open {
		if err := budget.Spend(cellBytes + len(r.value.Text)); err != nil {
			return row, err
		}
		if _, filled := slices.BinarySearchFunc(own, r.left, byColumn); !filled {
			r.value.Line, r.value.Row = row.Number, row.Number
			row.Cells = append(row.Cells, r.value)
		}
	}
	for ; len(m.waiting) > 0 && m.waiting[0].top <= row.Number; m.waiting = m.waiting[1:] {
		r := m.waiting[0]
		if i, filled := slices.BinarySearchFunc(own, r.left, byColumn); filled && r.top == row.Number {
			row.Cells[i].Span = uint16(max(0, r.right-r.left))
			r.value = row.Cells[i]
			m.open = append(m.open, r)
		}
	}
	if len(row.Cells) > len(own) {
		slices.SortStableFunc(row.Cells, func(a, b Cell) int { return byColumn(a, b.Column) })
		row.Cells = slices.CompactFunc(row.Cells, func(a, b Cell) bool { return a.Column == b.Column })
	}
	return row, nil
}
