package fleet

const (
	// A cooling has a toll with tollChance, of up to mostToll times a vehicle's fixed cost, until tollEnds of it is done.
	tollChance = 0.6
	mostToll   = 3
	tollEnds   = 0.5
)

// tolls make the vehicles beside a ladder dearer for a while. The ladder's are small and cheap, so a plan that does
// with one large vehicle fewer differs in many routes, and is seldom reached at the true prices.
type tolls struct {
	toll float64
	// lastCooled shows when a new cooling begins.
	lastCooled float64
}

func (c *chain) adaptToll(cooled float64) {
	if cooled > tollEnds {
		c.toll = 0
	} else if cooled < c.lastCooled && c.rng.Chance(tollChance) {
		c.toll = mostToll * c.rng.Float64()
	}
	c.lastCooled = cooled
}

func (c *chain) tollsDue() (due float64) {
	for v, routes := range c.used {
		if !c.onLadder(v) {
			due += float64(routes) * c.in.Vehicles[v].Rates.Fixed
		}
	}
	return c.toll * due
}
