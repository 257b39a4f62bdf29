package roads

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/minsum/minsum/format/internal/saved"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
)

// added are the properties that a plan adds. Each has a prefix if the user's features have one of them.
var added = []string{"position", "crew", "start", "finish", "weight_reached", "total_reached", "reached_at", "edge_name"}

// Where some of them stand. All but the last are numbers.
const positionKey, crewKey, reachedKey, nameKey = 0, 1, 6, 7

const prefix = "planned_"

// whyNoMap returns why the features cannot be written as GeoJSON, or "".
func (n *network) whyNoMap() string {
	if n.Planar != "" {
		return "GeoJSON needs longitudes and latitudes, and " + n.Planar
	} else if !slices.ContainsFunc(n.links, func(l link) bool { return len(l.shape) > 0 }) {
		return "the network has no coordinates; give those of its nodes with --places"
	}
	return ""
}

// A writer hands the features back with a plan.
type writer struct {
	*network
	out       *bufio.Writer
	result    *minsumv1.Result
	positions []int     // of each edge, from 1; 0 if it is not in the plan
	opens     []float64 // when each edge is open
	reached   []float64 // when each vertex is reached
	keys      []string
	replanned bool // the features have those keys from an earlier plan
	count     int
	decoder   jsontext.Decoder
}

// writer returns a function that writes the map as GeoJSON, with a result for its problem.
func (n *network) writer(problem *minsumv1.Problem) func(io.Writer, *minsumv1.Result) error {
	return func(out io.Writer, result *minsumv1.Result) error {
		w := writer{network: n, out: bufio.NewWriter(out), result: result, keys: slices.Clone(added)}
		if err := w.take(problem); err != nil {
			return err
		}
		layers := append([]*Layer{n.Lines}, n.pointLayers()...)
		if slices.ContainsFunc(layers, func(l *Layer) bool {
			return slices.ContainsFunc(added, func(key string) bool { return l.named(key) != nil })
		}) {
			for i := range w.keys {
				w.keys[i] = prefix + w.keys[i]
			}
		}
		w.replanned = slices.ContainsFunc(layers, func(l *Layer) bool { return l.byName[w.keys[positionKey]] != nil })
		_, _ = w.out.WriteString(`{"type":"FeatureCollection","features":[`) // an error is kept for Flush
		links := n.links
		for i := range n.Lines.Features {
			own := 0
			for own < len(links) && int(links[own].feature) == i {
				own++
			}
			w.line(i, links[:own])
			links = links[own:]
		}
		for _, l := range n.pointLayers() {
			for i := range l.Features {
				w.place(l, i)
			}
		}
		_, _ = w.out.WriteString("\n]}\n")
		return w.out.Flush()
	}
}

// take checks the result, and finds when each vertex is reached.
func (w *writer) take(problem *minsumv1.Problem) error {
	r, edges := w.result, len(problem.GetSearch().GetGraph().GetEdges())
	if !api.IsTimed(r) || len(r.GetGained()) != len(r.GetOrder()) {
		return errors.New("the result should have `spent` and `gained` for each position of its order")
	}
	opens := slices.Repeat([]float64{math.Inf(1)}, edges)
	for _, e := range problem.GetState().GetDone() {
		opens[e] = 0
	}
	w.positions = make([]int, edges)
	for i, e := range r.GetOrder() {
		if int(e) >= edges || w.positions[e] != 0 {
			return fmt.Errorf("the result has the edge %d twice, or the network lacks it", e)
		}
		w.positions[e], opens[e] = i+1, r.GetSpent()[i]
	}
	w.opens, w.reached = opens, reachTimes(problem.GetSearch(), opens)
	return nil
}

// line writes a feature whole, unless it has several pieces and some are in the plan.
func (w *writer) line(feature int, links []link) {
	f, pieces, planned, last := w.Lines.Features[feature], 0, false, math.Inf(-1)
	for i := range links {
		road := w.road(&links[i])
		for piece := range len(road.cuts) - 1 {
			pieces, planned, last = pieces+1, planned || w.positions[road.edge+piece] > 0, max(last, w.reachedAt(road, piece))
		}
	}
	if pieces != 1 && !planned {
		if f.Geometry == nil && len(links) == 1 {
			f.Geometry = appendLine(nil, links[0].shape)
		}
		w.feature(f, w.values(0, false, last), math.NaN())
		return
	}
	for i := range links {
		road := w.road(&links[i])
		for piece := range len(road.cuts) - 1 {
			cost := math.NaN()
			if pieces > 1 {
				f.Geometry = appendLine(nil, slices.Concat([]Point{road.cuts[piece].at}, road.bends(piece), []Point{road.cuts[piece+1].at}))
				cost = road.costOf(piece)
			} else if f.Geometry == nil {
				f.Geometry = appendLine(nil, links[i].shape)
			}
			w.feature(f, w.values(w.positions[road.edge+piece], links[i].twin == none, w.reachedAt(road, piece)), cost)
			f.ID = nil // which must be unique
		}
	}
}

// reachedAt returns when a piece of road is open and joined to the root.
func (w *writer) reachedAt(road *link, piece int) float64 {
	return max(w.opens[road.edge+piece], w.reached[w.vertex(road.cuts[piece].junction)], w.reached[w.vertex(road.cuts[piece+1].junction)])
}

func (w *writer) place(l *Layer, feature int) {
	f, reached := l.Features[feature], math.Inf(1)
	if j := w.spots[l][feature]; j != none {
		reached = w.reached[w.vertex(j)]
	}
	if f.Geometry == nil && len(f.Parts) > 0 {
		f.Geometry = append(appendPoint([]byte(`{"type":"Point","coordinates":`), f.Parts[0][0]), '}')
	}
	w.feature(f, w.values(0, false, reached), math.NaN())
}

// values returns those of the added properties, NaN or infinite for null. Only one direction of a road gains its weight.
func (w *writer) values(position int, gains bool, reached float64) []float64 {
	values := append(slices.Repeat([]float64{math.NaN()}, reachedKey), reached)
	if position == 0 {
		return values
	}
	r, i, before := w.result, position-1, 0.0
	crew, start := api.Slot(r, i)
	if !gains {
		before = r.GetGained()[i]
	} else if i > 0 {
		before = r.GetGained()[i-1]
	}
	return []float64{float64(position), float64(crew) + 1, start, r.GetSpent()[i], r.GetGained()[i] - before, r.GetGained()[i], reached}
}

// feature writes one. A cost that is not NaN replaces its own, since it is only a piece.
func (w *writer) feature(f Feature, values []float64, cost float64) {
	text := w.out.AvailableBuffer()
	if w.count++; w.count > 1 {
		text = append(text, ',')
	}
	if text = append(text, "\n"+`{"type":"Feature",`...); f.ID != nil {
		text = append(append(append(text, `"id":`...), f.ID...), ',')
	}
	text = append(text, `"properties":{`...)
	own := f.Properties
	if replaced := w.cost != nil && !math.IsNaN(cost); replaced || w.replanned {
		own = nil
		EachMember(&w.decoder, slices.Concat([]byte("{"), f.Properties, []byte("}")), func(quoted, value []byte) {
			name := string(Unquoted(quoted))
			if replaced && name == w.cost.name {
				value = []byte(saved.Number(cost))
			}
			if !slices.Contains(w.keys, name) { // else it is from an earlier plan
				text = append(append(append(appendString(text, name), ':'), value...), ',')
			}
		})
	}
	if len(bytes.TrimSpace(own)) > 0 {
		text = append(append(text, own...), ',')
	}
	for i, value := range values {
		figure := "null"
		if !math.IsNaN(value) && !math.IsInf(value, 0) {
			figure = saved.Number(value)
		}
		text = append(append(append(appendString(text, w.keys[i]), ':'), figure...), ',')
	}
	if text = append(appendString(text, w.keys[nameKey]), ':'); values[positionKey] <= float64(len(w.result.GetNames())) {
		text = appendString(text, w.result.GetNames()[int(values[positionKey])-1])
	} else {
		text = append(text, "null"...)
	}
	if text = append(text, `},"geometry":`...); f.Geometry == nil {
		text = append(text, "null"...)
	}
	_, _ = w.out.Write(append(append(text, f.Geometry...), '}')) // an error is kept for Flush
}

func appendString[T string | []byte](text []byte, value T) []byte {
	text, _ = jsontext.AppendQuote(text, value) // what is not UTF-8 is replaced
	return text
}

func appendPoint(text []byte, p Point) []byte {
	text = append(strconv.AppendFloat(append(text, '['), p.X, 'f', -1, 64), ',')
	return append(strconv.AppendFloat(text, p.Y, 'f', -1, 64), ']')
}

// appendLine appends nothing for no points.
func appendLine(text []byte, line []Point) []byte {
	if len(line) == 0 {
		return text
	}
	text = append(text, `{"type":"LineString","coordinates":[`...)
	for _, p := range line {
		text = append(appendPoint(text, p), ',')
	}
	return append(text[:len(text)-1], "]}"...)
}
