package fleet

import "slices"

// memory holds the best plan by slot, so that remembering one copies only the routes that changed since the last.
type memory struct {
	best         []Tour
	changedSlots []int32
}

func (c *chain) Remember() {
	for len(c.best) < len(c.routes) {
		c.best = append(c.best, Tour{})
	}
	for _, k := range c.changedSlots {
		r := c.routes[k]
		c.best[k], c.slots[k].changed = Tour{Vehicle: r.Vehicle.Index, Stops: append(c.best[k].Stops[:0], r.Inner()...), Locked: r.Locked}, false
	}
	c.changedSlots = c.changedSlots[:0]
}

func (c *chain) Best() Plan {
	plan := make(Plan, 0, len(c.best))
	for _, tour := range c.best {
		if len(tour.Stops) > 0 {
			plan = append(plan, Tour{Vehicle: tour.Vehicle, Stops: slices.Clone(tour.Stops), Locked: tour.Locked})
		}
	}
	return plan
}

// current returns a copy of the working plan, and remembers it.
func (c *chain) current() Plan {
	c.Remember()
	return c.Best()
}

// snapshot returns a copy of the working plan, and leaves the one remembered as it is.
func (c *chain) snapshot() (plan Plan) {
	for _, r := range c.routes {
		if !r.Empty() {
			plan = append(plan, Tour{Vehicle: r.Vehicle.Index, Stops: slices.Clone(r.Inner()), Locked: r.Locked})
		}
	}
	return plan
}

func (c *chain) Load(plan Plan) {
	c.begin()
	for k, r := range c.routes {
		if !r.Empty() {
			_, fresh := c.rewrite(int32(k))
			c.eval.Copy(fresh, c.blanks[0])
			c.rewritten(int32(k))
		}
	}
	for task := range c.routeOf {
		c.routeOf[task] = none
	}
	for _, tour := range plan {
		k := c.freeSlot()
		_, fresh := c.rewrite(k)
		fresh.Assign(&c.eval.Vehicles[tour.Vehicle], tour.Stops)
		fresh.Locked = tour.Locked
		c.eval.Refresh(fresh)
		c.rewritten(k)
		for _, stop := range tour.Stops {
			if int(stop) < c.in.Tasks {
				c.routeOf[stop] = k
			}
		}
	}
	c.Keep()
	c.recount()
	for job := range c.in.Jobs {
		c.left.set(int32(job), false)
	}
	// A plan without routes is about to be built, which notes what is left as it goes.
	for job := 0; job < len(c.in.Jobs) && c.missing > 0 && len(plan) > 0; job++ {
		c.noteLeft(int32(job))
	}
}
