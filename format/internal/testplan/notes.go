package testplan

import (
	"fmt"

	"github.com/minsum/minsum/format/internal/wording"
)

// recentRuns is how far back a note counts failures: as many runs as a person can recall.
const recentRuns = 20

// notes returns the weightiest fact about each test, or "" if none sets it apart.
func (s *suite) notes() []string {
	notes := s.failureNotes()
	for test, set := range s.sets {
		nearest := untouched
		for _, e := range set {
			nearest = max(nearest, s.code[e].tier)
		}
		switch {
		case nearest == changed:
			notes[test] = "runs changed code"
		case notes[test] != "":
		case s.fresh[test]:
			notes[test] = "new"
		case nearest == inChangedFile:
			notes[test] = "belongs with a changed file"
		}
	}
	return notes
}

func (s *suite) failureNotes() []string {
	notes := make([]string, len(s.names))
	if s.past == nil {
		return notes
	}
	window := min(s.past.Runs, recentRuns)
	recently := func(verb string, times int) string {
		if window == 1 {
			return verb + " in the last run"
		}
		return fmt.Sprintf("%s in %d of the last %d runs", verb, times, window)
	}
	failed, flaky := make([]int, len(notes)), make([]int, len(notes))
	for _, f := range s.past.Failures {
		ago := s.past.Runs - f.Run
		long := "last failed " + wording.Counted(ago+1, "run") + " ago"
		for _, test := range f.Flaky {
			if ago < window && failed[test] == 0 {
				flaky[test]++
				notes[test] = recently("flaky", flaky[test])
			}
		}
		for _, test := range f.Failed {
			if notes[test] = long; ago < window {
				failed[test]++
				notes[test] = recently("failed", failed[test])
			}
		}
	}
	return notes
}
