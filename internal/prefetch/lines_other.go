//go:build !amd64

package prefetch

import "unsafe"

// lines reads a byte of each cache line, so that the waits at least overlap. The sum
// keeps the reads from being dropped.
//
//go:noinline
func lines(start *byte, bytes int) (sum byte) {
	for i, memory := 0, unsafe.Slice(start, bytes); i < bytes; i += 64 {
		sum += memory[i]
	}
	return sum
}
