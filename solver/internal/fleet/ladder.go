package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/route"
)

// rungs lists the slots on each rung of the ladder. It is scratch space, filled by findRungs.
type rungs struct {
	slotsOn [][]int32
	// rungOf is each vehicle's place on the ladder, or none.
	rungOf []int
}

func (c *chain) findRungs() {
	if c.rungOf == nil {
		c.slotsOn, c.rungOf = make([][]int32, len(c.ladder)), make([]int, len(c.in.Vehicles))
		for vehicle := range c.rungOf {
			c.rungOf[vehicle] = none
		}
		for rung, vehicle := range c.ladder {
			c.rungOf[vehicle] = rung
		}
	}
	for rung := range c.slotsOn {
		c.slotsOn[rung] = c.slotsOn[rung][:0]
	}
	for k, r := range c.routes {
		if rung := c.rungOf[r.Vehicle.Index]; rung != none && !r.Empty() {
			c.slotsOn[rung] = append(c.slotsOn[rung], int32(k))
		}
	}
}

func (c *chain) reassign(k int32, vehicle int) {
	c.stops[0] = append(c.stops[0][:0], c.routes[k].Inner()...)
	c.replace(k, &c.eval.Vehicles[vehicle], c.stops[0])
}

// closeLadder moves routes down the ladder until no rung with room has a route above it.
func (c *chain) closeLadder() {
	found, lowest := false, 0
	for rung, vehicle := range c.ladder {
		for c.used[vehicle] > 0 {
			for lowest < rung && c.used[c.ladder[lowest]] >= c.in.Vehicles[c.ladder[lowest]].Count {
				lowest++
			}
			if lowest == rung {
				break
			}
			if !found {
				c.findRungs()
				found = true
			}
			c.reassign(c.slotsOn[rung][c.used[vehicle]-1], c.ladder[lowest])
		}
	}
}

// sortLadder trades changed routes with those on neighbouring rungs for as long as that saves money. On a rung of
// several routes it tries one at random, which sorts them over the iterations.
func (c *chain) sortLadder() {
	c.findRungs()
	for traded := true; traded && !c.spoiled; {
		traded = false
		for i := 0; i < len(c.touched) && !c.spoiled; i++ {
			k := c.touched[i]
			for _, step := range [...]int{-1, 1} {
				for !c.spoiled && c.tradeRungs(k, step) {
					traded = true
				}
			}
		}
	}
}

func (c *chain) tradeRungs(k int32, step int) bool {
	r := c.routes[k]
	own := c.rungOf[r.Vehicle.Index]
	next := own + step
	if r.Empty() || own == none || next < 0 || next == len(c.ladder) || len(c.slotsOn[next]) == 0 {
		return false
	}
	place := 0
	if count := len(c.slotsOn[next]); count > 1 {
		place = c.rng.IntN(count)
	}
	partner := c.slotsOn[next][place]
	other := c.routes[partner]
	if c.priceOnRung(next, r)+c.priceOnRung(own, other) >= (r.Cost+other.Cost)*(1-1e-12) {
		return false
	}
	c.reassign(k, c.ladder[next])
	c.reassign(partner, c.ladder[own])
	c.slotsOn[next][place], c.slotsOn[own][slices.Index(c.slotsOn[own], k)] = k, partner
	return true
}

// priceOnRung is what a route on the ladder would cost on another rung, where its overload would be the same.
func (c *chain) priceOnRung(rung int, r *route.Route) float64 {
	v, now := &c.eval.Vehicles[c.ladder[rung]], r.Vehicle
	if v.Plain && now.Plain && v.Cost.Shares(now.Cost) && v.Rates.Serving()+now.Rates.Serving() == 0 {
		return v.Rates.Fixed + (r.Cost-now.Rates.Fixed)*v.Cost.Scale/now.Cost.Scale
	}
	if cost, valid := c.eval.Price(v, r.Stops); valid {
		return cost
	}
	return infinity
}
