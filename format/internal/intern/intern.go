// Package intern numbers names in order of appearance. With millions of names it
// is several times faster and smaller than a map of strings, and holds no pointers.
// Huge pages save it a fifth of the time of reading a large table.
package intern

import (
	"bytes"
	"hash/maphash"
	"math/bits"

	"github.com/minsum/minsum/internal/hugepage"
)

// A List holds byte strings end to end. The zero value is empty.
type List struct {
	text []byte
	ends []int
}

// Len returns the number of strings.
func (l *List) Len() int { return len(l.ends) }

// Append adds a copy of a string.
func (l *List) Append(s []byte) {
	l.text = Append(l.text, s...)
	l.ends = Append(l.ends, len(l.text))
}

// Expect makes room for so many times what the list holds.
func (l *List) Expect(times int) {
	l.text, l.ends = Grow(l.text, times*len(l.text)), Grow(l.ends, times*len(l.ends))
}

// At returns a string, which must not be changed.
func (l *List) At(i int) []byte {
	if i == 0 {
		return l.text[:l.ends[0]]
	}
	return l.text[l.ends[i-1]:l.ends[i]]
}

// Append is the built-in append, except that it doubles even a large slice, which
// leaves far less garbage behind, and puts it on huge pages.
func Append[T any](list []T, values ...T) []T {
	if cap(list)-len(list) < len(values) {
		list = Grow(list, len(list)+len(values))
	}
	return append(list, values...)
}

// Grow returns a copy of a slice with room for n more values.
func Grow[T any](list []T, n int) []T { return append(hugepage.Make[T](len(list) + n)[:0], list...) }

// A Table gives each distinct name a number, from 0. The zero value is empty.
type Table struct {
	names List
	slots []slot // open addressing, at most half full

	fetched byte // keeps the reads of Prefetch from being optimised away
}

type slot struct{ hash, numberPlusOne uint32 }

var seed = maphash.MakeSeed()

// Len returns the number of names.
func (t *Table) Len() int { return t.names.Len() }

// Name returns the name that has a number.
func (t *Table) Name(number uint32) []byte { return t.names.At(int(number)) }

// Names returns the names in the order of their numbers. They share one allocation.
func (t *Table) Names() []string {
	all, names, start := string(t.names.text), make([]string, t.Len()), 0
	for i, end := range t.names.ends {
		names[i], start = all[start:end], end
	}
	return names
}

// MayHold reports whether a text may be part of a name. If not, it surely is not.
func (t *Table) MayHold(text string) bool { return bytes.Contains(t.names.text, []byte(text)) }

// Find returns the number of a name, if it has one.
func (t *Table) Find(name []byte) (number uint32, found bool) {
	if len(t.slots) == 0 {
		return 0, false
	}
	s, _ := t.probe(name)
	return s.numberPlusOne - 1, s.numberPlusOne > 0
}

// Add returns the number of a name, and whether the name is new.
func (t *Table) Add(name []byte) (number uint32, fresh bool) {
	if 2*t.Len() >= len(t.slots) {
		t.rehash(max(64, 2*len(t.slots)))
	}
	s, hash := t.probe(name)
	if fresh = s.numberPlusOne == 0; fresh {
		t.names.Append(name)
		*s = slot{hash, uint32(t.Len())}
	}
	return s.numberPlusOne - 1, fresh
}

// Batch is how many names are worth a call of [Table.Prefetch].
const Batch = 64

// Prefetch brings into the cache what a search for some names will read. A search waits for
// memory three times in a row, and here the waits of all the names overlap. With a million
// names, that saves a fifth of the time of reading a plan.
func (t *Table) Prefetch(names [][]byte) {
	if len(t.slots) == 0 {
		return
	}
	found := make([]uint32, 0, 4*Batch)
	for _, name := range names {
		found = append(found, uint32(maphash.Bytes(seed, name))&uint32(len(t.slots)-1))
	}
	for i, at := range found {
		found[i] = t.slots[at].numberPlusOne
	}
	for _, numberPlusOne := range found {
		if numberPlusOne > 0 && len(t.names.text) > 0 {
			t.fetched += t.names.text[max(0, t.names.ends[numberPlusOne-1]-1)]
		}
	}
}

// probe returns the slot that holds a name, or the free one where it belongs.
func (t *Table) probe(name []byte) (*slot, uint32) {
	hash, mask := uint32(maphash.Bytes(seed, name)), uint32(len(t.slots)-1)
	for at := hash & mask; ; at = (at + 1) & mask {
		if s := &t.slots[at]; s.numberPlusOne == 0 || s.hash == hash && bytes.Equal(t.Name(s.numberPlusOne-1), name) {
			return s, hash
		}
	}
}

// Reserve makes room for the names in a list.
func (t *Table) Reserve(l *List) {
	t.names = List{Grow(t.names.text, len(l.text)), Grow(t.names.ends, l.Len())}
	t.rehash(2 << bits.Len(uint(t.Len()+l.Len())))
}

func (t *Table) rehash(slots int) {
	old := t.slots
	t.slots = hugepage.Make[slot](slots)
	mask := uint32(len(t.slots) - 1)
	for _, s := range old {
		if s.numberPlusOne > 0 {
			at := s.hash & mask
			for t.slots[at].numberPlusOne > 0 {
				at = (at + 1) & mask
			}
			t.slots[at] = s
		}
	}
}
