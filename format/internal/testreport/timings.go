package testreport

import (
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/table"
	"github.com/minsum/minsum/format/internal/testname"
	"github.com/minsum/minsum/format/internal/testrun"
)

// timings are the cases of some timing reports.
type timings struct {
	cases []testname.Case
	times []float64 // NaN where a case has none; never 0
	units []string  // of each report
	zeros []bool    // whether the report said 0

	reports testrun.Reader
}

// add takes in a case's time, whose last digit is worth step.
func (t *timings) add(c testname.Case, time, step float64) {
	if t.zeros = append(t.zeros, time == 0); time == 0 {
		time = step / 2
	}
	t.cases, t.times = append(t.cases, c), append(t.times, time)
}

func (t *timings) read(file source.Stream, main *source.File) error {
	src, err := main.OpenSide(file)
	if err != nil {
		return err
	}
	var head []byte
	if src.Workbook == nil {
		if head, err = src.Head(); err != nil {
			return err
		} else if len(head) == 0 {
			return src.Errorf(0, "the file is empty")
		}
	}
	if head != nil && testrun.MayRead(head) {
		err = t.readReport(src, head)
	} else {
		err = t.readTable(src)
	}
	if err != nil {
		return source.Place(src.Name, err)
	}
	src.WarnOfGuess()
	return nil
}

func (t *timings) readReport(src *source.File, head []byte) error {
	report, err := t.reports.Read(src, head)
	if err != nil {
		return err
	}
	src.Outcome.HasReport = true
	for _, result := range report.Results {
		t.add(t.reports.Cases[result.Case], result.Time, report.Step)
	}
	t.units = append(t.units, "s")
	return nil
}

// readTable reads a table of names and durations.
func (t *timings) readTable(src *source.File) error {
	names, column, err := table.Durations(src)
	if err != nil && column == nil { // it has no such header
		fault := source.Place(src.Name, err)
		fault.Message += "; besides tables, these are read: " + testrun.Formats
		return fault
	} else if err != nil {
		return err
	}
	t.units = append(t.units, column.ToSeconds())
	for i, name := range names {
		t.add(testname.Case{Name: name}, column.Values[i], column.Step)
	}
	return nil
}
