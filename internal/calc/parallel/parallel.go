// Package parallel spreads work over the cores.
package parallel

import (
	"context"
	"fmt"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Progress is told how many of the items are done. Calls do not overlap.
type Progress func(done, total int)

type progressKey struct{}

// WithProgress returns a context under which every loop reports its progress.
func WithProgress(ctx context.Context, p Progress) context.Context {
	return context.WithValue(ctx, progressKey{}, p)
}

// Chunks cuts 0..n into chunks of the given size and has them done on all
// cores. Each worker calls start once, to allocate its scratch space, then the
// function that start returns for each chunk [lo, hi) that it takes.
//
// The chunks do not depend on the number of cores. To get the same figures on
// any, store results by item or by chunk (lo/size) and add them up afterwards.
//
// It stops early, with the context's error, if the context ends. A panic in a
// worker is raised again in the caller.
func Chunks(ctx context.Context, n, size int, start func() func(lo, hi int)) error {
	progress, _ := ctx.Value(progressKey{}).(Progress)
	var (
		next     atomic.Int64
		mu       sync.Mutex
		done     int
		panicked string
		workers  sync.WaitGroup
	)
	for range min(runtime.GOMAXPROCS(0), (n+size-1)/size) {
		workers.Go(func() {
			defer func() {
				if r := recover(); r != nil {
					next.Store(int64(n))
					mu.Lock()
					defer mu.Unlock()
					panicked = fmt.Sprintf("%v\n%s", r, debug.Stack())
				}
			}()
			work := start()
			for ctx.Err() == nil {
				lo := int(next.Add(int64(size))) - size
				if lo >= n {
					return
				}
				hi := min(lo+size, n)
				work(lo, hi)
				if progress != nil {
					mu.Lock()
					done += hi - lo
					progress(done, n)
					mu.Unlock()
				}
			}
		})
	}
	workers.Wait()
	if panicked != "" {
		panic(panicked)
	}
	return ctx.Err()
}

// Both does two things side by side, and reports no progress.
func Both(ctx context.Context, a, b func()) error {
	return Chunks(WithProgress(ctx, nil), 2, 1, func() func(lo, hi int) {
		return func(lo, _ int) { [...]func(){a, b}[lo]() }
	})
}

// Ahead starts work on another core, and returns a function that waits for its
// outcome. A panic in it is raised in whoever calls that function.
func Ahead[T any](work func() (T, error)) func() (T, error) {
	outcome := sync.OnceValues(work)
	go func() {
		defer func() { _ = recover() }() // outcome panics again at each call
		_, _ = outcome()
	}()
	return outcome
}
