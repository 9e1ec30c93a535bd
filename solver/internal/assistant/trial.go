package assistant

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// TrialShare is the share of a run that goes to the first plan without assistants, and again to the trial with them.
const TrialShare = 0.05

// Trial finds out whether assistants save much. If not, the standard search makes far better use of the time than a
// mode's own, which then only adds sorties to its plan.
type Trial[P any] struct {
	// VansOnly is as the function of that name returns it, and Plain the best plan on it so far, or nil.
	VansOnly *instance.Instance
	Plain    working.Plan
	// FromPlain turns a plan without assistants into one of the mode's.
	FromPlain func(working.Plan) P
	// Complete inserts the orders that a plan leaves out, and returns its score too.
	Complete func(P) (P, search.Score)
	Draft    func(P) *model.Solution

	// Best is the best plan so far.
	Best      P
	bestScore *search.Score
}

// Consider makes a plan the Best if it is.
func (t *Trial[P]) Consider(plan P) search.Score {
	plan, score := t.Complete(plan)
	if t.bestScore == nil || score.Less(*t.bestScore) {
		t.Best = plan
		t.bestScore = &score
	}
	return score
}

// PlanVans spends a share of the run on the standard search, and returns the score of its plan.
func (t *Trial[P]) PlanVans(run *search.Run, share float64) (search.Score, error) {
	draft := func(result planio.Result) *model.Solution { return t.Draft(t.FromPlain(result.Plan)) }
	result, err := fleet.Solve(run.Spend(share), t.VansOnly, fleet.Options{Start: t.Plain}, draft)
	if err != nil {
		return search.Worst, err
	}
	t.Plain = result.Plan
	return t.Consider(t.FromPlain(result.Plan)), nil
}

// Run reports whether the mode's search deserves what is left of the run. If not, it has spent most of that already.
// improve is the mode's search, at a mild temperature.
func (t *Trial[P]) Run(run *search.Run, improve func(run *search.Run, start P) P) (pays bool, err error) {
	// A plain plan that has had little time is a few percent from what it could be, which isn't the assistants' doing.
	const clearSaving, minSaving = 0.1, 0.03
	plain, err := t.PlanVans(run, TrialShare)
	if err != nil {
		return false, err
	}
	assisted := t.Consider(improve(run.Spend(TrialShare), t.Best))
	if saves(assisted, plain, clearSaving) {
		return true, nil
	}
	plain, err = t.PlanVans(run, TrialShare)
	if err != nil || saves(assisted, plain, minSaving) {
		return true, err
	}
	_, err = t.PlanVans(run, 0.85)
	return false, err
}

func saves(assisted, plain search.Score, share float64) bool {
	plain.Cost *= 1 - share
	return assisted.Less(plain)
}
