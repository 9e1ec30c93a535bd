package fleet

import (
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// Overload: the routes of a good plan are nearly full, so most moves between them would break a capacity. The search
// lets them, at a price that keeps a few routes overloaded and that rises toward the end of an annealing run.

const (
	// settleFrom is the share of an annealing run from which prices only rise.
	settleFrom = 0.8
	// minPriceStep is the share by which the price may move at one adaptation of a long run.
	minPriceStep = 0.02
	// toleratedOverload is the most, in mean orders, that exchanging tails or trips may leave on a route.
	toleratedOverload = 2
)

// overloadControl steers the price of overload.
type overloadControl struct {
	// iterations counts those since the price last changed. validIterations counts those of them without overload, and
	// overloadedRoutes sums the routes that had some.
	iterations, validIterations, overloadedRoutes int
	// progress is the share of the annealing run that was done when the price last changed.
	progress float64
}

func (o *overloadControl) observe(overloadedRoutes int) {
	o.iterations++
	o.overloadedRoutes += overloadedRoutes
	if overloadedRoutes == 0 {
		o.validIterations++
	}
}

// allowOverload lets routes carry too much. It doesn't while a required job may still be tried, since no price would
// outweigh serving that job.
func (w *Worker) allowOverload() {
	settled := w.Missing == 0 || len(w.Wanted.Jobs) == 0 && !w.small && !w.irregular
	if settled && w.in.Loads.Dimensions > 0 && !w.shipments && w.OverloadedShare > 0 {
		w.Eval.OverloadPrice = max(10*w.LegCost, 4*w.Cost/float64(max(1, w.Served)))
	}
}

// adaptOverload moves the price of overload toward the one at which the wanted share of the routes is overloaded.
func (w *Worker) adaptOverload(progress float64) {
	o, price := &w.overload, w.Eval.OverloadPrice
	if price == infinity || o.iterations == 0 {
		return
	}
	// A short run has few adaptations, so each must do more.
	step := min(0.5, max(minPriceStep, 20*(progress-o.progress)))
	if o.progress == 0 {
		step = minPriceStep
	}
	iterations := float64(o.iterations)
	if progress > settleFrom {
		price *= 1 + step*(1-float64(o.validIterations)/iterations)
	} else {
		wanted := max(1, w.OverloadedShare*float64(w.UsedRoutes))
		price *= 1 + step*min(1, float64(o.overloadedRoutes)/iterations/wanted-1)
	}
	w.Eval.OverloadPrice = min(max(price, 0.01*w.LegCost), 1e9*w.LegCost)
	*o = overloadControl{progress: progress}
}

// Repaired returns the plan without its overload, and leaves the working solution as it is.
func (w *Worker) Repaired(rng *search.Rand) (working.Plan, search.Score, bool) {
	price := w.Eval.OverloadPrice
	defer func() {
		w.Undo()
		w.Eval.OverloadPrice = price
	}()
	w.prepare(rng)
	w.Eval.OverloadPrice = infinity
	for slot := range int32(len(w.Routes)) {
		for w.Summaries[slot].Overload > 0 && w.Feasible() {
			w.shedOverload(slot)
		}
	}
	if !w.Feasible() || !w.loop.Recreate(rng, search.Worst) || !w.Settle(search.Worst) {
		return nil, search.Worst, false
	}
	return w.Current(), w.Totals.Score, w.Overloaded == 0
}

// shedOverload makes a random job of an overloaded trip pending.
func (w *Worker) shedOverload(slot int32) {
	r := w.Routes[slot]
	opener, closer := r.Trip(r.OverloadedTrip())
	first := max(opener+1, r.Free())
	if first >= closer {
		w.infeasible = true
		return
	}
	at := first + w.Rand.IntN(closer-first) - r.Free()
	w.Cut(slot, lns.Range(at, at+1))
}
