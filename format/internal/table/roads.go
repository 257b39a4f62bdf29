package table

import (
	"bytes"
	"slices"

	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/roads"
	"github.com/minsum/minsum/format/internal/sheet"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A Mapper returns the search of a map.
type Mapper func(*roads.Map) (*minsumv1.Problem, error)

func isGeometry(h heading) bool { return h.key == "geometry" || h.key == "wkt" || h.key == "geom" }

// isRoads reports whether a table has the links of a map, rather than a plain list of
// edges: it is GMNS or has shapes, or the options are those for a map.
func (t *table) isRoads() bool {
	if t.mapper == nil || t.Options.Kind != "" && t.Options.Kind != "search" {
		return false
	}
	has := func(key string) bool {
		return slices.ContainsFunc(t.header, func(h heading) bool { return h.key == key })
	}
	isLine := func(text []byte) bool { return bytes.Contains(bytes.ToUpper(text), []byte("LINESTRING")) }
	shaped := slices.ContainsFunc(t.header, func(h heading) bool { return isGeometry(h) && slices.ContainsFunc(t.opening(h), isLine) })
	return t.Options.MapFlag != "" || shaped && t.Options.PlanFlag == "" && !t.has(roleAfter) || (has("linkid") || has("roadlinkid")) && has("fromnodeid") && t.has(roleTo)
}

// roads reads a link from each row.
func (t *table) roads() (*minsumv1.Problem, error) {
	t.kind, t.ordered = "search", true // the first vertex is the root
	if err := t.checkKind(); err != nil {
		return nil, err
	}
	lines := &roads.Layer{Src: t.File, Noun: "link", Delimiter: t.rows.Delimiter, Roles: map[string]string{}}
	for _, r := range []role{roleFrom, roleTo} {
		if t.has(r) {
			lines.Roles[r.String()] = t.columns[r].text
		}
	}
	if t.has(roleCost) && t.columns[roleCost].hint.Unit != 0 && t.rivals[roleCost] == nil { // such as "Time (h)"
		lines.Roles["cost"] = t.columns[roleCost].text
	}
	for row := range t.body() {
		if t.keep(row); t.err == nil {
			t.fail(t.addFeature(lines, row))
		}
	}
	if err := t.settle(); err != nil {
		return nil, err
	}
	m := &roads.Map{Lines: lines}
	problem, err := t.mapper(m)
	if t.items = m.Items; m.Items != nil {
		t.handOver()
	}
	t.columns[roleCost], t.columns[roleWeight] = nil, nil
	for i, h := range t.header {
		if h.text == t.Outcome.CostWord {
			t.columns[roleCost] = &t.header[i]
		}
	}
	return problem, err
}

// addFeature adds a row to a layer, with a line or a point if it has one.
func (t *table) addFeature(l *roads.Layer, row sheet.Row) error {
	l.Features = append(l.Features, roads.Feature{Line: row.Line(), Number: len(l.Features) + 1})
	var x, y, line []byte
	for _, cell := range row.Cells {
		at, found := slices.BinarySearchFunc(t.header, cell.Column, func(h heading, column int) int { return h.column - column })
		if !found || t.added.Has(cell.Column) {
			continue
		}
		h := &t.header[at]
		if t.checkCalculated(cell); isGeometry(*h) {
			line = cell.Text
			continue
		}
		if l.SetKept([]byte(h.text), cell.Text, cell.Exact); t.kind == "search" {
			continue
		}
		if axis := roads.Axis(h.key); axis == "x" && x == nil {
			x = cell.Text
		} else if axis == "y" && y == nil {
			y = cell.Text
		}
	}
	if t.kind == "search" {
		return l.SetWKT(line)
	}
	if point, ok := bytes.CutPrefix(bytes.ToUpper(line), []byte("POINT")); ok && x == nil {
		if words := bytes.Fields(bytes.Trim(point, "ZM ()")); len(words) >= 2 {
			x, y = words[0], words[1]
		}
	}
	return l.SetPoint(x, y)
}

// Places reads a table with a node's id or a position on each row, such as node.csv of GMNS.
func Places(src *source.File) (*roads.Layer, error) {
	t, err := openTable(src, noRole)
	if err != nil {
		return nil, err
	}
	t.passHeader()
	places := &roads.Layer{Src: src, Noun: "place", Delimiter: t.rows.Delimiter}
	for row := range t.body() {
		t.fail(t.addFeature(places, row))
	}
	if err := t.settle(); err == nil && len(places.Features) == 0 {
		return nil, t.Errorf(t.headerLine, "the table has no rows below its header %s", wording.Some(t.headers()))
	}
	return places, t.err
}

// VertexWeights returns the weight that the options give each vertex, NaN where they give none, or nil if there is no such file.
func VertexWeights(src *source.File, names *intern.Table) ([]float64, error) {
	return (&table{File: src}).readWeights(names, "a vertex", false)
}
