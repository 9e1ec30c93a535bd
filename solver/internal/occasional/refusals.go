package occasional

import (
	"fmt"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/occasional/policy"
)

// maxStops bounds the scenarios times the orders and drivers, which is the size of a solution.
const maxStops = 1_000_000

// Refusals refuses a problem whose solution would be too large.
func Refusals(problem *model.Problem) model.Faults {
	spec := problem.OccasionalDrivers
	var scenarios int
	pointer := "/orders"
	switch {
	case len(spec.Scenarios) > 0:
		scenarios = len(spec.Scenarios)
		pointer = "/occasional_drivers/scenarios"
	case sampled(spec):
		scenarios = sampleSize(len(problem.Orders))
	default:
		scenarios = 1 << len(spec.Drivers)
	}
	size := len(problem.Orders) + len(spec.Drivers)
	if scenarios*size <= maxStops {
		return nil
	}
	return model.Faults{unsupported(pointer,
		"%d scenarios of %d orders and drivers are more than the %d in all that one plan may hold: "+
			"list fewer scenarios",
		scenarios, size, maxStops)}
}

// ExactRefusals refuses a problem that is too large for the exact method.
func ExactRefusals(problem *model.Problem) (faults model.Faults) {
	if sampled(problem.OccasionalDrivers) {
		faults = append(faults, unsupported("/occasional_drivers/drivers",
			"the exact method can prove nothing from a sample, which more than %d independent drivers need: "+
				"list the scenarios", maxEnumerated))
	}
	if len(problem.Orders) > policy.MaxOrders {
		faults = append(faults, unsupported("/orders", "the exact method takes at most %d orders", policy.MaxOrders))
	}
	return faults
}

func unsupported(pointer, format string, values ...any) model.Fault {
	return model.Fault{Code: model.CodeUnsupported, Pointer: pointer, Message: fmt.Sprintf(format, values...)}
}
