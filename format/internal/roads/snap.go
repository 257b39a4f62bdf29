package roads

import (
	"cmp"
	"math"
	"slices"

	"github.com/golang/geo/s1"
	"github.com/golang/geo/s2"

	"github.com/minsum/minsum/format/internal/wording"
)

const (
	// defaultSnap is how many metres a place may lie from a line: about a city block, or a farm's drive.
	defaultSnap = 100
	// nearJunction is how many metres along a line a place moves to share a junction: about a house's plot. It saves slivers of road.
	nearJunction = 25
)

func (n *network) snap() float64 { return cmp.Or(n.src.Options.Snap, defaultSnap) }

// An index finds the line that is nearest to a point.
type index struct {
	shapes *s2.ShapeIndex
	links  []int32 // of each shape
	query  *s2.EdgeQuery
}

func (n *network) indexed() *index {
	if n.index != nil {
		return n.index
	}
	n.index = &index{shapes: s2.NewShapeIndex()}
	for i := range n.links {
		if l := &n.links[i]; l.twin == none && len(l.shape) > 0 {
			line := make(s2.Polyline, len(l.shape))
			for k, p := range l.shape {
				line[k] = s2.PointFromLatLng(p.latLng())
			}
			n.index.shapes.Add(&line)
			n.index.links = append(n.index.links, int32(i))
		}
	}
	n.index.query = s2.NewClosestEdgeQuery(n.index.shapes, s2.NewClosestEdgeQueryOptions().MaxResults(1))
	return n.index
}

// nearest returns the piece of line that is nearest to a point, and how far that is. It is +Inf if no line has a shape.
func (n *network) nearest(p Point) (s2.EdgeQueryResult, float64) {
	if found := n.indexed().query.FindEdges(s2.NewMinDistanceToPointTarget(s2.PointFromLatLng(p.latLng()))); len(found) > 0 {
		return found[0], metres(found[0].Distance().Angle())
	}
	return s2.EdgeQueryResult{}, math.Inf(1)
}

// meet returns the junction at which a point meets a piece of line: one that is within some
// metres along it, else a new one. An open road is all reached at once, so it may stay whole.
func (n *network) meet(p Point, found s2.EdgeQueryResult, within float64, cutOpen bool) int32 {
	l, after := &n.links[n.index.links[found.ShapeID()]], found.EdgeID()
	segment := n.index.shapes.Shape(found.ShapeID()).Edge(int(after))
	at := l.shape[after]
	if segment.V0 != segment.V1 {
		at = pointOf(s2.Project(s2.PointFromLatLng(p.latLng()), segment.V0, segment.V1))
	}
	if l.alongs == nil {
		l.alongs = make([]float64, len(l.shape))
		for i := range len(l.shape) - 1 {
			l.alongs[i+1] = l.alongs[i] + n.distance(l.shape[i], l.shape[i+1])
		}
	}
	along := min(l.alongs[after]+n.distance(l.shape[after], at), l.alongs[after+1])
	next, _ := slices.BinarySearchFunc(l.cuts, along, func(c cut, along float64) int { return cmp.Compare(c.along, along) })
	next = min(max(next, 1), len(l.cuts)-1)
	near := l.cuts[next]
	if before := l.cuts[next-1]; along-before.along <= near.along-along {
		near = before
	}
	if math.Abs(near.along-along) <= max(within, shortestPiece) || l.open && !cutOpen {
		return n.find(near.junction)
	}
	j := n.add(junction{at: at, placed: true, midway: true})
	l.cuts = slices.Insert(l.cuts, next, cut{j, after, at, along})
	return j
}

// joinLooseEnds joins each end that meets nothing to the nearest other line, if the options allow for such gaps.
func (n *network) joinLooseEnds() error {
	gap := n.src.Options.Join
	switch {
	case gap == 0:
		return nil
	case n.Planar != "":
		return n.src.Errorf(0, "--join needs longitudes and latitudes, and %s", n.Planar)
	case len(n.indexed().links) == 0:
		return n.src.Errorf(0, "--join needs the shapes of the lines, and these have none")
	}
	degrees, owner := make([]int, len(n.junctions)), make([]int32, len(n.junctions))
	for i := range n.links {
		for k, c := range n.links[i].cuts {
			if n.links[i].twin == none {
				degrees[c.junction], owner[c.junction] = degrees[c.junction]+1+min(k, len(n.links[i].cuts)-1-k, 1), int32(i)
			}
		}
	}
	// The line's own segments are among those found, so a few more are asked for than it could have so near its end.
	const candidates = 16
	limit := s1.ChordAngleFromAngle(s1.Angle(gap / earthRadius))
	query := s2.NewClosestEdgeQuery(n.index.shapes, s2.NewClosestEdgeQueryOptions().DistanceLimit(limit).MaxResults(candidates))
	joined := 0
	for j, degree := range degrees {
		end := n.junctions[j]
		if degree != 1 || !end.placed {
			continue
		}
		own := &n.links[owner[j]]
		for _, found := range query.FindEdges(s2.NewMinDistanceToPointTarget(s2.PointFromLatLng(end.at.latLng()))) {
			// A short stub is near the line that it starts from, and is not to be joined to that again.
			other := &n.links[n.index.links[found.ShapeID()]]
			if other == own || own.length() <= gap && touches(own, other) {
				continue
			}
			if a, b := n.find(int32(j)), n.meet(end.at, found, gap, true); a != b {
				n.junctions[max(a, b)].joinedTo, n.junctions[min(a, b)].midway, joined = min(a, b), false, joined+1
			}
			break
		}
	}
	n.src.Notef(0, "joined to a line within %v m: %s", gap, wording.Counted(joined, "loose end"))
	return nil
}

// touches reports whether an end of one link is on another.
func touches(own, other *link) bool {
	u, v := own.ends()
	return slices.ContainsFunc(other.cuts, func(c cut) bool { return c.junction == u || c.junction == v })
}
