// Package mspdi reads the XML of Microsoft Project, which ProjectLibre and others write too.
// It turns the tasks into rows, and leaves their meaning to package table.
package mspdi

import (
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/table"
	"github.com/minsum/minsum/format/internal/tags"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A record is the project, a list in it, a task, a link, a resource or an assignment.
type record struct {
	line   int
	fields map[string]string
	within []*record
	tag    string
}

// A project is the records of a file.
type project struct {
	*source.File
	*record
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
	text, err := src.ReadAll()
	if err != nil {
		return nil, err
	}
	t, p := tags.Scan(text), &project{src, &record{}}
	for t.Next() {
		p.record = readRecord(t)
	}
	if err := t.Err(src); err != nil {
		return nil, err
	}
	if len(p.list("Tasks")) == 0 {
		return nil, src.Errorf(0, "the file has no tasks; in Microsoft Project, use Save As with the XML format")
	}
	if src.Options.Sheet != "" {
		return nil, src.Errorf(0, "--sheet is for an XLSX workbook, and this is XML")
	}
	minutes, _ := strconv.ParseFloat(p.fields["MinutesPerDay"], 64)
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

// readRecord reads the element that has just opened. A field belongs to it only if it stands directly within it.
func readRecord(t *tags.Scanner) *record {
	r := &record{tag: string(t.Name), line: t.Line(), fields: map[string]string{}}
	for t.Next() && t.Opens {
		if name := string(t.Name); wanted[name] {
			r.fields[name] = strings.TrimSpace(string(t.Content()))
		} else if slices.Contains(nested[r.tag], name) {
			r.within = append(r.within, readRecord(t))
		} else {
			t.Skip()
		}
	}
	return r
}

// nested has the records that are read within each other.
var nested = map[string][]string{
	"Project": {"Tasks", "Resources", "Assignments"}, "Tasks": {"Task"}, "Resources": {"Resource"}, "Assignments": {"Assignment"}, "Task": {"PredecessorLink"},
}

// list returns the tasks, the resources or the assignments.
func (p *project) list(tag string) (records []*record) {
	for _, list := range p.within {
		if list.tag == tag {
			records = append(records, list.within...)
		}
	}
	return records
}
