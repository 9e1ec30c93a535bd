package linked

import "math"

// overloading steers the price of overload.
type overloading struct {
	// iterations counts those since the price last changed, and validIterations those of them without overload.
	iterations, validIterations int
	// validShare is the share of the time that the plan is to be free of overload.
	validShare float64
}

// settleFrom is the share of an annealing run from which the price only rises.
const settleFrom = 0.8

// AllowOverload lets routes carry too much, at first for the price of a route an order.
func (c *Solution) AllowOverload(validShare float64) {
	c.validShare = validShare
	c.price = max(10*float64(c.legCost), float64(c.cost)/float64(max(1, c.routes))) / c.meanDemand
}

func (c *Solution) observeOverload() {
	c.iterations++
	if c.overload == 0 {
		c.validIterations++
	}
}

// Adapt sets the prices that steer the search.
func (c *Solution) Adapt(cooled float64) {
	c.adaptPacking(cooled)
	c.adaptPrice(cooled)
}

// adaptPrice moves the price of overload so that the plan is valid for a share of the time.
func (c *Solution) adaptPrice(cooled float64) {
	if math.IsInf(c.price, 1) || c.iterations == 0 {
		return
	}
	valid := float64(c.validIterations) / float64(c.iterations)
	price := c.price * (1 + min(0.05, 8/float64(len(c.own)))*(c.validShare-valid))
	if cooled > settleFrom {
		price = c.price * (1 + 0.02*(1-valid))
	}
	c.price = min(max(price, 0.01*float64(c.legCost)/c.meanDemand), 1<<45/c.meanCapacity())
	c.iterations = 0
	c.validIterations = 0
}
