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
	"time"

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
	styles  []style
	epoch   time.Time
	stale   bool // its writer asks for the formulas to be calculated when it is opened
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
	w := &Workbook{parts: map[string]*zip.File{}, budget: budget, epoch: epoch1900}
	for _, part := range archive.File {
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
	}
	main := "xl/workbook.xml"
	if w.parts["_rels/.rels"] != nil {
		_, named, err := w.relations("")
		if err != nil {
			return nil, err
		} else if part := named["officeDocument"]; strings.HasSuffix(part, ".xml") && !strings.HasPrefix(part, "word/") && !strings.HasPrefix(part, "ppt/") {
			main = part
		}
	}
	if w.parts[main] == nil {
		return nil, errors.New("this ZIP archive is not an XLSX workbook; unpack it, or save the sheet as XLSX or CSV")
	}
	sheets, named, err := w.relations(main)
	if err != nil {
		return nil, err
	}
	err = w.walk(main, func(_ *decode.XML, e xml.StartElement) error {
		isSet := func(name string) bool { return decode.Attribute(e, name) == "1" || decode.Attribute(e, name) == "true" }
		if w.stale = w.stale || isSet("fullCalcOnLoad"); e.Name.Local == "workbookPr" && isSet("date1904") {
			w.epoch = epoch1904
		}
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

// relations returns the parts to which one refers: worksheets by their id, and all by their type.
func (w *Workbook) relations(part string) (sheets, named map[string]string, err error) {
	sheets, named = map[string]string{}, map[string]string{}
	folder, name := path.Split(part)
	return sheets, named, w.walk(folder+"_rels/"+name+".rels", func(_ *decode.XML, e xml.StartElement) error {
		target := strings.ToLower(decode.Attribute(e, "Target"))
		if !path.IsAbs(target) {
			target = path.Join("/", folder, target)
		}
		kind := path.Base(decode.Attribute(e, "Type"))
		if named[kind] = target[1:]; kind == "worksheet" {
			sheets[decode.Attribute(e, "Id")] = target[1:]
		}
		return nil
	})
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
	custom, section := map[string]style{}, ""
	return w.walk(part, func(_ *decode.XML, e xml.StartElement) error {
		switch id := decode.Attribute(e, "numFmtId"); e.Name.Local {
		case "numFmts", "cellStyleXfs", "cellXfs", "dxfs":
			section = e.Name.Local
		case "numFmt":
			if section == "numFmts" {
				custom[id] = styleOf(decode.Attribute(e, "formatCode"))
			}
		case "xf":
			shown, ok := custom[id]
			if number, _ := strconv.Atoi(id); !ok {
				shown.display = builtIn(number)
			}
			if section == "cellXfs" {
				w.styles = append(w.styles, shown)
			}
		case "alignment":
			const spacesPerStep = 3
			if steps, _ := strconv.ParseUint(decode.Attribute(e, "indent"), 10, 6); section == "cellXfs" && len(w.styles) > 0 {
				w.styles[len(w.styles)-1].indent = uint8(spacesPerStep * steps)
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
