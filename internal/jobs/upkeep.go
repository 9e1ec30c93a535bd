package jobs

import (
	"context"
	"time"

	"github.com/lastleg/lastleg/store"
)

// sweepsPerLease bounds a takeover at a lease and a quarter.
const sweepsPerLease = 4

// startUpkeep runs on every node, with no leader: the node that froze might be the leader.
func (r *Runner) startUpkeep(ctx context.Context) {
	r.every(ctx, r.config.Lease/sweepsPerLease, func() { r.recoverJobs(ctx, false) })
	if r.config.Retention > 0 {
		r.every(ctx, min(max(r.config.Retention/4, r.config.Tick), time.Minute), func() { r.expireJobs(ctx) })
	}
}

func (r *Runner) every(ctx context.Context, interval time.Duration, chore func()) {
	r.upkeep.Go(func() {
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-ctx.Done():
				return
			case <-ticker.C:
				chore()
			}
		}
	})
}

func (r *Runner) recoverJobs(ctx context.Context, all bool) {
	abandoned, err := r.store.Recover(ctx, store.Recovery{All: all, Busy: r.isBusy, MaxTakeovers: r.config.MaxTakeovers})
	for _, job := range abandoned {
		r.metrics.Retries.WithLabelValues("node").Inc()
		r.log.Warn("job recovered from a lost node", "job_id", job.ID, "attempt", job.Attempt)
	}
	if err != nil && ctx.Err() == nil {
		r.log.Error("can't recover abandoned jobs", "error", err)
	}
}

func (r *Runner) expireJobs(ctx context.Context) {
	removed, err := r.store.Expire(ctx, r.config.Retention)
	if removed > 0 {
		r.log.Info("old jobs removed", "count", removed)
	}
	if err != nil && ctx.Err() == nil {
		r.log.Error("can't remove old jobs", "error", err)
	}
}
