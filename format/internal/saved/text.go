package saved

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/minsum/minsum/format/internal/sheet"
)

// guard stands before a text that a spreadsheet would take for a formula.
const guard = '\''

// needsGuard reports whether a text would be a formula, or would seem to be a guarded one.
func needsGuard(text []byte) bool {
	text = bytes.TrimLeft(text, string(guard))
	if len(text) == 0 || !strings.ContainsRune("=+-@", rune(text[0])) {
		return false
	}
	return text[0] == '=' || text[0] == '@' || len(bytes.Trim(text[1:], "0123456789.,")) > 0 // a signed number or a dash is harmless
}

// WriteText writes the table as delimited text. A delimiter of 0 is the table's own.
func (t *Table) WriteText(w io.Writer, slots []Slot, delimiter byte) error {
	text := bufio.NewWriterSize(w, 64<<10) // it keeps its first error for Flush
	// Excel reads a file as UTF-8 only if it starts with a byte-order mark.
	if !t.isASCII(slots) {
		_, _ = text.WriteString("\uFEFF")
	}
	if delimiter = cmp.Or(delimiter, t.Delimiter); delimiter == 0 && t.Decimal == ',' {
		delimiter = ';'
	} else if delimiter == 0 {
		delimiter = ','
	} else if !strings.ContainsRune(",;\t|", rune(delimiter)) {
		_, _ = text.WriteString("sep=" + string(delimiter) + "\n")
	}
	table := csv.NewWriter(text)
	table.Comma = rune(delimiter)
	var fields []string
	for cells := range t.rows(slots, false) {
		clear(fields)
		for _, cell := range cells {
			for len(fields) <= cell.Column {
				fields = append(fields, "")
			}
			fields[cell.Column] = t.field(cell, delimiter)
		}
		if err := table.Write(fields); err != nil {
			return err
		}
	}
	table.Flush()
	return table.Error()
}

func (t *Table) isASCII(slots []Slot) bool {
	for cells := range t.rows(slots, false) {
		if slices.ContainsFunc(cells, func(cell sheet.Cell) bool { return utf8.RuneCount(cell.Text) < len(cell.Text) }) {
			return false
		}
	}
	return true
}

func (t *Table) field(cell sheet.Cell, delimiter byte) string {
	text := string(cell.Text)
	if cell.Exact && t.Decimal == ',' {
		text = strings.Replace(text, ".", ",", 1)
	}
	// 1,234 could have thousands, and 1,2340 cannot.
	if at := strings.IndexByte(text, t.Decimal); cell.Exact && at >= 0 && len(text) == at+4 && (delimiter != ',' || t.Decimal == ',') && text[at+3]-'0' <= 9 {
		text += "0"
	}
	if needsGuard(cell.Text) {
		text = string(guard) + text
	}
	return strings.Repeat(" ", int(cell.Indent)) + text
}
