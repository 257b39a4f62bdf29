package cli

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/minsum/minsum/cmd/minsum/internal/render"
	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/suggest"
	"github.com/minsum/minsum/server"
)

// An orderFile is an order as "--output names" prints it.
type orderFile struct {
	name  string
	items []uint32
	lines []int // the line of each item
}

// readOrder reads an order of the problem that came from problemPath.
func readOrder(cmd *cobra.Command, path, problemPath string, problem *minsumv1.Problem) (*orderFile, error) {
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
	lines, err := format.ReadLines(order.name, text)
	if err != nil {
		return nil, err
	}

	labels := render.AllLabels(names)
	positions := make(map[string]uint32, len(labels))
	for item, label := range labels {
		positions[label] = uint32(item)
	}
	for i, line := range lines {
		if line = strings.TrimSpace(line); line == "" {
			continue
		}
		item, ok := positions[line]
		if !ok {
			return nil, usagef("%s:%d: %.80q is not an item.%s", order.name, i+1, line, suggest.Nearest(line, labels))
		}
		order.items, order.lines = append(order.items, item), append(order.lines, i+1)
	}
	return order, nil
}

// blame puts the file's name and line before the service's complaint about the order.
func (o *orderFile) blame(err error) error {
	fault, i := violation(err), 0
	if _, err := fmt.Sscanf(fault.GetField(), "order[%d]", &i); err == nil && i >= 0 && i < len(o.lines) {
		return usagef("%s:%d: %s", o.name, o.lines[i], fault.GetDescription())
	}
	if fault.GetField() == "order" {
		return usagef("%s: %s", o.name, fault.GetDescription())
	}
	return err
}

// traceOrder evaluates the order that starts with a prefix and then keeps to the input order.
func traceOrder(ctx context.Context, problem *minsumv1.Problem, prefix []uint32) (*minsumv1.Result, error) {
	return server.Local{}.Trace(ctx, &minsumv1.TraceRequest{Problem: problem, Order: prefix})
}
