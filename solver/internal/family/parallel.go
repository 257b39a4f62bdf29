package family

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Parallel calls task(0) to task(n−1), on as many cores as there are, and waits
// for them. A panic in a task is raised again in the caller, where a server can
// recover from it.
func Parallel(n int, task func(i int)) {
	var next atomic.Int64
	Together(min(n, runtime.GOMAXPROCS(0)), func(int) {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			task(i)
		}
	})
}

// InShares calls task on consecutive ranges of at most the given length that together cover 0 to n−1, as [Parallel] does.
func InShares(n, length int, task func(from, to int)) {
	Parallel((n+length-1)/length, func(i int) { task(i*length, min((i+1)*length, n)) })
}

// Together is like [Parallel], but runs all the tasks at once, so that they may
// wait for each other. Task 0 runs on the caller's goroutine.
func Together(n int, task func(i int)) {
	if n == 1 {
		task(0)
		return
	}
	var (
		wg    sync.WaitGroup
		fault atomic.Pointer[string]
	)
	guarded := func(i int) {
		defer func() {
			if cause := recover(); cause != nil {
				fault.CompareAndSwap(nil, new(fmt.Sprintf("%v\n%s", cause, debug.Stack())))
			}
		}()
		task(i)
	}
	for i := 1; i < n; i++ {
		wg.Go(func() { guarded(i) })
	}
	if n > 0 {
		guarded(0)
	}
	wg.Wait()
	if cause := fault.Load(); cause != nil {
		panic(*cause)
	}
}
