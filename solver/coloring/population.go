package coloring

import "slices"

// A population holds good solutions that differ from each other, best first.
type population []solution

func (p population) best() solution { return p[0] }

// admit adds a solution in place of the worst, or of one that is nearly the same.
func (p *population) admit(s solution) {
	const size = 8
	rival := slices.IndexFunc(*p, s.resembles)
	if rival < 0 && len(*p) == size {
		rival = size - 1
	}
	if rival >= 0 {
		if s.sum > (*p)[rival].sum {
			return
		}
		*p = slices.Delete(*p, rival, rival+1)
	}
	at := 0
	for at < len(*p) && (*p)[at].sum < s.sum {
		at++
	}
	*p = slices.Insert(*p, at, s)
}

// resembles reports whether most vertices lie in the class of the other solution
// that holds the majority of their own class.
func (s solution) resembles(other solution) bool {
	all, counts, agreed := classes(s.colours), make([]int, other.classes), 0
	for c := range all.Len() {
		most := 0
		for _, v := range all.Of(c) {
			counts[other.colours[v]]++
			most = max(most, counts[other.colours[v]])
		}
		for _, v := range all.Of(c) {
			counts[other.colours[v]] = 0
		}
		agreed += most
	}
	return float64(agreed) >= 0.85*float64(len(s.colours))
}
