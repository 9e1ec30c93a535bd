package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// maxTypesTried bounds the types of vehicle that a changed route is priced on.
const maxTypesTried = 12

// openRoute starts a route of a random type with the first pending job. Greedy insertion would charge that one job
// the whole of a large or distant vehicle.
func (w *Worker) openRoute() {
	vehicle := w.someSpareVehicle()
	if vehicle == none || w.UsedRoutes >= w.maxRoutes || len(w.Queue) == 0 {
		return
	}
	if w.Rand.Chance(0.5) {
		w.clearShortRoute(w.someTouched())
	}
	job := w.Queue[0]
	w.look(job, infinity)
	w.scanEmptyRoute(vehicle)
	if position, found := w.Eval.Best(); found && w.Feasible() {
		w.insert(job, position)
	}
}

// mayChangeVehicle reports whether a slot has a route that isn't locked to its vehicle.
func (w *Worker) mayChangeVehicle(slot int32) bool {
	return w.Summaries[slot].Used && w.Routes[slot].Locked == 0
}

// changeVehicle moves a ruined route to a spare vehicle of another type, or trades vehicles with another route.
func (w *Worker) changeVehicle(slot int32) {
	if !w.mayChangeVehicle(slot) {
		return
	}
	own, spare := w.Routes[slot].Vehicle, w.someSpareVehicle()
	if spare == none || w.typeOf[spare] == w.typeOf[own.Index] {
		w.tradeVehicles(slot)
		return
	}
	v := &w.Eval.Vehicles[spare]
	if w.moveTo(slot, v) && v.Rates.Fixed > own.Rates.Fixed && w.Rand.Chance(0.7) {
		// A dearer vehicle pays by saving another.
		if other := w.someTouched(); other != slot {
			w.clearShortRoute(other)
		}
	}
}

func (w *Worker) tradeVehicles(slot int32) {
	other := w.someTouched()
	if other == slot || w.Rand.Chance(0.3) {
		other = int32(w.Rand.IntN(len(w.Routes)))
	}
	if !w.mayChangeVehicle(other) {
		return
	}
	mine, theirs := w.Routes[slot].Vehicle, w.Routes[other].Vehicle
	if mine != theirs && w.serves(mine, w.Routes[other].Inner()) && w.moveTo(slot, theirs) && !w.moveTo(other, mine) {
		w.infeasible = true
	}
}

// moveTo gives a route another vehicle if that may serve it, after shedding stops beside its gap until the load fits.
func (w *Worker) moveTo(slot int32, v *route.Vehicle) bool {
	if !w.serves(v, w.Routes[slot].Inner()) {
		return false
	}
	for shed := 0; !w.Routes[slot].MayCarry(v); shed++ {
		size := len(w.Removable(slot))
		if shed == lns.MaxRetried || size < 2 || !w.Feasible() {
			return false
		}
		at := max(0, min(size-1, w.gapOf(slot)-1-w.Rand.IntN(2)))
		w.Cut(slot, lns.Range(at, at+1))
	}
	if w.Routes[slot].Empty() {
		return false
	}
	w.Reassign(slot, v.Index)
	return true
}

// priceOn returns what a route's stops would cost another vehicle, or +Inf if it can't drive them.
func (w *Worker) priceOn(v *route.Vehicle, r *route.Route) float64 {
	if !r.MayCarry(v) || !w.takes(v, r.Stops) {
		return infinity
	}
	return w.Eval.CostOn(v, r)
}

// cheapenVehicle moves a route to the spare vehicle that drives it most cheaply.
func (w *Worker) cheapenVehicle(slot int32) {
	if !w.mayChangeVehicle(slot) {
		return
	}
	r := w.Routes[slot]
	best, minCost := r.Vehicle.Index, r.Cost*(1-1e-9)
	if r.Overload > 0 {
		minCost += r.Overload * w.Eval.OverloadPrice
	}
	first := w.Rand.IntN(len(w.types))
	for i := range min(len(w.types), maxTypesTried) {
		spare := w.spareVehicle((first + i) % len(w.types))
		if spare == none || w.typeOf[spare] == w.typeOf[r.Vehicle.Index] {
			continue
		}
		v := &w.Eval.Vehicles[spare]
		if !r.MayCarry(v) || r.MinCostOn(v) >= minCost {
			continue
		}
		if cost := w.priceOn(v, r); cost < minCost {
			best = spare
			minCost = cost
		}
	}
	if best != r.Vehicle.Index {
		w.Reassign(slot, best)
	}
}

// takes reports whether a vehicle may serve these stops, which have a start and an end, and has the room.
func (w *Worker) takes(v *route.Vehicle, stops []int32) bool {
	return w.serves(v, inner(stops)) && w.Eval.Overload(v, stops) == 0
}

// tolerates is takes, but for a little overload where that has a price.
func (w *Worker) tolerates(v *route.Vehicle, stops []int32) bool {
	overload := w.Eval.Overload(v, stops)
	return (overload == 0 || overload < toleratedOverload && w.Eval.OverloadPrice < infinity) &&
		w.serves(v, inner(stops))
}

// serves reports whether a vehicle may make these stops, and they aren't reloads alone.
func (w *Worker) serves(v *route.Vehicle, stops []int32) bool {
	if !w.choosy && !w.reloads {
		return len(stops) == 0 || v.Serves(&w.in.Jobs[0])
	}
	tasks := 0
	for _, stop := range stops {
		job := w.in.Nodes[stop].Job
		if job == none && !slices.Contains(v.Reloads, stop) || job != none && !v.Serves(&w.in.Jobs[job]) {
			return false
		}
		if job != none {
			tasks++
		}
	}
	return len(stops) == 0 || tasks > 0
}
