package assistant

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
)

// Writer turns a mode's plans into solutions.
type Writer struct {
	Instance *instance.Instance
	Crews    []Crew
	// TryAlone tries an order as the only sortie of a vehicle, whose assistants may serve it, from each place nearby.
	// It returns the last obstacle met.
	TryAlone func(vehicle int, order int32) Obstacle
}

// WrittenRoute is a route with its timetable and its cost. A negative Unit is yet to be chosen.
type WrittenRoute struct {
	model.Route
	VehicleIndex int
	Orders       []int32
}

// Draft returns a solution for the checker to complete, with its routes by vehicle and then by when they begin.
// insertionCosts is what Solution.Fill returned, or nil for a plan that the search is still working on.
func (w Writer) Draft(routes []WrittenRoute, insertionCosts []float64) *model.Solution {
	slices.SortStableFunc(routes, func(a, b WrittenRoute) int {
		return cmp.Or(a.VehicleIndex-b.VehicleIndex, cmp.Compare(a.Stops[0].Arrival, b.Stops[0].Arrival))
	})
	solution := &model.Solution{Distance: math.NaN(), Duration: math.NaN()}
	served := make([]bool, w.Instance.Tasks)
	for _, r := range routes {
		solution.Routes = append(solution.Routes, r.Route)
		solution.Cost += r.Cost
		for _, order := range r.Orders {
			served[order] = true
		}
	}
	planio.NumberUnits(solution.Routes)
	unassigned, penalties := w.leftOut(served, insertionCosts)
	solution.Unassigned = unassigned
	solution.Cost += penalties
	solution.Stats = &model.Stats{Counts: count(solution.Routes)}
	return solution
}

// count sums up what assistants do on routes that number them from 0 without gaps.
func count(routes []model.Route) map[string]float64 {
	var served, used, parked int
	for _, r := range routes {
		assistants := 0
		for _, sortie := range r.Sorties {
			served += len(sortie.Stops)
			assistants = max(assistants, sortie.Assistant+1)
		}
		used += assistants
		for _, stop := range r.Stops {
			if stop.Type == model.StopPark {
				parked++
			}
		}
	}
	return map[string]float64{
		"served_by_assistants": float64(served),
		"assistants_used":      float64(used),
		"park_stops":           float64(parked),
	}
}
