package cli

import (
	"bytes"
	"context"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/lazy"
	"github.com/minsum/minsum/internal/suggest"
	"github.com/minsum/minsum/server"
)

// An orderFile is an order as one of the outputs for programs prints it.
type orderFile struct {
	isMap          bool // so its features are in no order
	name           string
	items, workers []uint32
	lines          []int // the line of each item
}

// readOrder reads an order of the problem that came from problemPath with some options.
func readOrder(cmd *cobra.Command, path, problemPath string, problem *minsumv1.Problem, options format.Options) (*orderFile, error) {
	names, err := server.Local{}.Names(cmd.Context(), problem)
	if err != nil {
		return nil, blame(problemPath, err)
	}
	text := cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, usageError{err}
		}
		defer func() { _ = file.Close() }()
		text = file
	} else if problemPath == "-" {
		return nil, usagef("the problem and the order cannot both come from standard input")
	}
	order := &orderFile{name: displayName(path)}
	content, err := io.ReadAll(text)
	if err != nil {
		return nil, usagef("%s: %w", order.name, err)
	}
	lines, textErr := format.ReadLines(order.name, bytes.NewReader(content)) // a workbook has none
	labels, first := render.AllLabels(names), ""
	if len(lines) > 0 {
		first = strings.TrimSpace(lines[0])
	}
	order.isMap = strings.HasPrefix(first, "{") && featureCollection().Match(content)
	switch {
	case slices.Contains(labels, first):
	case strings.HasPrefix(first, "{") && !order.isMap:
		return order, order.readResult(lines, names)
	default:
		if plan, err := format.ReadPlan(order.name, content, options); err != nil {
			return nil, err
		} else if plan != nil {
			return order, order.takePlan(cmd, plan, problem, names)
		}
	}
	if textErr != nil {
		return nil, textErr
	}
	add := order.adder(labels)
	for i, line := range lines {
		if line = strings.TrimSpace(line); line != "" {
			if err := add(line, i+1); err != nil {
				return nil, err
			}
		}
	}
	return order, nil
}

// adder returns a function that adds an item by its label.
func (o *orderFile) adder(labels []string) func(label string, line int) error {
	positions := make(map[string]uint32, len(labels))
	for item, label := range labels {
		positions[label] = uint32(item)
	}
	return func(label string, line int) error {
		item, ok := positions[label]
		if !ok {
			return usagef("%s:%d: %.80q is not an item.%s", o.name, line, label, suggest.Nearest(label, labels))
		}
		o.items, o.lines = append(o.items, item), append(o.lines, line)
		return nil
	}
}

// readResult reads a Result in JSON: alone, within a job, or as the last line of a stream.
// Items that have names go by them, so that rows may have moved since.
func (o *orderFile) readResult(lines, names []string) error {
	var (
		lenient = protojson.UnmarshalOptions{DiscardUnknown: true}
		text    = []byte(strings.Join(lines, "\n"))
		line    = 1
		holder  = &minsumv1.GetJobResponse{}
		result  = &minsumv1.Result{}
	)
	if lenient.Unmarshal([]byte(lines[len(lines)-1]), holder) == nil && holder.GetResult() != nil {
		result, line = holder.GetResult(), len(lines)
	} else if lenient.Unmarshal(text, holder) == nil && holder.GetResult() != nil {
		result = holder.GetResult()
	} else if err := lenient.Unmarshal(text, result); err != nil {
		return usagef("%s: this is not a result as --output json prints it: %w", o.name, err)
	}
	add := o.adder(names)
	for i, item := range result.GetOrder() {
		if i >= len(result.GetNames()) || result.GetNames()[i] == "" {
			o.items, o.lines = append(o.items, item), append(o.lines, line)
		} else if err := add(result.GetNames()[i], line); err != nil {
			return err
		}
	}
	o.workers = result.GetWorkers()
	return nil
}

// workerFinder returns a function that finds a worker by its number from 1, or by its name, with or without the guard of a CSV file.
func (o *orderFile) workerFinder(problem *minsumv1.Problem) func(text string, line int) (uint32, error) {
	roster, size, workers := render.RosterOf(problem), render.TeamSize(problem), map[string]uint32{}
	for worker, name := range roster {
		for _, spelling := range []string{name, render.Text(name), roster.Label(uint32(worker))} {
			workers[spelling], workers[render.Inert(spelling)] = uint32(worker), uint32(worker)
		}
	}
	return func(text string, line int) (uint32, error) {
		if worker, named := workers[text]; named && text != "" {
			return worker, nil
		}
		number, err := strconv.ParseUint(text, 10, 32)
		if err != nil || number == 0 || int(number) > size {
			cure := ""
			if size == 1 {
				cure = "; if the plan is a team's, add its --workers or --team"
			}
			return 0, usagef("%s:%d: %.80q is not a worker; give a member's name, or a number from 1 to %d%s", o.name, line, text, size, cure)
		}
		return uint32(number - 1), nil
	}
}

// blame puts the file's name and line before the service's complaint about the order.
func (o *orderFile) blame(err error) error {
	fault := violation(err)
	field, index, _ := strings.Cut(fault.GetField(), "[")
	if field != "order" && field != "workers" {
		return err
	}
	if i, err := strconv.Atoi(strings.TrimSuffix(index, "]")); err == nil && i < len(o.lines) {
		return usagef("%s:%d: %s", o.name, o.lines[i], fault.GetDescription())
	}
	return usagef("%s: %s", o.name, fault.GetDescription())
}

// traceOrder evaluates the order that starts with a prefix and then keeps to the input order.
func traceOrder(ctx context.Context, problem *minsumv1.Problem, prefix, workers []uint32) (*minsumv1.Result, error) {
	return server.Local{}.Trace(ctx, &minsumv1.TraceRequest{Problem: problem, Order: prefix, Workers: workers})
}

var featureCollection = lazy.Regexp(`"type"\s*:\s*"FeatureCollection"`)
