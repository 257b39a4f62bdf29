// Package bitset holds sets of small integers as plain words, which the hot
// loops may also read directly.
package bitset

import (
	"iter"
	"math/bits"
)

// A Set has bit i%64 of word i/64 set if it holds i.
type Set []uint64

// Words returns the length of a set of integers below n.
func Words(n int) int { return (n + 63) / 64 }

// New returns an empty set for integers below n.
func New(n int) Set { return make(Set, Words(n)) }

// Full returns the set of all integers below n.
func Full(n int) Set {
	s := New(n)
	for i := range s {
		s[i] = ^uint64(0)
	}
	if n%64 != 0 {
		s[len(s)-1] = 1<<(n%64) - 1
	}
	return s
}

// Has reports whether the set holds i.
func (s Set) Has(i int) bool { return s[i>>6]>>(i&63)&1 != 0 }

// Bit returns 1 if the set holds i, else 0.
func (s Set) Bit(i int) int { return int(s[i>>6] >> (i & 63) & 1) }

// Add puts i in the set.
func (s Set) Add(i int) { s[i>>6] |= 1 << (i & 63) }

// Remove takes i out of the set.
func (s Set) Remove(i int) { s[i>>6] &^= 1 << (i & 63) }

// Union adds the members of other.
func (s Set) Union(other Set) {
	for i, word := range other {
		s[i] |= word
	}
}

// Contains reports whether the set holds all of another. The other must not have more words.
func (s Set) Contains(other Set) bool {
	for i, word := range other {
		if word&^s[i] != 0 {
			return false
		}
	}
	return true
}

// Count returns the number of members.
func (s Set) Count() int {
	n := 0
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// All yields the members in rising order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(i<<6 | bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
