package table

import (
	"slices"

	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/roads"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// search reads an edge from each row. The root is the first vertex unless the options name another.
func (t *table) search() (*minsumv1.Problem, error) {
	if !t.has(roleCost) {
		t.move(roleWeight, roleCost) // graph tools call the length of an edge its weight
	}
	if err := t.use(2, roleFrom, roleTo, roleCost); err != nil {
		return nil, err
	}
	t.ordered = true // the first vertex is the root
	t.warnOfMap()
	var (
		names intern.Table
		ends  [][2]uint32
	)
	for row := range t.records() {
		u, _ := names.Add(t.required(row, roleFrom))
		v, _ := names.Add(t.required(row, roleTo))
		ends = intern.Append(ends, [2]uint32{u, v})
	}
	if err := t.settle(); err != nil {
		return nil, err
	}
	if names.Len() == 0 {
		return nil, t.Errorf(t.headerLine, "the table has no rows below its header")
	}
	if t.Options.Root == "" {
		t.Warnf(0, "the search starts at %s, the first vertex; choose another with --root", wording.Quote(names.Name(0)))
	}
	t.warnOfTwins(&names)
	weights, err := t.readWeights(&names, "a vertex", false)
	if err != nil {
		return nil, err
	}
	return build.Search(build.Vertices(names.Names(), weights), build.Edges(ends, t.defaulted(roleCost)), 0), nil
}

// warnOfMap tells of a column that gives edges a direction, or says which are open.
func (t *table) warnOfMap() {
	for _, h := range t.unused() {
		isSet := func(text []byte) bool { set, _ := mark(text); return set }
		if (h.key == "directed" || h.key == "oneway") && slices.ContainsFunc(t.opening(h), isSet) {
			t.Warnf(t.headerLine, "%s is not used: a search may open an edge from either end", wording.Quote(h.text))
		} else if role := roads.StatusRole(h.key); role != "" && len(t.opening(h)) > 0 {
			t.Warnf(t.headerLine, "%s is not used; if it says which edges need no work, add --column %s=%[1]s", wording.Quote(h.text), role)
		}
	}
}

// coloring reads a conflict from each row. A row with one end is a vertex that has none.
func (t *table) coloring() (*minsumv1.Problem, error) {
	if err := t.use(2, roleFrom, roleTo); err != nil {
		return nil, err
	}
	if headers := t.unusedNumbers(); len(headers) > 0 && t.Options.Kind == "" {
		t.Warnf(t.headerLine, "the edges have no known costs, so this is a colouring; for a search, use --column cost=%s", wording.Quote(headers[0]))
	}
	var (
		names  intern.Table
		ends   [][2]uint32
		warned bool
	)
	for row := range t.records() {
		u, _ := names.Add(t.required(row, roleFrom))
		to := t.cell(row, roleTo).Text
		if len(to) == 0 {
			continue
		}
		if v, _ := names.Add(to); u != v {
			ends = intern.Append(ends, [2]uint32{u, v})
		} else if !warned {
			warned = true
			t.Warnf(row.Line(), "%s has an edge to itself, which no colouring allows; such loops are dropped", wording.Quote(to))
		}
	}
	if err := t.settle(); err != nil {
		return nil, err
	}
	t.warnOfTwins(&names)
	weights, err := t.readWeights(&names, "a vertex", true)
	if err != nil {
		return nil, err
	}
	return build.Coloring(build.Vertices(names.Names(), weights), build.Edges(ends, nil)), nil
}
