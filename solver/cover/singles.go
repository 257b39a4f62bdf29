package cover

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/minsum/minsum/internal/hugepage"
	"github.com/minsum/minsum/internal/prefetch"
	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/queue"
)

// singles is the exact density oracle for a cover without precedence. Since the
// weight is submodular, a single item is a densest block, and densities only fall.
//
// A gain is always summed afresh from the open elements, so it cannot drift. An
// item's list sheds its covered elements once they are most of it, which keeps
// the many later sums short.
type singles struct {
	*model
	open   bitset.Set
	live   []liveSet
	spare  []uint32 // room for what is left of every set when it sheds
	queue  *queue.Lazy
	rooms  sync.Pool // of *weighingRoom
	chosen []int
	done   bool
}

// A liveSet holds at least the open elements of an item.
type liveSet struct {
	elements []uint32
	spare    int // where the item's room starts
	cost     float64
}

// These come from the benchmarks CoverAgainstBaseline and CoverGrowth.
const (
	shedAt     = 4  // a list sheds once no more than one element in so many is open
	fetchAhead = 4  // items whose lists are on their way from memory
	groupSize  = 16 // items whose weights are read together
)

type weighingRoom struct {
	open    []uint32
	weights []float64
}

func newSingles(m *model) *singles {
	o := &singles{model: m, open: make(bitset.Set, 1<<bits.Len(uint(len(m.coverable)))), live: hugepage.Make[liveSet](len(m.sets))}
	copy(o.open, m.coverable)
	lightest, heaviest, dearest := 1.0, 1.0, 0.0
	if m.weights != nil {
		lightest, heaviest = math.MaxFloat64, 0
		for _, weight := range m.weights {
			if weight > 0 {
				lightest, heaviest = min(lightest, weight), max(heaviest, weight)
			}
		}
	}
	// The first keys are mere upper bounds. Twice the bound leaves room for rounding.
	if m.weights != nil {
		heaviest *= 2
	}
	entries, room := make([]queue.Entry, len(m.sets)), 0
	for item, set := range m.sets {
		o.live[item] = liveSet{set, room, m.costs[item]}
		room += len(set)/shedAt + 1
		entries[item] = queue.Entry{Key: family.Density(heaviest*float64(len(set)), m.costs[item]), Index: int32(item)}
		dearest = max(dearest, m.costs[item])
	}
	o.spare = hugepage.Make[uint32](room)
	o.queue = queue.NewLazy(entries, min(family.Density(lightest, dearest), math.MaxFloat64), o.refresh)
	return o
}

func (o *singles) Next(ctx context.Context) (family.Block, error) {
	for !o.done {
		best, ok := o.queue.Pop(ctx)
		if err := ctx.Err(); err != nil {
			return family.Block{}, err
		}
		if !ok {
			o.done = true
			return family.Leftover(o.chosen, o.costs), nil
		}
		item := int(best.Index)
		fresh := o.shed(make([]uint32, 0, 256), o.live[item].elements)
		weight, count := o.cover(o.open, fresh)
		if count == len(fresh) {
			o.chosen = append(o.chosen, item)
			return family.Block{Items: o.chosen[len(o.chosen)-1:], Cost: o.costs[item], Weight: weight}, nil
		}
		// The set repeats an element, which inflated its key. Finding that out only
		// here spares every other set the search for repeats.
		for _, e := range fresh {
			o.open.Add(int(e))
		}
		o.live[item].elements = slices.Compact(slices.Sorted(slices.Values(fresh)))
		best.Key = math.Inf(1)
		o.queue.Push(best)
	}
	return family.Block{}, nil
}

// shed appends the open ones among the elements. The buffer may be the elements'
// own storage. Looking up a batch before storing any of it keeps the loads from
// waiting on stores whose address is not yet known.
func (o *singles) shed(buffer, elements []uint32) []uint32 {
	for batch := range slices.Chunk(elements, 64) {
		var mask uint64
		for i := len(batch) - 1; i >= 0; i-- {
			mask = 2*mask + o.open[batch[i]>>6]>>(batch[i]&63)&1
		}
		for ; mask != 0; mask &= mask - 1 {
			buffer = append(buffer, batch[bits.TrailingZeros64(mask)])
		}
	}
	return buffer
}

// countOpen returns how many of the elements are open. The set's length is a power of
// two, so that a mask stands in for the checks of bounds.
func countOpen(open bitset.Set, elements []uint32) int {
	if len(open) == 0 {
		return 0
	}
	var count uint64
	bit := func(e uint32) uint64 { return open[uint(e>>6)&uint(len(open)-1)] >> (e & 63) & 1 }
	for ; len(elements) >= 4; elements = elements[4:] {
		count += bit(elements[0]) + bit(elements[1]) + bit(elements[2]) + bit(elements[3])
	}
	for _, e := range elements {
		count += bit(e)
	}
	return int(count)
}

// refresh sets the entries to their items' densities.
func (o *singles) refresh(entries []queue.Entry) {
	const share = 128
	if len(entries) < 2*share || len(entries)*o.incidences < parallelFrom*len(o.sets) {
		o.refreshHere(entries)
		return
	}
	family.InShares(len(entries), share, func(from, to int) { o.refreshHere(entries[from:to]) })
}

func (o *singles) refreshHere(entries []queue.Entry) {
	if o.weights != nil {
		for from := 0; from < len(entries); from += groupSize {
			o.weigh(entries[from:])
		}
		return
	}
	for i := range entries {
		live := o.fetch(entries, i)
		count := countOpen(o.open, live.elements)
		if count <= len(live.elements)/shedAt {
			live.elements = o.shed(o.spare[live.spare:live.spare], live.elements)
		}
		entries[i].Key = family.Density(float64(count), live.cost)
	}
}

// fetch returns an entry's set, and sends for those of the entries to come.
func (o *singles) fetch(entries []queue.Entry, i int) *liveSet {
	if i+2*fetchAhead < len(entries) {
		prefetch.List(o.live[entries[i+2*fetchAhead].Index:][:1])
	}
	if i+fetchAhead < len(entries) {
		prefetch.List(o.live[entries[i+fetchAhead].Index].elements)
	}
	return &o.live[entries[i].Index]
}

// weigh refreshes the first group of entries, whose elements have weights. It first lists all
// the open elements, so that no mispredicted branch comes between the reads of their weights.
func (o *singles) weigh(entries []queue.Entry) {
	var ends [groupSize]int
	room, _ := o.rooms.Get().(*weighingRoom)
	if room == nil {
		room = new(weighingRoom)
	}
	defer o.rooms.Put(room)
	group, open := entries[:min(groupSize, len(entries))], room.open[:0]
	for i := range group {
		live, start := o.fetch(entries, i), len(open)
		if open = o.shed(open, live.elements); len(open)-start <= len(live.elements)/shedAt {
			live.elements = o.spare[live.spare:][:len(open)-start]
			copy(live.elements, open[start:])
		}
		ends[i] = len(open)
	}
	weights := slices.Grow(room.weights[:0], len(open))[:len(open)]
	for i, e := range open {
		weights[i] = o.weights[e]
	}
	start := 0
	for i, entry := range group {
		gain := 0.0
		for _, weight := range weights[start:ends[i]] {
			gain += weight
		}
		group[i].Key, start = family.Density(gain, o.live[entry.Index].cost), ends[i]
	}
	room.open, room.weights = open, weights
}
