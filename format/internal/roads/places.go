package roads

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/minsum/minsum/format/internal/amount"
	"github.com/minsum/minsum/format/internal/tracker"
	"github.com/minsum/minsum/format/internal/wording"
	"github.com/minsum/minsum/internal/suggest"
	"github.com/minsum/minsum/internal/words"
)

const (
	usualWeights = "weight population pop people residents customers households homes demand load loadkw loadmw value importance"
	// The first of these are ids of nodes for sure. The others may be anything's.
	sureIDs, likelyIDs = "nodeid node osmid busid bus", "id name"
)

// pickID returns the property by which the places of a layer are nodes of the lines, or nil.
// It must name some, and agree with any coordinates.
func (n *network) pickID(l *Layer) *property {
	for key := range strings.FieldsSeq(sureIDs + " " + likelyIDs) {
		p, chosen := l.pick("id", key)
		if p == nil || n.ids.Len() == 0 {
			continue
		} else if chosen {
			return p
		}
		matches, agrees := 0, true
		for i, f := range l.Features {
			if j, known := n.ids.Find(idOf(p.text(i))); known {
				matches++
				agrees = agrees && (len(f.Parts) == 0 || !n.junctions[j].placed || n.Planar != "" || n.distance(f.Parts[0][0], n.junctions[j].at) <= n.snap())
			}
		}
		if matches > 0 && (agrees || tracker.Listed(sureIDs, key) && key != "osmid") {
			return p
		}
	}
	return nil
}

// placeNodes finds the places that are nodes by their ids. Those give their position to a junction that has none.
func (n *network) placeNodes() error {
	for _, l := range n.Places {
		id := n.pickID(l)
		if id == nil && n.src.Options.RoadColumns["id"] != "" && n.ids.Len() == 0 {
			return n.src.Errorf(0, "--column id: the lines have no ids of nodes; name those with --column from=PROPERTY --column to=PROPERTY")
		}
		n.spots[l] = slices.Repeat([]int32{none}, len(l.Features))
		for i := 0; id != nil && i < len(l.Features); i++ {
			if j, known := n.ids.Find(idOf(id.text(i))); known {
				if n.spots[l][i] = int32(j); !n.junctions[j].placed && len(l.Features[i].Parts) > 0 {
					n.junctions[j].at, n.junctions[j].placed = l.Features[i].Parts[0][0], true
				}
			}
		}
		if id != nil && id != l.nameOf() {
			n.use("id", id)
		}
	}
	return nil
}

// readPlaces gives the junctions the weights and the names of the nodes and places.
func (n *network) readPlaces() error {
	for _, l := range n.pointLayers() {
		weight, _ := l.pick("weight", usualWeights)
		weights := slices.Repeat([]float64{1}, len(l.Features))
		switch {
		case weight != nil:
			column, err := l.amounts(weight, amount.Weight, amount.Hint{})
			if err != nil {
				return err
			}
			n.use("weight", weight)
			weights, n.src.Outcome.WeightWord = column.Values, weight.name
		case slices.ContainsFunc(n.spots[l], func(j int32) bool { return j != none }) && !n.hasStrays(l):
			weights = nil // they are only the nodes
		case n.src.Outcome.WeightWord == "":
			n.src.Outcome.WeightWord = "places"
		}
		if err := n.attach(l, weight, weights); err != nil {
			return err
		}
		n.warnOfUnused(l, "weight", usualWeights+" inhabitants")
	}
	return nil
}

// hasStrays reports whether most of a layer's places are not nodes.
func (n *network) hasStrays(l *Layer) bool {
	strays := 0
	for _, j := range n.spots[l] {
		if j == none {
			strays++
		}
	}
	return 2*strays > len(l.Features)
}

// attach joins the places of a layer to the network. Without weights, only those that are nodes count.
func (n *network) attach(l *Layer, property *property, weights []float64) error {
	var (
		name               = l.nameOf()
		areas, blank, lost tally
		snapped            int
		farthest, missed   float64
	)
	for i, f := range l.Features {
		weight, label := 0.0, labelOf(name.text(i))
		if weights != nil {
			weight = weights[i]
		}
		if f.Area && (property == nil || math.IsNaN(weight)) {
			areas.add(l, i)
			continue
		} else if math.IsNaN(weight) {
			if weight = 0; l != n.Nodes && label != n.src.Options.Root {
				blank.add(l, i)
			}
		}
		if j := n.spots[l][i]; j != none {
			n.settle(n.find(j), label, weight)
			continue
		} else if weights == nil {
			continue
		}
		for k := range max(1, len(f.Parts)) {
			share := weight / float64(max(1, len(f.Parts)))
			j, distance, why := n.reach(f, k)
			if j != none {
				n.spots[l][i], snapped, farthest = j, snapped+1, max(farthest, distance)
				n.settle(j, label, share)
			} else if !n.src.Options.SkipUnreachable && share > 0 {
				return l.Errorf(i, "%s, or leave out such places with --skip-unreachable", why)
			} else if missed += share; share > 0 {
				lost.add(l, i)
			}
		}
	}
	if snapped > 0 {
		l.Src.Notef(0, "snapped to the nearest line within %v m, which --snap sets: %s, the farthest by %.0f m", n.snap(), wording.Counted(snapped, "place"), farthest)
	}
	areas.warn("is an area without a weight, and is left out")
	blank.warn("has no %v, and weighs 0", property)
	lost.warn("is not within %v m of a line, and is left out; the weight lost is %s", n.snap(), words.Figure(missed))
	return nil
}

// reach returns the junction for a spot of a place and how far off its line is, or none and why.
func (n *network) reach(f Feature, part int) (j int32, distance float64, why string) {
	if len(f.Parts) == 0 {
		return none, 0, "is not a node of the lines, and has no coordinates; correct its id"
	} else if n.Planar != "" {
		return none, 0, "is not a node of the lines, and cannot snap to one, since " + n.Planar + "; give it a node's id"
	}
	found, distance := n.nearest(f.Parts[part][0])
	if math.IsInf(distance, 1) {
		return none, 0, "is not a node of the lines, and those have no shapes to snap to; give it a node's id"
	} else if distance > n.snap() {
		return none, 0, fmt.Sprintf("is %.0f m from the nearest line, and may be %v m; allow more with --snap", math.Ceil(distance), n.snap())
	}
	return n.meet(f.Parts[part][0], found, nearJunction, false), distance, ""
}

// settle puts a place at a junction.
func (n *network) settle(j int32, name string, weight float64) {
	if n.junctions[j].weight += weight; name == "" {
		return
	}
	if n.junctions[j].name == "" {
		n.junctions[j].name = name
	}
	if name == n.src.Options.Root && !slices.Contains(n.roots, j) && len(n.roots) < 2 {
		n.roots = append(n.roots, j)
	}
	n.placeNames = append(n.placeNames, name)
}

// ParseCoordinate reads such a value of --root as "13.40,52.52".
func ParseCoordinate(text string) (Point, bool) {
	x, y, _ := strings.Cut(strings.Trim(text, "[]() "), ",")
	return ParsePoint([]byte(x), []byte(y))
}

// findRoot takes a node's id, a place's name, a coordinate or the number of a junction, in that order.
func (n *network) findRoot() error {
	name := n.src.Options.Root
	id, isID := n.ids.Find([]byte(name))
	at, isCoordinate := ParseCoordinate(name)
	switch {
	case name == "":
	case isID:
		n.root = int32(id)
	case len(n.roots) > 1:
		return n.src.Errorf(0, "--root: several places are named %s; give the longitude and latitude of one, such as --root %v", wording.Quote(name), n.junctions[n.roots[0]].at)
	case len(n.roots) == 1:
		n.root = n.roots[0]
	case isCoordinate:
		if err := n.rootAt(at); err != nil {
			return err
		}
	default:
		n.root = none
	}
	if n.names = n.nameJunctions(); n.root == none {
		n.root = int32(slices.IndexFunc(n.junctions, func(j junction) bool { return j.name == name && j.joinedTo == none }))
	}
	if n.root == none {
		return n.src.Errorf(0, "--root: no place or junction is named %s; give a name, or a longitude and latitude such as 13.40,52.52.%s",
			wording.Quote(name), suggest.Nearest(name, append(n.placeNames, n.names.Names()...)))
	}
	if n.root = n.find(n.root); name == "" {
		where := ""
		if root := n.junctions[n.root]; root.placed {
			where = fmt.Sprint(", at ", root.at)
		}
		n.src.Warnf(0, "the search starts at %s, the first junction%s; choose another with --root", wording.Quote(n.junctions[n.root].name), where)
	}
	return nil
}

func (n *network) rootAt(at Point) error {
	if n.Planar != "" {
		least := math.Inf(1)
		for j, junction := range n.junctions {
			if distance := n.distance(at, junction.at); junction.placed && distance < least {
				n.root, least = int32(j), distance
			}
		}
		return nil
	}
	root := Feature{Parts: [][]Point{{at}}}
	if len(n.indexed().links) == 0 {
		return n.src.Errorf(0, "--root: the network has no coordinates; name a node, or give their positions with --places")
	} else if !at.IsOnGlobe() {
		return n.src.Errorf(0, "--root %s", at.OffGlobe())
	}
	j, distance, why := n.reach(root, 0)
	if j != none {
		n.root = j
		n.src.Notef(0, "the search starts at %v, on the line that is %.0f m from --root", n.junctions[j].at, distance)
		return nil
	}
	if swapped := (Point{at.Y, at.X}); swapped.IsOnGlobe() {
		if _, distance := n.nearest(swapped); distance <= n.snap() {
			return n.src.Errorf(0, "--root: %v is far from every line; the longitude comes first, as in --root %v", at, swapped)
		}
	}
	return n.src.Errorf(0, "--root: %v %s", at, why)
}

// weighJunctions takes the weights of a side file. If nothing but the root has any, each junction weighs 1.
func (n *network) weighJunctions() error {
	weights, err := n.Weigh(n.names)
	if err != nil {
		return err
	}
	weighted := false
	for j, junction := range n.junctions {
		weighted = weighted || junction.weight > 0 && int32(j) != n.root
	}
	if weighted && weights != nil {
		return n.src.Errorf(0, "--weights: the points of the map have weights already; drop the flag")
	}
	o := n.src.Outcome
	if weighted || weights == nil && o.WeightWord != "" && o.WeightWord != "places" {
		return nil
	}
	for i := range n.junctions {
		switch j := &n.junctions[i]; {
		case weights != nil && !math.IsNaN(weights[j.vertex]):
			j.weight = weights[j.vertex]
		case !j.midway:
			j.weight = 1
		}
	}
	if weights == nil {
		o.WeightWord = "junctions"
		n.src.Notef(0, "no place has a weight, so every junction weighs 1; --places adds a file of them")
	}
	return nil
}
