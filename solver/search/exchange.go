package search

import (
	"cmp"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// maxPieces limits the memory of an exchanger, which is quadratic on some long paths.
const maxPieces, pieceBytes = 2_000_000, 36

// A piece is a run of vertices that Horn's rule keeps together.
type piece struct {
	density, cost, weight float64
	objective             float64 // if it starts at time 0
}

// An exchanger is a spanning tree that knows the objective of its best order. Each
// vertex keeps the pieces of its subtree, densest first, so that exchanging an edge
// for another recomputes only the vertices above the two.
type exchanger struct {
	*network
	entry    []int32
	parent   []int32
	children [][]int32
	pieces   [][]piece
	spare    [][]piece // each changed vertex's pieces before the last exchange
	held     int       // the room that all the pieces take
	merged   [2][]piece

	mark    []int
	stamp   int
	changed []int32 // the vertices that the last exchange recomputed
	work    int
}

func newExchanger(net *network) *exchanger {
	n := len(net.weights)
	return &exchanger{
		network: net, parent: make([]int32, n), children: make([][]int32, n),
		pieces: make([][]piece, n), spare: make([][]piece, n), mark: make([]int, n),
	}
}

// load takes the tree of a tour of the whole network. It reports whether that fits in memory.
func (x *exchanger) load(t *tour, spend func() bool) bool {
	x.entry, x.parent[x.root], x.children[x.root] = slices.Clone(t.entry), none, x.children[x.root][:0]
	for _, v := range t.order {
		x.parent[v], x.children[v] = x.other(t.entry[v], v), x.children[v][:0]
		x.children[x.parent[v]] = append(x.children[x.parent[v]], v)
	}
	for _, v := range slices.Backward(t.order) {
		if x.recompute(v); x.held > maxPieces || !spend() {
			return false
		}
	}
	x.recompute(x.root)
	return true
}

// objective returns that of the tree's best order.
func (x *exchanger) objective() float64 {
	objective, spent := 0.0, 0.0
	for _, p := range x.pieces[x.root] {
		objective, spent = objective+p.objective+spent*p.weight, spent+p.cost
	}
	return objective
}

// recompute finds a vertex's pieces from those of its children. Pieces without
// weight are never needed, and are dropped.
func (x *exchanger) recompute(v int32) {
	below := x.mergeChildren(v)
	x.pieces[v], x.spare[v] = x.spare[v][:0], x.pieces[v]
	x.held -= cap(x.pieces[v])
	if v != x.root {
		cost, weight := x.links[x.entry[v]].Cost, x.weights[v]
		head := piece{family.Density(weight, cost), cost, weight, cost * weight}
		for ; len(below) > 0 && below[0].density > head.density; below = below[1:] {
			head.objective += below[0].objective + head.cost*below[0].weight
			head.cost, head.weight = head.cost+below[0].cost, head.weight+below[0].weight
			head.density = head.weight / head.cost
			x.work += 8
		}
		if head.weight > 0 {
			x.pieces[v] = append(x.pieces[v], head)
		}
	}
	x.pieces[v] = append(x.pieces[v], below...)
	x.held += cap(x.pieces[v])
	x.work += 35 + len(below)
}

func (x *exchanger) mergeChildren(v int32) []piece {
	const fewChildren = 8
	var all []piece
	if len(x.children[v]) > fewChildren {
		all = x.merged[0][:0]
		for _, child := range x.children[v] {
			all = append(all, x.pieces[child]...)
		}
		slices.SortFunc(all, func(a, b piece) int { return cmp.Compare(b.density, a.density) })
		x.merged[0], x.work = all, x.work+60*len(all)
		return all
	}
	side := 0
	for _, child := range x.children[v] {
		next := x.pieces[child]
		if len(all) == 0 {
			all = next
		} else if len(next) > 0 {
			out := x.merged[side][:0]
			for len(all) > 0 && len(next) > 0 {
				if next[0].density > all[0].density {
					out, next = append(out, next[0]), next[1:]
				} else {
					out, all = append(out, all[0]), all[1:]
				}
			}
			all = append(append(out, all...), next...)
			x.merged[side], side, x.work = all, 1-side, x.work+15+4*len(all)
		}
	}
	return all
}

// cycle returns the vertices from v up to where its path to the root meets u's,
// without that one. An edge from v to u can replace the entry edge of any of them.
func (x *exchanger) cycle(v, u int32, path []int32) []int32 {
	x.stamp++
	for ; u != none; u = x.parent[u] {
		x.mark[u] = x.stamp
		x.work += 2
	}
	for ; x.mark[v] != x.stamp; v = x.parent[v] {
		path = append(path, v)
	}
	return path
}

// rehang hangs the first vertex of a path on an edge, turns the path over, and
// returns the edge that its last vertex had.
func (x *exchanger) rehang(path []int32, edge int32) int32 {
	for _, v := range path {
		siblings := x.children[x.parent[v]]
		siblings[slices.Index(siblings, v)] = siblings[len(siblings)-1]
		x.children[x.parent[v]] = siblings[:len(siblings)-1]
		x.parent[v] = x.other(edge, v)
		x.children[x.parent[v]] = append(x.children[x.parent[v]], v)
		x.entry[v], edge = edge, x.entry[v]
	}
	x.work += 20 * len(path)
	return edge
}

// exchange rehangs a path and brings the pieces up to date. It returns the edge
// that left the tree, and leaves the path reversed, as undo takes it.
func (x *exchanger) exchange(path []int32, edge int32) (removed int32) {
	last := path[len(path)-1]
	above := x.parent[last]
	removed = x.rehang(path, edge)
	slices.Reverse(path)
	x.changed = x.cycle(above, last, x.changed[:0])
	for v := last; v != none; v = x.parent[v] {
		x.changed = append(x.changed, v)
	}
	for _, v := range x.changed {
		x.recompute(v)
	}
	return removed
}

// undo takes back the last exchange.
func (x *exchanger) undo(path []int32, removed int32) {
	x.rehang(path, removed)
	for _, v := range x.changed {
		x.pieces[v], x.spare[v] = x.spare[v], x.pieces[v]
	}
}
