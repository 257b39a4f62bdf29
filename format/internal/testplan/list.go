package testplan

import (
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/lazy"
)

var (
	pytestSummary = lazy.Regexp(`^=* ?(no tests (ran|collected)|\d+(/\d+)? tests? collected|\d+ (warning|error|deselected)).* in \d[\d.]* ?s`)
	pytestName    = lazy.Regexp(`^\S+\.py::[^\s\[]+(\[.*\])?$`)
	goName        = lazy.Regexp(`^(Test|Example|Fuzz|Benchmark)[\pL\pN_]*$`)
	pytestNotList = lazy.Regexp(`^<(Module|Function) `)
	goSummary     = lazy.Regexp(`^(ok  |\?   |FAIL)\t(\S+)\s`)
)

// readList returns the tests that Options.Only lists, each once. It takes the output of
// pytest --collect-only -q and of go test -list as it is, and refuses it if it tells
// of an error, since tests are then missing.
func readList(main *source.File) (names []string, err error) {
	src, err := main.OpenSide(*main.Options.Only)
	if err != nil {
		return nil, err
	} else if src.Workbook != nil {
		return nil, src.Errorf(0, "--only takes a text with a test on each line, and this is a workbook or an archive")
	}
	var (
		s         = src.Scan()
		packaged  int  // how many names have their Go package
		beforeGap = -1 // how many stand before the first blank line
	)
	for s.NextLine() {
		switch line := string(s.Rest); {
		case line == "":
			if beforeGap < 0 && len(names) > 0 {
				beforeGap = len(names)
			}
		case strings.Contains(line, "\t") && goSummary().MatchString(line):
			parts := goSummary().FindStringSubmatch(line)
			if parts[1] == "FAIL" {
				s.Failf("go test could not list the tests of %.200s, so the list is incomplete", parts[2])
			}
			// TestMain may print anything.
			names = names[:packaged+len(slices.DeleteFunc(names[packaged:], func(name string) bool { return !goName().MatchString(name) }))]
			for ; packaged < len(names); packaged++ {
				names[packaged] = parts[2] + "/" + names[packaged]
			}
		case strings.Contains(line, " in ") && pytestSummary().MatchString(line):
			if strings.Contains(line, " error") {
				s.Failf("pytest could not collect all the tests, so the list is incomplete")
			}
			if n := slices.IndexFunc(names, pytestNotList().MatchString); n >= 0 && s.OK() {
				s.Failf("pytest has not listed a test on each line, as %s shows; give it exactly one -q", wording.Quote(names[n]))
			}
			// Its warnings follow the gap. Those that name a test name one that is listed.
			gap := len(names)
			if beforeGap >= 0 {
				gap = min(gap, beforeGap)
			}
			notes := slices.DeleteFunc(names[gap:], func(name string) bool { return !pytestName().MatchString(name) })
			if names, beforeGap = names[:gap+len(notes)], -1; strings.Contains(line, "no tests") {
				names = names[:0]
			}
			packaged = min(packaged, len(names))
		default:
			names = append(names, line)
		}
	}
	listed := make(map[string]bool, len(names))
	names = slices.DeleteFunc(names, func(name string) bool {
		again := listed[name]
		listed[name] = true
		return again
	})
	if src.WarnOfGuess(); len(names) == 0 {
		src.Warnf(0, "no test is listed")
	}
	return names, s.Err
}
