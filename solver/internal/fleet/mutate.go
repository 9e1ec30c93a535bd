package fleet

import "github.com/lastleg/lastleg/solver/internal/search"

// The chances of the moves that every pace makes equally often.
const tailsChance, cutAgainChance = 0.3, 0.6

// mutate may make one move that insertion alone would seldom find, while the ruined routes have room. It returns how
// many pending jobs it has placed, and how much the plan may yet save when it is settled.
func (c *chain) mutate() (placed int, refund float64) {
	if c.spoiled {
		return 0, 0
	}
	rng, mixed := c.rng, len(c.kinds) > 1 || len(c.ladder) > 0
	if !c.priced && !c.small {
		mixed = mixed && rng.Chance(0.2) // Vehicles that cost the same are seldom worth changing.
	}
	switch {
	case (c.small || c.irregular && c.before.missing > 0) && rng.Chance(0.15):
		placed = c.wander()
	case len(c.touched) == 0:
	case mixed && rng.Chance(c.pace.open):
		placed = c.openRoute()
	case mixed && rng.Chance(c.pace.retype):
		c.changeVehicle(c.someTouched())
	case rng.Chance(c.pace.clear) || c.small && rng.Chance(0.1):
		c.clearShortRoute(c.someTouched())
	case c.reload && (rng.Chance(0.05) || c.small && rng.Chance(0.2)):
		c.addReload(c.someTouched())
	case c.pace.split > 0 && c.routeCount < c.mostRoutes && rng.Chance(c.pace.split):
		c.splitRoute(c.someTouched())
	case len(c.touched) > 1 && rng.Chance(tailsChance):
		c.exchangeTails()
	case c.small && rng.Chance(0.05):
		k := c.someTouched()
		c.reverse(k, c.routes[k].Free(), len(c.routes[k].Stops)-1)
	case c.served >= longRoute*c.routeCount && rng.Chance(cutAgainChance/float64(len(c.touched))):
		c.cutAgain(c.someTouched())
	}
	if c.shipments && len(c.in.Problem.InitialRoutes) > 0 && !c.spoiled && rng.Chance(0.2) {
		c.moveLockedDelivery()
	}
	if mixed || c.reload {
		refund = c.pace.refund * c.legCost
	}
	return placed, refund
}

func (c *chain) someTouched() int32 { return c.touched[c.rng.IntN(len(c.touched))] }

// clearShortRoute empties a route that the strings have mostly taken, so that its vehicle may be saved.
func (c *chain) clearShortRoute(k int32) {
	if len(c.Removable(k)) <= 2*mostRetried {
		c.clearRoute(k)
		c.sorter.Sort(c.rng, c.pending)
	}
}

// settle tidies the routes that changed.
func (c *chain) settle(limit search.Score) {
	if len(c.ladder) > 0 {
		c.closeLadder()
	}
	for i := 0; i < len(c.touched) && !c.spoiled; i++ {
		if c.reload {
			c.dropNeedlessReloads(c.touched[i])
		}
		if len(c.kinds) > 1 {
			c.cheapenVehicle(c.touched[i])
		}
	}
	if len(c.ladder) > 1 && !c.spoiled {
		c.closeLadder()
		if limit.Cost += 10 * c.legCost; c.Score().Less(limit) {
			c.sortLadder()
		}
	}
}
