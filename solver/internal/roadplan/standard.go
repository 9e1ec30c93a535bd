package roadplan

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/reason"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// leastSearchShare is the part of the time limit that the search gets however long the roads took.
const leastSearchShare = 0.2

// briefSurvey is the product of places and edges below which a survey is finished even if the run is stopped.
const briefSurvey = 300_000

// Survey returns the problem's network with its matrices, or nil if the run was cancelled first. It moves the deadline
// where too little time would be left to plan in.
func Survey(run *search.Run, problem *model.Problem) *roadnet.Network {
	ctx, network := run.Context, roadnet.New(problem)
	if len(network.Places)*len(problem.RoadNetwork.Edges) < briefSurvey {
		ctx = context.WithoutCancel(ctx)
	}
	if network.Survey(
		ctx,
		roadnet.Surveying{Threads: run.Threads, Whole: problem.Options.Method == model.MethodExact},
	) != nil {
		return nil
	}
	if soonest := time.Now().Add(
		time.Duration(leastSearchShare * float64(problem.Options.Limit())),
	); run.Deadline.Before(
		soonest,
	) {
		run.Deadline = soonest
	}
	return network
}

// Unplanned returns the plan of a run that was stopped before its roads were surveyed.
func Unplanned(problem *model.Problem, resume *model.Solution) *model.Solution {
	if resume != nil {
		return resume
	}
	solution := &model.Solution{Cost: math.NaN()}
	why := []model.Reason{{Code: reason.OutOfTime, Message: "the search was stopped while it measured the roads"}}
	for i := range problem.Orders {
		solution.Unassigned = append(solution.Unassigned, model.Unassigned{ID: problem.Orders[i].ID, Reasons: why})
	}
	for i := range problem.Shipments {
		solution.Unassigned = append(solution.Unassigned, model.Unassigned{ID: problem.Shipments[i].ID, Reasons: why})
	}
	return solution
}

// Reduction is the standard problem in which every vehicle takes the paths of one aim.
type Reduction struct {
	Network  *roadnet.Network
	Aim      roadnet.Aim
	Instance *instance.Instance
}

// Edit changes a reduced problem, whose vehicles are its own to change, before it is compiled.
type Edit func(*model.Problem)

// Reduce compiles the problem of an aim.
func Reduce(network *roadnet.Network, aim roadnet.Aim, edits ...Edit) *Reduction {
	problem := network.Reduce(aim)
	for _, edit := range edits {
		edit(problem)
	}
	return &Reduction{network, aim, instance.New(problem)}
}

// Draft returns a result with a path on every leg. A route takes other ways than its aim's where they cost less.
func (r *Reduction) Draft(result planio.Result) *model.Solution {
	solution := planio.Draft(r.Instance, result)
	eval := route.NewEvaluator(r.Instance)
	timetabler, tasks, vehicles := NewTimetabler(r.Network, eval), r.Instance.TaskIndex(), vehiclesByID(eval)
	for i := range solution.Routes {
		planned := &solution.Routes[i]
		v := vehicles[planned.Vehicle]
		var timing *Timing
		stops, _, known := eval.Read(v, tasks, planned.Stops)
		if known && !r.Network.Classes[v.Index].AlwaysCheapest() {
			timing = timetabler.Time(
				Request{Vehicle: v.Vehicle, Stops: stops, Budget: planned.Cost * (1 - 1e-9), Thorough: true},
			)
		}
		if timing == nil {
			r.Network.Expand(r.Network.Classes[v.Index], r.Aim, planned)
			continue
		}
		cheaper := timing.Route(r.Network, r.Instance, v.Vehicle, stops)
		solution.Cost += cheaper.Cost - planned.Cost
		cheaper.Unit = planned.Unit
		*planned = cheaper
	}
	return solution
}

func vehiclesByID(eval *route.Evaluator) map[string]*route.Vehicle {
	vehicles := map[string]*route.Vehicle{}
	for i := range eval.Vehicles {
		vehicles[eval.Vehicles[i].Spec.ID] = &eval.Vehicles[i]
	}
	return vehicles
}

// reductionsOf returns the problem of each aim that some vehicle may need, the cheapest paths' first.
func reductionsOf(network *roadnet.Network, edits ...Edit) []*Reduction {
	reductions := []*Reduction{Reduce(network, roadnet.Cheapest, edits...)}
	for _, aim := range []roadnet.Aim{roadnet.Quickest, roadnet.Shortest} {
		if network.Choices(aim, reductions[0].Instance.Problem.Vehicles) {
			reductions = append(reductions, Reduce(network, aim, edits...))
		}
	}
	return reductions
}

// BrokenLocks names the locked stops that can be kept on the paths of no aim.
func BrokenLocks(network *roadnet.Network) (faults model.Faults) {
	for _, r := range reductionsOf(network) {
		_, _, faults = planio.WarmStart(r.Instance)
		if len(faults) == 0 {
			break
		}
	}
	return faults
}

// trialShare is the part of a run in which each aim may show what it is worth, where there are several.
const trialShare = 0.12

// trial is the best plan of one reduction so far.
type trial struct {
	*Reduction
	result   planio.Result
	solution *model.Solution
	score    search.Score
}

// Solve plans a standard problem on its roads. Where a rule can make a vehicle leave its cheapest paths, it tries the
// quickest or shortest too, and goes on with those that did best.
func Solve(run *search.Run, network *roadnet.Network, resume *model.Solution, edits ...Edit) (*model.Solution, error) {
	reductions, budget := reductionsOf(network, edits...), *run
	var best *trial
	var err error
	for _, r := range reductions {
		t, part := &trial{Reduction: r}, &budget
		if resume != nil {
			t.result.Plan = planio.PlanOf(r.Instance, resume.Routes, nil)
		}
		if len(reductions) > 1 {
			part = budget.Spend(trialShare)
		}
		if failed := t.improve(part); failed != nil {
			err = failed
		} else if best == nil || t.score.Beats(best.score) {
			best = t
		}
	}
	if best == nil {
		return nil, err
	}
	solution := best.solution
	if before := best.score; len(reductions) > 1 {
		if err := best.improve(&budget); err != nil {
			return nil, err
		}
		if !before.Beats(best.score) {
			solution = best.solution
		}
		explain(network, solution)
	}
	return Better(network.Problem, solution, resume), nil
}

func (t *trial) improve(run *search.Run) error {
	warnings := t.result.Warnings
	draft := func(result planio.Result) *model.Solution {
		result.Warnings = slices.Concat(warnings, result.Warnings)
		return t.Draft(result)
	}
	result, err := fleet.Solve(run, t.Instance, fleet.Options{Start: t.result.Plan}, draft)
	if err == nil {
		t.result = result
		t.solution = draft(result)
		t.score = search.Score{Missing: result.Score.Missing, Cost: t.solution.Cost}
	}
	return err
}

// explain rewords why jobs can't be served even alone, so that it is true of every path and not just of those tried.
func explain(network *roadnet.Network, solution *model.Solution) {
	if len(solution.Unassigned) == 0 {
		return
	}
	in, reasons := instance.New(network.Relax()), map[string]*model.Unassigned{}
	for i := range solution.Unassigned {
		if job := &solution.Unassigned[i]; !slices.Contains(
			[]string{reason.NoRoom, reason.NotWorthIt, reason.OutOfTime},
			job.Reasons[0].Code,
		) {
			reasons[job.ID] = job
		}
	}
	settled := make([]bool, len(in.Jobs))
	for i := range in.Jobs {
		settled[i] = reasons[in.Jobs[i].Spec.ID] == nil
	}
	reworded, _ := reason.LeftOut(route.NewEvaluator(in), settled, slices.Repeat([]float64{math.Inf(1)}, len(in.Jobs)))
	for _, job := range reworded {
		*reasons[job.ID] = job
	}
}

// Score ranks a solution whose cost is known.
func Score(problem *model.Problem, solution *model.Solution) search.Score {
	score, left := search.Score{Cost: solution.Cost}, map[string]bool{}
	for _, job := range solution.Unassigned {
		left[job.ID] = true
	}
	note := func(job *model.Job) {
		if left[job.ID] && job.Penalty == nil {
			score.Missing += 1 + float64(job.Priority)*instance.PriorityUnit(problem)
		}
	}
	for i := range problem.Orders {
		note(&problem.Orders[i].Job)
	}
	for i := range problem.Shipments {
		note(&problem.Shipments[i].Job)
	}
	return score
}

// Better returns the solution, unless there is a rival that beats it by more than rounding error.
func Better(problem *model.Problem, solution, rival *model.Solution) *model.Solution {
	if rival == nil {
		return solution
	}
	score := Score(problem, rival)
	score.Cost *= 1 + 1e-9
	if !score.Less(Score(problem, solution)) {
		return solution
	}
	adopted := *rival
	adopted.Warnings = solution.Warnings
	adopted.Stats = solution.Stats
	adopted.Baselines = nil
	return &adopted
}
