package rendezvous

import (
	"math/bits"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/segment"
)

// set holds one bit for each of a list of orders.
type set = uint32

func lowest(s set) int { return bits.TrailingZeros32(s) }

// cover holds lower bounds on serving each subset of some orders by sorties, when a second of an assistant's work
// costs timePrice on top of its own rates. It knows where sorties may begin and end, but nothing of the clock.
type cover struct {
	// finish[subset*orders+first] is the least cost from arriving at the first order, through the subset, and back.
	finish []float64
	// single is the least cost of one sortie through a subset, and all that of any number.
	single, all []float64
}

// errands are the orders that a van leaves to its assistants.
type sortieSubsets struct {
	van    *van
	orders []int32
	// loadable lists the subsets that one sortie can carry, in increasing order. byLowest groups them by lowest bit.
	loadable []set
	byLowest [][]set
	// reach holds the shortest distances, as a cover holds costs.
	reach cover
}

// prepare lists the subsets of the orders that fit in one sortie.
func (x *sortieSubsets) prepare(d *sortieInstance, v *van, orders []int32) {
	x.van = v
	x.orders = append(x.orders[:0], orders...)
	x.loadable = append(x.loadable[:0], 0)
	x.byLowest = slices.Grow(x.byLowest[:0], len(orders))[:len(orders)]
	for i, order := range orders {
		x.byLowest[i] = x.byLowest[i][:0]
		for _, smaller := range x.loadable {
			subset := smaller | 1<<i
			if v.crew.Serves(order) && bits.OnesCount32(subset) <= v.crew.MaxStops &&
				d.holdsAll(v.crew.Capacity, orders, subset) {
				x.loadable = append(x.loadable, subset)
				x.byLowest[lowest(subset)] = append(x.byLowest[lowest(subset)], subset)
			}
		}
	}
	x.loadable = x.loadable[1:]
}

// holdsAll reports whether a capacity has room for all the deliveries of a subset, and for all its pickups.
func (d *sortieInstance) holdsAll(capacity []float64, orders []int32, subset set) bool {
	loads := &d.in.Loads
	for dim, room := range capacity {
		var dropped, gained float64
		for rest := subset; rest != 0; rest &= rest - 1 {
			at := int(orders[lowest(rest)])*loads.Dimensions + dim
			dropped += loads.Drop[at]
			gained += loads.Gain[at]
		}
		if max(dropped, gained) > room {
			return false
		}
	}
	return true
}

// gauge is a measure of an assistant's legs and services: a price, or the distance.
type metric struct {
	van       *van
	timePrice float64
	distance  bool
}

func (g metric) leg(from, to int32) float64 {
	crew := g.van.crew
	if g.distance {
		return crew.Distance.At(from, to)
	}
	if time := crew.Travel.At(from, to); time < infinity {
		return crew.Cost.At(from, to) + g.timePrice*time
	}
	return infinity
}

func (g metric) service(order int32) float64 {
	if g.distance {
		return 0
	}
	return (g.van.crew.Rates.Serving() + g.timePrice) * g.van.crew.Service[order]
}

func (g metric) handling() float64 {
	return g.timePrice * (g.van.crew.LaunchTime + g.van.crew.RecoveryTime)
}

// singles fills in finish and single, for sorties from any of launches to any of recoveries.
func (x *sortieSubsets) singles(c *cover, g metric, launches, recoveries []int32) {
	n := len(x.orders)
	c.finish = slices.Grow(c.finish[:0], n<<n)[:n<<n]
	c.single = slices.Grow(c.single[:0], 1<<n)[:1<<n]
	for i := range c.single {
		c.single[i] = infinity
	}
	var out, back, service [maxProved]float64
	var between [maxProved][maxProved]float64
	for _, alone := range x.byLowest {
		if len(alone) == 0 {
			continue
		}
		i := lowest(alone[0])
		order := x.orders[i]
		out[i] = infinity
		back[i] = infinity
		service[i] = g.service(order)
		for _, node := range launches {
			if x.van.crew.Distance.At(node, order) <= x.van.crew.Radius {
				out[i] = segment.Min(out[i], g.leg(node, order)+g.handling())
			}
		}
		for _, node := range recoveries {
			back[i] = segment.Min(back[i], g.leg(order, node))
		}
		for j := 0; j < n && x.van.crew.MaxStops > 1; j++ {
			between[i][j] = g.leg(order, x.orders[j])
		}
	}
	for _, subset := range x.loadable {
		for firsts := subset; firsts != 0; firsts &= firsts - 1 {
			first := lowest(firsts)
			rest := subset &^ (1 << first)
			onward := infinity
			if rest == 0 {
				onward = back[first]
			}
			for seconds := rest; seconds != 0; seconds &= seconds - 1 {
				onward = segment.Min(onward, between[first][lowest(seconds)]+c.finish[int(rest)*n+lowest(seconds)])
			}
			c.finish[int(subset)*n+first] = service[first] + onward
			c.single[subset] = segment.Min(c.single[subset], out[first]+service[first]+onward)
		}
	}
}

// measureReach must come before build, with the same places.
func (x *sortieSubsets) measureReach(launches, recoveries []int32) {
	if x.van.assistants > 0 && x.van.crew.Range < infinity {
		x.singles(&x.reach, metric{van: x.van, distance: true}, launches, recoveries)
	}
}

// build fills in a cover. later, if not nil, is one for other launches, which all may use too.
func (x *sortieSubsets) build(c *cover, timePrice float64, launches, recoveries []int32, later *cover) {
	x.singles(c, metric{van: x.van, timePrice: timePrice}, launches, recoveries)
	if x.van.crew.Range < infinity {
		for _, subset := range x.loadable {
			if x.reach.single[subset] > x.van.crew.Range {
				c.single[subset] = infinity
			}
		}
	}
	c.all = slices.Grow(c.all[:0], len(c.single))[:len(c.single)]
	c.all[0] = 0
	for whole := set(1); int(whole) < len(c.all); whole++ {
		best := infinity
		if later != nil {
			best = later.all[whole]
		}
		// With a later cover the sortie of the lowest order may be one of its own, so every order must be tried.
		for leads := whole; leads != 0; leads &= leads - 1 {
			if low := leads & -leads; len(x.byLowest[lowest(low)]) < 1<<(bits.OnesCount32(leads)-1) {
				for _, subset := range x.byLowest[lowest(low)] {
					if subset&^whole == 0 {
						best = segment.Min(best, c.single[subset]+c.all[whole^subset])
					}
				}
			} else {
				for others, more := leads^low, true; more; others = (others - 1) & (leads ^ low) {
					best = segment.Min(best, c.single[others|low]+c.all[whole^others^low])
					more = others != 0
				}
			}
			if later == nil {
				break
			}
		}
		c.all[whole] = best
	}
}
