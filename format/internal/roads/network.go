package roads

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/intern"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

const none = -1

// A junction is a vertex, unless it has been joined to another.
type junction struct {
	name     string
	at       Point
	placed   bool
	midway   bool // it is only where a place or the root meets a line
	weight   float64
	joinedTo int32 // or none
	vertex   uint32
}

// A link is one line of a feature. Its cuts part it into edges.
type link struct {
	feature int32
	twin    int32 // the earlier link that is the same road the other way, or none
	shape   []Point
	alongs  []float64 // how far along each point is, once that is needed
	cuts    []cut     // from one end to the other, both included
	cost    float64
	open    bool
	paired  bool
	edge    int // the first
}

// A cut is a junction on a link.
type cut struct {
	junction int32
	after    int32 // the last point of the shape that is not beyond it
	at       Point
	along    float64 // how far from the link's start
}

func (l *link) ends() (u, v int32) { return l.cuts[0].junction, l.cuts[len(l.cuts)-1].junction }

func (l *link) length() float64 { return l.cuts[len(l.cuts)-1].along }

// A network is a map on its way to a search.
type network struct {
	*Map
	src       *source.File
	junctions []junction
	links     []link
	ids       intern.Table // of the first junctions, if lines meet by ids
	root      int32
	index     *index

	cost       *property
	spots      map[*Layer][]int32 // the junction of each feature of the nodes and places, or none
	roots      []int32            // those of the places that have the root's name
	placeNames []string
	names      *intern.Table // of the vertices
	roles      []string      // for the note
}

// roles lists those that a property can have.
var roles = []string{"cost", "weight", "name", "id", "from", "to", "open", "blocked"}

// Search returns the search of a map, and gives the outcome of its file what goes with it.
func (m *Map) Search() (*minsumv1.Problem, error) {
	n := &network{Map: m, src: m.Lines.Src, spots: map[*Layer][]int32{}}
	for _, step := range []func() error{
		n.check, n.readNodes, n.readLinks, n.placeNodes, n.readCosts, n.readStatus, n.fillCosts,
		n.pairDirections, n.cutAtSharedPoints, n.joinLooseEnds, n.readPlaces, n.findRoot, n.weighJunctions,
	} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	problem := n.problem()
	n.describe(problem)
	if err := CheckReach(n.src, problem.GetSearch()); err != nil {
		return nil, err
	}
	if n.index = nil; n.src.Options.Keep {
		n.src.Outcome.WriteMap, n.src.Outcome.NoMap, m.Items = n.writer(problem), n.whyNoMap(), n.items()
	}
	return problem, nil
}

// check refuses the options that no network has a use for.
func (n *network) check() error {
	for _, role := range slices.Sorted(maps.Keys(n.src.Options.RoadColumns)) {
		name, layers, what := n.src.Options.RoadColumns[role], []*Layer{n.Lines}, "line"
		switch role {
		case "weight", "id":
			layers, what = n.pointLayers(), "point or node"
		case "name":
			layers, what = append(layers, n.pointLayers()...), "feature"
		}
		if !slices.Contains(roles, role) {
			return n.src.Errorf(0, "--column: a network has no use for the role %s; its roles are %s", role, strings.Join(roles, ", "))
		} else if name != "" && !slices.ContainsFunc(layers, func(l *Layer) bool { return l.named(name) != nil }) {
			if role == "weight" && n.Lines.named(name) != nil {
				return n.src.Errorf(0, "--column weight: %s is a property of the lines, and only points have weight; put it on points, or give them with --places", wording.Quote(name))
			}
			return lacks(n.src, role, what, layers...)
		}
	}
	if len(n.Lines.Features) == 0 {
		return n.src.Errorf(0, "the file has no lines; if it has the places of a network, give it as --places beside the file of the lines")
	}
	return nil
}

// pointLayers returns the nodes and the places.
func (n *network) pointLayers() []*Layer {
	if n.Nodes == nil {
		return n.Places
	}
	return append([]*Layer{n.Nodes}, n.Places...)
}

func (n *network) add(j junction) int32 {
	j.joinedTo = none
	n.junctions = append(n.junctions, j)
	return int32(len(n.junctions) - 1)
}

// find returns the junction that another has become part of.
func (n *network) find(j int32) int32 {
	for n.junctions[j].joinedTo != none {
		if above := n.junctions[n.junctions[j].joinedTo].joinedTo; above != none {
			n.junctions[j].joinedTo = above
		}
		j = n.junctions[j].joinedTo
	}
	return j
}

// use notes the role of a property, which may be nil.
func (n *network) use(role string, p *property) {
	if p != nil && !p.used {
		p.used, n.roles = true, append(n.roles, role+" = "+p.String())
	}
}

// nameJunctions numbers those that have neither an id nor a place's name, and returns all the names.
func (n *network) nameJunctions() *intern.Table {
	taken, names, next := map[string]bool{}, &intern.Table{}, 0
	for i := range n.junctions {
		if j := &n.junctions[i]; j.name != "" && j.joinedTo == none {
			for base, k := j.name, 2; taken[j.name]; k++ {
				j.name = fmt.Sprintf("%s (%d)", base, i+k)
			}
			taken[j.name] = true
		}
	}
	for i := range n.junctions {
		j := &n.junctions[i]
		if j.joinedTo != none {
			continue
		}
		for j.name == "" {
			if next++; !taken[strconv.Itoa(next)] {
				j.name = strconv.Itoa(next)
			}
		}
		j.vertex, _ = names.Add([]byte(j.name))
	}
	return names
}

func (n *network) vertex(j int32) uint32 { return n.junctions[n.find(j)].vertex }

// problem returns the search, in which the open roads are done.
func (n *network) problem() *minsumv1.Problem {
	var (
		names          []string
		weights, costs []float64
		places         []*junction
		ends           [][2]uint32
		done           []uint32
	)
	for i := range n.junctions {
		if j := &n.junctions[i]; j.joinedTo == none {
			names, weights, places = append(names, j.name), append(weights, j.weight), append(places, j)
		}
	}
	vertices := build.Vertices(names, weights)
	for v, j := range places {
		if j.placed {
			vertices[v].X, vertices[v].Y = new(j.at.X), new(j.at.Y)
		}
	}
	o, name, labelled := n.src.Outcome, n.Lines.nameOf(), false
	o.Shapes = &minsumv1.Shapes{Planar: n.Planar != ""}
	for i := range n.links {
		l := &n.links[i]
		if l.twin != none {
			continue
		}
		l.edge = len(ends)
		label := labelOf(name.text(int(l.feature)))
		for piece := range len(l.cuts) - 1 {
			if l.open {
				done = append(done, uint32(len(ends)))
			}
			u := l.cuts[piece].junction
			ends, costs = append(ends, [2]uint32{n.vertex(u), n.vertex(l.cuts[piece+1].junction)}), append(costs, l.costOf(piece))
			o.ItemLabels, labelled = append(o.ItemLabels, label), labelled || label != ""
			addShape(o.Shapes, n.junctions[n.find(u)].at, l.bends(piece))
		}
	}
	if !labelled {
		o.ItemLabels = nil
	}
	if slices.ContainsFunc(places, func(j *junction) bool { return !j.placed }) {
		o.Shapes = nil
	}
	problem := build.Search(vertices, build.Edges(ends, costs), n.vertex(n.root))
	if done != nil {
		problem.State = &minsumv1.State{Done: done}
	}
	return problem
}

// labelOf returns a road's name. OSMnx writes those of the ways that it has merged as a list in Python.
func labelOf(name []byte) string {
	label := strings.ToValidUTF8(string(name), "")
	if label == "(null)" || label == "nan" { // as C and pandas print no name
		return ""
	} else if inner, ok := strings.CutPrefix(label, "['"); ok {
		return strings.ReplaceAll(strings.TrimSuffix(inner, "']"), "', '", " / ")
	}
	return label
}

// costOf returns the share of a link's cost that a piece has by its length.
func (l *link) costOf(piece int) float64 {
	if len(l.cuts) == 2 {
		return l.cost
	} else if l.length() == 0 {
		return l.cost / float64(len(l.cuts)-1)
	}
	return l.cost * ((l.cuts[piece+1].along - l.cuts[piece].along) / l.length())
}

// bends returns the points of a piece between its ends.
func (l *link) bends(piece int) []Point {
	from, to := l.cuts[piece], l.cuts[piece+1]
	if len(l.shape) == 0 {
		return nil
	}
	between := l.shape[from.after+1 : to.after+1]
	if len(between) > 0 && between[len(between)-1] == to.at {
		between = between[:len(between)-1]
	}
	return between
}

func addShape(shapes *minsumv1.Shapes, start Point, bends []Point) {
	shapes.Bends = append(shapes.Bends, uint32(len(bends)))
	for _, p := range bends {
		shapes.Offsets = append(shapes.Offsets, float32(p.X-start.X), float32(p.Y-start.Y))
	}
}

// describe says how the map was understood.
func (n *network) describe(problem *minsumv1.Problem) {
	graph, o := problem.GetSearch().GetGraph(), n.src.Outcome
	n.use("name", n.Lines.nameOf())
	note := fmt.Sprintf("a network of %s between %s", wording.Counted(len(graph.GetEdges()), "edge"), wording.Counted(len(graph.GetVertices()), "junction"))
	if len(n.roles) > 0 {
		note += ", with " + strings.Join(n.roles, ", ")
	}
	var unused []string
	for _, p := range n.Lines.properties {
		if !p.used && p.Len() > 0 {
			unused = append(unused, p.name)
		}
	}
	if len(unused) > 0 {
		note += "; not used: " + wording.Some(unused)
	}
	o.Notes, o.IsMap = slices.Insert(o.Notes, 0, n.src.Errorf(0, "%s", note).Error()), true
}

// items returns the edge of each feature of the lines, none if it has none, or nil if one has been cut into several.
func (n *network) items() []int32 {
	items := slices.Repeat([]int32{none}, len(n.Lines.Features))
	for i := range n.links {
		l := n.road(&n.links[i])
		if items[n.links[i].feature] = int32(l.edge); len(l.cuts) > 2 {
			return nil
		}
	}
	return items
}

// road returns the link that has the edges of another.
func (n *network) road(l *link) *link {
	if l.twin != none {
		return &n.links[l.twin]
	}
	return l
}
