package jobs

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/model"
)

// attempt is one worker's turn at a job. Its context ends when the node is shutting down.
type attempt struct {
	*Runner
	job   *jobstore.Job
	lease jobstore.Lease
	seat  *seat
	began time.Time
	log   *slog.Logger
	// unsaved is what the solver has reported and the database doesn't have yet.
	unsaved       jobstore.Update
	stopRequested bool
}

// ending is how an attempt ended. The zero value is success.
type ending struct {
	verdict
	// crashed means that the failure may not happen again.
	crashed bool
	// lost means that the job is no longer this worker's.
	lost bool
}

// stopPatience is how long a solver has to hand over its plan when asked. After that its last stored plan stands.
const stopPatience = 5 * time.Second

// recalledNice puts a solver that is handing its plan over below the one that has taken its worker.
const recalledNice = 9

// headStart is how long the solver keeps the server's priority: as long as a small job takes, and once for each job.
func (a *attempt) headStart() time.Duration {
	if a.lease.Attempt > 1 {
		return 0
	}
	return 400 * time.Millisecond
}

func (a *attempt) run(ctx context.Context) ending {
	// The watch comes first, so that a stop during the loading is seen at once.
	changed, unwatch := a.jobs.Watch(a.job.ID)
	defer unwatch()
	work, err := a.load(context.WithoutCancel(ctx))
	resumed := len(work.Resume) > 0
	var solver *process
	if err == nil {
		solver, err = startProcess(work, a.config.Nice, a.headStart())
	}
	if err != nil {
		return ending{verdict: verdict{Failure: &jobstore.Failure{Code: codeSolverError, Message: err.Error()}}, crashed: true}
	}
	a.log.Info("job started", "variant", a.job.Variant, "method", a.job.Method, "orders", a.job.Orders,
		"workers", a.seat.workers, "resumed", resumed, "pid", solver.ID())

	end := a.supervise(ctx, solver, changed)
	solver.Kill()
	<-solver.ended
	a.unsaved.Merge(solver.news())
	return end
}

func (a *attempt) load(ctx context.Context) (work order, err error) {
	work = order{Began: a.began, PlanInterval: 2 * a.config.Tick, Memory: a.config.Memory, Providers: a.config.Providers}
	work.MapFolder = a.config.MapFolder
	if a.seat.workers < a.job.Threads {
		work.Cores = a.seat.workers
	}
	optional := func(kind jobstore.Kind) jobstore.Packed {
		document, readErr := a.jobs.Document(ctx, a.job.ID, kind)
		if !errors.Is(readErr, jobstore.ErrNotFound) {
			err = errors.Join(err, readErr)
		}
		return document
	}
	work.Problem = optional(jobstore.Problem)
	work.Warnings = optional(jobstore.Warnings)
	if a.job.Attempts > 1 {
		work.Resolved = optional(jobstore.Resolved)
		work.Resume = optional(jobstore.Plan)
	}
	// A search goes on from its plan for the time that is left. A proof has to start over.
	if work.Resume != nil && a.job.Progress != nil && a.job.Method != model.MethodExact {
		work.Spent = time.Duration(a.job.Progress.Seconds * float64(time.Second))
	}
	return work, err
}

// supervise stores the solver's news and passes on a wish to stop, until it has exited or must be killed.
func (a *attempt) supervise(ctx context.Context, solver *process, changed <-chan struct{}) ending {
	tick := time.NewTicker(a.config.Tick)
	defer tick.Stop()
	allowed, overrun := a.allowance(false)
	deadline := time.NewTimer(allowed)
	defer deadline.Stop()

	shutdown := ctx.Done()
	recall := a.seat.recall
	var patience <-chan time.Time
	stop := func() {
		solver.stop()
		if patience == nil {
			patience = time.After(stopPatience)
		}
	}
	for {
		var stopRequested bool
		var err error
		select {
		case <-solver.ended:
			return a.endingOf(solver, patience != nil)
		case <-patience:
			return ending{verdict: verdict{Interrupted: true}}
		case <-deadline.C:
			return ending{verdict: verdict{Failure: overrun}}
		case solving := <-solver.solving:
			allowed, overrun = a.allowance(solving)
			deadline.Reset(allowed)
		case <-shutdown:
			shutdown = nil
			stop()
		case <-recall:
			recall = nil
			a.log.Info("job recalled: its worker was lent by another key")
			solver.Lower(a.config.Nice + recalledNice)
			stop()
		case <-changed:
			stopRequested, err = a.jobs.Check(ctx, a.lease)
		case <-tick.C:
			stopRequested, err = a.save(ctx, solver)
		}
		switch {
		case errors.Is(err, jobstore.ErrNotHeld):
			return ending{lost: true}
		case err != nil && ctx.Err() == nil:
			a.log.Warn("can't reach the job's record; the solve goes on", "error", err)
		case stopRequested:
			a.stopRequested = true
			stop()
		}
	}
}

// allowance returns how long a solver may go on solving, or fetching from providers, and the failure if it takes longer.
func (a *attempt) allowance(solving bool) (time.Duration, *jobstore.Failure) {
	if solving {
		return a.job.Budget + a.job.Budget/20 + a.config.Grace, &jobstore.Failure{
			Code: CodeTimeout, Message: fmt.Sprintf("the solver was still running %v after its time limit, and was killed", a.config.Grace),
		}
	}
	return a.config.TravelTimeout, &jobstore.Failure{
		Code: CodeTravelFailed, Message: fmt.Sprintf("the road times weren't ready after %v (the server's --travel-timeout)", a.config.TravelTimeout),
	}
}

func (a *attempt) save(ctx context.Context, solver *process) (stopRequested bool, err error) {
	a.unsaved.Merge(solver.news())
	ctx, cancel := context.WithTimeout(ctx, a.config.Lease)
	defer cancel()
	stopRequested, err = a.jobs.Renew(ctx, a.lease, a.unsaved)
	if err == nil {
		a.unsaved = jobstore.Update{}
	}
	return stopRequested, err
}

func (a *attempt) endingOf(solver *process, stopping bool) ending {
	if solver.verdict != nil {
		return ending{verdict: *solver.verdict}
	}
	death := solver.Death()
	failure := failureOfDeath(death, a.config.Memory)
	a.log.Error("solver lost", "code", failure.Code, "error", failure.Message, "stderr", death.Stderr)
	if stopping { // a supervisor may signal the server and its children together
		return ending{verdict: verdict{Interrupted: true}}
	}
	return ending{verdict: verdict{Failure: failure}, crashed: true}
}
