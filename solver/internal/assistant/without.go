package assistant

import (
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// noVehicleHas is a skill that no valid problem can name.
const noVehicleHas = "\x00assistant"

// VansOnly returns the instance on which the standard search plans the day with every assistant aboard. Its jobs, nodes
// and vehicles are numbered as in the given one, and its plans are valid there: it leaves out the orders that only an
// assistant may serve.
func VansOnly(in *instance.Instance) *instance.Instance {
	if !slices.ContainsFunc(in.Problem.Orders, needsAssistant) {
		return in
	}
	return instance.New(withoutAssistants(in.Problem))
}

func needsAssistant(order model.Order) bool { return order.ServedBy == model.ServedByAssistant }

// withoutAssistants keeps the vehicles' assistants, which the standard search doesn't read, because the loads that
// their capacities name stay limited.
func withoutAssistants(problem *model.Problem) *model.Problem {
	plain := *problem
	plain.Orders = slices.Clone(problem.Orders)
	for i, order := range plain.Orders {
		if needsAssistant(order) {
			plain.Orders[i].Skills = append(slices.Clone(order.Skills), noVehicleHas)
		}
	}
	return &plain
}

// Baselines returns without_assistants: the cost of the day when the vans serve every order that they may.
func Baselines(run *search.Run, problem *model.Problem, _ *model.Solution) ([]model.Baseline, error) {
	in := instance.New(withoutAssistants(problem))
	result, err := fleet.Solve(run.Quiet(), in, fleet.Options{}, nil)
	if err != nil {
		return nil, err
	}
	plan := planio.Draft(in, result)
	return []model.Baseline{{
		Name: "without_assistants", Cost: plan.Cost, PlannedCost: plan.Cost,
		Unassigned: instance.CountRequired(problem, plan.Unassigned),
	}}, nil
}
