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
	return &Sheet{Name: tab.Name, read: (&worksheet{Workbook: w, xml: d}).read, err: err}
}

type worksheet struct {
	*Workbook
	xml         *decode.XML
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
				return row, nil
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
		column := 0
		for _, letter := range letters {
			column = 26*column + int(letter-'A') + 1
		}
		if len(letters) > 3 || column <= w.column {
			return Cell{}, &Fault{w.row, fmt.Sprintf("the workbook is damaged: the cell %.20q is out of place", decode.Attribute(e, "r"))}
		}
		w.column = column - 1
	}
	cell := Cell{Place: Place{w.row, w.row, w.column}}
	w.column++
	text, formula, err := content(w.xml)
	switch kind := decode.Attribute(e, "t"); {
	case err != nil:
		return cell, err
	case len(text) == 0:
		if formula && kind != "str" {
			text = []byte(Uncalculated)
		}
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
		shown := asNumber
		if style, _ := strconv.Atoi(decode.Attribute(e, "s")); style >= 0 && style < len(w.styles) {
			shown = w.styles[style]
		}
		text, cell.Exact = shown.spell(text), true
	default:
		text = unescape(text)
	}
	cell.Text = Tidy(text)
	return cell, nil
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
