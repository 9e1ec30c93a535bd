package fleet

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

// ampleIterations is how many iterations a task needs to recover from the full heat.
const ampleIterations = 200

// temperatures are higher where windows or shipments make every move dearer. They are lower for a large problem or a
// short time limit, which leave too few iterations a task, and for the short annealing runs of linked routes.
func (f *fleet) temperatures(way approach) (hot, cold float64) {
	scale := f.LegCost
	switch {
	case way.absences:
		hot, cold = 15, 0.5
	case f.windows && way.linked != nil && way.partitioner != nil:
		hot, cold = 2, 0.12
	case f.windows && way.linked != nil:
		hot, cold = 8, 0.15
	case f.small:
		hot, cold = 10, 0.15
	case f.windows && (way.partitioner == nil || f.fixedCosts && f.coupling == nil):
		hot, cold = 4.7, 0.13
		scale = f.plannedLeg
	case f.windows && f.reloads:
		hot, cold = 4, 0.08
	case f.windows || f.shipments:
		hot, cold = 10, 0.15
	case f.priced && f.coupling == nil:
		hot, cold = 1.3, 0.04
	default:
		hot, cold = 3, 0.05
	}
	if f.in.Tasks > instance.MaxStoredNodes {
		hot /= 3
	}
	if f.windows && !f.small && f.in.Tasks > maxShortRoundJobs && f.iterationsPerTask < ampleIterations {
		share := math.Log1p(f.iterationsPerTask) / math.Log1p(ampleIterations)
		hot = cold * math.Pow(hot/cold, share)
	}
	return hot * scale, cold * scale
}

// meanPlannedLeg returns the mean cost of the solution's legs between tasks.
func (w *Worker) meanPlannedLeg() float64 {
	sum, legs := 0.0, 0
	for slot, r := range w.Routes {
		for i := 2; w.Summaries[slot].Used && i < len(r.Stops)-1; i++ {
			sum += r.Vehicle.Cost.At(r.Stops[i-1], r.Stops[i])
			legs++
		}
	}
	return sum / float64(max(1, legs))
}
