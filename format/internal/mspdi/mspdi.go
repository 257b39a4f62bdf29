// Package mspdi reads the XML of Microsoft Project, which ProjectLibre and others write too.
// It turns the tasks into rows, and leaves their meaning to package table.
package mspdi

import (
	"encoding/xml"
	"errors"
	"io"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/decode"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/table"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A record is a task, a link, a resource or an assignment, with the fields that are read.
type record struct {
	line   int
	fields map[string]string
	links  []*record
}

// A project is the records of a file.
type project struct {
	*source.File
	settings                      record
	tasks, resources, assignments []*record
}

// wanted has the names of the fields that are read. A task has about a hundred.
var wanted = func() map[string]bool {
	wanted := map[string]bool{}
	for name := range strings.FieldsSeq("MinutesPerDay UID Name IsNull Active Duration RemainingDuration DurationFormat PercentComplete " +
		"OutlineLevel OutlineNumber Priority Deadline ConstraintType ConstraintDate PredecessorUID Type LinkLag LagFormat CrossProject TaskUID ResourceUID") {
		wanted[name] = true
	}
	return wanted
}()

// Read reads a plan.
func Read(src *source.File) (*minsumv1.Problem, error) {
	p := &project{File: src}
	if err := p.parse(); err != nil {
		if fault, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, src.Errorf(fault.Line, "the XML is damaged or cut short: %.100s", fault.Msg)
		}
		return nil, err
	}
	if len(p.tasks) == 0 {
		return nil, src.Errorf(0, "the file has no tasks; in Microsoft Project, use Save As with the XML format")
	}
	if src.Options.Sheet != "" {
		return nil, src.Errorf(0, "--sheet is for an XLSX workbook, and this is XML")
	}
	minutes, _ := strconv.ParseFloat(p.settings.fields["MinutesPerDay"], 64)
	if amounts := &src.Options.Amounts; amounts.HoursPerDay == 0 && minutes >= 6 && minutes <= 24*60 {
		amounts.HoursPerDay = minutes / 60
	}
	if src.Options.Calendar.Start != 0 {
		src.Warnf(0, "the file's own calendars are not read; --workdays and --holidays say which days are worked")
	}
	rows, err := p.rows()
	if err != nil {
		return nil, err
	}
	return table.ReadRows(src, rows)
}

// parse gathers the records. A field belongs to one only if it stands directly within it.
func (p *project) parse() error {
	type element struct {
		name string
		own  *record // nil if it is none
	}
	var (
		open []element
		text []byte
	)
	for d := decode.NewXML(p.Text); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		switch e := token.(type) {
		case xml.StartElement:
			next := element{name: e.Name.Local}
			keep := func(list *[]*record) {
				next.own = &record{line: d.Line(), fields: map[string]string{}}
				*list = append(*list, next.own)
			}
			switch depth := len(open); {
			case depth == 0:
				p.settings.fields, next.own = map[string]string{}, &p.settings
			case depth == 2 && next.name == "Task":
				keep(&p.tasks)
			case depth == 2 && next.name == "Resource":
				keep(&p.resources)
			case depth == 2 && next.name == "Assignment":
				keep(&p.assignments)
			case depth == 3 && next.name == "PredecessorLink" && open[2].own != nil:
				keep(&open[2].own.links)
			}
			open, text = append(open, next), text[:0]
		case xml.CharData:
			if len(open) > 0 && wanted[open[len(open)-1].name] {
				text = append(text, e...)
			}
		case xml.EndElement:
			if open = open[:len(open)-1]; len(open) > 0 && open[len(open)-1].own != nil && wanted[e.Name.Local] {
				open[len(open)-1].own.fields[e.Name.Local] = strings.TrimSpace(string(text))
			}
		}
	}
}
