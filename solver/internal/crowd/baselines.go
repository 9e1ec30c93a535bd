package crowd

import (
	"fmt"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Baselines prices the day under simpler policies, by search. Their plans are plans of this problem too, so if one
// happens to beat the checked solution, it takes its place.
func Baselines(run *search.Run, p *model.Problem, solution *model.Solution) ([]model.Baseline, error) {
	if len(p.Crowd.Planned) > 0 {
		planned, _ := asPlanned(p)
		return []model.Baseline{baseline("as_planned", p, planned, planned.Cost)}, nil
	}
	searched := *p
	searched.Options.Method = model.MethodSearch
	vansOnly := searched
	vansOnly.InitialRoutes = withoutCrowdRoutes(p)
	alone, err := withoutCrowd(run.Spend(0.5), &vansOnly)
	if err != nil {
		return nil, err
	}
	hopeful, hopedFor, err := withExpectedSupply(run, &searched)
	if err != nil {
		return nil, err
	}
	adoptIfBetter(p, solution, alone)
	adoptIfBetter(p, solution, hopeful)
	return []model.Baseline{
		baseline("without_crowd", p, alone, alone.Cost),
		baseline("expected_supply", p, hopeful, hopedFor),
	}, nil
}

func baseline(name string, p *model.Problem, solution *model.Solution, plannedCost float64) model.Baseline {
	return model.Baseline{
		Name:        name,
		Cost:        solution.Cost,
		PlannedCost: plannedCost,
		Unassigned:  instance.CountRequired(p, solution.Unassigned),
	}
}

func withoutCrowd(run *search.Run, p *model.Problem) (*model.Solution, error) {
	d := newReductionOfRanks(p, 0)
	result, err := fleet.Solve(run, d.in, fleet.Options{}, nil)
	if err != nil {
		return nil, err
	}
	return checked(p, d.draft(result))
}

// withExpectedSupply plans as if the mean number of drivers always came. It returns that plan at its true cost, and the
// cost that it counted on.
func withExpectedSupply(run *search.Run, p *model.Problem) (solution *model.Solution, hopedFor float64, err error) {
	if solution, err = Solve(run, withSupply(p, certain(roundedMean(p.Crowd.Supply))), nil); err != nil {
		return nil, 0, err
	}
	hopedFor = solution.Cost
	solution = unpriced(solution)
	rankByLoss(p, solution)
	solution, err = checked(p, solution)
	return solution, hopedFor, err
}

func checked(p *model.Problem, draft *model.Solution) (*model.Solution, error) {
	verdict := check.WithoutPaths(p).Judge(draft)
	if !verdict.Valid {
		// Not wrapped: model.Faults would blame the problem.
		return nil, fmt.Errorf("the plan failed its check:\n%s", model.Faults(verdict.Violations).Error())
	}
	return verdict.Solution, nil
}

func score(p *model.Problem, solution *model.Solution) search.Score {
	left := map[string]bool{}
	for _, job := range solution.Unassigned {
		left[job.ID] = true
	}
	s := search.Score{Cost: solution.Cost}
	for job := range jobsOf(p) {
		if left[job.ID] && job.Penalty == nil {
			s.Missing += 1 + float64(job.Priority)*instance.PriorityUnit(p)
		}
	}
	return s
}

func adoptIfBetter(p *model.Problem, solution, rival *model.Solution) {
	if solution.Status == model.StatusOptimal || !score(p, rival).Beats(score(p, solution)) {
		return
	}
	// A plan without the crowd may lack stops that are locked to it.
	better, err := checked(p, unpriced(rival))
	if err != nil {
		return
	}
	better.Crowd.MostPayingRoutes = solution.Crowd.MostPayingRoutes
	better.LowerBound = solution.LowerBound
	better.Warnings = solution.Warnings
	better.Stats = solution.Stats
	last := better.Stats.History[len(better.Stats.History)-1]
	last.Cost = better.Cost
	last.Unassigned = instance.CountRequired(p, better.Unassigned)
	better.Stats.History = append(better.Stats.History, last)
	*solution = *better
}
