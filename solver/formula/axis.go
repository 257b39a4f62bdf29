package formula

import (
	"math"
	"math/bits"
	"slices"
	"sort"
)

// An axis is how much has been spent beneath a node, in cells that each join some
// neighbouring levels of its frontier.
type axis struct {
	id      int32
	costs   []float64  // of the first level in each cell
	dearest []float64  // and of the last
	corners []frontier // the shortfalls that stand for each cell
	shift   int        // of the cell's number in a key
	mask    uint64     // the bits of that number
}

// newAxis returns an axis of about n cells, or fewer if the node's frontier has no more levels.
func (b *floorBuilder) newAxis(id int32, n int) *axis {
	a, fine := &axis{id: id}, b.frontiers[id]
	b.condenser.reset(finePerLevel*min(n, len(fine)), fine.leastCost(), fine[len(fine)-1].cost)
	for _, s := range fine {
		b.condenser.add(s.cost, s.of[no], s.of[yes])
	}
	coarse := b.condenser.frontier(n, false)
	for len(coarse) > 0 {
		end := 1
		for end < len(coarse) && coarse[end].cost == coarse[0].cost {
			end++
		}
		a.costs, a.corners, coarse = append(a.costs, coarse[0].cost), append(a.corners, coarse[:end]), coarse[end:]
	}
	a.dearest = make([]float64, len(a.costs))
	for _, s := range fine {
		a.dearest[a.cellOf(s.cost)] = s.cost
	}
	return a
}

func (a *axis) cellOf(cost float64) int {
	return sort.Search(len(a.costs), func(i int) bool { return a.costs[i] > cost }) - 1
}

// bits returns how many a cell's number takes.
func (a *axis) bits() int { return bits.Len(uint(len(a.costs) - 1)) }

// at returns the cell that a key holds.
func (a *axis) at(key uint64) int { return int(key & a.mask >> a.shift) }

// step returns the key of the next cell and the cost of getting there, or zeros at the last cell.
func (a *axis) step(key uint64) (next uint64, cost float64) {
	if cell := a.at(key); cell+1 < len(a.costs) {
		return key + 1<<a.shift, a.costs[cell+1] - a.costs[cell]
	}
	return 0, 0
}

// A key holds a cell for each of some axes in at most keyBits, so noKey is above them all.
const keyBits, noKey = 62, math.MaxUint64

// layOut gives each axis its place in a key, the first the highest, and returns the bits that they take.
func layOut(axes []*axis) (taken int) {
	for _, a := range slices.Backward(axes) {
		a.shift, a.mask = taken, (1<<a.bits()-1)<<taken
		taken += a.bits()
	}
	return taken
}
