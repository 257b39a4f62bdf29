package format

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/apijson"
	"github.com/minsum/minsum/format/internal/history"
	"github.com/minsum/minsum/format/internal/network"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/table"
	"github.com/minsum/minsum/format/internal/testrun"
)

// named returns the format that the name of a file gives away, past any ".gz", or "".
func named(name string) string {
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(name), ".gz"))
	for _, r := range readers {
		if slices.Contains(strings.Fields(r.extensions), extension) {
			return r.name
		}
	}
	return ""
}

// signed returns the format that the head of a file gives away, or "".
func signed(head []byte) string {
	for _, r := range readers {
		if r.signature != nil && r.signature().Match(head) {
			return r.name
		}
	}
	return ""
}

// detect reads a file whose format was not given.
func detect(src *source.File, options Options) error {
	if src.Workbook != nil {
		return readAs(src, "table")
	}
	head, err := src.Head()
	if err != nil {
		return err
	}
	if len(head) == 0 {
		return src.Errorf(0, "the file is empty")
	}
	format := named(src.Name)
	if format == "" {
		if first, _, _ := bytes.Cut(head, []byte("\n")); len(bytes.Trim(first, "0123456789 \t")) == 0 {
			return detectNumbers(src, len(bytes.Fields(first)))
		}
		format = signed(head)
	}
	switch {
	case format == "json" && network.IsGeoJSON(head):
		format = "geojson"
	case format == "json" && slices.Contains([]string{"meta", "files", "totals"}, apijson.FirstKey(head)):
		format = "coveragepy"
	case (format == "" || format == "table") && options.tableFlag() == "" && history.IsTable(head):
		format = historyFormat
	case format == "" && (options.tableFlag() != "" || table.HasHeader(head)):
		format = "table"
	case (format == "" || format == "json") && testrun.Recognise(head) != "":
		return src.Errorf(0, "this is a %s report, which has no coverage; read it with --format history, or pass it as --durations beside a coverage report", testrun.Recognise(head))
	case format == "":
		return src.Errorf(0, "the format is not recognised; name it with --format, one of %s", strings.Join(Names(), ", "))
	}
	return readAs(src, format)
}

// headed lists the formats of bare numbers by how many their first line holds.
var headed = map[int][]string{1: {"matrix"}, 2: {"orlib", "rail"}}

// detectNumbers tells the formats of bare numbers apart by which of them parses.
// Any such file parses as sets, so that is the last resort, and is not taken
// when the file looks like a damaged one of another format.
func detectNumbers(src *source.File, firstLine int) error {
	candidates := headed[firstLine]
	if len(candidates) == 0 {
		return readAs(src, "sets")
	}
	text, err := src.ReadAll()
	if err != nil {
		return err
	}
	var (
		found       *source.Outcome
		likeliest   *source.Error
		mostRecords = -1
	)
	src.Text = bufio.NewReader(bytes.NewReader(text))
	for _, format := range candidates {
		attempt := &source.File{Name: src.Name, Outcome: &source.Outcome{}, Text: bufio.NewReader(bytes.NewReader(text))}
		if fault, failed := errors.AsType[*source.Error](readAs(attempt, format)); failed {
			if attempt.Records > mostRecords {
				fault.Message += fmt.Sprintf(" (read as %s; if each line is a set, use --format sets)", format)
				likeliest, mostRecords = fault, attempt.Records
			}
		} else if found != nil {
			return src.Errorf(0, "the file reads both as %s and as %s; choose with --format", found.Format, format)
		} else {
			found = attempt.Outcome
		}
	}
	if found != nil {
		src.Outcome = found
		return nil
	}
	if mostRecords > 0 || firstLine == 2 && secondLineRepeats(text) {
		return likeliest
	}
	return readAs(src, "sets")
}

// secondLineRepeats reports whether a number stands twice in the second line,
// which is usual in a list of costs and rare in a set.
func secondLineRepeats(text []byte) bool {
	_, rest, _ := bytes.Cut(bytes.TrimSpace(text), []byte("\n"))
	second, _, _ := bytes.Cut(rest, []byte("\n"))
	words := strings.Fields(string(second))
	slices.Sort(words)
	return len(words) != len(slices.Compact(words))
}

// formatInFolder returns the format of one of many files, or "". Their names say
// least, and a short look at each must do.
func formatInFolder(name string, head []byte) string {
	const look = 4 << 10
	return cmp.Or(signed(head[:min(len(head), look)]), named(name))
}
