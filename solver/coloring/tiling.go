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
	count, colours := n/len(p.sets.Of(0)), blank(n)
	uses, room := s.resources(count)
	var cover func(offered []bitset.Set, left int) bool
	cover = func(offered []bitset.Set, left int) bool {
		full := bitset.New(n + watchedCliques)
		for i, free := range room {
			full[i>>6] |= uint64(free-1) >> 63 << (i & 63)
		}
		live := slices.DeleteFunc(slices.Clone(offered), func(set bitset.Set) bool { return !set.Disjoint(full) })
		if !spend(200+4*n+16*len(offered)+80*len(live)) || len(live) < left || left == 0 {
			return left == 0 && !slices.Contains(room[:n], 1)
		}
		holders := make([]int, len(room))
		for _, set := range live {
			for i := range set.All() {
				holders[i]++
			}
		}
		scarce := slices.MinFunc(s.g.where(func(v int32) bool { return room[v] > 0 }), func(u, v int32) int { return holders[u] - holders[v] })
		for _, set := range live {
			if !set.Has(int(scarce)) || !spend(5*n) {
				continue
			}
			for i := range set.All() {
				if room[i]--; i < n {
					colours[i] = int32(left - 1)
				}
			}
			if cover(live, left-1) {
				return true
			}
			for i := range set.All() {
				room[i]++
			}
		}
		return false
	}
	s.rand.Shuffle(len(uses), func(i, j int) { uses[i], uses[j] = uses[j], uses[i] })
	if !cover(uses, count) {
		s.untileable = spend(0) // the search came to its end
		return solution{}
	}
	return s.g.settle(colours)
}

// resources returns what each set of the pool uses, and how many of so many classes may use each: a
// vertex, or the right to miss a large clique. Those rule out most sets early.
func (s *search) resources(count int) (uses []bitset.Set, room []int) {
	n, seen := s.g.len(), map[string]bool{}
	for i := range s.pool.weights {
		uses = append(uses, bitset.New(n+watchedCliques))
		for _, v := range s.pool.sets.Of(i) {
			uses[i].Add(int(v))
		}
	}
	room = slices.Repeat([]int{1}, n)
	for i := 0; i < cliqueDraws*n && len(room) < n+watchedCliques && s.spend(100); i++ {
		clique := s.g.growClique(int32(i%n), func(int32) bool { return true }, func(int32) float64 { return s.rand.Float64() }, s.spend)
		if slices.Sort(clique); len(clique) < count-shortfall || seen[string(clique)] || !s.spend(20*len(uses)) {
			continue
		}
		misses := func(set bitset.Set) bool {
			return !slices.ContainsFunc(clique, func(v int32) bool { return set.Has(int(v)) })
		}
		if seen[string(clique)] = true; slices.ContainsFunc(uses, misses) {
			for _, set := range uses {
				if misses(set) {
					set.Add(len(room))
				}
			}
			room = append(room, count-len(clique))
		}
	}
	return uses, room
}
