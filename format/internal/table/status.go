package table

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
)

// readStatus finds the rows that are done, and those that have been started. A category
// is believed before a status, which is free text, and that before a resolution, which
// may be left over from before an issue was reopened.
func (s *tasks) readStatus() {
	n := len(s.Lines)
	s.Done, s.started, s.finished = make([]bool, n), make([]bool, n), make([]bool, n)
	status := make([]tracker.Status, n)
	reasons := map[string]int{}
	mark := func(row int, to tracker.Status, reason string) {
		if status[row] == tracker.Unknown || to == tracker.Done && status[row] != tracker.Done {
			if status[row] = to; to == tracker.Done {
				reasons[reason]++
			}
		}
	}

	category, words := s.take(roleCategory, s.best(roleCategory, s.fitting(roleCategory))), s.pickStatus()
	known := map[string]tracker.Status{}
	for _, c := range []*column{category, words} {
		for row, text := range c.filled() {
			if _, seen := known[string(text)]; !seen {
				known[string(text)] = s.statusOf(string(text))
			}
			if to := known[string(text)]; status[row] == tracker.Unknown || s.isCalledDone(string(text)) {
				mark(row, to, wording.Quote(text))
			}
		}
	}
	if resolutions := s.fitting(roleResolution); len(resolutions) > 0 {
		for row, text := range s.take(roleResolution, resolutions[0]).filled() {
			if status[row] == tracker.Unknown && tracker.StatusOf(string(text)) != tracker.Open {
				mark(row, tracker.Done, resolutions[0].String())
			}
		}
	}
	s.readProgress()
	for row, share := range s.progress {
		if share >= 1 {
			mark(row, tracker.Done, "100%")
		} else if share > 0 && status[row] != tracker.Done {
			status[row] = tracker.Started
		}
	}
	for _, r := range []role{roleDone, roleActive} {
		for _, c := range s.fitting(r) {
			reason := c.String()
			if r == roleActive {
				reason = "not " + reason
			}
			for row, text := range s.take(r, c).filled() {
				if set, ok := tick(text); !ok {
					s.fail(s.cellOf(c, row).Faultf("should be yes, no or a date, as the rest of its column is; or use --ignore-column %v", c))
				} else if set == (r == roleDone) {
					mark(row, tracker.Done, reason)
				}
			}
		}
	}
	for row := range n {
		s.Done[row], s.started[row] = status[row] == tracker.Done && !s.Options.IncludeDone, status[row] == tracker.Started
		if s.finished[row] = status[row] == tracker.Done; s.finished[row] && s.progress != nil {
			s.progress[row] = 0
		}
	}
	if !s.Options.IncludeDone {
		s.tellStatus(words, status, reasons)
	}
}

// pickStatus returns the column of statuses: the first with a word that is known or, failing
// that, with any word at all, unless its header is as vague as "State".
func (s *tasks) pickStatus() *column {
	columns := s.candidates(roleStatus)
	for _, c := range columns {
		if slices.ContainsFunc(c.sample(), func(text []byte) bool { return s.statusOf(string(text)) != tracker.Unknown }) {
			return s.take(roleStatus, c)
		}
	}
	for _, c := range columns {
		if s.chosen[roleStatus] || c.isFilled() && !most(c.sample(), amount.IsNumber) && (c.name == "status" || s.tool != tracker.Typed) {
			return s.take(roleStatus, c)
		}
	}
	return nil
}

func (s *tasks) isCalledDone(text string) bool {
	return slices.ContainsFunc(s.Options.DoneStatuses, func(word string) bool { return strings.EqualFold(word, text) })
}

func (s *tasks) statusOf(text string) tracker.Status {
	if s.isCalledDone(text) {
		return tracker.Done
	} else if len(text) > longestHeading {
		return tracker.Unknown
	}
	return tracker.StatusOf(text)
}

// tellStatus says what is left out, and which statuses were not understood.
func (s *tasks) tellStatus(words *column, status []tracker.Status, reasons map[string]int) {
	const most = 8
	var counts []string
	total := 0
	for _, reason := range slices.Sorted(maps.Keys(reasons)) {
		if total += reasons[reason]; len(counts) < most {
			counts = append(counts, fmt.Sprintf("%s: %d", reason, reasons[reason]))
		}
	}
	if total > 0 {
		s.Notef(0, "left out as done, cancelled or archived: %d of %s (%s); links to them are met, and --include-done plans them too",
			total, wording.Counted(len(status), "row"), strings.Join(counts, ", "))
	}
	var unknown register
	first, called := 0, map[string]bool{}
	for row, text := range words.filled() {
		if len(s.Options.DoneStatuses) > 0 {
			called[strings.ToLower(string(text))] = true
		}
		if status[row] == tracker.Unknown && unknown.put(text, row) && unknown.Len() == 1 {
			first = row
		}
	}
	if unknown.Len() > 0 {
		s.Warnf(int(s.Lines[first]), "these statuses in %v are not known, and are taken as open: %s; name any that means done with --done-status",
			words, wording.Some(unknown.Names()))
	}
	for _, word := range s.Options.DoneStatuses {
		if !called[strings.ToLower(word)] {
			s.Warnf(0, "--done-status: no row has the status %s", wording.Quote(word))
		}
	}
}

// readProgress reads how much of each task is complete, from 0 to 1.
func (s *tasks) readProgress() {
	columns := slices.DeleteFunc(s.fitting(roleProgress), func(c *column) bool { // "Done" with 0 and 1 is ticks
		return !s.chosen[roleProgress] && c.means(roleDone) && !c.hint.Percent && !slices.ContainsFunc(c.sample(), func(text []byte) bool { _, ok := tick(text); return !ok })
	})
	c := s.take(roleProgress, s.best(roleProgress, columns))
	if c == nil {
		return
	}
	s.progress = make([]float64, len(s.Lines))
	largest, one, fractions := 0.0, -1, false // among the bare numbers
	for row, text := range c.filled() {
		value, ok := amount.Value(text)
		if !ok && s.statusOf(string(text)) == tracker.Done {
			value, ok, text = 1, true, []byte("%")
		}
		if bare := !bytes.Contains(text, []byte("%")); !ok || value > 100 || !bare && value > 1 {
			s.fail(s.cellOf(c, row).Faultf("is not a share from 0%% to 100%%; mend it, or use --ignore-column %v", c))
		} else if bare {
			if largest, fractions = max(largest, value), fractions || value > 0 && value < 1; value == 1 && one < 0 {
				one = row
			}
			value = -value // until its scale is known
		}
		s.progress[row] = value
	}
	whole := 1.0
	if largest > 1 || s.tool.Percent {
		whole = 100
	} else if one >= 0 && !fractions {
		s.Warnf(int(s.Lines[one]), "%v has only 0 and 1, so 1 is taken as 100%%; if it is 1%%, write it so", c)
	}
	for row, value := range s.progress {
		if value < 0 {
			s.progress[row] = -value / whole
		}
	}
}
