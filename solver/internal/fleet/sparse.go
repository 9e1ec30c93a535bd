package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// Sparse matrices: where most legs are missing, nearly every removal breaks a route and nearly every job lacks a
// position. So the search first runs on an instance in which the missing legs exist, at a toll that drives them out.

const (
	// sparseShare is the share of missing legs from which that is done, for bridgedShare of the run at most.
	sparseShare  = 0.5
	bridgedShare = 0.6
	// tollLegs is the toll, in usual legs.
	tollLegs = 100
)

// isSparse reports whether the solution leaves required jobs out, on a matrix that lacks most legs.
func (w *Worker) isSparse() bool {
	v := &w.in.Vehicles[w.types[0][0]]
	mayDropRoutes := w.coupling == nil && !slices.ContainsFunc(w.Routes, func(r *route.Route) bool { return r.Locked > 0 })
	return w.Missing > 0 && w.irregular && !w.small && mayDropRoutes && w.in.MissingShare(v) > sparseShare
}

// bridgeMissingLegs loads the plan found that way, if it is better than the worker's.
func (w *Worker) bridgeMissingLegs(run *search.Run, start working.Plan) {
	maxFixed := 0.0
	for i := range w.in.Vehicles {
		maxFixed = max(maxFixed, w.in.Vehicles[i].Rates.Fixed)
	}
	toll := tollLegs*w.LegCost + 2*maxFixed
	in := w.in.Bridged(toll)
	if in == nil {
		return
	}
	f := *w.fleet
	f.in = in
	f.irregular = false
	f.Neighbours = 40
	f.Strings.MeanRemoved = 5
	f.Tails = 0.6
	b := f.newWorker()
	b.Load(start)
	b.construct(run)
	a := annealing{Start: b.Current(), Hot: toll / 5, Cold: toll / 20}
	a.Round, a.Enough = search.Effort(in.Tasks)
	a.NewWorking = func() search.WorkingSolution[working.Plan] { return f.newWorker() }
	before, score := w.Current(), w.Totals.Score
	w.Load(w.drivable(annealFirst(run, a, bridgedShare)))
	w.construct(run)
	if score.Less(w.Totals.Score) {
		w.Load(before)
	}
}

// drivable returns the routes of a plan that are valid without bridges. Others get as short as it takes, or go.
func (w *Worker) drivable(plan working.Plan) (valid working.Plan) {
	var r route.Route
	for _, planned := range plan {
		if stops := w.longestDrivable(&r, planned); len(stops) > 0 {
			planned.Stops = stops
			valid = append(valid, planned)
		}
	}
	return valid
}

// longestDrivable returns a route's stops less the shortest string, if any, that it is valid without.
func (w *Worker) longestDrivable(r *route.Route, planned working.PlannedRoute) []int32 {
	const maxDropped = 30
	stops := planned.Stops
	for dropped := 0; dropped < min(len(stops), maxDropped) && (dropped == 0 || !w.shipments); dropped++ {
		for first := 0; first+dropped <= len(stops) && (first == 0 || dropped > 0); first++ {
			kept := slices.Concat(stops[:first], stops[first+dropped:])
			r.Assign(&w.Eval.Vehicles[planned.Vehicle], kept)
			if _, valid := w.Eval.Price(r.Vehicle, r.Stops); valid && w.serves(r.Vehicle, kept) {
				return kept
			}
		}
	}
	return nil
}
