package search

import (
	"context"
	"math"

	"github.com/minsum/minsum/solver/internal/queue"
)

// moats is the primal-dual method for prize-collecting Steiner trees, in which an
// edge is as long as its cost times a price. Clusters of vertices grow moats around
// them and pay for these from their weight. They join when the moats span an edge,
// and stop when their weight is spent or they meet the reached vertices.
//
// If every cluster spends all its weight, no subtree is denser than the price.
// Otherwise the edges that were spanned hold a subtree at least half that dense.
//
// What is left of an edge is shared between its ends, and is looked at again only
// when one of them has covered its share. An edge is first looked at when it could
// first be spanned, which leaves most edges of a dense graph untouched.
//
// See Goemans and Williamson (1995), "A general approximation technique for
// constrained forest problems", and Hegde, Indyk and Schmidt (2015), "A
// nearly-linear time framework for graph-structured sparsity".
type moats struct {
	*guide
	price, now float64
	clusters   []cluster // by their first vertex; the root's holds all that is reached
	members    []member
	due        []float64 // for each end of each edge, the depth at which its share is covered
	events     queue.Heap
	spanned    []int32
	unspent    bool
}

type cluster struct {
	growing      bool
	depth, since float64 // its own measure of the moats' width, and when that was taken
	budget       float64 // the weight not spent by then
	next         float64 // the time of its next event
	size         int32
	shares       queue.Heap // the ends of its edges, by the negative of the depth that they are due at
}

// A member is a vertex in a cluster. The moats around it are as wide as its offset
// plus the cluster's depth.
type member struct {
	cluster, next int32 // the members form a ring
	offset        float64
}

func newMoats(g *guide) *moats {
	n := len(g.weights)
	return &moats{guide: g, clusters: make([]cluster, n), members: make([]member, n), due: make([]float64, 2*len(g.links))}
}

// grow runs the method on the given edges, which are in order of cost. It returns
// the edges that were spanned, and whether any weight was left unspent.
func (m *moats) grow(ctx context.Context, edges []int32, price float64) (spanned []int32, unspent bool) {
	m.price, m.now, m.events, m.spanned, m.unspent = price, 0, m.events[:0], m.spanned[:0], false
	for v := range m.members {
		m.members[v] = member{cluster: m.root, next: int32(v)}
	}
	m.clusters[m.root] = cluster{}
	for _, v := range m.left {
		m.members[v].cluster = v
		m.clusters[v] = cluster{growing: m.weights[v] > 0, budget: m.weights[v], next: -1, size: 1, shares: m.clusters[v].shares[:0]}
		m.schedule(v)
	}
	for i := 1; len(m.events) > 0 && (i%1024 != 0 || ctx.Err() == nil); i++ {
		event := m.events[0]
		c := &m.clusters[event.Index]
		switch {
		case !c.growing || c.next != -event.Key:
			m.events.Pop()
		case len(edges) > 0 && m.length(edges[0])/2 < c.next:
			m.now = max(m.now, m.length(edges[0])/2)
			m.inspect(edges[0])
			edges = edges[1:]
		default:
			m.events.Pop()
			m.now, c.next = max(m.now, c.next), -1
			m.advance(event.Index)
		}
	}
	return m.spanned, m.unspent
}

func (m *moats) length(edge int32) float64 { return m.price * m.links[edge].Cost }

func (m *moats) depthOf(c *cluster) float64 {
	if c.growing {
		return c.depth + (m.now - c.since)
	}
	return c.depth
}

func (m *moats) end(share int32) uint32 {
	if share&1 == 0 {
		return m.links[share>>1].U
	}
	return m.links[share>>1].V
}

// schedule queues a growing cluster's next event: a share covered, or its weight spent.
func (m *moats) schedule(id int32) {
	c := &m.clusters[id]
	wait := c.budget
	if len(c.shares) > 0 {
		wait = min(wait, -c.shares[0].Key-c.depth)
	}
	if next := c.since + wait; c.growing && next != c.next {
		c.next = next
		m.events.Push(queue.Entry{Key: -next, Index: id})
	}
}

// advance handles a cluster's event.
func (m *moats) advance(id int32) {
	c := &m.clusters[id]
	if len(c.shares) == 0 || c.budget <= -c.shares[0].Key-c.depth {
		c.depth, c.budget, c.growing = c.depth+c.budget, 0, false
		return
	}
	share := c.shares.Pop()
	if m.current(share) {
		m.inspect(share.Index >> 1)
	}
	m.schedule(id)
}

// current reports whether a share has not been replaced by a later one.
func (m *moats) current(share queue.Entry) bool { return -share.Key == m.due[share.Index] }

// inspect joins the clusters at the ends of an edge if their moats span it, and
// otherwise shares out what is left of it.
func (m *moats) inspect(edge int32) {
	ends := [2]*member{&m.members[m.links[edge].U], &m.members[m.links[edge].V]}
	if ends[0].cluster == ends[1].cluster {
		return
	}
	sides := [2]*cluster{&m.clusters[ends[0].cluster], &m.clusters[ends[1].cluster]}
	depths := [2]float64{m.depthOf(sides[0]), m.depthOf(sides[1])}
	gap := m.length(edge) - (ends[0].offset + depths[0]) - (ends[1].offset + depths[1])
	if gap <= 1e-13*m.now {
		m.join(edge, ends[0].cluster, ends[1].cluster)
		return
	}
	for i, c := range sides {
		share, part := 2*edge+int32(i), gap/2
		if other := sides[1-i]; ends[i].cluster == m.root {
			continue
		} else if ends[1-i].cluster == m.root || c.growing && !other.growing {
			part = gap
		} else if !c.growing && other.growing {
			part = 0
		}
		m.due[share] = depths[i] + part
		c.shares.Push(queue.Entry{Key: -m.due[share], Index: share})
		m.schedule(ends[i].cluster)
	}
}

// join merges the smaller of two clusters into the larger, or either into the root's.
func (m *moats) join(edge, into, from int32) {
	m.spanned = append(m.spanned, edge)
	weigh := func(id int32) int { return int(m.clusters[id].size) + len(m.clusters[id].shares) }
	if from == m.root || into != m.root && weigh(from) > weigh(into) {
		into, from = from, into
	}
	a, b := &m.clusters[into], &m.clusters[from]
	for _, c := range []*cluster{a, b} {
		depth := m.depthOf(c)
		c.depth, c.budget, c.since = depth, max(0, c.budget-(depth-c.depth)), m.now
	}
	shift := b.depth - a.depth
	for v := from; m.members[v].cluster == from; v = m.members[v].next {
		m.members[v].cluster, m.members[v].offset = into, m.members[v].offset+shift
	}
	m.members[into].next, m.members[from].next = m.members[from].next, m.members[into].next
	if b.growing = false; into == m.root {
		m.unspent = m.unspent || b.budget > 0
		return
	}
	for _, share := range b.shares {
		if m.current(share) && m.members[m.end(share.Index^1)].cluster != into {
			m.due[share.Index] -= shift
			a.shares.Push(queue.Entry{Key: -m.due[share.Index], Index: share.Index})
		}
	}
	a.size, a.budget, a.next = a.size+b.size, a.budget+b.budget, math.Inf(-1)
	a.growing = a.budget > 0
	m.schedule(into)
}
