package roads

import (
	"bytes"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/wording"
)

// usualEnds lists the properties that hold the ids of a line's ends: those of GMNS, TNTP,
// OSMnx, pgRouting, pandapower, PyPSA and ArcInfo, and plain words last.
var usualEnds = [][2]string{
	{"fromnodeid", "tonodeid"}, {"initnode", "termnode"}, {"u", "v"}, {"source", "target"}, {"frombus", "tobus"}, {"bus0", "bus1"}, {"bus1", "bus2"},
	{"fnode", "tnode"}, {"fromnode", "tonode"}, {"startnode", "endnode"}, {"anode", "bnode"}, {"nodea", "nodeb"}, {"node1", "node2"},
	{"fromid", "toid"}, {"startid", "endid"}, {"from", "to"},
}

// readNodes makes a junction of each node that the file declares.
func (n *network) readNodes() error {
	if n.Nodes == nil {
		return nil
	}
	id := n.Nodes.named(n.Nodes.Roles["id"])
	for i, f := range n.Nodes.Features {
		text := id.text(i)
		if len(text) == 0 {
			return n.Nodes.Errorf(i, "has no id")
		} else if earlier, known := n.ids.Find(text); known {
			return n.Nodes.Errorf(i, "has the same id as the one on line %d", n.Nodes.Features[earlier].Line)
		}
		j := n.byID(text)
		if n.spots[n.Nodes] = append(n.spots[n.Nodes], j); len(f.Parts) > 0 {
			n.junctions[j].at, n.junctions[j].placed = f.Parts[0][0], true
		}
	}
	return nil
}

// idOf returns an id without the ".0" that it gets in a column of floats.
func idOf(text []byte) []byte {
	if whole, ok := bytes.CutSuffix(text, []byte(".0")); ok && len(whole) > 0 && len(bytes.Trim(whole, "-0123456789")) == 0 {
		return whole
	}
	return text
}

func (n *network) byID(text []byte) int32 {
	number, fresh := n.ids.Add(text)
	if fresh {
		n.add(junction{name: strings.ToValidUTF8(string(text), "\uFFFD")})
	}
	return int32(number)
}

// pickEnds returns the properties with the ids of the ends, or nil if lines meet by their points.
func (n *network) pickEnds() (from, to *property, err error) {
	lines := n.Lines
	for _, pair := range usualEnds {
		from, fromChosen := lines.pick("from", pair[0])
		to, toChosen := lines.pick("to", pair[1])
		switch {
		case from == nil || to == nil:
		case fromChosen || toChosen || from.Len() == len(lines.Features) && to.Len() == len(lines.Features):
			return from, to, nil
		case from.Len() > len(lines.Features)/2:
			n.src.Warnf(0, "%v and %v are not taken as the ids of the ends, since some lines lack them", from, to)
		}
	}
	if columns := n.src.Options.RoadColumns; columns["from"] != "" || columns["to"] != "" {
		return nil, nil, n.src.Errorf(0, "--column: a line has two ends; give both from=PROPERTY and to=PROPERTY")
	}
	return nil, nil, nil
}

// readLinks makes a link of each line, and the junctions at its ends.
func (n *network) readLinks() error {
	from, to, err := n.pickEnds()
	if err != nil {
		return err
	} else if from != nil {
		return n.linkByIDs(from, to)
	}
	var bare tally
	ends := map[spot]int32{}
	end := func(p Point) int32 {
		j, known := ends[p.spot()]
		if !known {
			j = n.add(junction{at: p, placed: true})
			ends[p.spot()] = j
		}
		return j
	}
	for i, f := range n.Lines.Features {
		if len(f.Parts) == 0 {
			bare.add(n.Lines, i)
		}
		for _, part := range f.Parts {
			n.addLink(i, part, end(part[0]), end(part[len(part)-1]))
		}
	}
	if bare.warn("has no geometry, and is left out"); len(n.links) == 0 {
		return n.src.Errorf(0, "no line has a geometry or the ids of its ends; name those with --column from=PROPERTY --column to=PROPERTY")
	}
	return nil
}

func (n *network) addLink(feature int, shape []Point, u, v int32) {
	n.links = append(n.links, link{feature: int32(feature), twin: none, cuts: []cut{{junction: u}, {junction: v}}})
	n.setShape(&n.links[len(n.links)-1], shape)
}

func (n *network) setShape(l *link, shape []Point) {
	if l.shape = shape; len(shape) == 0 {
		return
	}
	last := len(shape) - 1
	l.cuts[0].at, l.cuts[1].at, l.cuts[1].after, l.cuts[1].along = shape[0], shape[last], int32(last), n.along(shape, last)
}

// along returns the length of a line up to one of its points.
func (m *Map) along(shape []Point, point int) (length float64) {
	for i := range point {
		length += m.distance(shape[i], shape[i+1])
	}
	return length
}

func (n *network) linkByIDs(from, to *property) error {
	n.use("from", from)
	n.use("to", to)
	for i, f := range n.Lines.Features {
		var ends [2]int32
		for k, p := range []*property{from, to} {
			id := p.text(i)
			if n.Nodes == nil {
				id = idOf(id)
			}
			if len(id) == 0 {
				return n.Lines.Errorf(i, "has no %v; every line needs the ids of both its ends", p)
			} else if _, known := n.ids.Find(id); !known && n.Nodes != nil {
				return n.Lines.Errorf(i, "ends at %s, which is not a node of the file", wording.Quote(id))
			}
			ends[k] = n.byID(id)
		}
		if len(f.Parts) == 1 {
			n.addLink(i, f.Parts[0], ends[0], ends[1])
		} else {
			n.addLink(i, slices.Concat(f.Parts...), ends[0], ends[1])
		}
	}
	n.placeByShapes(from, to)
	return nil
}

// placeByShapes puts each junction where its lines end. A shape may run against its ids, as in an undirected graph of OSMnx.
func (n *network) placeByShapes(from, to *property) {
	votes := map[int32]map[spot]int{}
	for i := range n.links {
		l := &n.links[i]
		if len(l.shape) == 0 || n.Nodes != nil {
			continue
		}
		for _, end := range l.cuts {
			if j := &n.junctions[end.junction]; !j.placed {
				j.at, j.placed = end.at, true
			} else if j.at != end.at {
				votes[end.junction] = map[spot]int{}
			}
		}
	}
	// Where its lines disagree, a junction is at the point that most of them share.
	for i := 0; i < len(n.links) && len(votes) > 0; i++ {
		l := &n.links[i]
		for k := 0; k < 4 && len(l.shape) > 0; k++ {
			j, at := l.cuts[k/2].junction, l.cuts[(k/2+k)%2].at
			if count := votes[j]; count != nil {
				if count[at.spot()]++; count[at.spot()] > count[n.junctions[j].at.spot()] {
					n.junctions[j].at = at
				}
			}
		}
	}
	var apart tally
	for i := range n.links {
		l := &n.links[i]
		u, v := &n.junctions[l.cuts[0].junction], &n.junctions[l.cuts[1].junction]
		if len(l.shape) == 0 || u.at == l.cuts[0].at && v.at == l.cuts[1].at {
			continue
		} else if !u.placed || !v.placed {
			u.at, v.at, u.placed, v.placed = l.cuts[0].at, l.cuts[1].at, true, true
			continue
		}
		if n.distance(u.at, l.cuts[1].at)+n.distance(v.at, l.cuts[0].at) < n.distance(u.at, l.cuts[0].at)+n.distance(v.at, l.cuts[1].at) {
			shape := slices.Clone(l.shape)
			slices.Reverse(shape)
			n.setShape(l, shape)
		}
		if n.Planar == "" && max(n.distance(u.at, l.cuts[0].at), n.distance(v.at, l.cuts[1].at)) > n.snap() {
			apart.add(n.Lines, int(l.feature))
		}
	}
	apart.warn("ends over %v m from the lines that share its %v or %v, and meets them all the same; to let lines meet by their points, use --column from= --column to=",
		n.snap(), from, to)
}

// cutAtSharedPoints lets lines that have no ids meet between their ends too. Those that only cross are a bridge.
func (n *network) cutAtSharedPoints() error {
	if n.ids.Len() > 0 {
		return nil
	}
	const once, twice = -2, -3
	shared, seen := make(map[spot]int32, len(n.junctions)), map[uint64]bool{}
	for j, junction := range n.junctions {
		shared[junction.at.spot()] = int32(j)
	}
	eachBend := func(l *link, visit func(point int, s spot)) {
		for i := 1; i < len(l.shape)-1 && l.twin == none; i++ {
			if s := l.shape[i].spot(); s != l.shape[i-1].spot() {
				visit(i, s)
			}
		}
	}
	for i := range n.links {
		if course := fingerprint(n.links[i].shape); !seen[course] { // two circuits on one line of poles do not meet at each
			seen[course] = true
			eachBend(&n.links[i], func(_ int, s spot) {
				if j, known := shared[s]; !known {
					shared[s] = once
				} else if j == once {
					shared[s] = twice
				}
			})
		}
	}
	for i := range n.links {
		l := &n.links[i]
		end, cuts := l.cuts[1], l.cuts[:1]
		eachBend(l, func(point int, s spot) {
			j := shared[s]
			if j == twice {
				j = n.add(junction{at: l.shape[point], placed: true})
				shared[s] = j
			}
			if last := cuts[len(cuts)-1]; j >= 0 {
				cuts = append(cuts, cut{j, int32(point), l.shape[point], last.along + n.along(l.shape[last.after:], point-int(last.after))})
			}
		})
		if last := cuts[len(cuts)-1]; len(cuts) > 1 && last.junction == end.junction && end.along-last.along < shortestPiece {
			cuts = cuts[:len(cuts)-1] // the last point is repeated
		}
		end.along = max(end.along, cuts[len(cuts)-1].along)
		cuts = append(cuts, end)
		l.cuts = cuts
	}
	return nil
}

// shortestPiece is in metres: a little more than rounding to a spot can move a point.
const shortestPiece = 0.05
