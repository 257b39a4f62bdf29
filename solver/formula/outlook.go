package formula

import (
	"math"
	"slices"
)

// An outlook bounds the chance of being undecided at the points of a lattice, from the
// corners of their cells. Neighbouring points differ in few cells, so each node keeps
// what it last found.
type outlook struct {
	*floorBuilder
	along          *sight
	cut, tolerance float64 // planes are merged within this share of their height and the cut
	work           int
}

// A sight is a node on or above the axes.
type sight struct {
	id                  int32
	axis                *axis
	parent, left, right *sight
	mask                uint64 // the bits of a key that lie beneath it

	inner, outer uint64   // the bits beneath it and elsewhere for which the next two were found
	corners      frontier // of its shortfalls
	planes       []plane
}

// A plane gives the chance of being undecided from the shortfalls of one node, for one corner of each of the others.
type plane struct {
	base float64
	rate [2]float64
}

func newOutlook(b *floorBuilder, l *lattice, tolerance float64) *outlook {
	sights := map[int32]*sight{b.tree.root: {id: b.tree.root, planes: []plane{{rate: [2]float64{1, 1}}}}}
	for _, a := range append(slices.Clip(l.across), l.along) {
		var below *sight
		for id := a.id; id != none; id = b.tree.nodes[id].parent {
			s := sights[id]
			if s == nil {
				s = &sight{id: id, inner: noKey, outer: noKey}
				sights[id] = s
			}
			switch s.mask |= a.mask; {
			case below == nil:
				s.axis = a
			case below.id == b.tree.nodes[id].left:
				s.left, below.parent = below, s
			default:
				s.right, below.parent = below, s
			}
			below = s
		}
	}
	return &outlook{floorBuilder: b, along: sights[l.along.id], cut: l.cut, tolerance: tolerance, work: 300 * len(sights)}
}

func (o *outlook) corners(s *sight, key uint64) frontier {
	if s.axis != nil {
		return s.axis.corners[s.axis.at(key)]
	} else if key&s.mask == s.inner {
		return s.corners
	}
	left, right := o.corners(s.left, key), o.corners(s.right, key)
	s.inner, s.corners = key&s.mask, s.corners[:0]
	for _, l := range left {
		base, rate := o.passOn(s.right.id, l.of)
		for _, r := range right {
			s.corners = append(s.corners, shortfall{of: [2]float64{base[no] + rate[no]*r.of[no], base[yes] + rate[yes]*r.of[yes]}})
		}
	}
	if o.work += 20 + 10*len(s.corners); len(left) > 1 && len(right) > 1 {
		all := emptyLevel()
		for _, c := range s.corners {
			all.include(c.of[no], c.of[yes])
		}
		s.corners = all.appendCorners(s.corners[:0], o.condenser.stride)
		o.work += 80
	}
	return s.corners
}

// planes returns those of a node, of which the lowest counts.
func (o *outlook) planes(s *sight, key uint64) []plane {
	if s.parent == nil || key&^s.mask == s.outer {
		return s.planes
	}
	sibling := s.parent.left
	if sibling == s {
		sibling = s.parent.right
	}
	above, full := o.planes(s.parent, key), o.full[s.id]
	s.outer, s.planes = key&^s.mask, s.planes[:0]
	for _, corner := range o.corners(sibling, key) {
		base, rate := o.passOn(s.id, corner.of)
		for _, p := range above {
			o.work += 15 + 5*len(s.planes)
			s.planes = o.include(s.planes, plane{p.base + p.rate[no]*base[no] + p.rate[yes]*base[yes], [2]float64{p.rate[no] * rate[no], p.rate[yes] * rate[yes]}}, full)
		}
	}
	return s.planes
}

// positive is max(0, x), without the slow care that max takes over NaN and −0.
func positive(x float64) float64 { return (x + math.Abs(x)) / 2 }

// include adds a plane to a list. Of two planes of which one is hardly anywhere the
// lower, only the other stays, lowered to stand for both.
func (o *outlook) include(planes []plane, p plane, full outcome) []plane {
	tolerance := o.tolerance * (p.base + o.cut)
	for i := len(planes) - 1; i >= 0; i-- {
		q := &planes[i]
		base, x, y := q.base-p.base, (q.rate[no]-p.rate[no])*full.no, (q.rate[yes]-p.rate[yes])*full.yes
		if above := base + positive(x) + positive(y); above <= tolerance {
			q.base -= positive(above)
			return planes
		} else if below := positive(-x) + positive(-y) - base; below <= tolerance {
			p.base -= positive(below)
			*q = planes[len(planes)-1]
			planes = planes[:len(planes)-1]
		}
	}
	if len(planes) == mostPlanes {
		q := pop(&planes)
		p = plane{min(p.base, q.base), [2]float64{min(p.rate[no], q.rate[no]), min(p.rate[yes], q.rate[yes])}}
	}
	return append(planes, p)
}

// lowest returns the least height, or some negative one if there is any. It compares
// their bits, which takes no branch.
func lowest(planes []plane, corners frontier) float64 {
	least := int64(math.Float64bits(math.Inf(1)))
	for c := range corners {
		x, y := corners[c].of[no], corners[c].of[yes]
		for i := range planes {
			p := &planes[i]
			least = min(least, int64(math.Float64bits(p.base+p.rate[no]*x+p.rate[yes]*y)))
		}
	}
	return math.Float64frombits(uint64(least))
}
