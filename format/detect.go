package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
)

var extensions = map[string]string{
	".json": "json", ".sets": "sets", ".hgr": "hgr",
	".sm": "psplib", ".stp": "stp", ".tsp": "tsplib", ".col": "dimacs", ".dft": "galileo",
}

// A signature is how the head of a file gives its format away.
type signature struct {
	format  string
	pattern *regexp.Regexp
}

var signatures = sync.OnceValue(func() []signature {
	return []signature{
		{"json", regexp.MustCompile(`\A\s*\{`)},
		{"hgr", regexp.MustCompile(`\A(\s*c.*\n)*\s*p\s+hs\s`)},
		{"dimacs", regexp.MustCompile(`\A(\s*c.*\n)*\s*p\s+(edges?|col)\s`)},
		{"psplib", regexp.MustCompile(`(?m)^PRECEDENCE RELATIONS:`)},
		{"stp", regexp.MustCompile(`(?i)\A\s*(33D32945|SECTION\s+(Comments?|Graph))\s`)},
		{"tsplib", regexp.MustCompile(`(?m)^\s*EDGE_WEIGHT_TYPE\s*:`)},
		{"galileo", regexp.MustCompile(`(?m)^\s*toplevel\s.*;`)},
	}
})

// detect reads a file whose format was not given.
func detect(src *source) (*Input, error) {
	head, err := src.text.Peek(headSize)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, ioError(src.name, err)
	}
	trimmed := bytes.TrimSpace(head)
	if len(trimmed) == 0 {
		return nil, src.errorf(0, "the file is empty")
	}
	if format, ok := extensions[strings.ToLower(filepath.Ext(src.name))]; ok {
		return src.readAs(format)
	}
	first, _, _ := bytes.Cut(trimmed, []byte("\n"))
	if len(bytes.Trim(first, "0123456789 \t")) == 0 {
		return detectNumbers(src, len(bytes.Fields(first)))
	}
	for _, s := range signatures() {
		if s.pattern.Match(head) {
			return src.readAs(s.format)
		}
	}
	return nil, src.errorf(0, "the format is not recognised; name it with --format, one of %s", strings.Join(Names(), ", "))
}

// headed lists the formats of bare numbers by how many their first line holds.
var headed = map[int][]string{1: {"matrix"}, 2: {"orlib", "rail"}}

// detectNumbers tells the formats of bare numbers apart by which of them parses.
// Any such file parses as sets, so that is the last resort, and is not taken
// when the file looks like a damaged one of another format.
func detectNumbers(src *source, firstLine int) (*Input, error) {
	candidates := headed[firstLine]
	if len(candidates) == 0 {
		return src.readAs("sets")
	}
	text, err := src.readAll()
	if err != nil {
		return nil, err
	}
	var (
		found       *Input
		likeliest   *Error
		mostRecords = -1
	)
	for _, format := range candidates {
		attempt := newSource(src.name, bytes.NewReader(text), src.options)
		input, err := attempt.readAs(format)
		if fault, failed := errors.AsType[*Error](err); failed {
			if attempt.records > mostRecords {
				fault.Message += fmt.Sprintf(" (read as %s; if each line is a set, use --format sets)", format)
				likeliest, mostRecords = fault, attempt.records
			}
		} else if found != nil {
			return nil, src.errorf(0, "the file reads both as %s and as %s; choose with --format", found.Format, format)
		} else {
			found = input
		}
	}
	if found != nil {
		return found, nil
	}
	if mostRecords > 0 || firstLine == 2 && secondLineRepeats(text) {
		return nil, likeliest
	}
	return newSource(src.name, bytes.NewReader(text), src.options).readAs("sets")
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
