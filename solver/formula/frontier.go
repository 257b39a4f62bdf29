package formula

import (
	"math"
	"slices"
)

// A shortfall says that tests of some cost leave a node's chances of being known
// as no and as yes this far below those that all its tests give.
type shortfall struct {
	cost float64
	of   [2]float64
}

// A frontier is a relaxed Pareto frontier: shortfalls by rising cost, from cost 0. For
// any set of tests, some mixture of the entries that cost no more falls no further
// short on either side. The formula's chance of being undecided is linear in each
// node's shortfalls and rises with both, so frontiers bound it from below.
type frontier []shortfall

// leastCost returns the least positive cost, or +Inf if there is none.
func (f frontier) leastCost() float64 {
	if i := slices.IndexFunc(f, func(s shortfall) bool { return s.cost > 0 }); i >= 0 {
		return f[i].cost
	}
	return math.Inf(1)
}

const (
	directions = len(slopes) + 2
	diagonal   = directions / 2
)

// A level holds the least x + slope·y of some shortfalls (x, y), for the slope 0,
// for each of the slopes, and last the least y.
type level struct {
	cost  float64
	least [directions]float64
}

func emptyLevel() level {
	l := level{cost: math.Inf(1)}
	for d := range l.least {
		l.least[d] = math.Inf(1)
	}
	return l
}

func (l *level) include(x, y float64) {
	if x < l.least[0] {
		l.least[0] = x
	}
	for d, slope := range &slopes {
		if v := x + slope*y; v < l.least[d+1] {
			l.least[d+1] = v
		}
	}
	if y < l.least[directions-1] {
		l.least[directions-1] = y
	}
}

// height sums up how far a level falls short.
func (l *level) height() float64 { return l.least[0] + l.least[directions-1] + 2*l.least[diagonal] }

// appendCorners appends the corners of the region that the level describes,
// moved towards zero by their rounding errors. With a stride of 2 it skips every other slope.
func (l *level) appendCorners(f frontier, stride int) frontier {
	const rounding = 16 * 0x1p-53
	start := len(f)
	visit := func(x, y float64) {
		if corner := (shortfall{l.cost, [2]float64{x, y}}); len(f) == start || !f[len(f)-1].absorb(corner) {
			f = append(f, corner)
		}
	}
	leastX, leastY := l.least[0], l.least[directions-1]
	a, before := leastX, 0.0
	for d := 0; d < len(slopes); d += stride {
		b, slope := l.least[d+1], slopes[d]
		y, doubt := (b-a)/(slope-before), rounding*(a+b)/(slope-before)
		visit(max(leastX, a-before*(y+doubt)), max(leastY, y-doubt))
		a, before = b, slope
	}
	visit(max(leastX, a*(1-rounding)-before*leastY), leastY)
	return f
}

// A condenser sorts many shortfalls into levels by cost, and makes a short frontier of them.
type condenser struct {
	levels []level
	base   uint64 // the bits of the least positive cost
	shift  int
	stride int // through the slopes, for corners
}

// reset prepares about n levels for positive costs from least to most.
func (c *condenser) reset(n int, least, most float64) {
	c.base, c.shift = math.Float64bits(min(least, most)), 0
	span := math.Float64bits(most) - c.base
	for span>>c.shift >= uint64(n) {
		c.shift++
	}
	empty := emptyLevel()
	c.levels = slices.Grow(c.levels[:0], n+1)[:span>>c.shift+2]
	for i := range c.levels {
		c.levels[i] = empty
	}
}

func (c *condenser) add(cost, no, yes float64) {
	l := &c.levels[0]
	if cost > 0 {
		l = &c.levels[1+(math.Float64bits(cost)-c.base)>>c.shift]
	}
	if cost < l.cost {
		l.cost = cost
	}
	l.include(no, yes)
}

// staircase returns the levels that improve on all cheaper ones, each made to include those.
func (c *condenser) staircase() []level {
	stairs := c.levels[:1]
	for _, l := range c.levels[1:] {
		last, improves := &stairs[len(stairs)-1], false
		for d, v := range &last.least {
			if l.least[d] < v {
				improves = true
			} else {
				l.least[d] = v
			}
		}
		if improves {
			stairs = append(stairs, l)
		}
	}
	return stairs
}

// coarsen merges neighbouring levels into about n, each of which gives away the same area.
func coarsen(stairs []level, n int) []level {
	if len(stairs) <= n {
		return stairs
	}
	length := 0.0
	for i := 1; i < len(stairs); i++ {
		length += math.Sqrt((stairs[i].cost - stairs[i-1].cost) * (stairs[i-1].height() - stairs[i].height()))
	}
	area := length * length / float64(n*n)
	merged, top := stairs[:1], stairs[0].height()
	for _, l := range stairs[1:] {
		if last := &merged[len(merged)-1]; (l.cost-last.cost)*(top-l.height()) <= area {
			last.least = l.least
		} else {
			merged, top = append(merged, l), l.height()
		}
	}
	return merged
}

// frontier returns the corners of about n levels. A lean one lacks those that the level before has too.
func (c *condenser) frontier(n int, lean bool) frontier {
	var f, corners, before frontier
	for _, l := range coarsen(c.staircase(), n) {
		corners, before = l.appendCorners(before[:0], c.stride), corners
		for _, corner := range corners {
			if !lean || !slices.ContainsFunc(before, func(s shortfall) bool { return s.of[no] <= corner.of[no] && s.of[yes] <= corner.of[yes] }) {
				f = append(f, corner)
			}
		}
	}
	return f
}

// absorb lowers a shortfall to stand for another as well, if the two are nearly equal.
func (s *shortfall) absorb(other shortfall) bool {
	for side, v := range other.of {
		if math.Abs(v-s.of[side]) > sameCorner*v {
			return false
		}
	}
	s.of = [2]float64{min(s.of[no], other.of[no]), min(s.of[yes], other.of[yes])}
	return true
}
