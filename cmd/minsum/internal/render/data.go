package render

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// JSON writes a message as one line of protobuf JSON, with its zeros spelled out.
func JSON(w io.Writer, message proto.Message) error {
	return writeJSON(w, protojson.MarshalOptions{EmitDefaultValues: true}, message)
}

// Problem writes a problem as one line of protobuf JSON.
func Problem(w io.Writer, problem *minsumv1.Problem) error {
	return writeJSON(w, protojson.MarshalOptions{}, problem)
}

func writeJSON(w io.Writer, options protojson.MarshalOptions, message proto.Message) error {
	text, err := options.Marshal(message)
	if err != nil {
		return err
	}
	// protojson varies its spacing from build to build.
	var compact bytes.Buffer
	if err := json.Compact(&compact, text); err != nil {
		return err
	}
	return writeSafeJSON(w, compact.Bytes())
}

// writeSafeJSON escapes the characters that JSON leaves bare and a terminal would obey.
func writeSafeJSON(w io.Writer, rest []byte) error {
	for at := bytes.IndexFunc(rest, steers); at >= 0; at = bytes.IndexFunc(rest, steers) {
		r, size := utf8.DecodeRune(rest[at:])
		if _, err := fmt.Fprintf(w, `%s\u%04x`, rest[:at], r); err != nil {
			return err
		}
		rest = rest[at+size:]
	}
	_, err := w.Write(append(rest, '\n'))
	return err
}

// Names writes the order, an item a line. Errors surface when w is flushed.
func Names(w *bufio.Writer, result *minsumv1.Result) {
	for i := range result.GetOrder() {
		_, _ = w.WriteString(labelAt(result, i))
		_ = w.WriteByte('\n')
	}
}

// CSV writes the order as a table that a spreadsheet opens as it is. A team's has
// three more columns, and with dates, which may be nil, there are two for those.
func CSV(w io.Writer, result *minsumv1.Result, roster Roster, dates *format.Dates) error {
	// Excel reads a file as UTF-8 only if it starts with a byte-order mark.
	if slices.ContainsFunc(slices.Concat(result.GetNames(), roster), func(name string) bool { return len(name) != utf8.RuneCountInString(name) }) {
		if _, err := io.WriteString(w, "\uFEFF"); err != nil {
			return err
		}
	}
	table := csv.NewWriter(w)
	header := []string{"position", "name", "spent", "gained"}
	if staffed(result) {
		header = append(header, "worker", "start", "finish")
	}
	if dates != nil {
		header = append(header, "start_date", "finish_date")
	}
	_ = table.Write(header) // errors are kept for Error
	for i := range result.GetOrder() {
		name := ""
		if i < len(result.GetNames()) {
			name = result.GetNames()[i]
		}
		row := []string{strconv.Itoa(i + 1), cell(name, labelAt(result, i)), exact(result.GetSpent()[i]), exact(result.GetGained()[i])}
		if staffed(result) {
			row = append(row, Inert(roster.Label(result.GetWorkers()[i])), exact(result.GetStarts()[i]), row[2])
		}
		if dates != nil {
			first, last := dates.Span(Solve{Result: result}.start(i), result.GetSpent()[i])
			row = append(row, first, last)
		}
		_ = table.Write(row)
	}
	table.Flush()
	return table.Error()
}

// cell is how a spreadsheet gets an item: by its name or, without one, by its label.
func cell(name, label string) string { return Inert(cmp.Or(Text(name), label)) }

// AllCells returns what [CSV] writes for each item, given all their names.
func AllCells(names []string) []string {
	cells := AllLabels(names)
	for item, name := range names {
		cells[item] = cell(name, cells[item])
	}
	return cells
}

// Inert keeps a spreadsheet from taking a text for a formula.
func Inert(text string) string {
	if strings.ContainsAny((strings.TrimSpace(text) + " ")[:1], "=+-@") {
		return "'" + text
	}
	return text
}

// exact writes a number to the 15 digits that a spreadsheet keeps.
func exact(v float64) string { return strconv.FormatFloat(v, 'g', 15, 64) }
