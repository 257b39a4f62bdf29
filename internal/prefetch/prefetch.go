// Package prefetch asks the processor for memory that will soon be read. Go has no way to
// say that without waiting for the answer, so it takes a few lines of assembly. They save
// a large cover about a tenth of its CPU time: CoverAgainstBaseline.
package prefetch

import "unsafe"

// mostBytes is how far a list is fetched. Past eight cache lines the processor keeps up by itself.
const mostBytes = 512

// List fetches the start of a list.
func List[T any](list []T) {
	if len(list) > 0 {
		lines((*byte)(unsafe.Pointer(&list[0])), min(len(list)*int(unsafe.Sizeof(list[0])), mostBytes))
	}
}
