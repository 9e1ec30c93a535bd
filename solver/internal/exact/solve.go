// Package exact proves plans of the standard and crowd variants: it searches for a good plan, and then hands it and the
// instance's arrays to branch-and-price.
package exact

import (
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/branchprice"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// Ranks describes the crowd's routes, if there are any.
type Ranks struct {
	// Fallbacks and Vehicles give each rank's chance of falling back, and the vehicle that stands for it in a plan.
	Fallbacks []float64
	Vehicles  []int
	// Driver and Backup are the vehicles that price a crowd route when it is taken and when it falls back.
	Driver, Backup int
}

const (
	// The search for the first plan gets at most searchShare of the time, and at most searchTimePerPair for each pair
	// of orders.
	searchShare       = 1.0 / 3
	searchTimePerPair = time.Millisecond
	// closingTime is kept back for finding the reasons why orders are left out.
	closingTime = 10 * time.Millisecond
)

// Solve returns the best plan found, with a lower bound, for an instance that TooLarge and the table of features let
// pass. draft turns a result into a solution whose cost is known; it may add a constant to it.
func Solve(
	run *search.Run, in *instance.Instance, options fleet.Options, ranks *Ranks,
	draft func(planio.Result) *model.Solution,
) (*model.Solution, error) {
	result, err := fleet.Solve(firstSearch(run, in), in, options, draft)
	if err != nil {
		return nil, err
	}
	t := translate(in, ranks)
	warnings := result.Warnings
	redraft := func(result planio.Result) *model.Solution {
		result.Warnings = warnings
		return draft(result)
	}
	proving := *run
	proving.Deadline = run.Deadline.Add(-closingTime)
	ctx, cancel := proving.Bounded()
	defer cancel()
	var improved working.Plan
	proof, err := branchprice.Solve(ctx, &t.problem, t.routes(result.Plan), func(routes []branchprice.Route) {
		plan := t.plan(routes)
		improved = plan
		run.Offer(t.score(routes), func() *model.Solution { return redraft(planio.Result{Plan: plan}) })
	})
	if err != nil {
		return nil, err
	}
	options.Start = improved
	if improved == nil {
		options.Start = append(working.Plan{}, result.Plan...)
	}
	if improved != nil || proof.OutOfRoom {
		result, err = fleet.Solve(lastSearch(run, proof), in, options, redraft)
		if err != nil {
			return nil, err
		}
	}
	solution := redraft(result)
	annotate(solution, t.score(t.routes(result.Plan)), proof)
	return solution, nil
}

func firstSearch(run *search.Run, in *instance.Instance) *search.Run {
	if run.Counted() {
		return run
	}
	first := run.Part(searchShare)
	enough := time.Now().Add(time.Duration(100+in.Tasks*in.Tasks) * searchTimePerPair)
	if enough.Before(first.Deadline) {
		first.Deadline = enough
	}
	return first
}

// lastSearch gets the time that a proof left when it ran out of room. Otherwise it is only to explain what is left out.
func lastSearch(run *search.Run, proof branchprice.Result) *search.Run {
	last := *run
	if !proof.OutOfRoom {
		last.MaxIterations = 0
		last.Threads = 1
	}
	return &last
}

func (t *translation) score(routes []branchprice.Route) search.Score {
	cost, omitted := t.problem.Judge(routes)
	return search.Score{Missing: float64(omitted), Cost: cost}
}

func annotate(solution *model.Solution, score search.Score, proof branchprice.Result) {
	solution.LowerBound = new(solution.Cost - max(0, score.Cost-proof.Bound))
	if proof.Proved && score.Missing == 0 {
		solution.Status = model.StatusOptimal
		*solution.LowerBound = solution.Cost
	}
	if proof.OutOfRoom {
		solution.Warnings = append(solution.Warnings, model.Fault{
			Code: "proof_abandoned", Pointer: "/options/method",
			Message: "the proof outgrew its memory, so the rest of the time went to the search; more time won't " +
				"raise the lower bound",
		})
	}
	effort := proof.Effort
	solution.Stats = &model.Stats{Counts: map[string]float64{
		"nodes":   float64(effort.Nodes),
		"columns": float64(effort.Columns),
		"cuts":    float64(effort.Cuts),
		"labels":  float64(effort.Labels),
	}}
}
