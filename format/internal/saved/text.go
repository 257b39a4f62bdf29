package saved

import (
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
	var text bytes.Buffer
	if delimiter = cmp.Or(delimiter, t.Delimiter); delimiter == 0 && t.Decimal == ',' {
		delimiter = ';'
	} else if delimiter == 0 {
		delimiter = ','
	} else if !strings.ContainsRune(",;\t|", rune(delimiter)) {
		text.WriteString("sep=" + string(delimiter) + "\n")
	}
	table := csv.NewWriter(&text)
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
	// Excel reads a file as UTF-8 only if it starts with a byte-order mark.
	if slices.ContainsFunc(text.Bytes(), func(c byte) bool { return c >= utf8.RuneSelf }) {
		if _, err := io.WriteString(w, "\uFEFF"); err != nil {
			return err
		}
	}
	_, err := text.WriteTo(w)
	return err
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
