package formula

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/solver/internal/family"
)

// A lattice is a state-space relaxation, which unlike a floor knows that a test is
// never taken back. The top gates are cut off the tree, and each branch that is left
// becomes an axis. An order is a path that rises along the axes, and pays for each cell
// as it leaves it, at the least chance of being undecided that the frontiers allow there.
//
// It counts only the part of that chance above a cut, so that paths end early, and it
// holds only the points by which its guide lets a path cost less than a target.
//
// See Christofides, Mingozzi and Toth (1981), "State-space relaxation procedures for
// the computation of bounds to routing problems".
type lattice struct {
	run         family.Run
	claim       *memory.Claim
	target, cut float64

	along  *axis     // of the lines
	across []*axis   // the others, of which the last is the sibling of along
	lines  []line    // by rising key
	chunks [][]point // the room of their points, which is never moved
	filled int       // chunks, besides the one in use
}

// A line is the points from some cell on that have the same cells on all other axes.
type line struct {
	key    uint64
	first  int
	points []point
}

type point struct {
	distance  float64 // from the start
	rest      float64 // to a goal
	undecided float64 // above the cut; it never rises along a path, and is 0 at a goal
	unguided  bool    // whether a path may have reached a goal of the guide, which ends there
}

var leftOut = point{distance: math.Inf(1), undecided: math.Inf(1)}

func (p *point) reach(from *point, cost float64) {
	if from.undecided < p.undecided {
		p.undecided = from.undecided
	}
	if distance := from.distance + cost*from.undecided; distance < p.distance {
		p.distance = distance
	}
	p.unguided = p.unguided || from.unguided
}

func (p *point) lead(to *point, cost float64) {
	if rest := to.rest + cost*p.undecided; rest < p.rest {
		p.rest = rest
	}
}

// reset empties the lattice and gives it new axes. It reports whether their cells fit in a key.
func (l *lattice) reset(others []*axis, a, b *axis) bool {
	if len(a.costs) > len(b.costs) {
		a, b = b, a
	}
	l.along, l.across, l.lines, l.filled = b, append(slices.Clip(others), a), l.lines[:0], 0
	for i := range l.chunks {
		l.chunks[i] = l.chunks[i][:0]
	}
	return layOut(l.across)+b.bits() <= keyBits
}

// hold reports whether there is memory for the lattice and a guide.
func (l *lattice) hold(estimates []estimate) bool {
	const lineBytes, pointBytes, estimateBytes = 40, 32, 24 + 36 // with the room to rank it
	bytes := lineBytes*len(l.lines) + pointBytes*chunkPoints*l.filled + estimateBytes*len(estimates)
	return bytes <= latticeMemory && l.claim.Hold(2*bytes)
}

// roomy returns a list with room for one more. It doubles, where append would copy a long list five times over.
func roomy[T any](list []T) []T {
	if len(list) == cap(list) {
		return slices.Grow(list, len(list))
	}
	return list
}

// add copies a line into the lattice.
func (l *lattice) add(key uint64, first int, points []point) {
	if len(l.chunks) > 0 && len(l.chunks[l.filled])+len(points) > chunkPoints {
		l.filled++
	}
	if l.filled == len(l.chunks) {
		l.chunks = append(l.chunks, make([]point, 0, chunkPoints))
	}
	start := len(l.chunks[l.filled])
	l.chunks[l.filled] = append(l.chunks[l.filled], points...)
	l.lines = append(roomy(l.lines), line{key, first, l.chunks[l.filled][start:]})
}

// forward finds the points and their distances, a line at a time. It returns the distance of
// the nearest goal or else the target, and false if the run or the memory ends first.
func (l *lattice) forward(g *guide, o *outlook) (bound float64, done bool) {
	along, sibling, row := l.along, l.across[len(l.across)-1], newRow(g)
	w := &wave{lattice: l, here: slices.Repeat([]point{leftOut}, len(along.costs)), high: 1, cursors: make([]cursor, len(l.across))}
	bound, w.here[0].distance = l.target, 0
	for key := uint64(0); key != noKey; key = w.next() {
		cost, dearest := sibling.costs[sibling.at(key)], sibling.dearest[sibling.at(key)]
		w.work += row.seek(key>>sibling.bits(), cost+along.costs[w.low])
		var planes []plane
		first, end := 0, 0
		for cell := w.low; cell < w.high; cell++ {
			p, most := &w.here[cell], dearest+along.dearest[cell]
			p.unguided = p.unguided || most >= row.goal
			if w.work += 10; p.distance >= l.target || !p.unguided && p.distance+row.rest(cost+along.costs[cell], most) >= l.target {
				*p = leftOut
				continue
			}
			if planes == nil {
				planes, first = o.planes(o.along, key), cell
			}
			end, w.work = cell+1, w.work+25+len(planes)*len(along.corners[cell])
			if p.undecided = min(p.undecided, lowest(planes, along.corners[cell])-l.cut); p.undecided <= 0 {
				p.undecided, bound = 0, min(bound, p.distance)
			} else if end < len(along.costs) {
				w.here[end].reach(p, along.costs[end]-along.costs[cell])
				w.high = max(w.high, end+1)
			}
		}
		if end > 0 {
			l.add(key, first, w.here[first:end])
		}
		if !l.run.Spend(w.work+o.work) || !l.hold(g.estimates) {
			return 0, false
		}
		w.work, o.work = 0, 0
	}
	return bound, true
}

// A wave finds the lines that can be reached by rising key, by merging one stream of steps for each axis.
type wave struct {
	*lattice
	cursors   []cursor
	here      []point // of the current line
	low, high int     // the cells of it that have been reached
	work      int
}

// A cursor is the first line from which a step along some axis is yet to be taken.
type cursor struct {
	line int
	to   uint64 // or 0 if it has yet to be found
	cost float64
}

// next takes all the steps to the next line, and returns its key or noKey.
func (w *wave) next() uint64 {
	for cell := w.low; cell < w.high; cell++ {
		w.here[cell] = leftOut
	}
	key := uint64(noKey)
	for i, a := range w.across {
		c := &w.cursors[i]
		for c.to == 0 && c.line < len(w.lines) {
			if c.to, c.cost = a.step(w.lines[c.line].key); c.to == 0 {
				c.line++
			}
		}
		key = min(key, cmp.Or(c.to, noKey))
	}
	w.low, w.high, w.work = len(w.here), 0, w.work+30+4*len(w.cursors)
	for i := range w.cursors {
		if c := &w.cursors[i]; c.to == key {
			from := w.lines[c.line]
			points, to := from.points, w.here[from.first:]
			for j := range points {
				if points[j].undecided > 0 {
					to[j].reach(&points[j], c.cost)
				}
			}
			w.low, w.high = min(w.low, from.first), max(w.high, from.first+len(points))
			c.line, c.to, w.work = c.line+1, 0, w.work+10+3*len(points)
		}
	}
	return key
}

// backward sets the rest of each point, and reports whether the run goes on.
func (l *lattice) backward() bool {
	cursors := slices.Repeat([]int{len(l.lines) - 1}, len(l.across))
	for _, from := range slices.Backward(l.lines) {
		points := from.points
		for j := range points {
			points[j].rest = math.Inf(1)
		}
		for i, a := range l.across {
			key, cost := a.step(from.key)
			for key > 0 && l.lines[cursors[i]].key > key {
				cursors[i]--
			}
			if to := l.lines[cursors[i]]; key > 0 && to.key == key {
				first := max(from.first, to.first)
				for p, q := first-from.first, first-to.first; p < len(points) && q < len(to.points); p, q = p+1, q+1 {
					points[p].lead(&to.points[q], cost)
				}
			}
		}
		costs := l.along.costs[from.first:]
		for j := len(points) - 1; j >= 0; j-- {
			if p := &points[j]; p.undecided == 0 {
				p.rest = 0
			} else if j+1 < len(points) {
				p.lead(&points[j+1], costs[j+1]-costs[j])
			}
		}
		if !l.run.Spend(10 + 5*len(points) + (5+len(points))*len(cursors)) {
			return false
		}
	}
	return true
}

// find returns the point in a cell of a line, or nil.
func (l *lattice) find(key uint64, cell int) *point {
	i, found := slices.BinarySearchFunc(l.lines, key, func(a line, key uint64) int { return cmp.Compare(a.key, key) })
	if !found || cell < l.lines[i].first || cell-l.lines[i].first >= len(l.lines[i].points) {
		return nil
	}
	return &l.lines[i].points[cell-l.lines[i].first]
}

// path returns the nodes of the axes along which a shortest path steps, once the rests are set.
func (l *lattice) path() (nodes []int) {
	for key, cell := uint64(0), 0; l.find(key, cell).undecided > 0; {
		best, id, to := *l.find(key, cell), l.along.id, key
		if best.rest = math.Inf(1); l.find(key, cell+1) != nil {
			best.lead(l.find(key, cell+1), l.along.costs[cell+1]-l.along.costs[cell])
		}
		for _, a := range l.across {
			next, cost := a.step(key)
			if p := l.find(next, cell); next > 0 && p != nil && p.rest+cost*best.undecided < best.rest {
				best.lead(p, cost)
				id, to = a.id, next
			}
		}
		if nodes, key = append(nodes, int(id)), to; id == l.along.id {
			cell++
		}
	}
	return nodes
}
