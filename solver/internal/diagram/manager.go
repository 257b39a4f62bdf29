package diagram

import (
	"context"
	"math"

	"github.com/minsum/minsum/internal/memory"
)

// A manager builds reduced ordered binary decision diagrams with complement edges.
// Once it has stopped, at a limit or at the end of its context, its results mean nothing.
//
// See Brace, Rudell and Bryant (1990), "Efficient implementation of a BDD package".
type manager struct {
	ctx     context.Context
	claim   *memory.Claim
	nodes   []managed
	buckets []uint32
	known   []conjunction // a cache that may forget
	room    int           // the most nodes
	steps   int
	pause   int // the step at which it stops
	stopped bool
}

// A managed node has a high edge that is not negated, and children of greater levels.
type managed struct {
	level     uint32
	high, low Edge
	next      uint32 // in its bucket
}

type conjunction struct{ a, b, result Edge }

const (
	firstBuckets   = 16
	bytesPerBucket = 40      // with a node, half an entry of the cache, and the tables that they replace
	pollEvery      = 1 << 12 // steps between looks at the context
)

func newManager(ctx context.Context, room int) *manager {
	m := &manager{ctx: ctx, nodes: []managed{{level: math.MaxUint32}}, room: room, pause: math.MaxInt}
	m.resize(firstBuckets)
	return m
}

func hash(a, b Edge, c uint32) uint32 {
	return uint32((uint64(a)*0x9e3779b97f4a7c15 + uint64(b)*0xc2b2ae3d27d4eb4f + uint64(c)*0x165667b19e3779f9) >> 32)
}

func (m *manager) resize(buckets int) {
	if !m.claim.Hold(bytesPerBucket * buckets) {
		m.room, m.stopped = 0, true
		return
	}
	old := m.known
	m.buckets, m.known = make([]uint32, buckets), make([]conjunction, buckets/2)
	m.nodes = append(make([]managed, 0, max(len(m.nodes), min(buckets, m.room))), m.nodes...)
	m.fillBuckets()
	for _, entry := range old {
		m.known[hash(entry.a, entry.b, 0)&uint32(len(m.known)-1)] = entry
	}
}

// node returns the function that is high if the variable of a level is true, and else low.
func (m *manager) node(level uint32, high, low Edge) Edge {
	if high == low || m.stopped {
		return high
	}
	sign := high & 1
	high, low = high^sign, low^sign
	bucket := &m.buckets[hash(high, low, level)&uint32(len(m.buckets)-1)]
	for id := *bucket; id != 0; id = m.nodes[id].next {
		if n := &m.nodes[id]; n.high == high && n.low == low && n.level == level {
			return Edge(id<<1) ^ sign
		}
	}
	id := len(m.nodes)
	if id >= m.room {
		m.stopped = true
		return False
	}
	m.nodes, *bucket = append(m.nodes, managed{level, high, low, *bucket}), uint32(id)
	if len(m.nodes) == len(m.buckets) && len(m.nodes) < m.room {
		m.resize(2 * len(m.buckets))
	}
	return edgeTo(id) ^ sign
}

// step counts a unit of work and reports whether to go on.
func (m *manager) step() bool {
	if m.steps++; m.steps%pollEvery == 0 && (m.steps >= m.pause || m.ctx.Err() != nil) {
		m.stopped = true
	}
	return !m.stopped
}

func (m *manager) and(a, b Edge) Edge {
	if a > b {
		a, b = b, a
	}
	switch {
	case a == True || a == b:
		return b
	case a == False || a == b.Not():
		return False
	}
	key := hash(a, b, 0)
	if entry := &m.known[key&uint32(len(m.known)-1)]; entry.a == a && entry.b == b {
		return entry.result
	}
	if !m.step() {
		return False
	}
	x, y := &m.nodes[a>>1], &m.nodes[b>>1]
	level, aHigh, aLow, bHigh, bLow := min(x.level, y.level), a, a, b, b
	if x.level == level {
		aHigh, aLow = x.high^a&1, x.low^a&1
	}
	if y.level == level {
		bHigh, bLow = y.high^b&1, y.low^b&1
	}
	result := m.node(level, m.and(aHigh, bHigh), m.and(aLow, bLow))
	if !m.stopped {
		m.known[key&uint32(len(m.known)-1)] = conjunction{a, b, result}
	}
	return result
}

func (m *manager) or(a, b Edge) Edge { return m.and(a.Not(), b.Not()).Not() }

func (m *manager) xor(a, b Edge) Edge { return m.or(m.and(a, b.Not()), m.and(a.Not(), b)) }

// collect drops the nodes that none of the roots needs, and updates the roots.
func (m *manager) collect(roots []Edge) {
	for id := range m.nodes {
		m.nodes[id].next = 0 // from here on, whether the node is kept, and then where
	}
	for _, root := range roots {
		m.nodes[root>>1].next = 1
	}
	for id := len(m.nodes) - 1; id > 0; id-- {
		if n := m.nodes[id]; n.next != 0 {
			m.nodes[n.high>>1].next, m.nodes[n.low>>1].next = 1, 1
		}
	}
	places, kept := m.buckets, 1 // the buckets are rebuilt below
	if len(places) < len(m.nodes) {
		places = make([]uint32, len(m.nodes))
	}
	places[0] = 0
	moved := func(e Edge) Edge { return Edge(places[e>>1]<<1) ^ e&1 }
	for id := 1; id < len(m.nodes); id++ {
		if n := m.nodes[id]; n.next != 0 {
			m.nodes[kept], places[id] = managed{level: n.level, high: moved(n.high), low: moved(n.low)}, uint32(kept)
			kept++
		}
	}
	for i, root := range roots {
		roots[i] = moved(root)
	}
	m.nodes = m.nodes[:kept]
	clear(m.known)
	clear(m.buckets)
	m.fillBuckets()
}

func (m *manager) fillBuckets() {
	for id := 1; id < len(m.nodes); id++ {
		n := &m.nodes[id]
		bucket := &m.buckets[hash(n.high, n.low, n.level)&uint32(len(m.buckets)-1)]
		n.next, *bucket = *bucket, uint32(id)
	}
}
