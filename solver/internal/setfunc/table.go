package setfunc

import (
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
)

// A Table is a term given by the value of every set. Bit i of an index is item i.
type Table []float64

// noise is the relative error that a table's values may carry.
const noise = 4e-15

func (t Table) facts() facts {
	return facts{total: t[len(t)-1], whole: Additive(t).facts().whole}
}

func (t Table) work(int) int { return 6 }

func (t Table) start(full bool) position {
	if full {
		return &tablePosition{t, len(t) - 1}
	}
	return &tablePosition{t, 0}
}

type tablePosition struct {
	table Table
	set   int
}

func (p *tablePosition) marginal(item int, _ bool) float64 {
	return max(p.table[p.set|1<<item]-p.table[p.set&^(1<<item)], 0)
}

func (p *tablePosition) flip(item int, _ bool) { p.set ^= 1 << item }

// Fall returns a set and a larger one with a lower value, if there are any.
func (t Table) Fall() (smaller, larger int, found bool) {
	for set, value := range t {
		for rest := set; rest != 0; rest &= rest - 1 {
			if subset := set &^ (rest & -rest); t[subset]*(1-noise) > value {
				return subset, set, true
			}
		}
	}
	return 0, 0, false
}

// Rise returns how much more a set has than one of its subsets. What could be
// rounding error counts as nothing.
func (t Table) Rise(smaller, larger int) float64 {
	if rise := t[larger] - t[smaller]; rise > noise*t[larger] {
		return rise
	}
	return 0
}

// meterInterval is the work between two calls of a meter.
const meterInterval = 20_000

// Tabulate returns the value of every set, or nil if the meter stops it.
func (f Function) Tabulate(meter family.Meter) Table {
	walked := f
	walked.terms = slices.DeleteFunc(slices.Clone(f.terms), func(term Term) bool { _, ok := term.(Edges); return ok })
	table := walked.walk(meter)
	for _, term := range f.terms {
		if edges, ok := term.(Edges); ok && table != nil && !edges.addTo(table, f.dual, meter) {
			return nil
		}
	}
	return table
}

// walk tabulates a function by moving a cursor through all the sets.
func (f Function) walk(meter family.Meter) Table {
	works := make([]int, f.items)
	for item := range works {
		works[item] = f.Work(item)
	}
	table, cursor, work := make(Table, 1<<f.items), f.Cursor(), 0
	for set := 1; set < len(table) && len(f.terms) > 0; set++ {
		low := bits.TrailingZeros(uint(set))
		for item := range low {
			cursor.Flip(item)
		}
		table[set] = table[set&(set-1)] + cursor.Move(low)
		if work += works[low]; work > meterInterval {
			if !meter(work) {
				return nil
			}
			work = 0
		}
	}
	return table
}

// Extend gives each set the least value of a feasible set that holds it. The
// feasible sets keep their values. If they are closed under union, the result is
// subadditive exactly when f(S ∪ T) ≤ f(S) + f(T) for all feasible S and T, be
// they disjoint or not. If they are closed under intersection too, the same goes
// for being submodular.
func (t Table) Extend(feasible bitset.Set) {
	full := len(t) - 1
	for set := full; set >= 0; set-- {
		if feasible.Has(set) {
			continue
		}
		least := t[full]
		for rest := full &^ set; rest != 0; rest &= rest - 1 {
			if value := t[set|rest&-rest]; value < least {
				least = value
			}
		}
		t[set] = least
	}
}
