package build

import "slices"

// A SetList gathers the elements of many sets, in any order. It drops repeats
// before it grows a set, so its memory follows the sets and not the input.
type SetList struct {
	sets [][]uint32
	seen []uint32 // for each element, the last pass that met it
	pass uint32
}

// firstRoom is how many elements a new set has room for.
const firstRoom = 4

// Add puts an element in a set. Both are numbered from 0 without large gaps.
func (l *SetList) Add(set, element uint32) {
	if int(set) >= len(l.sets) {
		l.sets = extend(l.sets, int(set)+1)
	}
	if int(element) >= len(l.seen) {
		l.seen = extend(l.seen, int(element)+1)
	}
	if list := l.sets[set]; len(list) == cap(list) {
		list = l.distinct(list)
		l.sets[set] = slices.Grow(list, max(len(list), firstRoom))
	}
	l.sets[set] = append(l.sets[set], element)
}

// extend lengthens a list with zeros, doubling its room if it needs more.
func extend[T any](list []T, n int) []T {
	if n > cap(list) {
		list = slices.Grow(list, max(n, 2*len(list))-len(list))
	}
	return list[:max(n, len(list))]
}

func (l *SetList) distinct(list []uint32) []uint32 {
	l.pass++
	kept := list[:0]
	for _, element := range list {
		if l.seen[element] != l.pass {
			l.seen[element], kept = l.pass, append(kept, element)
		}
	}
	return kept
}

// Finish returns the n sets, each without repeats.
func (l *SetList) Finish(n int) [][]uint32 {
	l.sets = extend(l.sets, n)
	for i, list := range l.sets {
		l.sets[i] = l.distinct(list)
	}
	return l.sets
}
