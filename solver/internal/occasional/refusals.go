package occasional

import (
	"fmt"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/occasional/policy"
)

// mostStops bounds the scenarios times the orders and drivers, which is the size of a solution.
const mostStops = 1_000_000

// Refusals refuses a problem whose solution would be too large.
func Refusals(problem *model.Problem) (faults model.Faults) {
	spec := problem.OccasionalDrivers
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

// ExactRefusals refuses a problem that is too large for the exact method.
func ExactRefusals(problem *model.Problem) (faults model.Faults) {
	const who = "the exact method"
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
