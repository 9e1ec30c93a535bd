package occasional

import (
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/occasional/policy"
)

// mostStops bounds the scenarios times the orders and drivers, which is the size of a solution.
const mostStops = 1_000_000

// Refusals names the features that no method of the variant can honour.
func Refusals(problem *model.Problem) model.Faults {
	const who = "the occasional drivers variant"
	faults := feature.Refuse(problem, who, feature.Shipments, feature.Breaks, feature.Reloads, feature.RoadNetwork, feature.Parking, feature.AssistantOnly)
	spec := problem.OccasionalDrivers
	for i, given := range problem.InitialRoutes {
		pointer := fmt.Sprintf("/initial_routes/%d/locked", i)
		if given.Locked > 0 && turnoutNamed(spec, []string{given.Vehicle}).size() > 0 {
			faults = append(faults, unsupported(pointer, "%s can't lock stops on a driver, who may not come", who))
		} else if given.Locked > 0 && len(spec.Committed) > 0 {
			faults = append(faults, unsupported(pointer, "%s can't honour locks beside committed legs: list the locked stops among those", who))
		}
	}
	scenarios, pointer := len(spec.Scenarios), "/occasional_drivers/scenarios"
	if sampled(spec) {
		scenarios, pointer = sampleSize(len(problem.Orders)), "/orders"
	} else if scenarios == 0 {
		scenarios, pointer = 1<<len(spec.Drivers), "/orders"
	}
	if size := len(problem.Orders) + len(spec.Drivers); scenarios*size > mostStops {
		faults = append(faults, unsupported(pointer, "%d scenarios of %d orders and drivers are more than the %d in all that one plan may hold: list fewer scenarios",
			scenarios, size, mostStops))
	}
	return faults
}

// ExactRefusals names the further features that the exact method can't honour.
func ExactRefusals(problem *model.Problem) model.Faults {
	const who = "the exact method"
	faults := feature.Refuse(problem, who, feature.Pickups, feature.Release, feature.Lateness, feature.Priority)
	// With windows, the price or the length of a route depends on when it begins, which all scenarios must agree on.
	if slices.ContainsFunc(problem.Orders, func(order model.Order) bool { return len(order.Windows) > 0 }) {
		faults = append(faults, feature.Refuse(problem, "where orders have windows, "+who, feature.DurationCost, feature.WaitingCost, feature.MaxDuration)...)
	}
	for i, given := range problem.InitialRoutes {
		if given.Locked > 0 {
			faults = append(faults, unsupported(fmt.Sprintf("/initial_routes/%d/locked", i), "%s can't honour locked stops", who))
		}
	}
	if sampled(problem.OccasionalDrivers) {
		faults = append(faults, unsupported("/occasional_drivers/drivers",
			"%s can prove nothing from a sample, which more than %d independent drivers need: list the scenarios", who, mostEnumerated))
	}
	if len(problem.Orders) > policy.MaxOrders {
		faults = append(faults, unsupported("/orders", "%s takes at most %d orders", who, policy.MaxOrders))
	}
	return faults
}

func unsupported(pointer, format string, values ...any) model.Fault {
	return model.Fault{Code: model.CodeUnsupported, Pointer: pointer, Message: fmt.Sprintf(format, values...)}
}
