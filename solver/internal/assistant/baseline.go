package assistant

import (
	"maps"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Baselines returns without_assistants: the cost when the vans serve every order that they may. That plan is a plan of
// this problem too, so if it beats the checked solution of the search, it takes its place. The papers' methods and the
// proofs keep their own.
func Baselines(run *search.Run, problem *model.Problem, solution *model.Solution) ([]model.Baseline, error) {
	in := VansOnly(instance.New(problem))
	result, err := fleet.Solve(run.Quiet(), in, fleet.Options{}, nil)
	if err != nil {
		return nil, err
	}
	plain := planio.Draft(in, result)
	baseline := model.Baseline{
		Name:        "without_assistants",
		Cost:        plain.Cost,
		PlannedCost: plain.Cost,
		Unassigned:  instance.CountRequired(problem, plain.Unassigned),
	}
	if problem.Options.ChosenMethod() == model.MethodSearch && scoreOf(in, plain).Beats(scoreOf(in, solution)) {
		adopt(problem, solution, plain)
	}
	return []model.Baseline{baseline}, nil
}

func scoreOf(in *instance.Instance, solution *model.Solution) search.Score {
	score := search.Score{Cost: solution.Cost}
	orders := in.TaskIndex()
	for _, left := range solution.Unassigned {
		score.Missing += in.Jobs[orders[model.StopRef{Type: model.StopOrder, ID: left.ID}]].Weight
	}
	return score
}

// adopt puts the draft of a plan without assistants in a solution's place.
func adopt(problem *model.Problem, solution, plain *model.Solution) {
	keepReasons(problem, solution, plain)
	verdict := check.WithoutPaths(problem).Judge(plain)
	if !verdict.Valid {
		return
	}
	better := verdict.Solution
	better.Warnings = solution.Warnings
	better.Stats = solution.Stats
	maps.Copy(better.Stats.Counts, count(better.Routes))
	if _, counted := better.Stats.Counts["capital"]; counted {
		better.Stats.Counts["capital"] = capitalOfVans(problem, better.Routes)
	}
	last := better.Stats.History[len(better.Stats.History)-1]
	last.Cost = better.Cost
	last.Unassigned = instance.CountRequired(problem, better.Unassigned)
	better.Stats.History = append(better.Stats.History, last)
	*solution = *better
}

func capitalOfVans(problem *model.Problem, routes []model.Route) (sum float64) {
	capital := map[string]float64{}
	for _, v := range problem.Vehicles {
		capital[v.ID] = v.Capital
	}
	for _, r := range routes {
		sum += capital[r.Vehicle]
	}
	return sum
}

// keepReasons gives a plain plan the solution's reasons, which know of the assistants, for the orders that both leave
// out. It rewords those of the other orders that only an assistant may serve.
func keepReasons(problem *model.Problem, solution, plain *model.Solution) {
	reasons := map[string][]model.Reason{}
	for _, order := range problem.Orders {
		if needsAssistant(order) {
			reasons[order.ID] = []model.Reason{outOfTime}
		}
	}
	for _, left := range solution.Unassigned {
		reasons[left.ID] = left.Reasons
	}
	for i, left := range plain.Unassigned {
		if reasons[left.ID] != nil {
			plain.Unassigned[i].Reasons = reasons[left.ID]
		}
	}
}
