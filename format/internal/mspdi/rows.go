package mspdi

import (
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/lazy"
)

var header = []string{
	"Task UID", "Task Name", "Duration", "Remaining Duration", "% Complete", "Predecessors", "Outline Level", "Resource Names",
	"Not Before", "Deadline", "Priority", "Active",
}

// The codes are those of the schema mspdi_pj12.xsd.
var (
	ties           = map[string]string{"0": "FF", "1": "FS", "2": "SF", "3": "SS", "": "FS"}
	elapsedFormats = strings.Fields("4 6 8 10 12 36 38 40 42 44")
	percentFormats = strings.Fields("19 20 51 52")
	// Must start on, and start no earlier than; must finish on, and finish no later than.
	startConstraints, finishConstraints = []string{"2", "4"}, []string{"3", "7"}
	// Start no later than, and finish no earlier than.
	otherConstraints = []string{"5", "6"}
)

const usualPriority, tenthsPerHour = "500", 600

func isSet(flag string) bool { return flag == "1" || flag == "true" }

// rows returns a header and a row for each task.
func (p *project) rows() (*sheet.Sheet, error) {
	rows, people, told := []sheet.Row{rowOf(0, 1, header)}, p.people(), false
	ranked := slices.ContainsFunc(p.list("Tasks"), func(task *record) bool { return cmp.Or(task.fields["Priority"], usualPriority) != usualPriority })
	for _, task := range p.list("Tasks") {
		f := task.fields
		if isSet(f["IsNull"]) || f["UID"] == "0" && f["OutlineLevel"] == "0" { // a blank row, or the whole project
			continue
		}
		duration, err1 := p.duration(task, "Duration")
		remaining, err2 := p.duration(task, "RemainingDuration")
		links, err3 := p.predecessors(task)
		if err := cmp.Or(err1, err2, err3); err != nil {
			return nil, err
		}
		level, notBefore, deadline, priority, active := f["OutlineLevel"], "", f["Deadline"], "", "Yes"
		if level == "" && f["OutlineNumber"] != "" {
			level = strconv.Itoa(1 + strings.Count(f["OutlineNumber"], "."))
		}
		switch kind, date := f["ConstraintType"], f["ConstraintDate"]; {
		case slices.Contains(startConstraints, kind):
			notBefore = date
		case slices.Contains(finishConstraints, kind):
			deadline = min(date, cmp.Or(deadline, date))
		case slices.Contains(otherConstraints, kind) && p.Options.Calendar.Start != 0 && !told:
			told = true
			p.Warnf(task.line, "constraints to start no later or to finish no earlier, as that of %s, are left out", wording.Quote(f["Name"]))
		}
		if ranked {
			priority = cmp.Or(f["Priority"], usualPriority)
		}
		if !isSet(cmp.Or(f["Active"], "1")) {
			active = "No"
		}
		rows = append(rows, rowOf(task.line, len(rows)+1, []string{
			f["UID"], f["Name"], duration, remaining, cmp.Or(f["PercentComplete"], "0") + "%", links, level, strings.Join(people[f["UID"]], "; "),
			notBefore, deadline, priority, active,
		}))
	}
	return sheet.Of(func() (row sheet.Row, _ error) {
		if len(rows) == 0 {
			return row, io.EOF
		}
		row, rows = rows[0], rows[1:]
		return row, nil
	}), nil
}

func rowOf(line, number int, texts []string) sheet.Row {
	row := sheet.Row{Number: number}
	for column, text := range texts {
		if text := sheet.Tidy([]byte(text)); len(text) > 0 {
			row.Cells = append(row.Cells, sheet.Cell{Place: sheet.Place{Line: line, Column: column}, Text: text})
		}
	}
	return row
}

// people returns the names of those who are assigned to each task. Materials and costs are no people.
func (p *project) people() map[string][]string {
	names, people := map[string]string{}, map[string][]string{}
	for _, resource := range p.list("Resources") {
		if f := resource.fields; cmp.Or(f["Type"], "1") == "1" && f["UID"] != "0" {
			names[f["UID"]] = strings.Join(strings.FieldsFunc(f["Name"], func(r rune) bool { return strings.ContainsRune(",; ", r) }), " ")
		}
	}
	const mostPeople, longestName = 10, 255 // so that the rows stay about as small as the file
	for _, assignment := range p.list("Assignments") {
		task, name := assignment.fields["TaskUID"], names[assignment.fields["ResourceUID"]]
		if name != "" && len(people[task]) < mostPeople {
			people[task] = append(people[task], strings.ToValidUTF8(name[:min(len(name), longestName)], ""))
		}
	}
	return people
}

var period = lazy.Regexp(`^P(?:0+Y)?(?:0+M)?(?:([\d.]{1,20})D)?(?:T(?:([\d.]{1,20})H)?(?:([\d.]{1,20})M)?(?:([\d.]{1,20})S)?)?$`)

// duration words a field such as PT8H30M0S, which may be missing.
func (p *project) duration(task *record, field string) (string, error) {
	text := task.fields[field]
	if text == "" {
		return "", nil
	}
	seconds, ok := amount.Span(period(), text)
	if !ok {
		return "", p.Errorf(task.line, "the %s of %s, %s, is not a time such as PT8H0M0S", field, wording.Quote(task.fields["Name"]), wording.Quote(text))
	}
	return inWords(seconds/3600, task.fields["DurationFormat"]), nil
}

func inWords(hours float64, format string) string {
	if slices.Contains(elapsedFormats, format) {
		return strconv.FormatFloat(hours/24, 'f', -1, 64) + " edays"
	}
	return strconv.FormatFloat(hours, 'f', -1, 64) + " h"
}

// predecessors words the links of a task, as in "2; 4FS+8 h".
func (p *project) predecessors(task *record) (string, error) {
	var links []string
	for _, link := range task.within {
		f := link.fields
		lag, err := strconv.ParseInt(cmp.Or(f["LinkLag"], "0"), 10, 32)
		text, tie := f["PredecessorUID"], ties[f["Type"]]
		if err != nil || tie == "" {
			return "", p.Errorf(link.line, "a link of %s should have a Type from 0 to 3, and a whole number as its LinkLag", wording.Quote(task.fields["Name"]))
		}
		sign := "+"
		if lag < 0 {
			sign, lag = "-", -lag
		}
		switch {
		case isSet(f["CrossProject"]): // its UID is one of that project
			text = "another project"
		case text == "":
			continue
		case lag != 0 && slices.Contains(percentFormats, f["LagFormat"]):
			text += tie + sign + strconv.FormatInt(lag, 10) + "%"
		case lag != 0:
			text += tie + sign + inWords(float64(lag)/tenthsPerHour, f["LagFormat"])
		case tie != "FS":
			text += tie
		}
		links = append(links, text)
	}
	return strings.Join(links, "; "), nil
}
