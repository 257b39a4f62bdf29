// Package intern numbers names in order of appearance. With millions of names it
// is several times faster and smaller than a map of strings, and holds no pointers.
// Huge pages save it a fifth of the time of reading a large table.
package intern

import (
	"bytes"
	"hash/maphash"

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
		list = append(hugepage.Make[T](2*len(list) + len(values))[:0], list...)
	}
	return append(list, values...)
}

// A Table gives each distinct name a number, from 0. The zero value is empty.
type Table struct {
	names List
	slots []slot // open addressing, at most half full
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
		t.grow()
	}
	s, hash := t.probe(name)
	if fresh = s.numberPlusOne == 0; fresh {
		t.names.Append(name)
		*s = slot{hash, uint32(t.Len())}
	}
	return s.numberPlusOne - 1, fresh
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

func (t *Table) grow() {
	old := t.slots
	t.slots = hugepage.Make[slot](max(64, 2*len(old)))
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
