package format_test

import (
	"archive/zip"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/minsum/minsum/format"
)

const (
	sharedStrings = `<sst><si><t>name</t></si><si><r><t>Ro</t></r><r><t>of</t></r><rPh><t>ruf</t></rPh></si><si><t>Walls_x000A_Café</t></si></sst>`
	styles        = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[h]:mm"/><numFmt numFmtId="165" formatCode="0.0&quot; hours&quot;"/></numFmts>` +
		`<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>` +
		`<cellXfs><xf numFmtId="0"/><xf numFmtId="164"/><xf numFmtId="9"/><xf numFmtId="14"/><xf numFmtId="165"/></cellXfs></styleSheet>`
)

func inline(texts ...string) (cells string) {
	for _, text := range texts {
		cells += `<c t="inlineStr"><is><t>` + text + `</t></is></c>`
	}
	return cells
}

var planRows = `<row r="1">` + inline("Plan") + `</row>` +
	`<row r="3"><c r="B3" t="s"><v>0</v></c>` + inline("Duration (h)", "weight", "after") + `</row>` +
	`<row r="4"><c r="B4" t="s"><v>1</v></c><c s="1"><v>0.0625</v></c><c><f>600*2</f><v>1200</v></c><c t="s"><v>2</v></c>` +
	`<c r="XFD4" t="str"><v>note</v></c></row>` +
	`<row><c r="A5"/>` + inline("Walls") + `<c s="4"><v>2</v></c><c s="2"><v>0.5</v></c><c t="str"><f>""</f><v></v></c></row>` +
	`<row><c/>` + inline("Café", "3", "1", "Walls") + `</row>`

// workbook returns an XLSX file whose sheets, named S1, S2 and so on, have these rows.
func workbook(tb testing.TB, strs, styles string, sheets ...string) string {
	tb.Helper()
	parts := map[string]string{"xl/sharedStrings.xml": strs, "xl/styles.xml": styles}
	tabs, links := "", `<Relationship Type="x/sharedStrings" Target="sharedStrings.xml"/><Relationship Type="x/styles" Target="/xl/styles.xml"/>`
	for i, rows := range sheets {
		tabs += fmt.Sprintf(`<sheet name="S%d" r:id="r%[1]d"/>`, i+1)
		links += fmt.Sprintf(`<Relationship Id="r%d" Type="x/worksheet" Target="worksheets/%[1]d.xml"/>`, i+1)
		parts[fmt.Sprintf("xl/worksheets/%d.xml", i+1)] = "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"
	}
	parts["xl/workbook.xml"] = `<workbook xmlns:r="r"><sheets>` + tabs + "</sheets></workbook>"
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + links + "</Relationships>"
	var packed strings.Builder
	archive := zip.NewWriter(&packed)
	for name, text := range parts {
		part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
		if err == nil {
			_, err = io.WriteString(part, text)
		}
		if err != nil {
			tb.Fatal(err)
		}
	}
	if err := archive.Close(); err != nil {
		tb.Fatal(err)
	}
	return packed.String()
}

func TestWorkbook(t *testing.T) {
	other := "<row>" + inline("task", "time") + "</row><row>" + inline("a") + "<c><v>1.234</v></c></row>"
	book := workbook(t, sharedStrings, styles, "", "<row>"+inline("Read me")+"</row>", planRows, other)
	input := read(t, book, format.Options{})
	checkProblem(t, input, planProblem)
	checkSaid(t, input.Warnings, `the sheet "S3" is read, and not "S4"; choose another with --sheet`)
	checkProblem(t, read(t, book, format.Options{Sheet: "s4", Decimal: "comma"}), `{"schedule":{"jobs":[{"name":"a","duration":1.234}]}}`)
	checkRefused(t, book, format.Options{Sheet: "S9"}, `there are "S1", "S2", "S3", "S4"`)
	checkRefused(t, book, format.Options{MaxUnpacked: 1000}, "--max-unpacked")
	checkRefused(t, book[:len(book)/2], format.Options{}, "damaged or cut short")
	checkRefused(t, "\xd0\xcf\x11\xe0", format.Options{}, "save it as XLSX")
}

func TestWorkbookFaults(t *testing.T) {
	for _, c := range [][3]string{
		{`s="4"><v>2`, `s="3"><v>45000`, `f:5: "2023-03-15" in cell C5 is not a number`},
		{`<v>1200</v>`, ``, "f:4: cell D4 has a formula but not its value"},
		{`<v>1</v>`, `<v>7</v>`, "f:4: the workbook is damaged"},
		{`<v>1</v>`, strings.Repeat("<a>", 2000), "nested more than"},
		{`XFD4`, `A4`, "f:4: the workbook is damaged"},
	} {
		checkRefused(t, workbook(t, sharedStrings, styles, strings.Replace(planRows, c[0], c[1], 1)), format.Options{}, c[2])
	}
	long := "<sst><si><t>" + strings.Repeat("x ", 10_000) + "</t></si></sst>"
	rows := "<row>" + inline("name", "covers") + "</row>" + strings.Repeat("<row>"+inline("a")+`<c t="s"><v>0</v></c></row>`, 100)
	checkRefused(t, workbook(t, long, styles, rows), format.Options{MaxUnpacked: 1 << 20}, "unpacks to more than 1 MiB")
}

// FuzzWorkbook varies the XML, which a change to the archive's bytes would seldom reach.
func FuzzWorkbook(f *testing.F) {
	f.Add(sharedStrings, styles, planRows)
	f.Fuzz(func(t *testing.T, strs, styles, rows string) {
		checkOutcome(t, workbook(t, strs, styles, rows), format.Options{})
	})
}
