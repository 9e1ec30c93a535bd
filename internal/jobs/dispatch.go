package jobs

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
)

const (
	// pollInterval finds the rare job whose signal was lost.
	pollInterval = 250 * time.Millisecond
	// recallDelay gives a node with a free worker the time to take a job, before this one interrupts another for it.
	recallDelay = 15 * time.Millisecond
)

// dispatch starts queued jobs until ctx ends.
func (r *Runner) dispatch(ctx context.Context) {
	queued, unwatch := r.jobs.WatchQueue()
	defer unwatch()
	poll := time.NewTicker(pollInterval)
	defer poll.Stop()
	failing := false
	for {
		err := r.startAllThatFit(ctx)
		if err != nil && !failing && ctx.Err() == nil {
			r.log.Error("can't take jobs from the queue", "error", err)
		}
		failing = err != nil
		select {
		case <-ctx.Done():
			return
		case <-queued:
		case <-r.seatFreed:
		case <-poll.C:
		}
	}
}

func (r *Runner) startAllThatFit(ctx context.Context) error {
	mayRecall := !r.db.Shared
	for r.db.Disk.CanWork() {
		waiting, err := r.jobs.Next(ctx)
		if err != nil {
			return err
		}
		r.mutex.Lock()
		chosen, found := choose(r.config.Workers, r.seats, waiting)
		r.mutex.Unlock()
		switch {
		case !found:
			return nil
		case len(chosen.recalls) > 0 && !mayRecall:
			time.Sleep(recallDelay)
			mayRecall = true
			continue
		}
		if err := r.start(ctx, chosen); err != nil && !errors.Is(err, jobstore.ErrNotHeld) {
			return err
		}
	}
	return nil
}

// start claims a job and begins its attempt. It doesn't wait for the recalled ones, which mostly take milliseconds.
func (r *Runner) start(ctx context.Context, chosen choice) error {
	began := time.Now()
	job, lease, err := r.jobs.Claim(ctx, chosen.JobID, r.config.Lease)
	if err != nil {
		return err
	}
	if job.Attempts == 1 {
		r.metrics.QueueWait.Observe(job.StartedAt.Sub(job.CreatedAt).Seconds())
	}
	a := &attempt{
		Runner: r, job: job, lease: lease, seat: r.takeSeat(chosen), began: began,
		log: r.log.With("job_id", job.ID, "attempt", job.Attempts),
	}
	r.running.Go(func() {
		defer r.leaveSeat(a.seat)
		a.conclude(ctx, a.run(ctx))
	})
	return nil
}

func (r *Runner) takeSeat(chosen choice) *seat {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, lent := range chosen.recalls {
		lent.recalled = true
		close(lent.recall)
		r.metrics.Recalls.Inc()
	}
	taken := &seat{Waiting: chosen.Waiting, workers: chosen.workers, recall: make(chan struct{})}
	r.seats = append(r.seats, taken)
	r.metrics.BusyWorkers.Add(float64(taken.workers))
	return taken
}

func (r *Runner) leaveSeat(left *seat) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.seats = slices.DeleteFunc(r.seats, func(s *seat) bool { return s == left })
	r.metrics.BusyWorkers.Sub(float64(left.workers))
	select {
	case r.seatFreed <- struct{}{}:
	default:
	}
}

func (r *Runner) isBusy(id string) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return slices.ContainsFunc(r.seats, func(s *seat) bool { return s.JobID == id })
}
