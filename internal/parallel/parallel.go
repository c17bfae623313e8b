// Package parallel spreads independent jobs over the cores.
package parallel

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// Workers returns the number of workers that For uses for n jobs.
func Workers(n int) int { return max(1, min(n, runtime.GOMAXPROCS(0))) }

// For runs job for each i in [0, n) and returns once all have ended. Jobs with
// the same worker, which is below workers, never overlap, so they can share a
// workspace. No job starts after one has failed or ctx has ended; the error
// returned is that of the lowest failing i, whatever the number of workers.
// Progress may be nil and is never called concurrently.
func For(ctx context.Context, n, workers int, progress func(done, total int), job func(worker, i int) error) error {
	var (
		next     atomic.Int64
		mu       sync.Mutex
		done     int
		failedAt = n
		failure  error
	)
	work := func(worker int) {
		for at := next.Add(1) - 1; at < int64(n); at = next.Add(1) - 1 {
			i := int(at)
			err := ctx.Err()
			if err == nil {
				err = job(worker, i)
			}
			if err == nil && progress == nil {
				continue
			}
			mu.Lock()
			if err == nil {
				done++
				progress(done, n)
			} else if next.Store(int64(n)); i < failedAt {
				failedAt, failure = i, err
			}
			mu.Unlock()
		}
	}
	var wg sync.WaitGroup
	for worker := 1; worker < workers; worker++ {
		wg.Go(func() { work(worker) })
	}
	work(0)
	wg.Wait()
	return failure
}
