package prices

import (
	"cmp"
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// These come from the benchmark ProvenGaps.
const (
	sampledPeriods  = 4    // in which each row is searched for a cut, in one round
	leastViolation  = 0.03 // of a cut that is added
	cutFloor        = 0.5  // the least size assumed of a cut's price, over that of its row
	mostCuts        = 6    // of one row
	stepsPerCutting = 2    // the work of a round's steps, over the most for finding cuts
)

// A cut is another way to say that a row is met: so many of these items are done.
// Whole solutions obey it because they obey the row, but fractional ones need not.
// The cuts of a weight share it with their row; see [stepper.share].
//
// A row that needs r items needs r − j of those that are left without any j of them.
// See Bansal, Gupta and Krishnaswamy (2010), "A constant factor approximation algorithm
// for generalized min-sum set cover". A row that needs one item needs one of any [landmark].
type cut struct {
	row    int32
	demand float64
	items  []int32
}

// A cutter finds the cuts that a fractional solution breaks.
type cutter struct {
	base     *Problem    // without cuts
	members  lists.Lists // each row's items
	needer   []int32     // of each row of precedence
	cuts     []cut       // by rising row
	next     int         // the row at which the search goes on
	landmark landmark
}

// newCutter returns nil if the problem has no cuts.
func newCutter(p *Problem) *cutter {
	if p.graph == nil && !slices.ContainsFunc(p.Demands, func(demand float64) bool { return demand > 1 }) {
		return nil
	}
	c := &cutter{base: p, members: p.Serves.Transpose(len(p.Caps)), needer: make([]int32, len(p.Caps))}
	for item := range p.Costs {
		for _, r := range p.needsOf(item) {
			c.needer[r] = int32(item)
		}
	}
	if p.graph != nil {
		c.landmark = newLandmark(p.graph)
	}
	return c
}

// tighten drops the cuts that have no price and adds new ones, in about the given work.
func (s *Solver) tighten(work int) bool {
	c, rows := s.cutter, len(s.cutter.base.Caps)
	done, ofCore := s.newTable(len(s.Costs)), s.progress()
	for i, item := range s.core {
		copy(done.line(int(item)), ofCore.line(i))
	}
	var (
		cuts        []cut
		prices      = table{s.stride, s.rows.cells[: rows*s.stride : rows*s.stride]}
		floor       = table{s.stride, s.floor.cells[: rows*s.stride : rows*s.stride]}
		room        = min(usualCells/s.stride-len(s.Caps), rows)
		level, line = make([]float64, s.stride), make([]float64, s.stride)
		old, from   = 0, c.next
	)
	if !family.Claim(s.run, "prices").Hold(cellBytes * s.stride * (len(s.Caps) + room + 2*len(s.Costs))) {
		room = 0
	}
	c.next = 0
	for r := range rows {
		first := len(cuts)
		for ; old < len(c.cuts) && int(c.cuts[old].row) == r; old++ {
			if price := s.rows.line(rows + old); slices.Max(price) > 0 {
				cuts, prices.cells = append(cuts, c.cuts[old]), append(prices.cells, price...)
			}
		}
		if r >= from && work > 0 && room > 0 && c.cuttable(r) {
			spent := s.stride * (2 + len(cuts) - first)
			c.level(r, cuts[first:], done, level, line)
			gap := max(s.periods/sampledPeriods, 1)
			for k := (r + s.rounds) % gap; k < s.periods && len(cuts)-first < mostCuts; k += gap {
				if found, ok := c.separate(r, column{done, k}, level[k]-leastViolation); ok {
					found.lower(done, level, line)
					cuts, prices.cells, room = append(cuts, found), append(prices.cells, make([]float64, s.stride)...), room-1
				}
			}
			spent, c.landmark.work = spent+c.landmark.work, 0
			if work -= spent; !s.run.Spend(spent) {
				return false
			} else if work <= 0 {
				c.next = r + 1
			}
		}
		for range cuts[first:] {
			for _, least := range s.floor.line(r) {
				floor.cells = append(floor.cells, cutFloor*least)
			}
		}
	}
	c.cuts = cuts
	s.Problem, s.rows, s.floor = c.problem(), prices, floor
	return s.run.Spend(10*s.Serves.Total() + len(s.rows.cells))
}

// cuttable leaves out the rows of precedence but those that an item with a weight of
// its own draws on, where one predecessor is enough. The others' cuts add little.
func (c *cutter) cuttable(r int) bool {
	if p := c.base; p.Demands[r] == 0 {
		return p.graph.Any && len(c.members.Of(r)) > 1 && p.own(int(c.needer[r])) > 0
	}
	return c.base.Caps[r] > 0 && len(c.members.Of(r)) > 1 && (c.base.Demands[r] > 1 || c.base.graph != nil)
}

// level sets how far a row is taken to be met in each period.
func (c *cutter) level(r int, cuts []cut, done table, level, line []float64) {
	if c.base.Demands[r] == 0 {
		copy(level, done.line(int(c.needer[r])))
	} else {
		for k := range level {
			level[k] = 1
		}
	}
	cut{demand: c.base.Demands[r], items: c.members.Of(r)}.lower(done, level, line)
	for _, each := range cuts {
		each.lower(done, level, line)
	}
}

// lower brings a level down to what the cut allows.
func (c cut) lower(done table, level, line []float64) {
	clear(line)
	done.addLines(line, c.items, 1/max(c.demand, 1))
	for k, allowed := range line {
		level[k] = min(level[k], allowed)
	}
}

// A column says how far each item is done in one period.
type column struct {
	table
	period int
}

func (c column) of(item int32) float64 { return c.cells[int(item)*c.stride+c.period] }

func (c column) sum(items []int32) (sum float64) {
	for _, item := range items {
		sum += c.of(item)
	}
	return sum
}

// separate returns a cut that keeps a row below a level, if it finds one.
func (c *cutter) separate(r int, done column, level float64) (best cut, found bool) {
	if level <= 0 {
		return best, false
	}
	items, demand := c.members.Of(r), c.base.Demands[r]
	consider := func(items []int32, demand, sum float64) {
		if allowed := sum / max(demand, 1); allowed < level {
			best, level, found = cut{int32(r), demand, items}, allowed, true
		}
	}
	if demand > 1 {
		items = slices.Clone(items)
		slices.SortFunc(items, func(a, b int32) int { return cmp.Or(cmp.Compare(done.of(b), done.of(a)), int(a-b)) })
		c.landmark.work += 40 * len(items)
		for sum := done.sum(items); demand > 1; consider(items, demand, sum) {
			items, demand, sum = items[1:], demand-1, sum-done.of(items[0])
		}
	}
	if c.base.graph != nil {
		if mark := c.landmark.find(items, done, level); mark != nil {
			consider(mark, demand, done.sum(mark))
		}
	}
	best.items = slices.Clone(best.items)
	return best, found
}

// problem returns the problem with the cuts as further rows.
func (c *cutter) problem() *Problem {
	p, rows := *c.base, len(c.base.Caps)
	p.Demands, p.Caps, p.cuts = slices.Clip(p.Demands), slices.Clone(p.Caps), c.cuts
	for _, each := range c.cuts {
		p.Demands, p.Caps = append(p.Demands, each.demand), append(p.Caps, math.MaxFloat64)
		p.Caps[each.row] = math.MaxFloat64
	}
	extend := func(of func(item int) []int32, items func(cut) []int32) lists.Lists {
		return lists.Group(len(p.Costs), func(add func(list, value int)) {
			for item := range p.Costs {
				for _, r := range of(item) {
					add(item, int(r))
				}
			}
			for i, each := range c.cuts {
				for _, item := range items(each) {
					add(int(item), rows+i)
				}
			}
		})
	}
	p.Serves = extend(c.base.Serves.Of, func(each cut) []int32 { return each.items })
	p.needs = extend(c.base.needsOf, func(each cut) []int32 {
		if each.demand > 0 {
			return nil
		}
		return c.needer[each.row:][:1]
	})
	return &p
}

// groups calls visit for each weight that has cuts, with its row and theirs.
func (s *Solver) groups(visit func(weight float64, rows []int)) {
	var rows []int
	for i, each := range s.cuts {
		if len(rows) == 0 {
			rows = append(rows, int(each.row))
		}
		if rows = append(rows, len(s.Caps)-len(s.cuts)+i); i+1 == len(s.cuts) || s.cuts[i+1].row != each.row {
			if each.demand > 0 {
				visit(s.cutter.base.Caps[each.row]*s.Demands[each.row], rows)
			}
			rows = rows[:0]
		}
	}
}
