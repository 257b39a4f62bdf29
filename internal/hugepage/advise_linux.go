package hugepage

import "syscall"

// advise is a hint, so a refusal does no harm.
func advise(memory []byte) { _ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) }
