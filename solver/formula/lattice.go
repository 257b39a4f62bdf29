package formula

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A lattice is a state-space relaxation, which unlike a floor knows that a test is
// never taken back. The top gates are cut off the tree, and each branch that is left
// becomes an axis: how much has been spent on it. An order is a path that rises along
// the axes, and the branches' frontiers bound the chance of being undecided on the way.
//
// See Christofides, Mingozzi and Toth (1981), "State-space relaxation procedures for
// the computation of bounds to routing problems".
type lattice struct {
	*floorBuilder
	axes       []axis       // the one that changes fastest first
	shortfalls [][2]float64 // of the nodes on and above the axes
}

type axis struct {
	id       int32
	frontier frontier
	stride   int // the rows between neighbouring points
	at       int
}

// newLattice cuts off the first gates of a summit whose frontiers are built, and
// coarsens the branches until there are at most the given number of points.
// It returns nil if that cannot be done or the run ends.
func (b *floorBuilder) newLattice(run family.Run, top *summit, splits int, points float64) *lattice {
	l := &lattice{floorBuilder: b, shortfalls: make([][2]float64, len(b.tree.nodes))}
	for _, gate := range top.gates[:splits] {
		for _, id := range [...]int32{b.tree.nodes[gate].left, b.tree.nodes[gate].right} {
			if !slices.Contains(top.gates[:splits], id) {
				l.axes = append(l.axes, axis{id: id, frontier: b.frontiers[id]})
			}
		}
	}
	for levels := axisLevels * float64(b.levels); levels > axisLevels; levels *= axisShrink {
		size, longest := 1.0, 1.0
		for i := range l.axes {
			a := &l.axes[i]
			n := 2 + int(levels*top.shares[a.id]/top.shares[b.tree.root])
			if n < len(a.frontier) {
				a.frontier = b.shorten(a.id, n)
				if !run.Spend(30 * len(b.condenser.levels)) {
					return nil
				}
			}
			size, longest = size*float64(len(a.frontier)), max(longest, float64(len(a.frontier)))
		}
		if size <= points && size/longest < latticeMemory && family.Claim(run, "lattice").Hold(2*16*int(size/longest)) {
			slices.SortStableFunc(l.axes, func(a, b axis) int { return len(a.frontier) - len(b.frontier) })
			// The longest axis goes last, to save memory, and the next first, to make rows long.
			slices.Reverse(l.axes[:len(l.axes)-1])
			return l
		}
	}
	return nil
}

// shorten returns a node's frontier with about n levels.
func (b *floorBuilder) shorten(id int32, n int) frontier {
	f := b.frontiers[id]
	b.condenser.reset(finePerLevel*n, f.leastCost(), f[len(f)-1].cost)
	for _, s := range f {
		b.condenser.add(s.cost, s.of[no], s.of[yes])
	}
	return b.condenser.frontier(n)
}

// move goes to a position on an axis, and returns the work that took.
func (l *lattice) move(a *axis, to int) (work int) {
	a.at, l.shortfalls[a.id] = to, a.frontier[to].of
	for id := a.id; id != l.tree.root; id = l.tree.nodes[id].parent {
		of := l.shortfalls[id]
		base, rate := l.passOn(id, l.shortfalls[l.tree.sibling(id)])
		l.shortfalls[l.tree.nodes[id].parent] = [2]float64{base[no] + rate[no]*of[no], base[yes] + rate[yes]*of[yes]}
		work += 15
	}
	return work
}

// A point of a lattice has the least objective of a path to it, and the least
// chance of being undecided at any point that is nowhere further along.
type point struct{ distance, undecided float64 }

// shortestPath returns the bound, and false if the run ends first.
func (l *lattice) shortestPath(run family.Run) (float64, bool) {
	width, others, rows := len(l.axes[0].frontier), l.axes[1:], 1
	for i := range others {
		others[i].stride, rows = rows, rows*len(others[i].frontier)
		l.move(&others[i], 0)
	}
	kept := others[len(others)-1].stride + 1
	points := make([]point, kept*width)
	row := func(index int) []point { return points[index%kept*width:][:width] }
	for index := range rows {
		here, work := row(index), 50+4*width
		work += l.startRow(here)
		if index == 0 {
			here[0].distance = 0
		}
		for _, a := range others {
			if a.at > 0 {
				cost := a.frontier[a.at].cost - a.frontier[a.at-1].cost
				for j, from := range row(index - a.stride) {
					here[j].reach(from, cost)
				}
				work += 10 + 2*width
			}
		}
		for j, along := 1, l.axes[0].frontier; j < width; j++ {
			here[j].reach(here[j-1], along[j].cost-along[j-1].cost)
		}
		for i := range others {
			a := &others[i]
			if work += l.move(a, (a.at+1)%len(a.frontier)); a.at > 0 {
				break
			}
		}
		if !run.Spend(work) {
			return 0, false
		}
	}
	return row(rows - 1)[width-1].distance, true
}

func (p *point) reach(from point, cost float64) {
	if from.undecided < p.undecided {
		p.undecided = from.undecided
	}
	if distance := from.distance + cost*from.undecided; distance < p.distance {
		p.distance = distance
	}
}

// startRow sets the points along the first axis as if there were no others.
func (l *lattice) startRow(row []point) (work int) {
	base, rate := [2]float64{}, [2]float64{1, 1}
	for id := l.axes[0].id; id != l.tree.root; id = l.tree.nodes[id].parent {
		b, r := l.passOn(id, l.shortfalls[l.tree.sibling(id)])
		for side := range unknown {
			base[side], rate[side] = b[side]+r[side]*base[side], r[side]*rate[side]
		}
		work += 15
	}
	for j, s := range l.axes[0].frontier {
		row[j] = point{math.Inf(1), base[no] + base[yes] + rate[no]*s.of[no] + rate[yes]*s.of[yes]}
	}
	return work
}
