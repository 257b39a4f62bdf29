package testreport

import (
	"bytes"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// GoCover reads a lone profile, which is one test. [Folder] reads many.
func GoCover(src *source.File) (*minsumv1.Problem, error) {
	var s suite
	if err := s.readProfile(src, s.testOfFile(filepath.Base(src.Name))); err != nil {
		return nil, err
	}
	return s.problem(src)
}

// readProfile reads what go test -coverprofile wrote for one test. Each line is
// "file:start,end statements count". An element is a block, and weighs as much as
// it has statements.
func (s *suite) readProfile(src *source.File, test uint32) error {
	p := src.Scan()
	for p.NextRecord("") {
		if bytes.HasPrefix(p.Rest, []byte("mode:")) {
			continue
		}
		// A path may hold spaces, so the line is split from its end.
		end := bytes.LastIndexByte(p.Rest, ' ')
		end = bytes.LastIndexByte(p.Rest[:max(end, 0)], ' ')
		if end < 0 || bytes.IndexByte(p.Rest[:end], ':') < 0 {
			p.Failf("a line should be like main.go:3.14,5.2 1 0, not %s", wording.Quote(p.Rest))
			break
		}
		block := p.Rest[:end]
		p.Rest = p.Rest[end+1:]
		statements, count := p.Count("the number of statements"), p.Word("the count")
		if len(bytes.Trim(count, "0123456789")) > 0 {
			p.Failf("the count should be a whole number, not %s", wording.Quote(count))
		} else if statements > 0 && len(bytes.TrimLeft(count, "0")) > 0 {
			element, fresh := s.blocks.Add(block)
			if fresh {
				s.weights = intern.Append(s.weights, float64(statements))
			}
			s.sets.Add(test, element)
		}
	}
	return p.Err
}

// linesOfBlock reads "file:3.14,5.2". A block that is written otherwise has no lines.
func linesOfBlock(block string) source.Lines {
	at := strings.LastIndexByte(block, ':')
	start, end, _ := strings.Cut(block[at+1:], ",")
	line := func(position string) uint32 {
		text, _, _ := strings.Cut(position, ".")
		number, _ := strconv.ParseUint(text, 10, 32)
		return uint32(number)
	}
	return source.Lines{File: block[:at], First: line(start), Last: line(end)}
}
