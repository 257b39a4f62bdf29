package sheet

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/minsum/minsum/format/internal/decode"
)

// Open starts to read a worksheet.
func (w *Workbook) Open(tab Tab) *Sheet {
	d, err := w.open(tab.part)
	rows := &worksheet{Workbook: w, xml: d}
	if err == nil {
		rows.merges.waiting, err = w.mergedRanges(tab.part)
	}
	return &Sheet{Name: tab.Name, read: rows.read, err: err}
}

type worksheet struct {
	*Workbook
	xml         *decode.XML
	merges      merges
	row, column int // of the next cell, unless it names its own
}

func (w *worksheet) read() (Row, error) {
	var row Row
	for {
		token, err := w.xml.Token()
		if err != nil {
			return Row{}, err
		}
		switch e := token.(type) {
		case xml.EndElement:
			if e.Name.Local == "row" && len(row.Cells) > 0 {
				row.Number = w.row
				return w.merges.fill(row, w.budget)
			}
		case xml.StartElement:
			switch e.Name.Local {
			case "row":
				number, _ := strconv.ParseUint(decode.Attribute(e, "r"), 10, 30)
				w.row, w.column = max(w.row+1, int(number)), 0
			case "c":
				cell, err := w.cell(e)
				if err != nil {
					return Row{}, err
				}
				if len(cell.Text) > 0 {
					row.Cells = append(row.Cells, cell)
				}
			}
		}
	}
}

func (w *worksheet) cell(e xml.StartElement) (Cell, error) {
	if letters := strings.TrimRight(decode.Attribute(e, "r"), "0123456789"); letters != "" {
		column := columnOf(letters)
		if column < w.column {
			return Cell{}, &Fault{w.row, fmt.Sprintf("the workbook is damaged: the cell %.20q is out of place", decode.Attribute(e, "r"))}
		}
		w.column = column
	}
	cell := Cell{Place: Place{w.row, w.row, w.column}}
	w.column++
	var shown style
	if i, _ := strconv.Atoi(decode.Attribute(e, "s")); i >= 0 && i < len(w.styles) {
		shown = w.styles[i]
	}
	text, formula, err := content(w.xml)
	switch kind := decode.Attribute(e, "t"); {
	case err != nil:
		return cell, err
	case len(text) == 0:
		if formula && (kind != "str" || w.stale) {
			text = []byte(Uncalculated)
		}
	case formula && w.stale && string(text) == "0" && kind != "s": // what a writer that cannot calculate puts there
		text = []byte(Uncalculated)
	case kind == "s":
		i, err := strconv.Atoi(string(bytes.TrimSpace(text)))
		if err != nil || i < 0 || i >= w.strings.Len() {
			return cell, &Fault{w.row, "the workbook is damaged: the text of cell " + cell.String() + " is missing"}
		}
		// Sharing is compression too: many cells may stand for one long text.
		text = w.strings.At(i)
		if err := w.budget.Spend(len(text)); err != nil {
			return cell, err
		}
	case kind == "n" || kind == "":
		text, cell.Exact = shown.spell(text, w.epoch), true
	default:
		text = unescape(text)
	}
	cell.Text, cell.Indent = Tidy(text), max(indent(text), shown.indent)
	return cell, nil
}

// columnOf returns the column that some letters name, from 0, or -1 if they name none.
func columnOf(letters string) int {
	column := 0
	for _, letter := range letters {
		if letter < 'A' || letter > 'Z' || len(letters) > 3 {
			return -1
		}
		column = 26*column + int(letter-'A') + 1
	}
	return column - 1
}

// Uncalculated is the text of a cell whose formula was saved without its value.
const Uncalculated = "#UNCALCULATED"

// content reads to the end of a cell or a shared string, and returns its value or
// its runs of text, without phonetic guides, and whether it has a formula.
func content(d *decode.XML) (text []byte, formula bool, err error) {
	inside, guide := false, false
	for depth := d.Depth(); d.Depth() >= depth && err == nil; {
		var token xml.Token
		token, err = d.Token()
		switch e := token.(type) {
		case xml.StartElement:
			guide, formula = guide || e.Name.Local == "rPh", formula || e.Name.Local == "f"
			inside = e.Name.Local == "v" || e.Name.Local == "t" && !guide
		case xml.EndElement:
			inside, guide = false, guide && e.Name.Local != "rPh"
		case xml.CharData:
			if inside {
				text = append(text, e...)
			}
		}
	}
	return text, formula, err
}

// unescape undoes the spelling _x000D_ of characters that XML cannot hold.
func unescape(text []byte) []byte {
	const length = len("_x000D_")
	var plain []byte
	for {
		at := bytes.Index(text, []byte("_x"))
		if at < 0 || at+length > len(text) {
			return append(plain, text...)
		}
		code, err := strconv.ParseUint(string(text[at+2:at+length-1]), 16, 16)
		if err != nil || text[at+length-1] != '_' {
			plain, text = append(plain, text[:at+2]...), text[at+2:]
		} else {
			plain, text = utf8.AppendRune(append(plain, text[:at]...), rune(code)), text[at+length:]
		}
	}
}
