package jobs

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
)

// conclude records how an attempt ended. While the database is away it keeps the result and tries again; only a
// shutdown makes it give up, and the job's lease then brings it back.
func (a *attempt) conclude(ctx context.Context, end ending) {
	outcome, record := a.decide(end)
	a.metrics.SolveDuration.WithLabelValues(string(a.job.Variant), string(a.job.Method), outcome).Observe(time.Since(a.began).Seconds())
	for {
		lastTry := ctx.Err() != nil
		writing, cancel := context.WithTimeout(context.WithoutCancel(ctx), a.config.Lease)
		err := record(writing)
		cancel()
		switch {
		case err == nil:
			return
		case errors.Is(err, jobstore.ErrNotHeld):
			a.log.Info("job given up: it was deleted, or another worker has taken it over")
			return
		case lastTry:
			a.log.Error("can't store the job's outcome; it will go on from its last stored plan", "error", err)
			return
		}
		a.log.Warn("can't store the job's outcome; trying again", "error", err)
		select {
		case <-ctx.Done():
		case <-time.After(a.config.Tick):
		}
	}
}

// decide returns the attempt's outcome for the metrics, and the write that records it.
func (a *attempt) decide(end ending) (outcome string, record func(context.Context) error) {
	finish := func(status jobstore.Status) func(context.Context) error {
		return func(ctx context.Context) error { return a.jobs.Finish(ctx, a.lease, a.unsaved, status, end.Failure) }
	}
	// The store ends a released job instead of queueing it if its owner has asked to stop it.
	release := func(ctx context.Context) error { return a.jobs.Release(ctx, a.lease, a.unsaved, end.crashed) }

	switch {
	case end.lost:
		return "interrupted", func(context.Context) error { return jobstore.ErrNotHeld }
	case end.crashed:
		a.metrics.Retries.WithLabelValues("solver").Inc()
		if a.lease.Crashes+1 < a.config.MaxAttempts {
			return "crashed", release
		}
		end.Failure.Message += fmt.Sprintf("; gave up after %d attempts", a.config.MaxAttempts)
		return "crashed", finish(jobstore.Failed)
	case end.Failure != nil:
		if end.Failure.Code == codeFailedCheck {
			a.metrics.FailedChecks.Inc()
		}
		return "failed", finish(jobstore.Failed)
	case end.Interrupted && a.stopRequested:
		return "stopped", release
	case end.Interrupted:
		a.log.Info("job handed back to the queue")
		return "interrupted", release
	}
	return "succeeded", finish(jobstore.Succeeded)
}
