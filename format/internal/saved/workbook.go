package saved

import (
	"archive/zip"
	"bufio"
	"bytes"
	"cmp"
	"compress/flate"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/internal/lazy"
)

// What Excel takes, by its "specifications and limits".
const (
	mostRows       = 1 << 20
	mostColumns    = 1 << 14
	mostCharacters = 32_767
)

// The styles of cells, as the part "styles" lists them.
const (
	plainStyle = iota
	headerStyle
	dateStyle
	percentStyle
)

const (
	standard = "http://schemas.openxmlformats.org/"
	mainNS   = ` xmlns="` + standard + `spreadsheetml/2006/main"`
	relation = standard + "officeDocument/2006/relationships"
	partType = "application/vnd.openxmlformats-officedocument.spreadsheetml."
	relsTag  = `<Relationships xmlns="` + standard + `package/2006/relationships">`
)

// fixedParts are those of ECMA-376 that every workbook needs, and that are the same in each.
var fixedParts = [][2]string{
	{"[Content_Types].xml", `<Types xmlns="` + standard + `package/2006/content-types">` +
		`<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>` +
		`<Override PartName="/xl/workbook.xml" ContentType="` + partType + `sheet.main+xml"/>` +
		`<Override PartName="/xl/worksheets/sheet1.xml" ContentType="` + partType + `worksheet+xml"/>` +
		`<Override PartName="/xl/styles.xml" ContentType="` + partType + `styles+xml"/></Types>`},
	{"_rels/.rels", relsTag + `<Relationship Id="rId1" Type="` + relation + `/officeDocument" Target="xl/workbook.xml"/></Relationships>`},
	{"xl/_rels/workbook.xml.rels", relsTag + `<Relationship Id="rId1" Type="` + relation + `/worksheet" Target="worksheets/sheet1.xml"/>` +
		`<Relationship Id="rId2" Type="` + relation + `/styles" Target="styles.xml"/></Relationships>`},
	{"xl/styles.xml", `<styleSheet` + mainNS + `><numFmts count="1"><numFmt numFmtId="164" formatCode="yyyy\-mm\-dd"/></numFmts>` +
		`<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>` +
		`<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>` +
		`<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>` +
		`<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs><cellXfs count="4">` +
		`<xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/><xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/>` +
		`<xf numFmtId="164" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>` +
		`<xf numFmtId="9" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/></cellXfs>` +
		`<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>`},
}

// WriteWorkbook writes the table as XLSX. No cell of it is a formula.
func (t *Table) WriteWorkbook(w io.Writer, slots []Slot) error {
	var name bytes.Buffer
	_ = xml.EscapeText(&name, []byte(cmp.Or(t.Sheet, "Plan"))) // a buffer does not fail
	book := `<workbook` + mainNS + ` xmlns:r="` + relation + `"><sheets><sheet name="` + name.String() + `" sheetId="1" r:id="rId1"/></sheets></workbook>`
	archive := zip.NewWriter(w)
	archive.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, flate.BestSpeed) })
	var last io.Writer
	for _, part := range slices.Concat(fixedParts, [][2]string{{"xl/workbook.xml", book}, {"xl/worksheets/sheet1.xml", ""}}) {
		var err error
		if last, err = archive.Create(part[0]); err == nil {
			_, err = io.WriteString(last, xml.Header+part[1])
		}
		if err != nil {
			return err
		}
	}
	if err := t.writeSheet(bufio.NewWriterSize(last, 64<<10), slots); err != nil {
		return err
	}
	return archive.Close()
}

func (t *Table) writeSheet(w *bufio.Writer, slots []Slot) error {
	// A writer keeps its first error for Flush.
	write := func(text string) { _, _ = w.WriteString(text) }
	write(`<worksheet` + mainNS + `><sheetViews><sheetView workbookViewId="0">` +
		`<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>`)
	for column, width := range t.widths(slots) {
		write(fmt.Sprintf(`<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, column+1, width))
	}
	write("</cols><sheetData>")
	row := 0
	for cells := range t.rows(slots, true) {
		row++
		write(`<row r="` + strconv.Itoa(row) + `">`)
		for _, cell := range cells {
			place := sheet.Place{Row: row, Column: cell.Column}.String()
			if row > mostRows || cell.Column >= mostColumns || len(cell.Text) > mostCharacters && len(utf16.Encode(bytes.Runes(cell.Text))) > mostCharacters {
				return fmt.Errorf("cell %s is too long or too far out for a workbook; save the plan as CSV", place)
			}
			value, style, ok := stored(cell)
			if row == 1 {
				style, ok = headerStyle, false
			}
			if write(`<c r="` + place + `" s="` + strconv.Itoa(style)); ok {
				write(`"><v>` + strconv.FormatFloat(value, 'f', -1, 64) + "</v></c>")
				continue
			}
			write(`" t="inlineStr"><is><t xml:space="preserve">` + strings.Repeat(" ", int(cell.Indent)))
			_ = xml.EscapeText(w, escape(cell.Text))
			write("</t></is></c>")
		}
		write("</row>")
	}
	write("</sheetData></worksheet>")
	return w.Flush()
}

// widths returns that of each column, in characters, to suit the first rows.
func (t *Table) widths(slots []Slot) (widths []int) {
	const rows, narrowest, widest, margin = 100, 8, 50, 2
	seen := 0
	for cells := range t.rows(slots, true) {
		for _, cell := range cells {
			for len(widths) <= cell.Column {
				widths = append(widths, narrowest)
			}
			widths[cell.Column] = max(widths[cell.Column], min(widest, int(cell.Indent)+utf8.RuneCount(cell.Text)+margin))
		}
		if seen++; seen == rows {
			break
		}
	}
	return widths
}

// stored returns the number that a workbook keeps for a cell, if it is not to be text.
func stored(cell sheet.Cell) (value float64, style int, ok bool) {
	if !cell.Exact {
		return 0, plainStyle, false
	}
	const daySeconds, unixSerial = 24 * 60 * 60, 25_569
	if day, err := time.Parse(time.DateOnly, string(cell.Text)); err == nil && day.Year() > 1900 {
		return float64(day.Unix()/daySeconds + unixSerial), dateStyle, true
	}
	digits, percent := bytes.CutSuffix(cell.Text, []byte("%"))
	value, err := strconv.ParseFloat(string(digits), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, plainStyle, false
	} else if percent {
		return value / 100, percentStyle, true
	}
	return value, plainStyle, true
}

var unwritable = lazy.Regexp(`[\x00-\x08\x0b\x0c\x0e-\x1f\x{fffe}\x{ffff}]|_x[0-9A-Fa-f]{4}`)

// escape spells as _x0007_ the characters that XML cannot hold, and guards a text that looks like that.
func escape(text []byte) []byte {
	if !bytes.ContainsFunc(text, func(r rune) bool { return r < ' ' || r == '_' || r >= 0xfffe }) {
		return text
	}
	return unwritable().ReplaceAllFunc(text, func(found []byte) []byte {
		r, size := utf8.DecodeRune(found)
		return fmt.Appendf(nil, "_x%04X_%s", r, found[size:])
	})
}
