package autonomous

import (
	"fmt"
	"maps"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
	"github.com/lastleg/lastleg/solver/internal/roadplan"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Baselines prices the day with drivers alone, and with as many operators as it takes. Both come from a search, so the
// latter is no lower bound. A plan of theirs that is valid here too and beats the search's takes its place.
func Baselines(run *search.Run, p *model.Problem, solution *model.Solution) ([]model.Baseline, error) {
	free, roads := *p, *p.RoadNetwork
	free.RoadNetwork = &roads
	roads.RemoteOperators = nil
	network := roadnet.New(&free)
	if network.Survey(run.Context, roadnet.Surveying{Threads: run.Threads}) != nil {
		return nil, nil //nolint:nilerr // A run that is stopped keeps its plan, without baselines.
	}
	alone, err := roadplan.Solve(run.Spend(0.4), network, nil, withoutAutonomous(network))
	if err != nil {
		return nil, err
	}
	unlimited, err := Search(run, network, roadplan.Better(p, solution, alone))
	if err != nil {
		return nil, err
	}
	var baselines []model.Baseline
	for i, draft := range []*model.Solution{alone, unlimited} {
		verdict := check.Judge(&free, draft)
		if !verdict.Valid {
			// Not wrapped: model.Faults would blame the problem.
			return nil, fmt.Errorf("the plan failed its check:\n%s", model.Faults(verdict.Violations).Error())
		}
		cost, name := verdict.Solution.Cost, []string{"without_autonomous", "unlimited_operators"}[i]
		baselines = append(
			baselines,
			model.Baseline{Name: name, Cost: cost, PlannedCost: cost, Unassigned: instance.CountRequired(p, draft.Unassigned)},
		)
		adoptIfBetter(p, solution, draft)
	}
	return baselines, nil
}

func adoptIfBetter(p *model.Problem, solution, rival *model.Solution) {
	if p.Options.Method == model.MethodTwoPhase || solution.Status == model.StatusOptimal ||
		roadplan.Better(p, solution, rival) == solution {
		return
	}
	verdict := check.Judge(p, rival)
	if !verdict.Valid {
		return
	}
	better := verdict.Solution
	better.LowerBound = solution.LowerBound
	better.Warnings = solution.Warnings
	better.Stats = solution.Stats
	better.Stats.Counts["autonomous_routes"] = 0
	better.Stats.Counts["operator_seconds"] = 0
	if rival.Stats != nil {
		maps.Copy(better.Stats.Counts, rival.Stats.Counts)
	}
	last := better.Stats.History[len(better.Stats.History)-1]
	last.Cost = better.Cost
	last.Unassigned = instance.CountRequired(p, better.Unassigned)
	better.Stats.History = append(better.Stats.History, last)
	*solution = *better
}
