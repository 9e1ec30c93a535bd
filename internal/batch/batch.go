// Package batch runs many solves side by side, for benchmarks and studies.
package batch

import (
	"context"
	"slices"
	"sync"

	"golang.org/x/sync/errgroup"
)

// Run calls work for 0 to count-1, at most parallel at once, and returns the errors in that order.
//
// Work returns a function that records its result. That is called only if ctx has not ended, since a search that is
// cut short would spoil a comparison. Neither it nor onProgress is called concurrently.
func Run(ctx context.Context, count, parallel int, onProgress func(done, total int), work func(i int) (record func(), err error)) []error {
	var group errgroup.Group
	var mutex sync.Mutex
	errs := make([]error, count)
	done := 0
	group.SetLimit(parallel)
	onProgress(done, count)
	for i := range count {
		group.Go(func() error {
			if ctx.Err() != nil {
				return nil
			}
			record, err := work(i)
			if ctx.Err() != nil {
				return nil
			}
			mutex.Lock()
			defer mutex.Unlock()
			if errs[i] = err; err == nil {
				record()
			}
			done++
			onProgress(done, count)
			return nil
		})
	}
	_ = group.Wait() // One failure must not stop the others, so they are in errs.
	return slices.DeleteFunc(errs, func(err error) bool { return err == nil })
}
