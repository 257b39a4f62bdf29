package coloring

import (
	"math/bits"

	"github.com/minsum/minsum/solver/internal/family"
)

// A folder finds heaviest independent sets of a sparse graph by branch and reduce. There
// cliques bound little, but each branch leaves vertices of one or two neighbours, which
// can be removed or folded into those.
//
// See Lamm, Schulz, Strash, Williger and Zhang (2019), "Exactly solving the maximum weight
// independent set problem on large real-world graphs", and Gu, Zheng, Cai and Peng (2021),
// "Towards computing a near-maximum weighted independent set on massive graphs".
type folder struct {
	g       *network
	levels  []*folding
	trail   []removal
	best    row
	floor   float64
	spend   family.Meter
	work    int
	covered [sparseLimit]float64
}

// foldable reports whether a graph is small and sparse enough for a folder to beat a [brancher].
func (g *network) foldable() bool {
	return g.len() <= sparseLimit && g.neighbours.Total() <= g.len()*min(g.len()/foldSparsity, foldDegree)
}

// A row is a set of vertices.
type row [sparseLimit / 64]uint64

func (r *row) add(v uint8)      { r[v>>6] |= 1 << (v & 63) }
func (r *row) remove(v uint8)   { r[v>>6] &^= 1 << (v & 63) }
func (r *row) has(v uint8) bool { return r[v>>6]>>(v&63)&1 != 0 }

func (r *row) and(s *row) row { return row{r[0] & s[0], r[1] & s[1], r[2] & s[2], r[3] & s[3]} }
func (r *row) or(s *row) row  { return row{r[0] | s[0], r[1] | s[1], r[2] | s[2], r[3] | s[3]} }
func (r *row) empty() bool    { return r[0]|r[1]|r[2]|r[3] == 0 }

func (r *row) count() int {
	return bits.OnesCount64(r[0]) + bits.OnesCount64(r[1]) + bits.OnesCount64(r[2]) + bits.OnesCount64(r[3])
}

// pop removes the lowest vertex of a row that has one.
func (r *row) pop() uint8 {
	i := 0
	for r[i] == 0 {
		i++
	}
	v := i<<6 | bits.TrailingZeros64(r[i])
	r[i] &= r[i] - 1
	return uint8(v)
}

// A folding is the graph that is left at one depth of the search.
type folding struct {
	left    row
	changed row // those to which a rule may now apply
	gained  float64
	weights [sparseLimit]float64
	rows    [sparseLimit]row // may hold vertices that are gone
}

// A removal says how to decide a vertex v, once all that were left after it are decided.
type removal struct {
	kind    removalKind
	v, x, y uint8
	unless  row
}

type removalKind uint8

const (
	spared  removalKind = iota // v joins unless one of some vertices has
	folded                     // x stands for itself and y, and v joins in their place
	bridged                    // x stands for itself and y; v joins unless y has
)

func (l *folding) around(v uint8) row { return l.rows[v].and(&l.left) }

func (l *folding) drop(v uint8) {
	l.left.remove(v)
	l.changed = l.changed.or(&l.rows[v])
}

// join makes v a neighbour of some vertices.
func (l *folding) join(v uint8, others row) {
	l.rows[v], l.changed = l.rows[v].or(&others), l.changed.or(&others)
	for l.changed.add(v); !others.empty(); {
		l.rows[others.pop()].add(v)
	}
}

// lower takes weight off a vertex.
func (l *folding) lower(v uint8, by float64) {
	if l.weights[v] -= by; l.weights[v] <= 0 {
		l.drop(v)
	}
}

// heaviest is as that of a [brancher].
func (f *folder) heaviest(weights []float64, set []int32, spend family.Meter) ([]int32, bool) {
	l := f.level(0)
	*l, f.best, f.floor, f.spend, f.trail = folding{}, row{}, 0, spend, f.trail[:0]
	for v, weight := range weights {
		if l.weights[v] = weight; weight > 0 {
			l.left.add(uint8(v))
		}
		for _, u := range f.g.around(int32(v)) {
			l.rows[v].add(uint8(u))
		}
	}
	for _, v := range set {
		f.best.add(uint8(v))
		f.floor += weights[v]
	}
	l.changed, f.work = l.left, 500+3*f.g.size()
	complete := f.search(0)
	for set = set[:0]; !f.best.empty(); {
		set = append(set, int32(f.best.pop()))
	}
	return set, complete
}

func (f *folder) level(depth int) *folding {
	if depth == len(f.levels) {
		f.levels = append(f.levels, new(folding))
	}
	return f.levels[depth]
}

// search takes a vertex of the most neighbours, and then goes on without it.
func (f *folder) search(depth int) bool {
	for l := f.levels[depth]; ; {
		if f.reduce(l); l.left.empty() && l.gained > f.floor {
			f.floor, f.best = l.gained, f.unfold()
		}
		if !f.spend.Pay(&f.work) {
			return false
		}
		if !f.mayExceed(l, f.floor-l.gained) || l.left.empty() {
			return true
		}
		next, v, most := f.level(depth+1), uint8(0), 0
		for rest := l.left; !rest.empty(); f.work += 12 {
			u := rest.pop()
			next.rows[u], next.weights[u] = l.around(u), l.weights[u]
			if degree := next.rows[u].count(); degree > most {
				v, most = u, degree
			}
		}
		mark := len(f.trail)
		next.left, next.changed, next.gained = l.left, row{}, l.gained
		if f.take(next, v); !f.search(depth + 1) {
			return false
		}
		f.trail = f.trail[:mark]
		l.drop(v)
	}
}

func (f *folder) take(l *folding, v uint8) {
	for near := l.around(v); !near.empty(); {
		l.drop(near.pop())
	}
	f.remove(l, removal{v: v})
}

func (f *folder) remove(l *folding, r removal) {
	l.drop(r.v)
	l.gained, f.trail = l.gained+l.weights[r.v], append(f.trail, r)
}

func (f *folder) reduce(l *folding) {
	for l.changed = l.changed.and(&l.left); !l.changed.empty(); l.changed = l.changed.and(&l.left) {
		v := l.changed.pop()
		near, weight, against := l.around(v), l.weights[v], 0.0
		for rest := near; against <= weight && !rest.empty(); {
			against += l.weights[rest.pop()]
		}
		f.work += 35
		rest := near
		switch degree := near.count(); {
		case against <= weight:
			f.take(l, v)
		case degree == 1:
			f.remove(l, removal{v: v, unless: near})
			l.lower(rest.pop(), weight)
		case degree == 2:
			f.fold(l, v, near)
		}
	}
}

// fold removes a vertex that its two neighbours outweigh, unless it is lighter than each and they are apart.
func (f *folder) fold(l *folding, v uint8, near row) {
	rest, weight := near, l.weights[v]
	x, y := rest.pop(), rest.pop()
	if l.weights[x] > l.weights[y] {
		x, y = y, x
	}
	switch f.work += 50; {
	case l.rows[x].has(y):
		f.remove(l, removal{v: v, unless: near})
		l.lower(x, weight)
		l.lower(y, weight)
	case l.weights[y] <= weight:
		f.remove(l, removal{kind: folded, v: v, x: x, y: y})
		l.drop(y)
		l.weights[x] += l.weights[y] - weight
		l.join(x, l.around(y))
	case l.weights[x] <= weight:
		f.remove(l, removal{kind: bridged, v: v, x: x, y: y})
		l.weights[y] -= weight
		l.join(x, l.around(y))
	}
}

// unfold returns the set that the removals so far stand for.
func (f *folder) unfold() (set row) {
	for i := len(f.trail) - 1; i >= 0; i-- {
		r := &f.trail[i]
		if r.kind != spared && set.has(r.x) {
			set.add(r.y)
		} else if blocked := set.and(&r.unless); blocked.empty() && (r.kind != bridged || !set.has(r.y)) {
			set.add(r.v)
		}
	}
	return set
}

// mayExceed reports whether a cover of the weights with cliques comes to more than a limit.
func (f *folder) mayExceed(l *folding, limit float64) bool {
	open := l.left
	copy(f.covered[:f.g.len()], l.weights[:])
	for limit >= 0 && !open.empty() {
		v := open.pop()
		for need, near := f.covered[v], l.rows[v].and(&open); need > 0; {
			var clique row
			share := need
			for fits := near; !fits.empty(); f.work += 16 {
				u := fits.pop()
				clique.add(u)
				share, fits = min(share, f.covered[u]), fits.and(&l.rows[u])
			}
			for need, limit, f.work = need-share, limit-share, f.work+20; !clique.empty(); {
				u := clique.pop()
				if f.covered[u] -= share; f.covered[u] <= 0 {
					open.remove(u)
					near.remove(u)
				}
			}
		}
	}
	return limit < 0
}
