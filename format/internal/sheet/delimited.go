package sheet

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/minsum/minsum/format/internal/decode"
)

// Delimited reads CSV, TSV and their kin from decoded text. The delimiter is the
// one that a first line such as "sep=;" names. Failing that, it is the one that
// gives the first rows the highest rating, and then the one that parts most of them.
//
// Package encoding/csv will not do: it either refuses the quote in `5" pipe`, or
// lets a quote that is never closed swallow the rest of the file.
func Delimited(text *bufio.Reader, rate func(*Sheet) int) *Sheet {
	head, _ := text.Peek(text.Size()) // an error comes up again on the first read
	delimiter, stated := sniff(head, rate)
	d := &delimited{text: text, delimiter: delimiter}
	if stated {
		_, _ = d.nextLine() // it is in the buffer already
	}
	return &Sheet{Delimiter: delimiter, read: d.read}
}

// sniff returns the delimiter for a text that starts with head, and whether its first line states it.
func sniff(head []byte, rate func(*Sheet) int) (delimiter byte, stated bool) {
	first, _, _ := bytes.Cut(head, []byte("\n"))
	if first = bytes.TrimLeft(first, `" `); len(first) > 4 && bytes.EqualFold(first[:4], []byte("sep=")) && first[4] < 0x80 && first[4] != '"' {
		return first[4], true
	}
	const trialRows = 100 // enough to get past a title and notes
	best := []int{-1}
	for _, candidate := range []byte("\t;,|") {
		if candidate != ',' && bytes.IndexByte(head, candidate) < 0 {
			continue
		}
		d := &delimited{text: bufio.NewReader(bytes.NewReader(head)), delimiter: candidate}
		trial := &Sheet{Delimiter: candidate, read: d.read}
		score := []int{rate(trial), 0}
		for _, row := range trial.Peek(trialRows) {
			if row.Width() > 1 {
				score[1]++
			}
		}
		if slices.Compare(score, best) > 0 {
			delimiter, best = candidate, score
		}
	}
	return delimiter, false
}

type delimited struct {
	text      *bufio.Reader
	delimiter byte
	line, row int
	empty     int // lines with nothing on them

	long   []byte
	fields []byte // the text of the current row's cells
	cells  []Cell
}

func (d *delimited) nextLine() ([]byte, error) {
	line, err := decode.Line(d.text, &d.long)
	d.line++
	return bytes.TrimSuffix(line, []byte("\n")), err
}

func (d *delimited) read() (Row, error) {
	for {
		rest, err := d.nextLine()
		if err != nil {
			return Row{}, err
		}
		if d.row++; len(bytes.TrimLeft(rest, " ")) == 0 {
			d.empty++
		}
		d.fields, d.cells = d.fields[:0], d.cells[:0]
		place := Place{Line: d.line, Row: d.row}
		for more := true; more; place.Column++ {
			if place.Column == maxColumns {
				return Row{}, &Fault{place.Line, fmt.Sprintf("the row has more than %d columns; list pairs of item and element instead", maxColumns)}
			}
			if len(rest) > 0 && rest[0] == d.delimiter { // most of an export's cells are empty
				rest = rest[1:]
				continue
			}
			start, spaces := len(d.fields), indent(rest)
			if rest, more, err = d.field(rest, place); err != nil {
				return Row{}, err
			}
			if text := Tidy(d.fields[start:]); len(text) > 0 {
				d.cells = append(d.cells, Cell{Place: place, Text: text, Indent: max(spaces, indent(d.fields[start:]))})
			}
		}
		if len(d.cells) > 0 {
			return Row{Cells: d.cells, Fields: place.Column, Number: d.row - d.empty}, nil
		}
	}
}

// field moves the first field of a line to d.fields, and returns what follows its delimiter.
func (d *delimited) field(line []byte, place Place) (rest []byte, more bool, err error) {
	for len(line) > 0 && line[0] == ' ' && d.delimiter != ' ' {
		line = line[1:]
	}
	if len(line) == 0 || line[0] != '"' {
		return d.bare(line, 0)
	}
	start, opened := len(d.fields), d.line
	for rest = line[1:]; ; {
		text, after, closed := bytes.Cut(rest, []byte(`"`))
		d.fields = append(d.fields, text...)
		switch {
		case !closed:
			d.fields = append(d.fields, '\n')
			if rest, err = d.nextLine(); errors.Is(err, io.EOF) {
				return nil, false, unclosed(opened, place)
			} else if err != nil {
				return nil, false, err
			}
		case len(after) > 0 && after[0] == '"':
			d.fields, rest = append(d.fields, '"'), after[1:]
		default:
			var trailing []byte
			if trailing, rest, more = bytes.Cut(after, []byte{d.delimiter}); len(Tidy(trailing)) == 0 {
				return rest, more, nil
			}
			if d.line > opened {
				return nil, false, unclosed(opened, place)
			}
			d.fields = d.fields[:start] // the quotes are part of the text, as in: "Big" job
			return d.bare(line, len(line)-len(after))
		}
	}
}

// bare takes a field as it stands, up to the first delimiter after an offset.
func (d *delimited) bare(line []byte, offset int) (rest []byte, more bool, err error) {
	end := bytes.IndexByte(line[offset:], d.delimiter)
	if end < 0 {
		d.fields = append(d.fields, line...)
		return nil, false, nil
	}
	d.fields = append(d.fields, line[:offset+end]...)
	return line[offset+end+1:], true, nil
}

func unclosed(line int, place Place) error {
	return &Fault{line, "the quote that opens cell " + place.String() + ` is not closed; a quote inside quotes is written ""`}
}
