// Package sets reads a cover that has a set of numbers on each line, fast enough for
// the largest.
package sets

import (
	"errors"
	"io"
	"runtime"
	"slices"
	"strconv"
	"sync"

	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// Read reads a set of whole numbers from each line. A blank line is an empty
// set, except at the end of the file. Elements keep their numbers if all of them
// fit 32 bits.
//
// The cores take turns to read a chunk of lines and parse their chunks side by
// side, so the file is never in memory whole.
func Read(src *source.File) (*minsumv1.Problem, error) {
	src.Decoded.ExpectASCII()
	file := chunker{text: src.Text}
	var wg sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), mostParsers) - 1 {
		wg.Go(file.parseChunks)
	}
	file.parseChunks()
	wg.Wait()
	if file.err != nil && !errors.Is(file.err, io.EOF) {
		return nil, source.Place(src.Name, file.err)
	}

	lines := 0
	for _, c := range file.chunks {
		if lines += len(c.ends); c.fault != nil {
			return nil, src.Errorf(lines+1, "an element should be a whole number, 0 or more, not %s", wording.Quote(c.fault))
		}
	}
	if slices.ContainsFunc(file.chunks, func(c *chunk) bool { return c.wide != nil }) {
		renumber(file.chunks)
	}
	// Drop the blank lines at the end.
	for _, c := range slices.Backward(file.chunks) {
		kept, _ := slices.BinarySearch(c.ends, len(c.elements))
		if len(c.elements) > 0 {
			kept++
		}
		if lines, c.ends = lines-len(c.ends)+kept, c.ends[:kept]; kept > 0 {
			break
		}
	}
	var items []*minsumv1.Item
	wg.Go(func() { items = build.Items(build.Numbers(lines), nil) })
	system := &minsumv1.SetSystem{Sets: build.Messages[minsumv1.SetSystem_Set](lines)}
	line := 0
	for _, c := range file.chunks {
		start := 0
		for _, end := range c.ends {
			system.Sets[line].Elements, start, line = c.elements[start:end:end], end, line+1
		}
	}
	wg.Wait()
	return build.SystemCover(items, system), nil
}

// renumber gives the elements the numbers 0, 1, 2, … in order of appearance.
func renumber(chunks []*chunk) {
	var numbers intern.Table
	var digits []byte
	for _, c := range chunks {
		for i, e := range c.elements {
			if len(c.wide) > 0 && c.wide[0].at == i {
				digits, c.wide = append(digits[:0], c.wide[0].digits...), c.wide[1:]
			} else {
				digits = strconv.AppendUint(digits[:0], uint64(e), 10)
			}
			c.elements[i], _ = numbers.Add(digits)
		}
	}
}
