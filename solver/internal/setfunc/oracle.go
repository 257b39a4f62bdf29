package setfunc

import (
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
)

// A Set is a view of a set of items, for a caller's function to read.
type Set struct{ bits bitset.Set }

// View returns a view that follows the changes to a set.
func View(items bitset.Set) Set { return Set{items} }

// Has reports whether the set holds an item.
func (s Set) Has(item int) bool { return s.bits.Has(item) }

// Len returns the number of items in the set.
func (s Set) Len() int { return s.bits.Count() }

// All yields the items of the set in rising order.
func (s Set) All() iter.Seq[int] { return s.bits.All() }

// Describe words a set for a message.
func Describe(items bitset.Set, info family.Info) string {
	const most = 20
	var names []string
	for item := range items.All() {
		if len(names) == most {
			names = append(names, fmt.Sprintf("%d more", items.Count()-most))
			break
		}
		names = append(names, strings.TrimPrefix(info.Describe(item), "item "))
	}
	return "{" + strings.Join(names, ", ") + "}"
}

// Falls returns the error for a function whose value falls when a set grows.
func Falls(field string, info family.Info, smaller, larger bitset.Set, from, to float64) error {
	return family.Invalid(field, "the value falls from %v for %s to %v for %s; give each set at least the value of its subsets",
		from, Describe(smaller, info), to, Describe(larger, info))
}

// An Oracle is a term that a caller's function computes. The values are checked
// as they arrive.
type Oracle struct {
	value func(Set) float64
	known facts
	cost  int // of a call, in nanoseconds
	field string
	info  family.Info
	fault atomic.Pointer[error]
}

// NewOracle returns the term of a function that is said to have the given shape,
// and that takes the given work for each call. Errors are on the field.
func NewOracle(value func(Set) float64, shape Shape, work int, field string, info family.Info) (*Oracle, error) {
	o := &Oracle{value: value, cost: work, field: field, info: info}
	if empty := value(View(bitset.New(info.Items))); empty != 0 {
		return nil, family.Invalid(field, "the empty set {} has the value %v; it must have 0", empty)
	}
	o.known = facts{shape: shape, total: o.ask(bitset.Full(info.Items))}
	return o, o.Err()
}

// Err returns the first wrong value that the function has given, as an input error.
func (o *Oracle) Err() error {
	if err := o.fault.Load(); err != nil {
		return *err
	}
	return nil
}

func (o *Oracle) fail(err error) { o.fault.CompareAndSwap(nil, &err) }

func (o *Oracle) ask(set bitset.Set) float64 {
	const most = family.MaxQuantity
	value := o.value(View(set))
	if value >= 0 && value <= most {
		return value
	}
	o.fail(family.Invalid(o.field, "%s has the value %v; use a number from 0 to %v", Describe(set, o.info), value, most))
	return 0
}

func (o *Oracle) facts() facts { return o.known }
func (o *Oracle) work(int) int { return 10 + o.cost }

func (o *Oracle) start(full bool) position {
	if full {
		return &oraclePosition{oracle: o, set: bitset.Full(o.info.Items), here: o.known.total, last: -1}
	}
	return &oraclePosition{oracle: o, set: bitset.New(o.info.Items), last: -1}
}

// An oraclePosition remembers two values, so that a move takes one call.
type oraclePosition struct {
	oracle *Oracle
	set    bitset.Set
	here   float64 // the value of the set, or NaN if it is not known
	last   int     // an item, or −1
	there  float64 // the value with that item flipped
}

func (p *oraclePosition) toggle(item int) { p.set[item>>6] ^= 1 << (item & 63) }

func (p *oraclePosition) marginal(item int, present bool) float64 {
	if math.IsNaN(p.here) {
		p.here = p.oracle.ask(p.set)
	}
	if p.last != item || math.IsNaN(p.there) {
		p.toggle(item)
		p.last, p.there = item, p.oracle.ask(p.set)
		p.toggle(item)
	}
	from, to := p.here, p.there
	if present {
		from, to = to, from
	}
	const rounding = 1e-9
	if to < from*(1-rounding) && p.oracle.Err() == nil {
		smaller, larger := slices.Clone(p.set), slices.Clone(p.set)
		smaller.Remove(item)
		larger.Add(item)
		p.oracle.fail(Falls(p.oracle.field, p.oracle.info, smaller, larger, from, to))
	}
	return max(to-from, 0)
}

func (p *oraclePosition) flip(item int, _ bool) {
	if p.last != item {
		p.last, p.there = item, math.NaN()
	}
	p.toggle(item)
	p.here, p.there = p.there, p.here
}
