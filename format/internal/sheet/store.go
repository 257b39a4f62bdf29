package sheet

import "encoding/binary"

// A Store keeps rows in little more memory than their text takes. The zero value is empty.
type Store struct{ rows [][]byte }

// Len returns the number of rows.
func (s *Store) Len() int { return len(s.rows) }

// Append adds a copy of a row.
func (s *Store) Append(row Row) {
	size := 0
	for _, cell := range row.Cells {
		size += len(cell.Text) + 4
	}
	packed := make([]byte, 0, size+12)
	put := func(numbers ...int) {
		for _, n := range numbers {
			packed = binary.AppendUvarint(packed, uint64(n))
		}
	}
	put(row.Line(), row.Cells[0].Row, row.Fields, row.Number)
	for _, cell := range row.Cells {
		look := 2 * int(cell.Indent)
		if cell.Exact {
			look++
		}
		put(cell.Column, look, len(cell.Text))
		packed = append(packed, cell.Text...)
	}
	s.rows = append(s.rows, packed)
}

// At returns a row, whose texts must not be changed.
func (s *Store) At(i int) Row {
	packed := s.rows[i]
	next := func() int {
		n, size := binary.Uvarint(packed)
		packed = packed[size:]
		return int(n)
	}
	place := Place{Line: next(), Row: next()}
	row := Row{Fields: next(), Number: next()}
	for len(packed) > 0 {
		place.Column = next()
		look, size := next(), next()
		row.Cells = append(row.Cells, Cell{Place: place, Text: packed[:size:size], Exact: look%2 == 1, Indent: uint8(look / 2)})
		packed = packed[size:]
	}
	return row
}
