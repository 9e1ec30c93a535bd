package assistant

import (
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// noVehicleHas is a skill that no valid problem can name.
const noVehicleHas = "\x00assistant"

// VansOnly returns the instance on which the standard search plans with every assistant aboard. Its jobs, nodes and
// vehicles are numbered as in the given one, and its plans are valid there: it leaves out the orders that only an
// assistant may serve.
//
// The vehicles keep their assistants, which the standard search doesn't read, so that the loads that their capacities
// name stay limited.
func VansOnly(in *instance.Instance) *instance.Instance {
	if !slices.ContainsFunc(in.Problem.Orders, needsAssistant) {
		return in
	}
	plain := *in.Problem
	plain.Orders = slices.Clone(plain.Orders)
	for i, order := range plain.Orders {
		if needsAssistant(order) {
			plain.Orders[i].Skills = append(slices.Clone(order.Skills), noVehicleHas)
		}
	}
	return instance.New(&plain)
}

func needsAssistant(order model.Order) bool { return order.ServedBy == model.ServedByAssistant }
