package fleet

import (
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// mostKindsTried bounds the kinds of vehicle that a changed route is priced on.
const mostKindsTried = 12

// openRoute starts a route of a random kind with the first pending job. Greedy insertion would charge that one job
// the whole of a large or distant vehicle. It returns the number of jobs placed.
func (c *chain) openRoute() int {
	v := c.spareVehicle(c.rng.IntN(len(c.kinds)))
	if v == none || c.routeCount >= c.mostRoutes || len(c.pending) == 0 {
		return 0
	}
	if c.rng.Chance(0.5) {
		c.clearShortRoute(c.someTouched())
	}
	job := &c.in.Jobs[c.pending[0]]
	c.eval.Begin(job, infinity)
	c.eval.Scan(c.blanks[v], ^int32(v))
	place, found := c.eval.Best()
	if !found || c.spoiled {
		return 0
	}
	c.insert(job, place)
	return 1
}

// changeVehicle moves a ruined route to a spare vehicle of another kind, or trades vehicles with another route.
func (c *chain) changeVehicle(k int32) {
	r := c.routes[k]
	if r.Empty() || r.Locked > 0 {
		return
	}
	if spare := c.spareVehicle(c.rng.IntN(len(c.kinds))); spare != none && c.kindOf[spare] != c.kindOf[r.Vehicle.Index] {
		grows := c.eval.Vehicles[spare].Rates.Fixed > r.Vehicle.Rates.Fixed
		if c.moveTo(k, &c.eval.Vehicles[spare]) && grows && c.rng.Chance(0.7) {
			// A dearer vehicle pays by saving another.
			if other := c.someTouched(); other != k {
				c.clearShortRoute(other)
			}
		}
		return
	}
	other := c.someTouched()
	if other == k || c.rng.Chance(0.3) {
		other = int32(c.rng.IntN(len(c.routes)))
	}
	mine, theirs := r.Vehicle, c.routes[other].Vehicle
	if c.routes[other].Empty() || c.routes[other].Locked > 0 || mine == theirs || !c.serves(mine, c.routes[other].Inner()) {
		return
	}
	if c.moveTo(k, theirs) && !c.moveTo(other, mine) {
		c.spoiled = true
	}
}

// moveTo gives a route another vehicle if that may serve it, after shedding stops beside its gap until the load fits.
func (c *chain) moveTo(k int32, v *route.Vehicle) bool {
	if !c.serves(v, c.routes[k].Inner()) {
		return false
	}
	for shed := 0; v.Flat && c.eval.Overload(v, c.routes[k].Load, nil) > 0; shed++ {
		size := len(c.Removable(k))
		if shed == mostRetried || size < 2 || c.spoiled {
			return false
		}
		at := max(0, min(size-1, c.slots[k].gap-1-c.rng.IntN(2)))
		c.Cut(k, lns.Cut{First: at, KeepFirst: at, KeepLast: at, Last: at + 1})
	}
	if c.routes[k].Empty() {
		return false
	}
	c.replace(k, v, c.innerOf(c.routes[k]))
	return true
}

// priceOn returns what a route's stops would cost another vehicle, or +Inf if it can't drive them.
func (c *chain) priceOn(v *route.Vehicle, r *route.Route) float64 {
	if v.Flat && c.eval.Overload(v, r.Load, nil) > 0 || !c.serves(v, r.Inner()) {
		return infinity
	}
	c.stops[1] = append(append(append(c.stops[1][:0], v.Start), r.Inner()...), v.End)
	if cost, valid := c.eval.Price(v, c.stops[1]); valid {
		return cost
	}
	return infinity
}

// cheapenVehicle moves a route to the spare vehicle that drives it most cheaply.
func (c *chain) cheapenVehicle(k int32) {
	r := c.routes[k]
	if r.Empty() || r.Locked > 0 {
		return
	}
	best, bestCost, first := r.Vehicle, r.Cost*(1-1e-9), c.rng.IntN(len(c.kinds))
	if r.Overload > 0 {
		bestCost += r.Overload * c.eval.OverloadPrice
	}
	for i := range min(len(c.kinds), mostKindsTried) {
		kind := (first + i) % len(c.kinds)
		if spare := c.spareVehicle(kind); spare != none && kind != c.kindOf[r.Vehicle.Index] {
			if v := &c.eval.Vehicles[spare]; r.LeastCostOn(v) < bestCost {
				if cost := c.priceOn(v, r); cost < bestCost {
					best, bestCost = v, cost
				}
			}
		}
	}
	if best != r.Vehicle {
		c.replace(k, best, c.innerOf(r))
	}
}
