package sheet

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/decode"
	"github.com/minsum/minsum/format/internal/intern"
)

// A Workbook is an XLSX file. Only its shared strings and styles are unpacked
// into memory; a sheet is unpacked as it is read.
type Workbook struct {
	Tabs []Tab

	parts   map[string]*zip.File
	budget  *decode.Budget
	strings intern.List
	styles  []display
}

// A Tab is a worksheet that has not been opened.
type Tab struct {
	Name   string
	Hidden bool
	part   string
}

// OpenWorkbook reads the outline of a workbook. All that it and its sheets unpack
// is spent from the budget.
func OpenWorkbook(file []byte, budget *decode.Budget) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	w := &Workbook{parts: map[string]*zip.File{}, budget: budget}
	for _, part := range archive.File {
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	if w.parts["xl/workbook.xml"] == nil {
		return nil, errors.New("this ZIP archive is not an XLSX workbook; unpack it, or save the sheet as XLSX or CSV")
	}

	sheets, named := map[string]string{}, map[string]string{} // parts by their id, and by their type
	err = w.walk("xl/_rels/workbook.xml.rels", func(_ *decode.XML, e xml.StartElement) error {
		target := strings.ToLower(decode.Attribute(e, "Target"))
		if !path.IsAbs(target) {
			target = path.Join("/xl", target)
		}
		kind := path.Base(decode.Attribute(e, "Type"))
		if named[kind] = target[1:]; kind == "worksheet" {
			sheets[decode.Attribute(e, "Id")] = target[1:]
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	err = w.walk("xl/workbook.xml", func(_ *decode.XML, e xml.StartElement) error {
		if part := sheets[decode.Attribute(e, "id")]; e.Name.Local == "sheet" && part != "" {
			state := decode.Attribute(e, "state")
			w.Tabs = append(w.Tabs, Tab{decode.Attribute(e, "name"), state != "" && state != "visible", part})
		}
		return nil
	})
	if err == nil && named["sharedStrings"] != "" {
		err = w.readStrings(named["sharedStrings"])
	}
	if err == nil && named["styles"] != "" {
		err = w.readStyles(named["styles"])
	}
	return w, err
}

func (w *Workbook) readStrings(part string) error {
	return w.walk(part, func(d *decode.XML, e xml.StartElement) error {
		if e.Name.Local != "si" {
			return nil
		}
		text, _, err := content(d)
		w.strings.Append(unescape(text))
		return err
	})
}

func (w *Workbook) readStyles(part string) error {
	custom, section := map[string]display{}, ""
	return w.walk(part, func(_ *decode.XML, e xml.StartElement) error {
		switch id := decode.Attribute(e, "numFmtId"); e.Name.Local {
		case "numFmts", "cellStyleXfs", "cellXfs", "dxfs":
			section = e.Name.Local
		case "numFmt":
			if section == "numFmts" {
				custom[id] = displayOf(decode.Attribute(e, "formatCode"))
			}
		case "xf":
			shown, ok := custom[id]
			if number, _ := strconv.Atoi(id); !ok {
				shown = builtIn(number)
			}
			if section == "cellXfs" {
				w.styles = append(w.styles, shown)
			}
		}
		return nil
	})
}

func (w *Workbook) open(name string) (*decode.XML, error) {
	part := w.parts[name]
	if part == nil {
		return nil, fmt.Errorf("the workbook is damaged: it lacks its part %.80q", name)
	}
	text, err := part.Open() // it holds nothing that needs closing
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	return decode.NewXML(w.budget.Meter(text)), nil
}

// walk visits the start of each element of a part.
func (w *Workbook) walk(name string, visit func(*decode.XML, xml.StartElement) error) error {
	d, err := w.open(name)
	for err == nil {
		var token xml.Token
		token, err = d.Token()
		if e, ok := token.(xml.StartElement); ok {
			err = visit(d, e)
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}
