package crowd

import (
	"context"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/exact"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Solve plans a crowd problem by the method that it asks for. resume is nil, or a valid plan to go on from.
// The error is model.Faults when the problem is to blame.
func Solve(run *search.Run, p *model.Problem, resume *model.Solution) (*model.Solution, error) {
	var start []model.Route
	if resume != nil {
		start = resume.Routes
	}
	if len(p.Crowd.Planned) > 0 {
		return solveRevealed(run, p, start)
	}
	return solve(run, p, start, func(solution *model.Solution) *model.Solution { return solution })
}

// solve passes each solution that it offers or returns through complete.
func solve(
	run *search.Run,
	p *model.Problem,
	start []model.Route,
	complete func(*model.Solution) *model.Solution,
) (*model.Solution, error) {
	d := newReduction(p, start)
	plan, warnings, err := d.startFrom(start)
	if err != nil {
		return nil, err
	}
	options := fleet.Options{Start: plan, Coupling: newRanking(d.in, d.ranked)}
	draft := func(result planio.Result) *model.Solution {
		result.Warnings = warnings
		return complete(d.draft(result))
	}
	if p.Options.Method == model.MethodExact {
		return exact.Solve(run, d.in, options, &d.ranks, draft)
	}
	result, err := fleet.Solve(run, d.in, options, draft)
	if err != nil {
		return nil, err
	}
	return draft(result), nil
}

// BrokenCommitments names the locked stops that no route can begin with, and the planned routes that break a rule.
func BrokenCommitments(p *model.Problem) model.Faults {
	if len(p.Crowd.Planned) > 0 {
		_, faults := asPlanned(p)
		return faults
	}
	if !slices.ContainsFunc(p.InitialRoutes, func(r model.InitialRoute) bool { return r.Locked > 0 }) {
		return nil
	}
	_, _, faults := planio.WarmStart(newReductionOfRanks(p, 1).in)
	return faults
}

// Schedule is planio.Schedule for a crowd problem. Crowd routes that have neither times nor ranks get the best ranking.
func Schedule(ctx context.Context, p *model.Problem, solution *model.Solution) *model.Solution {
	scheduled := planio.Schedule(ctx, p, solution)
	isCrowd := func(r model.Route) bool { return r.Vehicle == p.Crowd.Vehicle.ID }
	settled := func(r model.Route) bool { return isCrowd(r) && (r.CrowdRank != 0 || !planio.Untimed(r)) }
	if !slices.ContainsFunc(solution.Routes, isCrowd) || slices.ContainsFunc(solution.Routes, settled) {
		return scheduled
	}
	rankByLoss(p, scheduled)
	return scheduled
}
