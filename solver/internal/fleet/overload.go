package fleet

// overloading steers the price of overload.
type overloading struct {
	// iterations counts those since the price last changed, and overloadedRoutes sums their overloaded routes.
	iterations, overloadedRoutes, validIterations int
	// adaptations counts the calls of Adapt.
	adaptations int
}

// allowOverload lets flat routes carry too much, at first at a high price. It doesn't while a required job may
// still be tried, since no price would outweigh serving that job.
func (c *chain) allowOverload() {
	settled := c.missing == 0 || len(c.left.jobs) == 0 && !c.small && !c.irregular
	if settled && c.in.Loads.Kinds > 0 && c.in.Loads.OnlyFalls && tune.soft > 0 {
		c.eval.OverloadPrice = tune.start * max(10*c.legCost, c.cost/float64(max(1, c.routeCount)))
	}
}

// overloadedTask returns a task of an overloaded route. Ruins that chase the overload pass it on from route to route
// until it finds room.
func (c *chain) overloadedTask() int32 {
	for k := c.rng.IntN(len(c.routes)); ; k++ {
		if k == len(c.routes) {
			k = 0
		}
		if c.marks[k+1].room == 0 || c.in.Loads.Kinds > 1 {
			if r := c.routes[k]; r.Overload > 0 {
				return r.Inner()[c.rng.IntN(len(r.Inner()))]
			}
		}
	}
}

func (c *chain) observeOverload() {
	c.iterations++
	if c.overloadedRoutes += c.overloaded; c.overloaded == 0 {
		c.validIterations++
	}
}

// Adapt moves the price of overload so that the plan is valid for a share of the time.
func (c *chain) Adapt(cooled float64) {
	if c.adaptations++; c.adaptations%64 == 0 {
		c.recount()
	}
	if c.eval.OverloadPrice == infinity || c.iterations == 0 {
		return
	}
	valid := float64(c.validIterations) / float64(c.iterations)
	price := c.eval.OverloadPrice * (1 + min(0.05, tune.rate/float64(c.in.Tasks))*(tune.soft-valid))
	if cooled > tune.overEnd {
		// Only a valid plan counts, so toward the end the price rises until the plan is valid and doesn't fall again.
		price = c.eval.OverloadPrice * (1 + 0.02*(1-valid))
	}
	c.eval.OverloadPrice = min(max(price, 0.01*c.legCost), 1e9*c.legCost)
	c.iterations, c.overloadedRoutes, c.validIterations = 0, 0, 0
}
