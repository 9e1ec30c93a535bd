package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/riverqueue/river"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

type solveWorker struct {
	river.WorkerDefaults[store.Ticket]
	*Runner
}

// Timeout lies far beyond our own deadlines. It is there because River clears away the ticket of a dead node only
// once that has passed.
func (w *solveWorker) Timeout(ticket *river.Job[store.Ticket]) time.Duration {
	return 2*ticket.Args.Budget + 2*w.config.TravelTimeout + w.config.Grace + time.Hour
}

// Work returns an error only if the job wasn't claimed. Upkeep then gives it a new ticket.
func (w *solveWorker) Work(ctx context.Context, ticket *river.Job[store.Ticket]) error {
	began := time.Now()
	job, err := w.store.Claim(ctx, ticket.Args.JobID, w.config.Lease)
	if errors.Is(err, store.ErrNotHeld) {
		return nil
	} else if err != nil {
		return fmt.Errorf("claim job %s: %w", ticket.Args.JobID, err)
	}
	w.countBusy(job.ID, 1)
	defer w.countBusy(job.ID, -1)
	if job.Attempt == 1 {
		w.metrics.QueueWait.Observe(job.StartedAt.Sub(job.CreatedAt).Seconds())
	}
	a := &attempt{Runner: w.Runner, job: job, began: began, log: w.log.With("job_id", job.ID, "attempt", job.Attempt)}
	a.conclude(ctx, a.run(ctx))
	return nil
}

// attempt is one worker's turn at a job. Its context ends when the node is shutting down.
type attempt struct {
	*Runner
	job   *store.Job
	began time.Time
	log   *slog.Logger
	// unsaved is what the child has reported and the database doesn't have yet.
	unsaved store.Update
}

// ending is how an attempt ended. The zero value is success.
type ending struct {
	verdict
	// crashed means that the failure may not happen again.
	crashed bool
	// lost means that the job is no longer this worker's.
	lost bool
}

// stopPatience is how long a child has to hand over its plan when asked. After that its last stored plan stands.
const stopPatience = 5 * time.Second

func (a *attempt) run(ctx context.Context) ending {
	in, err := a.load(context.WithoutCancel(ctx))
	var child *process
	if err == nil {
		child, err = startProcess(in, a.config.Nice)
	}
	if err != nil {
		return ending{verdict: verdict{Failure: &store.Failure{Code: codeSolverError, Message: err.Error()}}, crashed: true}
	}
	a.log.Info("job started", "variant", a.job.Variant, "method", a.job.Method, "orders", a.job.Orders,
		"resumed", len(in.resume) > 0, "pid", child.command.Process.Pid)

	end := a.supervise(ctx, child)
	child.kill()
	<-child.exited
	a.unsaved.Merge(child.news())
	return end
}

func (a *attempt) load(ctx context.Context) (in input, err error) {
	in.order = order{Began: a.began, PlanInterval: 2 * a.config.Tick, Memory: a.config.Memory, Providers: a.config.Providers}
	optional := func(kind store.Kind) []byte {
		document, readErr := a.store.Document(ctx, a.job, kind)
		if !errors.Is(readErr, store.ErrNotFound) {
			err = errors.Join(err, readErr)
		}
		return document
	}
	in.problem, in.warnings = optional(store.Problem), optional(store.Warnings)
	if a.job.Attempt > 1 {
		in.travel, in.resume = optional(store.Resolved), optional(store.Plan)
	}
	// A search goes on from its plan for the time that is left. A proof has to start over.
	if in.resume != nil && a.job.Progress != nil && a.job.Method != model.MethodExact {
		in.order.Spent = time.Duration(a.job.Progress.Seconds * float64(time.Second))
	}
	return in, err
}

// supervise stores the child's news and passes on a wish to stop, until the child has exited or must be killed.
func (a *attempt) supervise(ctx context.Context, child *process) ending {
	changed, unwatch := a.store.Watch(a.job.ID)
	defer unwatch()
	tick := time.NewTicker(a.config.Tick)
	defer tick.Stop()
	allowed, overrun := a.allowance(false)
	deadline := time.NewTimer(allowed)
	defer deadline.Stop()

	shutdown := ctx.Done()
	var patience <-chan time.Time
	stop := func() {
		if child.stop(); patience == nil {
			patience = time.After(stopPatience)
		}
	}
	for {
		var current *store.Job
		var err error
		select {
		case <-child.exited:
			return a.endingOf(child, patience != nil)
		case <-patience:
			return ending{verdict: verdict{Interrupted: true}}
		case <-deadline.C:
			return ending{verdict: verdict{Failure: overrun}}
		case solving := <-child.solving:
			allowed, overrun = a.allowance(solving)
			deadline.Reset(allowed)
		case <-shutdown:
			shutdown = nil
			stop()
		case <-changed:
			current, err = a.store.Job(ctx, a.job.Key, a.job.ID)
			if errors.Is(err, store.ErrNotFound) {
				current, err = a.save(ctx, child) // which tells a deleted job from one that a new key has adopted
			}
		case <-tick.C:
			current, err = a.save(ctx, child)
		}
		switch {
		case errors.Is(err, store.ErrNotHeld):
			return ending{lost: true}
		case err != nil && ctx.Err() == nil:
			a.log.Warn("can't reach the job's record; the solve goes on", "error", err)
		case current != nil && current.StopRequested:
			a.job.StopRequested = true
			stop()
		}
	}
}

// allowance returns how long a child may go on solving, or fetching from providers, and the failure if it takes longer.
func (a *attempt) allowance(solving bool) (time.Duration, *store.Failure) {
	if solving {
		return a.job.Budget + a.job.Budget/20 + a.config.Grace, &store.Failure{
			Code: codeTimeout, Message: fmt.Sprintf("the solver was still running %v after its time limit, and was killed", a.config.Grace),
		}
	}
	return a.config.TravelTimeout, &store.Failure{
		Code: CodeTravelFailed, Message: fmt.Sprintf("the road times weren't ready after %v (the server's --travel-timeout)", a.config.TravelTimeout),
	}
}

func (a *attempt) save(ctx context.Context, child *process) (*store.Job, error) {
	a.unsaved.Merge(child.news())
	ctx, cancel := context.WithTimeout(ctx, a.config.Lease)
	defer cancel()
	current, err := a.store.Renew(ctx, a.job, a.config.Lease, a.unsaved)
	if err == nil {
		a.unsaved = store.Update{}
	}
	return current, err
}

func (a *attempt) endingOf(child *process, stopping bool) ending {
	if child.verdict != nil {
		return ending{verdict: *child.verdict}
	}
	failure := child.crash(a.config.Memory)
	a.log.Error("solver lost", "code", failure.Code, "error", failure.Message, "stderr", child.stderr.String())
	if stopping { // a supervisor may signal the server and its children together
		return ending{verdict: verdict{Interrupted: true}}
	}
	return ending{verdict: verdict{Failure: failure}, crashed: true}
}
