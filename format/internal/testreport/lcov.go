package testreport

import (
	"bytes"
	"math"
	"path/filepath"
	"strconv"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// LCOV reads an LCOV tracefile in which "TN:" names the test of the records
// that follow it. The elements are the lines that some test ran, and if the options
// ask for them the branches that some test took. A file that names no test is one test.
func LCOV(src *source.File) (*minsumv1.Problem, error) {
	var s, nameless suite
	whole := nameless.testOfFile(filepath.Base(src.Name))
	t := tracefile{src.Scan()}
	t.read(func(name []byte) (*suite, uint32) {
		if len(name) == 0 {
			return &nameless, whole
		}
		test, _ := s.tests.Add(name)
		return &s, test
	})
	switch {
	case !t.OK():
		return nil, t.Err
	case s.tests.Len() == 0:
		return nameless.problem(src)
	case nameless.elements > 0:
		src.Warnf(0, "the records under an empty TN: belong to no test, and are left out")
	}
	return s.problem(src)
}

// readLCOVOf reads a tracefile as the coverage of one test.
func (s *suite) readLCOVOf(src *source.File, test uint32) error {
	var first, other string
	t := tracefile{src.Scan()}
	t.read(func(name []byte) (*suite, uint32) {
		if first == "" {
			first = string(name)
		} else if len(name) > 0 && string(name) != first {
			other = string(name)
		}
		return s, test
	})
	if t.OK() && other != "" {
		return src.Errorf(0, "the file names several tests, such as %s and %s, and in a folder each file is one test; "+
			"join the files into one instead", wording.Quote(first), wording.Quote(other))
	}
	return t.Err
}

// maxPath keeps a source file's name cheap to look up again.
const maxPath = 4096

// A tracefile is the reader of LCOV's records.
type tracefile struct{ *source.Scanner }

// read adds each line that was hit to the test that named returns for the last name, at first an empty one.
func (t *tracefile) read(named func(name []byte) (*suite, uint32)) {
	s, test := named(nil)
	var (
		path  string // the file that the open record is about
		open  bool
		lines *sourceFile
	)
	for t.NextLine() {
		kind, value, ok := bytes.Cut(t.Rest, []byte(":"))
		switch {
		case string(kind) == "DA":
			number, hit := t.lineData(value)
			if !open {
				t.Failf("this line's data stands before any SF: names its source file")
			} else if hit {
				s.sets.Add(test, s.line(lines, number))
			}
		case string(kind) == "BRDA" && t.Options.Branches:
			number, name, taken := t.branchData(value)
			if !open {
				t.Failf("this branch's data stands before any SF: names its source file")
			} else if taken {
				s.sets.Add(test, s.branch(lines, number, name))
			}
		case string(kind) == "SF" || string(kind) == "KF":
			if path, open = string(bytes.TrimSpace(value)), true; len(path) > maxPath {
				t.Failf("the path %s is longer than %d bytes", wording.Quote(path), maxPath)
			}
			lines = s.sourceFile(path)
		case string(kind) == "TN":
			if s, test = named(bytes.TrimSpace(value)); open {
				lines = s.sourceFile(path)
			}
		case string(kind) == "end_of_record":
			open = false
		case len(kind) > 0 && kind[0] != '#' && (!ok || kind[0] < 'A' || kind[0] > 'Z'), len(kind) == 0 && ok:
			t.Failf("a line should be a record such as DA:12,1, not %s", wording.Quote(t.Rest))
		}
	}
	if open {
		t.Failf("the file ends inside the record of %s, before its end_of_record", wording.Quote(path))
	}
}

// lineData reads "line,count[,checksum]".
func (t *tracefile) lineData(value []byte) (line uint32, hit bool) {
	at, number := 0, uint64(0)
	for ; at < len(value) && value[at]-'0' <= 9 && number <= math.MaxUint32; at++ {
		number = 10*number + uint64(value[at]-'0')
	}
	if at > 0 && at+1 < len(value) && value[at] == ',' && number <= math.MaxUint32 {
		count := value[at+1:]
		if first := count[0]; first-'1' < 9 || first == '0' && len(count) == 1 { // only the sign matters
			return uint32(number), first != '0'
		}
		count, _, _ = bytes.Cut(count, []byte(","))
		if runs, err := strconv.ParseFloat(string(bytes.TrimSpace(count)), 64); err == nil {
			return uint32(number), runs > 0
		}
	}
	t.Failf("DA: should be followed by a line's number and its count, not %s", wording.Quote(value))
	return 0, false
}

// branchData reads "line,block,branch,count". The branch may be an expression with
// commas of its own, and the count is "-" if the line never ran.
func (t *tracefile) branchData(value []byte) (line uint32, name []byte, taken bool) {
	first, last := bytes.IndexByte(value, ','), bytes.LastIndexByte(value, ',')
	if first < last {
		number, badLine := strconv.ParseUint(string(value[:first]), 10, 32)
		count := string(bytes.TrimSpace(value[last+1:]))
		if runs, badCount := strconv.ParseFloat(count, 64); badLine == nil && (badCount == nil || count == "-") {
			return uint32(number), value[:last], runs > 0
		}
	}
	t.Failf("BRDA: should be followed by a line, a block, a branch and its count, not %s", wording.Quote(value))
	return 0, nil, false
}
