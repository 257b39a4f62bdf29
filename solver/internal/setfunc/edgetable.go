package setfunc

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A demand is the weight of the edges that still need some number of the same items.
type demand struct {
	key    uint32 // the items, shifted by needBits, and the number
	weight float64
}

const (
	needBits = 5
	needMask = 1<<needBits - 1
)

// An edgeTabulator decides one item at a time, from the highest down, and joins
// the edges that have become alike. However many edges there are, that takes
// O(n²·2ⁿ), and it only ever adds.
type edgeTabulator struct {
	levels [][]demand // room for the demands at each number of undecided items
	meter  family.Meter
	work   int
}

// addTo adds the term, or its dual, to a table. It returns false if the meter stops it.
func (h Edges) addTo(table Table, dual bool, meter family.Meter) bool {
	weights := make(map[uint32]float64)
	for e, weight := range h.Weights {
		key := uint32(h.need(e, dual))
		for _, item := range h.Items.Of(e) {
			key |= 1 << (item + needBits)
		}
		if key > needMask {
			weights[key] += weight
		}
		if !meter(60) {
			return false
		}
	}
	demands := make([]demand, 0, len(weights))
	for key, weight := range weights {
		demands = append(demands, demand{key, weight})
	}
	slices.SortFunc(demands, func(a, b demand) int { return cmp.Compare(a.key, b.key) })
	t := edgeTabulator{levels: make([][]demand, bits.Len(uint(len(table)))), meter: meter}
	return t.fill(table, demands, 0)
}

// fill adds to each entry the weight that is met already, and that of the sorted
// demands which its set meets.
func (t *edgeTabulator) fill(table Table, demands []demand, met float64) bool {
	if t.work += 12 + 8*len(demands); t.work > meterInterval {
		if !t.meter(t.work) {
			return false
		}
		t.work = 0
	}
	if len(demands) == 0 || len(table) == 2 {
		for set := range table {
			table[set] += met
		}
		for _, d := range demands {
			table[1] += d.weight // the one item left is all that it can need
		}
		return true
	}
	half := len(table) / 2
	level, top := bits.Len(uint(half)), uint32(half)<<needBits
	split := len(demands)
	for split > 0 && demands[split-1].key >= top {
		split--
	}
	for taken := range uint32(2) {
		next, others, gained := t.levels[level][:0], demands[:split], 0.0
		for _, d := range demands[split:] {
			d.key -= top + taken
			if need := int(d.key & needMask); need == 0 {
				gained += d.weight
				continue
			} else if need > bits.OnesCount32(d.key>>needBits) {
				continue
			}
			for ; len(others) > 0 && others[0].key <= d.key; others = others[1:] {
				if others[0].key == d.key {
					d.weight += others[0].weight
				} else {
					next = append(next, others[0])
				}
			}
			next = append(next, d)
		}
		t.levels[level] = append(next, others...)
		if !t.fill(table[int(taken)*half:][:half], t.levels[level], met+gained) {
			return false
		}
	}
	return true
}
