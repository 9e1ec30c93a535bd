package search

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/lastleg/lastleg/model"
)

// Run is the budget of one solve, or of a part of it, and its line to whoever watches.
type Run struct {
	// Context ends the run early when it is cancelled.
	Context  context.Context //nolint:containedctx // A Run lasts for one call of Solve.
	Deadline time.Time
	// MaxIterations is for each thread, and negative when the options have none.
	MaxIterations int64
	Seed          uint64
	Threads       int
	// Watcher, if any, hears of better plans.
	Watcher Watcher

	iterations *atomic.Int64
}

// Watcher is told of a plan that may be the best so far, from any thread. It may call draft later and from another
// goroutine, so draft must read nothing that the search still changes.
type Watcher func(score Score, draft func() *model.Solution)

// NewRun returns the run that the options ask for.
func NewRun(ctx context.Context, options model.Options, deadline time.Time) *Run {
	run := &Run{Context: ctx, Deadline: deadline, MaxIterations: -1, Seed: 1, Threads: 1, iterations: &atomic.Int64{}}
	if options.MaxIterations != nil {
		run.MaxIterations = *options.MaxIterations
	}
	if options.Seed != nil {
		run.Seed = uint64(*options.Seed)
	}
	if options.Threads != nil {
		run.Threads = max(1, *options.Threads)
	}
	return run
}

// Counted reports whether the search follows MaxIterations alone, with the deadline only as a cut-off.
func (r *Run) Counted() bool { return r.MaxIterations >= 0 }

// Expired reports whether the run is cancelled or out of time.
func (r *Run) Expired() bool { return !r.lastsAt(time.Now()) }

func (r *Run) lastsAt(now time.Time) bool { return r.Context.Err() == nil && now.Before(r.Deadline) }

// Part returns a run with a share of MaxIterations or, without that, of the time that is left.
func (r *Run) Part(share float64) *Run {
	part := *r
	if r.Counted() {
		part.MaxIterations = int64(share * float64(r.MaxIterations))
	} else {
		part.Deadline = r.Deadline.Add(-time.Duration((1 - share) * float64(max(0, time.Until(r.Deadline)))))
	}
	return &part
}

// Spend returns a Part, and takes its iterations from the run's.
func (r *Run) Spend(share float64) *Run {
	part := r.Part(share)
	if r.Counted() {
		r.MaxIterations -= part.MaxIterations
	}
	return part
}

// Within returns a run that ends after this time at the latest, unless it is Counted.
func (r *Run) Within(longest time.Duration) *Run {
	part := *r
	if !r.Counted() && time.Until(r.Deadline) > longest {
		part.Deadline = time.Now().Add(longest)
	}
	return &part
}

// Grace returns a run a little longer than this one, for work that a plan shouldn't lack even when its time is up or it
// is stopped.
func (r *Run) Grace() *Run {
	const extra = 60 * time.Millisecond
	patient := *r
	patient.Context = context.WithoutCancel(r.Context)
	if r.Context.Err() != nil {
		patient.Deadline = time.Now()
	}
	patient.Deadline = patient.Deadline.Add(extra)
	return &patient
}

// Bounded returns a context that ends at the deadline too.
func (r *Run) Bounded() (context.Context, context.CancelFunc) {
	return context.WithDeadline(r.Context, r.Deadline)
}

// Quiet returns the same run without its watcher, for solving something other than the user's problem.
func (r *Run) Quiet() *Run {
	quiet := *r
	quiet.Watcher = nil
	return &quiet
}

// Offer tells the watcher, if any, of a plan.
func (r *Run) Offer(score Score, draft func() *model.Solution) {
	if r.Watcher != nil {
		r.Watcher(score, draft)
	}
}

// Count adds to the iterations done, which a run shares with its parts.
func (r *Run) Count(iterations int64) { r.iterations.Add(iterations) }

// Iterations returns the iterations done so far on all threads.
func (r *Run) Iterations() int64 { return r.iterations.Load() }
