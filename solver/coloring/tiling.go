package coloring

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/bitset"
)

// tile looks for a colouring in which every class is a heaviest independent set. Regular
// timetables and designs often have one, and local search seldom finds it. It is a search
// for an exact cover, which branches on the vertex in the fewest sets.
//
// See Vasquez (2004), "New results on the Queens_n² graph coloring problem".
func (s *search) tile(effort int) solution {
	n, p, spend := s.g.len(), s.pool, s.spend.UpTo(effort)
	if s.untileable || p.weights == nil || slices.Min(p.weights) < slices.Max(p.weights) || n%len(p.sets.Of(0)) != 0 {
		return solution{}
	}
	count, colours, words := n/len(p.sets.Of(0)), blank(n), bitset.Words(n+watchedCliques)
	uses, room := s.resources(count)
	full, vertices, holders := bitset.New(n+watchedCliques), bitset.Full(n), make([]int, len(room))
	stack := make([][]int32, count+1) // for each number of classes left, the sets that still fit
	take := func(set int32, by int) {
		for i := range uses[int(set)*words:][:words].All() {
			if room[i] -= by; room[i] == 0 {
				full.Add(i)
			} else {
				full.Remove(i)
			}
		}
	}
	var cover func(offered []int32, left int) bool
	cover = func(offered []int32, left int) bool {
		stack[left] = append(stack[left][:0], offered...)
		live, reached := stack[left], true
		for w, taken := range full {
			kept := 0
			for _, set := range live { // without a branch
				clash := uses[int(set)*words+w] & taken
				live[kept], kept = set, kept+int(1-(clash|-clash)>>63)
			}
			live = live[:kept]
		}
		for w, all := range vertices {
			for _, set := range live {
				all &^= uses[int(set)*words+w]
			}
			reached = reached && all&^full[w] == 0
		}
		if !spend(300+6*len(offered)) || !reached || len(live) < left || left == 0 {
			return reached && left == 0
		}
		clear(holders)
		for _, set := range live {
			for _, v := range p.sets.Of(int(set)) {
				holders[v]++
			}
		}
		scarce := slices.MinFunc(s.g.where(func(v int32) bool { return room[v] > 0 }), func(u, v int32) int { return holders[u] - holders[v] })
		for _, set := range live {
			if spend(40) && uses[int(set)*words:].Has(int(scarce)) {
				if take(set, 1); cover(live, left-1) {
					paint(colours, p.sets.Of(int(set)), int32(left-1))
					return true
				}
				take(set, -1)
			}
		}
		return false
	}
	for i, free := range room {
		if free == 0 {
			full.Add(i)
		}
	}
	if !cover(ranked(len(p.weights), func(int32) float64 { return s.rand.Float64() }), count) {
		s.untileable = spend(0) // the search came to its end
		return solution{}
	}
	return s.g.settle(colours)
}

// resources returns what each set of the pool uses, side by side, and how many of so many classes may
// use each: a vertex, or the right to miss a large clique. Those rule out most sets early.
func (s *search) resources(count int) (uses bitset.Set, room []int) {
	n, sets, seen, words := s.g.len(), s.pool.sets, map[string]bool{}, bitset.Words(s.g.len()+watchedCliques)
	uses, room = make(bitset.Set, words*sets.Len()), slices.Repeat([]int{1}, n)
	for i := range sets.Len() {
		for _, v := range sets.Of(i) {
			uses[i*words:].Add(int(v))
		}
	}
	for i := 0; i < cliqueDraws*n && len(room) < n+watchedCliques && s.spend(100); i++ {
		clique := s.g.growClique(int32(i%n), func(int32) bool { return true }, func(int32) float64 { return s.rand.Float64() }, s.spend)
		if slices.Sort(clique); len(clique) < count-shortfall || seen[string(clique)] || !s.spend(20*sets.Len()) {
			continue
		}
		seen[string(clique)] = true
		missed := false
		for set := range slices.Chunk(uses, words) {
			if !slices.ContainsFunc(clique, func(v int32) bool { return set.Has(int(v)) }) {
				set.Add(len(room))
				missed = true
			}
		}
		if missed {
			room = append(room, count-len(clique))
		}
	}
	return uses, room
}
