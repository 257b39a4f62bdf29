package format

import (
	"bytes"
	"path/filepath"

	"github.com/minsum/minsum/format/internal/intern"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// readGoCover reads a lone profile, which is one test. [readFolder] reads many.
func readGoCover(src *source) (*minsumv1.Problem, error) {
	var s suite
	if err := s.readProfile(src, s.testOfFile(filepath.Base(src.name))); err != nil {
		return nil, err
	}
	return s.problem(src)
}

// readProfile reads what go test -coverprofile wrote for one test. Each line is
// "file:start,end statements count". An element is a block, and weighs as much as
// it has statements.
func (s *suite) readProfile(src *source, test uint32) error {
	p := &scanner{source: src}
	for p.nextRecord("") {
		if bytes.HasPrefix(p.rest, []byte("mode:")) {
			continue
		}
		// A path may hold spaces, so the line is split from its end.
		end := bytes.LastIndexByte(p.rest, ' ')
		end = bytes.LastIndexByte(p.rest[:max(end, 0)], ' ')
		if end < 0 || bytes.IndexByte(p.rest[:end], ':') < 0 {
			p.failf("a line should be like main.go:3.14,5.2 1 0, not %s", quote(p.rest))
			break
		}
		block := p.rest[:end]
		p.rest = p.rest[end+1:]
		statements, count := p.count("the number of statements"), p.word("the count")
		if len(bytes.Trim(count, "0123456789")) > 0 {
			p.failf("the count should be a whole number, not %s", quote(count))
		} else if statements > 0 && len(bytes.TrimLeft(count, "0")) > 0 {
			element, fresh := s.blocks.Add(block)
			if fresh {
				s.weights = intern.Append(s.weights, float64(statements))
			}
			s.sets.add(test, element)
		}
	}
	return p.err
}
