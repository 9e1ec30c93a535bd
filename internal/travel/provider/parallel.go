package provider

import (
	"context"
	"sync/atomic"

	"golang.org/x/sync/errgroup"
	"golang.org/x/sync/semaphore"
)

func holding(ctx context.Context, slots *semaphore.Weighted, work func() error) error {
	if err := slots.Acquire(ctx, 1); err != nil {
		return err
	}
	defer slots.Release(1)
	return work()
}

// inParallel does the work for each index below count, and stops at the first error. Each goroutine makes its own
// worker.
func inParallel(ctx context.Context, count, goroutines int, newWorker func() func(context.Context, int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	for range min(count, goroutines) {
		group.Go(func() error {
			work := newWorker()
			for i := int(taken.Add(1)) - 1; i < count; i = int(taken.Add(1)) - 1 {
				if err := work(ctx, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	return group.Wait()
}

// forEach is inParallel for work that needs no memory of its own.
func forEach(ctx context.Context, count, goroutines int, work func(context.Context, int) error) error {
	return inParallel(ctx, count, goroutines, func() func(context.Context, int) error { return work })
}
