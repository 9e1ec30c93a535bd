package fleet

// settleFrom is the share of an annealing run from which prices only rise.
const settleFrom = 0.8

// overloadControl steers the price of overload.
type overloadControl struct {
	// iterations counts those since the price last changed, and validIterations those of them without overload.
	iterations, validIterations int
	// adaptations counts the calls of Adapt.
	adaptations int
}

func (o *overloadControl) observe(valid bool) {
	o.iterations++
	if valid {
		o.validIterations++
	}
}

// allowOverload lets routes carry too much, at first for the price of a route an order. It doesn't while a required job
// may still be tried, since no price would outweigh serving that job.
func (w *Worker) allowOverload() {
	settled := w.Missing == 0 || len(w.Wanted.Jobs) == 0 && !w.small && !w.irregular
	if settled && w.in.Loads.Dimensions > 0 && !w.shipments && w.ValidShare > 0 {
		w.Eval.OverloadPrice = max(10*w.LegCost, w.Cost/float64(max(1, w.UsedRoutes)))
	}
}

// adaptOverload moves the price of overload so that the solution is valid for a share of the time.
func (w *Worker) adaptOverload(progress float64) {
	o, price := &w.overload, w.Eval.OverloadPrice
	if price == infinity || o.iterations == 0 {
		return
	}
	valid := float64(o.validIterations) / float64(o.iterations)
	if progress > settleFrom {
		// Only a valid plan counts, so toward the end the price rises until the plan is valid and doesn't fall again.
		price *= 1 + 0.02*(1-valid)
	} else {
		price *= 1 + min(0.05, 8/float64(w.in.Tasks))*(w.ValidShare-valid)
	}
	w.Eval.OverloadPrice = min(max(price, 0.01*w.LegCost), 1e9*w.LegCost)
	o.iterations = 0
	o.validIterations = 0
}
