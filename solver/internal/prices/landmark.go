package prices

import (
	"math/bits"
	"slices"

	"github.com/minsum/minsum/solver/internal/dag"
)

// These come from the benchmark ProvenGaps.
const (
	mostAncestors = 256 // that one search looks at
	// creep is added to how far each item is done, which favours small landmarks.
	creep = 0.002
	faint = 1e-9 // a flow that counts as none
)

// A landmark of some items is a set of which one must be done before any of them can
// be, or with it. A fractional solution may do a fifth of each of five items, and so
// only a fifth of an item that they all wait for. That item is a landmark.
//
// See Helmert and Domshlak (2009), "Landmarks, critical paths and abstractions".
type landmark struct {
	*dag.Graph
	work  int
	place []int32 // of each item among the nodes, from 1
	nodes []int32
	found []int32

	masks []uint64 // of each node: the items that wait for it

	arcs  []arc   // in pairs, each the reverse of the other
	first []int32 // of each vertex: its last arc, or −1
	seen  []int32 // of each vertex: the last search that came by
	round int32
}

type arc struct {
	to, next int32
	room     float64
}

func newLandmark(g *dag.Graph) landmark { return landmark{Graph: g, place: make([]int32, g.Len())} }

// find returns a landmark that is done as little as may be, which the next call
// overwrites. It may return nil if that is no less than the limit.
func (l *landmark) find(items []int32, done column, limit float64) []int32 {
	for _, item := range l.nodes {
		l.place[item] = 0
	}
	l.nodes, l.found, l.work = l.nodes[:0], l.found[:0], l.work+20+4*len(items)
	if l.Any {
		return l.minimumCut(items, done, limit)
	}
	return l.commonAncestors(items, done, limit)
}

// node returns an item's place among the nodes, and enters it if it is new.
func (l *landmark) node(item int32) (place int32, fresh bool) {
	if fresh = l.place[item] == 0; fresh {
		l.nodes = append(l.nodes, item)
		l.place[item] = int32(len(l.nodes))
	}
	return l.place[item] - 1, fresh
}

// commonAncestors is for items that wait for all their predecessors. It greedily puts
// one ancestor in the place of several items.
func (l *landmark) commonAncestors(items []int32, done column, limit float64) []int32 {
	var begun []int32
	for _, item := range items {
		if done.of(item) >= limit {
			return nil
		} else if done.of(item) > creep && len(begun) < 64 {
			begun = append(begun, item)
		}
	}
	if len(begun) < 2 {
		return nil
	}
	l.masks = l.masks[:0]
	var climb func(item int32, bit uint64)
	climb = func(item int32, bit uint64) {
		at, fresh := l.node(item)
		if fresh {
			l.masks = append(l.masks, 0)
		}
		if l.work += 15; l.masks[at]&bit != 0 {
			return
		}
		l.masks[at] |= bit
		for _, before := range l.Predecessors.Of(int(item)) {
			if l.work += 3; done.of(before) < limit && (len(l.nodes) < mostAncestors || l.place[before] > 0) {
				climb(before, bit)
			}
		}
	}
	for i, item := range begun {
		climb(item, 1<<i)
	}
	var replaced uint64
	for {
		best, most := -1, 0.0
		for at, mask := range l.masks {
			saving := -done.of(l.nodes[at]) - creep
			for mask &^= replaced; mask != 0; mask &= mask - 1 {
				saving += done.of(begun[bits.TrailingZeros64(mask)])
			}
			if saving > most {
				best, most = at, saving
			}
		}
		if l.work += 8 * len(l.masks); best < 0 {
			break
		}
		l.found, replaced = append(l.found, l.nodes[best]), replaced|l.masks[best]
	}
	if replaced == 0 {
		return nil
	}
	// The other items stand for themselves, unless they too wait for a chosen ancestor.
	chosen := len(l.found)
	for _, item := range items {
		if len(begun) > 0 && item == begun[0] {
			stays := replaced&1 == 0
			if begun, replaced = begun[1:], replaced>>1; !stays {
				continue
			}
		}
		if !slices.Contains(l.found[:chosen], item) {
			l.found = append(l.found, item)
		}
	}
	return l.found
}

// minimumCut is for items that wait for one predecessor. Every path to them from an
// item that waits for none has a node in the cut. Flow runs against the arcs, from
// vertex 0 to vertex 1, and through node i from vertex 2i + 2 to vertex 2i + 3.
func (l *landmark) minimumCut(items []int32, done column, limit float64) []int32 {
	const unlimited = 2
	l.arcs, l.first, l.seen, l.round = l.arcs[:0], append(l.first[:0], -1, -1), append(l.seen[:0], 0, 0), 0
	link := func(from, to int32, room float64) {
		l.arcs = append(l.arcs, arc{to, l.first[from], room}, arc{from, l.first[to], 0})
		l.first[from], l.first[to] = int32(len(l.arcs)-2), int32(len(l.arcs)-1)
	}
	shared := false
	enter := func(from, item int32) {
		at, fresh := l.node(item)
		if fresh {
			l.first, l.seen = append(l.first, -1, -1), append(l.seen, 0, 0)
			link(2*at+2, 2*at+3, done.of(item)+creep)
		}
		shared = shared || !fresh && done.of(item) > creep
		link(from, 2*at+2, unlimited)
	}
	for _, item := range items {
		enter(0, item)
	}
	for at := int32(0); int(at) < len(l.nodes); at++ {
		before := l.Predecessors.Of(int(l.nodes[at]))
		if len(before) == 0 || done.of(l.nodes[at]) <= creep || len(l.nodes)+len(before) > mostAncestors {
			link(2*at+3, 1, unlimited)
			continue
		}
		for _, item := range before {
			enter(2*at+3, item)
		}
	}
	if l.work += 6 * len(l.arcs); !shared {
		return nil
	}
	for flow := 0.0; flow < limit; {
		l.round++
		more := l.augment(0, unlimited)
		if flow += more; more > 0 {
			continue
		}
		for at, item := range l.nodes {
			if l.seen[2*at+2] == l.round && l.seen[2*at+3] != l.round {
				l.found = append(l.found, item)
			}
		}
		return l.found
	}
	return nil
}

// augment sends flow along one path, and returns how much.
func (l *landmark) augment(from int32, most float64) float64 {
	if from == 1 {
		return most
	}
	l.seen[from] = l.round
	for i := l.first[from]; i >= 0; i = l.arcs[i].next {
		l.work += 5
		if a := &l.arcs[i]; a.room > faint && l.seen[a.to] != l.round {
			if sent := l.augment(a.to, min(most, a.room)); sent > 0 {
				a.room -= sent
				l.arcs[i^1].room += sent
				return sent
			}
		}
	}
	return 0
}
