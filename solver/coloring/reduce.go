package coloring

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A reduction shrinks the search for a heaviest independent set, by two rules
// that lose nothing. Between them they solve forests and interval graphs.
//
//   - A vertex that outweighs all its neighbours together is taken.
//   - A vertex whose neighbours form a clique is set aside, and its weight is taken
//     off theirs. It joins the set in the end unless one of them has.
//
// See Lamm, Schulz, Strash, Williger and Zhang (2019), "Exactly solving the
// maximum weight independent set problem on large real-world graphs".
type reduction struct {
	network // with lowered weights, and 0 for a vertex that is gone
	aside   []int32
	queue   []int32
	queued  []bool
}

// reduce applies the rules for as long as it can in about linear time.
func reduce(g *network, spend family.Meter) *reduction {
	r := &reduction{
		network: network{slices.Clone(g.weights), g.neighbours},
		queue:   g.all(), queued: slices.Repeat([]bool{true}, g.len()),
	}
	spend = spend.UpTo(reducingWork + reducingPasses*g.size())
	for work, near := 0, []int32(nil); len(r.queue) > 0 && (work < payEvery && len(r.queue) > 1 || spend.Pay(&work)); {
		v := r.queue[0]
		if r.queue, r.queued[v] = r.queue[1:], false; r.weights[v] <= 0 {
			continue
		}
		near = slices.DeleteFunc(append(near[:0], r.around(v)...), func(u int32) bool { return r.weights[u] <= 0 })
		if work += 25 + 3*r.degree(v); r.weights[v] >= r.weigh(near) || r.isClique(near, spend) {
			weight := r.weights[v]
			r.aside, r.weights[v] = append(r.aside, v), 0
			for _, u := range near {
				r.lower(u, weight)
			}
		}
	}
	return r
}

func (r *reduction) isClique(vertices []int32, spend family.Meter) bool {
	for i := len(vertices) - 1; i > 0; i-- {
		if !r.joined(vertices[i:i+1], vertices[:i]) || !spend(15*i) {
			return false
		}
	}
	return true
}

// lower takes weight off a vertex, and queues those to which a rule may now apply.
func (r *reduction) lower(v int32, by float64) {
	if r.weights[v] = max(0, r.weights[v]-by); r.weights[v] > 0 {
		r.enqueue(v)
		return
	}
	for _, u := range r.around(v) {
		r.enqueue(u)
	}
}

func (r *reduction) enqueue(v int32) {
	if !r.queued[v] && r.weights[v] > 0 {
		r.queue, r.queued[v] = append(r.queue, v), true
	}
}

// kernel returns what is left to search.
func (r *reduction) kernel(scratch []int32, spend family.Meter) part {
	return r.induce(r.where(func(v int32) bool { return r.weights[v] > 0 }), scratch, spend)
}

// extend turns an independent set of the kernel into one of the whole graph,
// which is heaviest if the first was.
func (r *reduction) extend(set []int32) []int32 {
	in := make([]bool, r.len())
	for _, v := range set {
		in[v] = true
	}
	for _, v := range slices.Backward(r.aside) {
		if !slices.ContainsFunc(r.around(v), func(u int32) bool { return in[u] }) {
			set, in[v] = append(set, v), true
		}
	}
	return set
}
