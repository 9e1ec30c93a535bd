package fleet

// slotOf returns the slot that a vehicle of one unit drives, or none.
func (c *chain) slotOf(vehicle int) int32 {
	for k, r := range c.routes {
		if !r.Empty() && r.Vehicle.Index == vehicle {
			return int32(k)
		}
	}
	return none
}

func (c *chain) reassign(k int32, vehicle int) {
	c.stops[0] = append(c.stops[0][:0], c.routes[k].Inner()...)
	c.replace(k, &c.eval.Vehicles[vehicle], c.stops[0])
}

// closeLadder moves routes down the ladder until it has no gaps.
func (c *chain) closeLadder() {
	filled := 0
	for rung, vehicle := range c.ladder {
		if c.used[vehicle] > 0 {
			if rung > filled {
				c.reassign(c.slotOf(vehicle), c.ladder[filled])
			}
			filled++
		}
	}
}

// sortLadder trades neighbouring rungs for as long as that saves money and one of the two has changed.
func (c *chain) sortLadder() {
	for rung := 1; rung < len(c.ladder) && c.used[c.ladder[rung]] > 0 && !c.spoiled; rung++ {
		lower, upper := c.slotOf(c.ladder[rung-1]), c.slotOf(c.ladder[rung])
		if !c.slots[lower].touched && !c.slots[upper].touched {
			continue
		}
		a, b := c.routes[lower], c.routes[upper]
		if c.priceOn(a.Vehicle, b)+c.priceOn(b.Vehicle, a) < (a.Cost+b.Cost)*(1-1e-12) {
			c.reassign(lower, c.ladder[rung])
			c.reassign(upper, c.ladder[rung-1])
			rung = max(0, rung-2)
		}
	}
}
