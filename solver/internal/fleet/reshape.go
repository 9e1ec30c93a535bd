package fleet

import "github.com/lastleg/lastleg/solver/internal/search"

// cutAgainChance is how often a long route is cut a second time.
const cutAgainChance = 0.6

// Reshape may make one move that insertion alone would seldom find, while the ruined routes have room.
func (w *Worker) Reshape(rng *search.Rand) (refund float64, ok bool) {
	mixed := len(w.types) > 1 || w.coupling != nil
	if !w.priced && !w.small {
		mixed = mixed && rng.Chance(0.2) // Vehicles that cost the same are seldom worth changing.
	}
	switch {
	case !w.Feasible(): // A small problem's route may have needed a stop that has gone.
		w.wander()
	case (w.small || w.irregular && w.Before().Missing > 0) && rng.Chance(0.15):
		w.wander()
	case w.small && w.reloads && w.UsedRoutes > 0 && rng.Chance(0.1):
		// No ruin touches a route whose stops are all locked, though a reload among them may make room for more.
		if slot := int32(rng.IntN(len(w.Routes))); w.Summaries[slot].Used {
			w.addReload(slot)
		}
	case len(w.Touched) == 0:
	case mixed && rng.Chance(w.Open):
		w.openRoute()
	case mixed && rng.Chance(w.Retype):
		w.changeVehicle(w.someTouched())
	case rng.Chance(w.Eliminate) || w.small && rng.Chance(0.1):
		w.clearShortRoute(w.someTouched())
	case w.reloads && !w.shipments && rng.Chance(w.Trips):
		w.exchangeTrips()
	case w.reloads && (rng.Chance(0.04) || w.small && rng.Chance(0.2)):
		w.addReload(w.someTouched())
	case w.Split > 0 && w.UsedRoutes < w.maxRoutes && rng.Chance(w.Split):
		w.splitRoute(w.someTouched())
	case len(w.Touched) > 1 && rng.Chance(w.Tails):
		w.exchangeTails()
	case w.small && rng.Chance(0.05):
		slot := w.someTouched()
		w.reverse(slot, w.Routes[slot].Free(), len(w.Routes[slot].Stops)-1)
	case w.Served >= longRoute*w.UsedRoutes && rng.Chance(cutAgainChance/float64(len(w.Touched))):
		w.cutAgain(w.someTouched())
	}
	if w.shipments && len(w.in.Problem.InitialRoutes) > 0 && w.Feasible() && rng.Chance(0.2) {
		w.moveLockedDelivery()
	}
	if mixed || w.reloads {
		refund = w.Refund * w.LegCost
	}
	return refund, w.Feasible()
}

// Settle tidies the routes that changed.
func (w *Worker) Settle(limit search.Score) bool {
	w.repairCoupling()
	for i := 0; i < len(w.Touched) && w.Feasible(); i++ {
		if w.reloads {
			w.dropNeedlessReloads(w.Touched[i])
		}
		if len(w.types) > 1 {
			w.cheapenVehicle(w.Touched[i])
		}
	}
	if w.attachment != nil && w.Feasible() {
		w.attachment.Repair()
		w.attachment.Improve(limit)
	}
	return w.Feasible()
}

func (w *Worker) repairCoupling() {
	if w.attachment != nil {
		w.attachment.Repair()
	}
}
