package fleet

// settleFrom is the share of a cooling from which prices only rise.
const settleFrom = 0.8

// overloading steers the price of overload.
type overloading struct {
	// iterations counts those since the price last changed, and validIterations those of them without overload.
	iterations, validIterations int
	// adaptations counts the calls of Adapt.
	adaptations int
}

// allowOverload lets flat routes carry too much, at first for the price of a route an order. It doesn't while a required job may
// still be tried, since no price would outweigh serving that job.
func (c *chain) allowOverload() {
	settled := c.missing == 0 || len(c.left.jobs) == 0 && !c.small && !c.irregular
	if settled && c.in.Loads.Dimensions > 0 && c.in.Loads.OnlyFalls && c.pace.validShare > 0 {
		c.eval.OverloadPrice = max(10*c.legCost, c.cost/float64(max(1, c.routeCount)))
	}
}

func (c *chain) observeOverload() {
	c.iterations++
	if c.overloaded == 0 {
		c.validIterations++
	}
}

// Adapt moves the price of overload so that the plan is valid for a share of the time.
func (c *chain) Adapt(cooled float64) {
	if c.adaptations++; c.absencePrices != nil {
		c.adaptAbsences(cooled)
	} else if c.adaptations%64 == 0 {
		c.recount()
	}
	if len(c.ladder) > 0 && !c.small {
		c.adaptToll(cooled)
	}
	if c.eval.OverloadPrice == infinity || c.iterations == 0 {
		return
	}
	valid := float64(c.validIterations) / float64(c.iterations)
	price := c.eval.OverloadPrice * (1 + min(0.05, 8/float64(c.in.Tasks))*(c.pace.validShare-valid))
	if cooled > settleFrom {
		// Only a valid plan counts, so toward the end the price rises until the plan is valid and doesn't fall again.
		price = c.eval.OverloadPrice * (1 + 0.02*(1-valid))
	}
	c.eval.OverloadPrice = min(max(price, 0.01*c.legCost), 1e9*c.legCost)
	c.iterations, c.validIterations = 0, 0
}
