package fleet

import (
	"math"
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// Options shape a solve.
type Options struct {
	// Start is a plan to begin from in place of the problem's initial routes.
	Start working.Plan
	// Coupling, if any, ties some vehicles' routes to each other.
	Coupling Coupling
}

// Solve plans the instance. It offers the run's watcher each better plan through draft, or planio.Draft if that is nil.
// The error is model.Faults, for locks that can't be kept.
func Solve(
	run *search.Run, in *instance.Instance, options Options, draft func(planio.Result) *model.Solution,
) (planio.Result, error) {
	budget := *run
	run = &budget // Its iterations get spent.
	start := options.Start
	var warnings []model.Fault
	if start == nil {
		var faults model.Faults
		start, warnings, faults = planio.WarmStart(in)
		if len(faults) > 0 {
			return planio.Result{Warnings: warnings}, faults
		}
	}
	if draft == nil {
		draft = func(result planio.Result) *model.Solution { return planio.Draft(in, result) }
	}
	w := newFleet(in, options.Coupling).newWorker()
	w.Rand = search.NewRand(run.Seed, 1<<32)
	w.Load(start)
	if len(w.types) > 0 && in.Tasks > 0 {
		w.search(run, start, func(plan working.Plan) *model.Solution {
			return draft(planio.Result{Plan: plan, Warnings: warnings})
		})
	}
	costs := w.finish(run.Grace())
	w.Recount()
	return planio.Result{Plan: w.Current(), Score: w.Totals.Score, Warnings: warnings, InsertionCosts: costs}, nil
}

// search leaves the worker with the best plan that it finds from a start.
func (w *Worker) search(run *search.Run, start working.Plan, draft func(working.Plan) *model.Solution) {
	w.build(run.Grace(), start)
	w.offer(run, draft)
	if w.isSparse() && run.MaxIterations != 0 {
		w.bridgeMissingLegs(run, start)
		w.offer(run, draft)
	}
	first, firstScore := w.Current(), w.Totals.Score
	left := time.Until(run.Deadline)
	left -= min(left/4, w.finishTime())
	w.Load(w.improve(run.Within(min(patienceFor(w.in.Tasks), left)), first, draft))
	if firstScore.Less(w.Totals.Score) { // Linked routes compare rounded costs.
		w.Load(first)
	}
}

func (w *Worker) offer(run *search.Run, draft func(working.Plan) *model.Solution) {
	plan := w.Current()
	run.Offer(w.Totals.Score, func() *model.Solution { return draft(plan) })
}

// patienceFor returns how long a problem is worth searching even if its iterations are slow: little for ten stops,
// and more than the default time limit from 28 on.
func patienceFor(tasks int) time.Duration {
	size := min(max(1, float64(tasks)/10), 1000)
	return time.Duration(min(0.18*math.Pow(size, 4), 1e9) * float64(time.Second))
}
