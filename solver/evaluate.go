package solver

import (
	"context"
	"slices"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
)

// Evaluate judges a plan and prices it. A route that gives only the order of its stops gets its best timetable first,
// or, if none keeps the rules, the one that breaks them least. The violations point into the evaluation's solution,
// which has the start, end and breaks that such a route may have left out.
func Evaluate(ctx context.Context, problem *model.Problem, solution *model.Solution) (*model.Evaluation, error) {
	if faults := slices.Concat(unresolvedProviders(problem), tooManyBreaks(problem)); len(faults) > 0 {
		return nil, faults
	}
	if schedule := plannerOf(problem).schedule; schedule != nil {
		solution = schedule(ctx, problem, solution)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return check.New(problem).JudgeContext(ctx, solution)
}
