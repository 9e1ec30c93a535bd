// Package solver plans a problem with the variant and method that it asks for.
package solver

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Settings are what a caller decides about a solve, beside the problem's own options.
type Settings struct {
	// Began is when the time limit started to run: when reading the problem began. Zero means now.
	Began time.Time
	// Warnings, such as those from reading the problem, are put first among the solution's.
	Warnings []model.Fault
	// Resume is a plan from an interrupted solve of the same problem, to go on from.
	Resume *model.Solution
	// OnProgress hears of the best plan's cost about ten times a second.
	OnProgress func(model.Progress)
	// OnPlan receives the first plan, and then a better one at most once every PlanInterval. Each is checked.
	// Neither callback is called concurrently with itself, or after Solve has returned.
	OnPlan func(*model.Solution)
	// PlanInterval defaults to one second.
	PlanInterval time.Duration
}

// CheckError reports that the solver made a plan that breaks a rule. The plan is withheld.
type CheckError struct {
	Violations []model.Fault
}

func (e *CheckError) Error() string {
	return "the plan failed its check:\n" + model.Faults(e.Violations).Error()
}

// Solve returns the best plan found for a valid problem, checked from scratch. Cancelling ctx ends the search early
// with the best plan so far. The error is model.Faults when the problem is to blame.
func Solve(ctx context.Context, problem *model.Problem, settings Settings) (*model.Solution, error) {
	if settings.Began.IsZero() {
		settings.Began = time.Now()
	}
	planner := plannerOf(problem)
	method, faults := planner.method(problem)
	faults = append(faults, unresolvedProviders(problem)...)
	if len(faults) > 0 {
		return nil, faults
	}
	if method.needsHiGHS {
		waited, err := mip.Load()
		if err != nil {
			return nil, fmt.Errorf("loading HiGHS: %w", err)
		}
		settings.Began = settings.Began.Add(waited)
	}
	limit := problem.Options.Limit()
	run := search.NewRun(ctx, problem.Options, settings.Began.Add(limit-wrapUpTime(problem, limit)))
	watch := startWatching(problem, settings, run)
	if settings.Resume != nil && !watch.checker.Judge(settings.Resume).Valid {
		settings.Resume = nil
	}
	draft, err := method.solve(run, problem, settings.Resume)
	watchErr := watch.stop()
	if err != nil || watchErr != nil {
		return nil, cmp.Or(err, watchErr)
	}
	solution, err := watch.complete(draft)
	if err != nil {
		return nil, err
	}
	if problem.Options.Compare && planner.baselines != nil {
		more := search.NewRun(ctx, problem.Options, time.Now().Add(limit-wrapUpTime(problem, limit)))
		solution.Baselines, err = planner.baselines(more, problem, solution)
		if err != nil {
			return nil, fmt.Errorf("planning the baselines: %w", err)
		}
		solution.Stats.Seconds = time.Since(settings.Began).Seconds()
	} else if problem.Options.Compare {
		solution.Warnings = slices.Concat(solution.Warnings, []model.Fault{{
			Code:    "no_baselines",
			Pointer: "/options/compare",
			Message: "a standard problem has no simpler policy to compare with",
		}})
	}
	return solution, nil
}

// wrapUpTime is kept back from the search, for writing out the plan, checking it and storing it.
func wrapUpTime(problem *model.Problem, limit time.Duration) time.Duration {
	tasks := len(problem.Orders) + 2*len(problem.Shipments)
	return min(time.Duration(tasks)*20*time.Microsecond, limit/4)
}

func unresolvedProviders(problem *model.Problem) (faults model.Faults) {
	if awaited := problem.AwaitedAddresses(); len(awaited) > 0 {
		faults = append(faults, unsupported(awaited[0].Pointer, "the addresses have not been looked up"))
	}
	for i, profile := range problem.Profiles {
		if profile.Provider != "" {
			faults = append(faults, unsupported(fmt.Sprintf("/profiles/%d/provider", i),
				"the travel times of the provider %q have not been fetched", profile.Provider))
		}
	}
	return faults
}
