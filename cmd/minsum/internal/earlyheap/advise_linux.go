package earlyheap

import (
	"syscall"
	"unsafe"
)

const (
	hugePage     = 2 << 20
	madvCollapse = 25 // from Linux 6.1
)

// probe lies where the heap is now growing.
var probe *[64]byte

// Neither hint changes what the memory holds, and a refusal does no harm.
func init() {
	probe = new([64]byte)
	start := uintptr(unsafe.Pointer(probe)) &^ (hugePage - 1)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, 2*hugePage, syscall.MADV_HUGEPAGE)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, start, hugePage, madvCollapse)
}
