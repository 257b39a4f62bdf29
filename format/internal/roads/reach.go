package roads

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
	"github.com/minsum/minsum/internal/words"
)

// reachTimes returns when each vertex is reached, or +Inf for never, given when each edge is
// open, which may be +Inf too. An edge with an end that does not exist is passed over.
func reachTimes(search *minsumv1.SearchProblem, opens []float64) []float64 {
	edges, n := search.GetGraph().GetEdges(), len(search.GetGraph().GetVertices())
	times, waiting := slices.Repeat([]float64{math.Inf(1)}, n), make([][]uint32, n)
	order := make([]int, len(edges))
	for e := range order {
		order[e] = e
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(opens[a], opens[b]) })
	times[search.GetRoot()] = 0
	for _, e := range order {
		u, v := edges[e].GetU(), edges[e].GetV()
		if int(max(u, v)) >= n || math.IsInf(opens[e], 1) {
			continue
		} else if math.IsInf(min(times[u], times[v]), 1) {
			waiting[u], waiting[v] = append(waiting[u], v), append(waiting[v], u)
			continue
		}
		for found := []uint32{u, v}; len(found) > 0; found = found[1:] {
			if at := found[0]; math.IsInf(times[at], 1) {
				times[at], found = opens[e], append(found, waiting[at]...)
			}
		}
	}
	return times
}

// CheckReach refuses a search with weight that its root cannot reach or, if the options say so, takes that weight away.
func CheckReach(src *source.File, search *minsumv1.SearchProblem) error {
	vertices := search.GetGraph().GetVertices()
	if int(search.GetRoot()) >= len(vertices) { // which is for the solver to say
		return nil
	}
	var (
		cutOff      []string
		lost, total float64
		first       *minsumv1.Graph_Vertex
	)
	nameOf := func(v int) string { return cmp.Or(vertices[v].GetName(), strconv.Itoa(v)) }
	for v, time := range reachTimes(search, make([]float64, len(search.GetGraph().GetEdges()))) {
		weight := api.OrOne(vertices[v].Weight)
		if v == int(search.GetRoot()) || !(weight > 0) {
			continue
		}
		if total += weight; time > 0 {
			cutOff, lost, first = append(cutOff, nameOf(v)), lost+weight, cmp.Or(first, vertices[v])
			vertices[v].Weight = new(0.0)
		}
	}
	if first == nil {
		return nil
	}
	which := wording.Some(cutOff)
	if first.X != nil && first.Y != nil {
		which += fmt.Sprint("; the first is at ", Point{first.GetX(), first.GetY()})
	}
	facts := fmt.Sprintf("%s with a weight of %s, of %s in all, cannot be reached from the root %s (%s)",
		wording.Counted(len(cutOff), "place"), words.Figure(lost), words.Figure(total), wording.Quote(nameOf(int(search.GetRoot()))), which)
	cures := "leave out what cannot be reached with --skip-unreachable"
	switch {
	case src.Options.SkipUnreachable:
		src.Warnf(0, "left out: %s", facts)
		return nil
	case 2*lost > total:
		cures += ", or start elsewhere with --root"
	}
	if first.X != nil {
		cures += "; if lines stop just short of each other, --join METRES closes the gaps"
	}
	return src.Errorf(0, "%s; %s", facts, cures)
}
