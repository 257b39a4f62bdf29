package format

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/minsum/minsum/format/internal/calendar"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/table"
	"github.com/minsum/minsum/format/internal/wording"
)

// PlanOptions say how to read a table of tasks.
type PlanOptions struct {
	// Team takes the workers from the column of assignees.
	Team bool
	// IncludeDone plans finished rows too.
	IncludeDone bool
	// DoneStatuses are more statuses that mean done.
	DoneStatuses []string
	// Flat makes every row work of its own, even one with rows below it.
	Flat bool
	// IgnoreLags reads links without their lags.
	IgnoreLags bool
	// Links says, for a type of Jira's links, which ones an issue waits for: "inward", "outward" or "none".
	Links map[string]string
	// Scales give numbers to words, each as in "priority:Low=1,High=5". The role may be left out.
	Scales []string
	// BlankSize is that of a task that has none. Zero means the median of the others.
	BlankSize float64
	// PointsPerDay turns points or sizes into days.
	PointsPerDay float64

	// Start is the first day of work, or "today". It turns on the calendar.
	Start string
	// Workdays are the days of the week that are worked, such as "sun-thu". The default is "mon-fri".
	Workdays string
	// Holidays lists days off: dates or ranges one a line, or the events of an iCalendar file.
	Holidays *File
	// DateOrder says how to read 03/04/27: "dmy", "mdy" or "ymd".
	DateOrder string
}

// calendarFlag returns the flag of an option that is set and is about dates, or "".
func (p PlanOptions) calendarFlag() string {
	return firstSet(map[string]bool{
		"--start": p.Start != "", "--workdays": p.Workdays != "", "--holidays": p.Holidays != nil, "--date-order": p.DateOrder != "",
	})
}

// flag returns that of an option that is set, or "".
func (p PlanOptions) flag() string {
	return cmp.Or(p.calendarFlag(), firstSet(map[string]bool{
		"--team": p.Team, "--include-done": p.IncludeDone, "--done-status": len(p.DoneStatuses) > 0, "--flat": p.Flat, "--ignore-lags": p.IgnoreLags,
		"--link": len(p.Links) > 0, "--scale": len(p.Scales) > 0, "--blank-size": p.BlankSize != 0, "--points-per-day": p.PointsPerDay != 0,
	}))
}

// mostWords bounds the lists of the options, since cells are compared with each entry.
const mostWords = 200

// isAmount reports whether a number is 0 or leaves room to multiply within the solver's range.
func isAmount(value float64) bool { return value == 0 || value >= 1e-9 && value <= 1e12 }

// apply checks the options, and gives them to a file that is yet to be read.
func (p PlanOptions) apply(src *source.File) (err error) {
	o := source.PlanOptions{
		Team: p.Team, IncludeDone: p.IncludeDone, Flat: p.Flat, IgnoreLags: p.IgnoreLags, PointsPerDay: p.PointsPerDay, BlankSize: p.BlankSize,
		DateOrder: calendar.Orders[p.DateOrder], DoneStatuses: p.DoneStatuses, Links: p.Links, PlanFlag: p.flag(), CalendarFlag: p.calendarFlag(),
	}
	if o.Scales, err = parseScales(p.Scales); err != nil {
		return err
	}
	switch {
	case !isAmount(p.PointsPerDay):
		return fmt.Errorf("--points-per-day: %v should be above 0, from 1e-9 to 1e12", p.PointsPerDay)
	case !isAmount(p.BlankSize):
		return fmt.Errorf("--blank-size: %v should be above 0, from 1e-9 to 1e12", p.BlankSize)
	case p.DateOrder != "" && o.DateOrder == 0:
		return fmt.Errorf("--date-order: %s should be dmy, mdy or ymd", wording.Quote(p.DateOrder))
	case max(len(o.Scales), len(p.DoneStatuses), len(p.Links), len(src.Options.IgnoreColumns)) > mostWords:
		return fmt.Errorf("--scale, --done-status, --link and --ignore-column each take at most %d entries", mostWords)
	}
	for _, name := range slices.Sorted(maps.Keys(p.Links)) {
		if !slices.Contains([]string{"inward", "outward", "none"}, p.Links[name]) {
			return fmt.Errorf("--link: %s should be TYPE=inward, TYPE=outward or TYPE=none", wording.Quote(name+"="+p.Links[name]))
		}
	}
	o.Calendar, err = p.calendar(src, o.DateOrder)
	src.Options.PlanOptions = o
	return err
}

func (p PlanOptions) calendar(src *source.File, order calendar.Order) (_ *calendar.Calendar, err error) {
	start, week := calendar.Parse(p.Start).In(order), calendar.MondayToFriday
	if strings.EqualFold(p.Start, "today") {
		start = calendar.DateOf(time.Now())
	} else if p.Start != "" && start == 0 {
		return nil, fmt.Errorf("--start: %s should be today, or a date that can be read in only one way, such as 2027-03-01", wording.Quote(p.Start))
	}
	if p.Workdays != "" {
		if week, err = calendar.ParseWeek(p.Workdays); err != nil {
			return nil, fmt.Errorf("--workdays: %w", err)
		}
	}
	if p.Holidays == nil {
		return calendar.New(start, week, nil), nil
	}
	side, err := src.OpenSide(source.Stream(*p.Holidays))
	if err != nil {
		return nil, err
	} else if side.Workbook != nil {
		return nil, side.Errorf(0, "--holidays takes a text file; save the dates as CSV")
	}
	text, err := side.ReadAll()
	if err != nil {
		return nil, err
	}
	holidays, err := calendar.Holidays(strings.Split(string(text), "\n"), order)
	if err != nil {
		return nil, source.Place(side.Name, err)
	}
	return calendar.New(start, week, holidays), nil
}

func parseScales(scales []string) (entries []source.ScaleEntry, _ error) {
	for _, scale := range scales {
		role, list, _ := strings.Cut(scale, ":")
		if table.CheckRoles(map[string]string{role: ""}) != nil { // the colon, if any, is part of a word
			role, list = "", scale
		}
		for entry := range strings.SplitSeq(list, ",") {
			at := strings.LastIndexByte(entry, '=')
			value, err := strconv.ParseFloat(strings.TrimSpace(entry[at+1:]), 64)
			word := strings.TrimSpace(entry[:max(0, at)])
			if word == "" || err != nil || !isAmount(value) {
				return nil, fmt.Errorf(`--scale: %s should be a word and a number from 0 to 1e12, as in --scale "priority:Low=1,High=5"`, wording.Quote(entry))
			}
			entries = append(entries, source.ScaleEntry{Role: role, Word: word, Value: value})
		}
	}
	return entries, nil
}
