package jobs

import (
	"context"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
)

// sweepsPerLease bounds a takeover at a lease and a quarter.
const sweepsPerLease = 4

// startUpkeep runs on every node, with no leader: the node that froze might be the leader.
func (r *Runner) startUpkeep(ctx context.Context) {
	r.every(ctx, r.config.Lease/sweepsPerLease, "recover abandoned jobs", func() error { return r.recoverJobs(ctx, false) })
	if r.config.Retention > 0 {
		interval := min(max(r.config.Retention/4, r.config.Tick), time.Minute)
		r.every(ctx, interval, "remove old jobs", func() error { return r.expireJobs(ctx) })
	}
	// A node of the release before may go on storing jobs for a while.
	foldNames := func() error { return r.jobs.FoldNames(ctx) }
	r.running.Go(func() { r.insist(ctx, "make old jobs searchable", foldNames) })
	r.every(ctx, time.Minute, "make old jobs searchable", foldNames)
}

func (r *Runner) every(ctx context.Context, interval time.Duration, what string, chore func() error) {
	r.running.Go(func() {
		for pause(ctx, interval) {
			if err := chore(); err != nil && ctx.Err() == nil {
				r.log.Error("can't "+what, "error", err)
			}
		}
	})
}

// insist tries a step until it succeeds, and reports false if ctx ended first. So a node starts even on a full disk.
func (r *Runner) insist(ctx context.Context, what string, step func() error) bool {
	for tries := 0; ; tries++ {
		err := step()
		if err == nil {
			return true
		}
		if tries == 0 && ctx.Err() == nil {
			r.log.Error("can't "+what+"; trying again", "error", err)
		}
		if !pause(ctx, r.config.Tick) {
			return false
		}
	}
}

// pause reports false if ctx ended first.
func pause(ctx context.Context, wait time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(wait):
		return true
	}
}

func (r *Runner) recoverJobs(ctx context.Context, all bool) error {
	ended, err := r.jobs.Recover(ctx, jobstore.Recovery{All: all, Busy: r.isBusy, MaxTakeovers: r.config.MaxTakeovers})
	for _, lease := range ended {
		r.metrics.Retries.WithLabelValues("node").Inc()
		r.log.Warn("job recovered from a lost node", "job_id", lease.JobID, "attempt", lease.Attempt)
	}
	return err
}

func (r *Runner) expireJobs(ctx context.Context) error {
	removed, err := r.jobs.Expire(ctx, r.config.Retention)
	if removed > 0 {
		r.log.Info("old jobs removed", "count", removed)
	}
	return err
}
