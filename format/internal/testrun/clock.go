package testrun

import (
	"bytes"
	"math"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/tags"
	"github.com/minsum/minsum/internal/lazy"
)

// A clock reads the times of a JUnit report. Java's runners write them by the machine's
// locale, so 1,024 may be a second or seventeen minutes, and the other times must tell.
type clock struct {
	src    *source.File
	tags   *tags.Scanner
	report *Report

	point, comma, whole bool  // some time has had such a decimal mark, or none
	doubts              []int // the results with a time like 1,024, which is held as 1.024
	doubted             []byte
	doubtedAt           int
}

var doubtful = lazy.Regexp(`^[1-9]\d{0,2},\d{3}$`)

// noteMark records what a time shows of the report's decimal mark, and reports whether it leaves that open.
func (c *clock) noteMark(text []byte) (doubt bool) {
	switch last := bytes.LastIndexAny(text, ".,"); {
	case last < 0:
	case text[last] == '.':
		c.point = true
	case doubtful().Match(text):
		return true
	case bytes.IndexByte(text, ',') == last:
		c.comma = true
	}
	return false
}

// read returns the time of the result that is about to be added.
func (c *clock) read(text []byte) (float64, error) {
	if seconds, step, ok := amount.Plain(text); ok { // as nearly all are
		pointed := bytes.IndexByte(text, '.') >= 0
		c.point, c.whole, c.report.Step = c.point || pointed, c.whole || !pointed && seconds > 0, min(c.report.Step, step)
		return seconds, nil
	}
	if text = bytes.TrimSpace(text); len(text) == 0 {
		return math.NaN(), nil
	}
	if c.noteMark(text) {
		if c.doubts = append(c.doubts, len(c.report.Results)); c.doubted == nil {
			c.doubted, c.doubtedAt = text, c.tags.At
		}
	}
	numbers := c.src.Options.Amounts
	column := numbers.Column(amount.Cost, amount.Hint{Unit: amount.Second})
	err := column.Add(sheet.Cell{Text: text, Exact: true})
	if err == nil {
		err = numbers.Settle()
	}
	if err == nil && column.Values[0] > longestTime {
		err = sheet.Cell{Text: text}.Faultf("is too long for a test")
	}
	if err != nil {
		return 0, c.src.Errorf(c.tags.Line(), "%v", err)
	}
	c.report.Step = min(c.report.Step, column.Step)
	return column.Values[0], nil
}

// settle decides what the doubtful times mean.
func (c *clock) settle() {
	if len(c.doubts) == 0 {
		return
	}
	thousands := c.point
	if mark := c.src.Options.Amounts.Decimal; mark != 0 {
		thousands = mark == '.'
	} else if c.point == c.comma {
		taken := "decimals"
		if thousands = c.whole && !c.comma; thousands {
			taken = "thousands"
		}
		c.src.Warnf(c.tags.LineAt(c.doubtedAt), "%q is taken to have %s after its ','; settle it with --decimal point or --decimal comma", c.doubted, taken)
	}
	for i := 0; thousands && i < len(c.doubts); i++ {
		result := &c.report.Results[c.doubts[i]]
		result.Time = math.Round(1000 * result.Time)
	}
}
