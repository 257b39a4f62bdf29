package calendar

import (
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/internal/lazy"
)

// longestHoliday bounds the memory that one line can claim.
const longestHoliday = 366

var (
	cellBreak  = lazy.Regexp(`\s*[,;\t]\s*`)
	rangeBreak = lazy.Regexp(`\s*(\.\.|–)\s*|\s+(-|to)\s+`)
	rangeHead  = lazy.Regexp(`(?i)\b(start|begin|first|from|von|d[ée]but|desde|inicio).*[,;\t].*\b(end|finish|last|to\b|until|bis\b|fin|hasta)`)
)

// Holidays reads days off from the lines of a file. Each has a date or a range such as
// "2027-12-24..2027-12-31", perhaps with a name. A first line may be a header, which may
// name columns of starts and ends, and # starts a comment. The events of an iCalendar file are read too. Its error is a [*sheet.Fault].
func Holidays(lines []string, order Order) (days []Date, err error) {
	reader := Reader{Order: order}
	firsts, lasts := reader.Column(), reader.Column()
	read := listed
	if len(lines) > 0 && strings.TrimSpace(lines[0]) == "BEGIN:VCALENDAR" {
		read = events
	}
	ranges, err := read(lines)
	for i := 0; i < len(ranges) && err == nil; i++ {
		if err = firsts.Add(ranges[i].first); err == nil {
			err = lasts.Add(ranges[i].last)
		}
	}
	if err == nil {
		err = reader.Settle()
	}
	if err != nil {
		return nil, err
	}
	seen := map[Date]bool{}
	for i, first := range firsts.Dates {
		last := lasts.Dates[i]
		if last == 0 {
			last = first
		} else if ranges[i].open {
			last = max(first, last-1)
		}
		if last < first || last-first > longestHoliday {
			return nil, ranges[i].last.Faultf("should be within a year after %v", first)
		}
		for day := first; day <= last; day++ {
			if !seen[day] {
				days, seen[day] = append(days, day), true
			}
		}
	}
	return days, nil
}

// A period is some days off. It has no last cell if it is one day.
type period struct {
	first, last sheet.Cell
	open        bool // the last day is not part of it
}

func cellOn(line int, text string) sheet.Cell {
	return sheet.Cell{Place: sheet.Place{Line: line}, Text: []byte(text)}
}

func listed(lines []string) (periods []period, _ error) {
	ranged := len(lines) > 0 && rangeHead().MatchString(lines[0])
	for i, line := range lines {
		line, _, _ = strings.Cut(line, "#")
		if line = strings.Trim(strings.ReplaceAll(line, `"`, ""), " \t,;"); line == "" || i == 0 && !strings.ContainsAny(line, "0123456789") {
			continue
		}
		found := 0
		for _, text := range append([]string{line}, cellBreak().Split(line, -1)...) {
			ends := append(rangeBreak().Split(text, 2), "")
			if dateIn(ends[1]) == "" {
				ends[1] = ""
			}
			first := dateIn(ends[0])
			if first == "" || text == line && cellBreak().MatchString(line[len(first):]) {
				continue
			}
			for rest := text[len(first):]; ends[1] == "" && rest != ""; _, rest, _ = strings.Cut(rest, " ") {
				if dateIn(rest) != "" {
					return nil, cellOn(i+1, text).Faultf("has two dates; write a range as 2027-12-24..2027-12-31, or put commas between single days")
				}
			}
			periods = append(periods, period{first: cellOn(i+1, first), last: cellOn(i+1, dateIn(ends[1]))})
			if found++; text == line {
				break
			}
		}
		if found == 0 { // for the column to refuse
			periods = append(periods, period{first: cellOn(i+1, line)})
		} else if n := len(periods); found == 2 && ranged {
			periods = append(periods[:n-2], period{first: periods[n-2].first, last: periods[n-1].first})
		}
	}
	return periods, nil
}

// dateIn returns the date that a text starts with, or "".
func dateIn(text string) string {
	const mostWords = 6
	words := strings.SplitN(text, " ", mostWords+1)
	for n := 1; n <= min(len(words), mostWords); n++ {
		if start := strings.Join(words[:n], " "); Parse(start) != (Spelling{}) {
			return start
		}
	}
	return ""
}

func events(lines []string) (periods []period, _ error) {
	var event *period
	for i, line := range lines {
		name, value, _ := strings.Cut(strings.TrimSpace(line), ":")
		switch name, _, _ = strings.Cut(name, ";"); {
		case name == "BEGIN" && value == "VEVENT":
			event = &period{}
		case event == nil:
		case name == "DTSTART":
			event.first = cellOn(i+1, value)
		case name == "DTEND":
			event.last, event.open = cellOn(i+1, value), !strings.Contains(value, "T") || strings.Contains(value, "T000000")
		case slices.Contains([]string{"RRULE", "RDATE", "DURATION"}, name) && value != "P1D":
			return nil, cellOn(i+1, line).Faultf("is not read; give each event its own start and end, or list the dates one a line")
		case name == "END" && value == "VEVENT":
			if len(event.first.Text) > 0 {
				periods = append(periods, *event)
			}
			event = nil
		}
	}
	return periods, nil
}
