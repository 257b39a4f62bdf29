// Package hugepage allocates large arrays that are filled once and read at random.
// On huge pages these cost far fewer page faults and address translations.
package hugepage

import "unsafe"

// worthwhile is the size in bytes from which an array is likely to span a huge page.
const worthwhile = 3 << 20

// Make returns n zeros, on huge pages where the system offers them.
func Make[T any](n int) []T {
	values := make([]T, n)
	if size := n * int(unsafe.Sizeof(*new(T))); size >= worthwhile {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), size))
	}
	return values
}
