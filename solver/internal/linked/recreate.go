package linked

import "github.com/lastleg/lastleg/solver/internal/search"

const (
	// foresight is how many 256ths of their usual cost the pending tasks are taken to add at least. More gives up on
	// the rare repairs that gain the most.
	foresight = 30
	// looseLeg is the length, in usual legs, from which a new leg may pass tasks that are far from both its ends.
	looseLeg = 2
	// blinkEvery is the mean number of insertions for each that overlooks its best position.
	blinkEvery = 100
)

// Change ruins and recreates the plan, and reports whether its Score is now less than limit.
func (c *Solution) Change(rng *search.Rand, limit search.Score) bool {
	c.observeOverload()
	most := c.steering() + int64(min((limit.Cost-c.Score().Cost)*c.costScale, 1<<45))
	c.ruin(rng)
	if c.infeasible {
		return false
	}
	if len(c.gaps) > 1 && rng.Chance(c.parameters.cross) {
		c.crossGaps(rng)
	} else if rng.Chance(c.parameters.split) {
		c.splitRoute(rng, c.gaps[0])
	} else if len(c.types) > 1 && rng.Chance(c.parameters.retype) {
		c.changeType(rng)
	}
	for i := 0; i < len(c.touched) && !c.infeasible && (c.hasMaxDuration || c.unchecked && c.travel != nil); i++ {
		c.measure(c.touched[i])
	}
	c.sorter.Sort(rng, c.pending)
	return !c.infeasible && c.recreate(rng, most)
}

// recreate inserts the pending tasks, and gives up once the plan is unlikely to end at a cost of at most this.
func (c *Solution) recreate(rng *search.Rand, most int64) bool {
	ahead := int64(0)
	for _, task := range c.pending {
		ahead += c.usual[task]
	}
	c.loose = c.besideCount
	c.scan.price = float32(min(c.price, 1e25))
	for _, stop := range c.gaps {
		c.loosen(stop)
	}
	for _, route := range c.touched {
		c.loosen(c.startOf(route))
		c.loosen(c.summaries[route].last)
	}
	spare := most - c.steering()
	opens := rng.Chance(c.parameters.open)
	for _, pending := range c.pending {
		task := id(pending)
		ahead -= c.usual[task]
		bound := spare - foresight*ahead>>8
		if bound < 0 {
			return false
		}
		p := c.cheapestPosition(rng, task, bound, opens)
		opens = false
		if p.cost > bound {
			return false
		}
		c.usual[task] += (min(p.cost, 2*c.usual[task]+c.legCost) - c.usual[task]) >> 4
		spare -= p.cost
		c.insert(task, p)
		if l := &c.links[task]; int64(max(l.leg, l.legIn)) > looseLeg*c.legCost {
			c.loosen(task)
		}
	}
	return !c.infeasible && c.steering() <= most
}

// loosen has the legs into and out of a stop scanned for every pending task, however far that is from it.
func (c *Solution) loosen(stop id) {
	if c.loose < maxScanned {
		c.scan.stops[c.loose] = stop
		c.loose++
	}
}

// position is where a task can go, and about what that adds.
type position struct {
	cost int64
	// after is the stop that it follows, and duration that of its route with it. singleton, if any, takes the place of
	// both.
	after           id
	durationSegment durationSegment
	singleton       *singleton
}

func (c *Solution) insert(task id, p position) {
	if p.singleton != nil {
		p.after = c.startOf(c.emptyRoute(p.singleton.vehicleType))
	}
	c.link(task, p.after)
	if c.travel != nil {
		c.timeInserted(task)
	}
	if !c.hasMaxDuration {
		return
	}
	if route := c.links[task].route; p.singleton != nil || p.durationSegment.busy < c.summaries[route].busy {
		c.measure(route)
	} else {
		c.setDuration(route, p.durationSegment)
	}
}

// aimAt prepares the scan for a task.
func (c *Solution) aimAt(task id) {
	s := &c.scan
	s.site = c.sites[task]
	s.into = c.costs.into(task)
	s.outOf = c.costs.from(task)
	if c.travel != nil {
		s.timeInto = c.travel.into(task)
		s.timeOutOf = c.travel.from(task)
	}
}

// cheapestPosition returns a task's best position. It may miss one that costs more than bound.
func (c *Solution) cheapestPosition(rng *search.Rand, task id, bound int64, opens bool) (best position) {
	s := &c.scan
	c.aimAt(task)
	copy(s.stops[:c.besideCount], c.beside[task][:])
	// The stops that fill the last lanes are left from earlier scans, and as good to try as any.
	s.count = (c.loose + lanes - 1) &^ (lanes - 1)
	demand := float64(s.demand)
	s.roomPrice = float32(2 * c.packing * demand)
	least, rebate := s.least(), int64(c.packing*demand*demand)
	c.untilBlink--
	if c.untilBlink < 0 && least < nowhere {
		c.untilBlink = rng.IntN(2 * blinkEvery)
		least = c.leastBut(s.after(least))
	}
	if c.hasMaxDuration {
		best = c.cheapestInDuration(least, bound+rebate)
	} else {
		best.cost = least.units()
		best.after = s.after(least)
	}
	if len(c.hidden) > 0 {
		c.showHidden()
	}
	passed := 0
	if opens && len(c.types) > 1 {
		passed = rng.IntN(3)
	}
	if own := c.spareSingleton(task, passed); own != nil {
		if cost := own.cost + int64(
			float64(s.roomPrice)*float64(c.types[own.vehicleType].capacity),
		); cost < best.cost ||
			opens {
			best.cost = cost
			best.singleton = own
		}
	}
	best.cost -= rebate
	return best
}

// hiddenPosition is the leg that leaves a stop, with its cost.
type hiddenPosition struct {
	from id
	leg  int32
}

// leastBut scans again, and overlooks the position after one stop until showHidden.
func (c *Solution) leastBut(stop id) key {
	from := &c.links[stop]
	c.hidden = append(c.hidden, hiddenPosition{stop, from.leg})
	from.leg = noLeg
	c.links[from.next].legIn = noLeg
	return c.scan.least()
}

func (c *Solution) showHidden() {
	for _, position := range c.hidden {
		from := &c.links[position.from]
		from.leg = position.leg
		c.links[from.next].legIn = position.leg
	}
	c.hidden = c.hidden[:0]
}

// link puts the task that the scan is aimed at after a stop. It leaves the schedule as it is.
func (c *Solution) link(task, after id) {
	a, l := &c.links[after], &c.links[task]
	next := a.next
	b := &c.links[next]
	into, outOf := c.scan.into[a.site], c.scan.outOf[a.nextSite]
	c.cost += int64(into + outOf - max(0, a.leg))
	l.prev = after
	l.prevSite = a.site
	l.legIn = into
	l.next = next
	l.nextSite = a.nextSite
	l.leg = outOf
	l.route = a.route
	a.next = task
	a.nextSite = task
	a.leg = into
	b.prev = task
	b.prevSite = task
	b.legIn = outOf
	c.dirty = append(c.dirty, after, task, next)
	c.resize(a.route, 1, l.demand)
}
