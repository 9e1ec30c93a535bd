package linked

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// foresight is how many 256ths of their usual cost the pending tasks are taken to add at least. More gives up on
	// the rare repairs that gain the most.
	foresight = 30
	// looseLeg is the length, in usual legs, from which a new leg may pass tasks that are far from both its ends.
	looseLeg = 2
	// blinkEvery is the mean number of insertions for each that overlooks its best place.
	blinkEvery = 100
)

// Change ruins and recreates the plan, and reports whether its Score is now less than limit.
func (c *Chain) Change(rng *search.Rand, limit search.Score) bool {
	c.observeOverload()
	most := c.steering() + int64(min((limit.Cost-c.Score().Cost)*c.costScale, 1<<45))
	if c.ruin(rng); c.spoiled {
		return false
	}
	if len(c.gaps) > 1 && rng.Chance(c.pace.cross) {
		c.crossGaps(rng)
	} else if c.routes < c.units && rng.Chance(c.pace.split) {
		c.splitRoute(c.gaps[0])
	}
	c.sorter.Sort(rng, c.pending)
	return !c.spoiled && c.recreate(rng, most)
}

// recreate inserts the pending tasks, and gives up once the plan is unlikely to end at a cost of at most this.
func (c *Chain) recreate(rng *search.Rand, most int64) bool {
	ahead := int64(0)
	for _, task := range c.pending {
		ahead += c.usual[task]
	}
	c.loose, c.scan.price = c.besideCount, float32(min(c.price, 1e25))
	for _, stop := range c.gaps {
		c.loosen(stop)
	}
	for _, route := range c.touched {
		c.loosen(c.startOf(route))
		c.loosen(c.tours[route].last)
	}
	spare := most - c.steering()
	opens := rng.Chance(c.pace.open)
	for _, pending := range c.pending {
		task := id(pending)
		ahead -= c.usual[task]
		bound := spare - foresight*ahead>>8
		if bound < 0 {
			return false
		}
		cost, after := c.cheapestPlace(rng, task, opens)
		opens = false
		if cost > bound {
			return false
		}
		c.usual[task] += (min(cost, 2*c.usual[task]+c.legCost) - c.usual[task]) >> 4
		if spare -= cost; after == ownRoute {
			after = c.startOf(c.emptyRoute())
		}
		if c.link(task, after); c.travel != nil {
			c.timeInserted(task)
		}
		if l := &c.links[task]; int64(max(l.leg, l.legIn)) > looseLeg*c.legCost {
			c.loosen(task)
		}
	}
	return c.steering() <= most
}

// loosen has the legs into and out of a stop scanned for every pending task, however far that is from it.
func (c *Chain) loosen(stop id) {
	if c.loose < mostScanned {
		c.scan.stops[c.loose], c.loose = stop, c.loose+1
	}
}

// ownRoute stands for the place in a route of the task's own.
const ownRoute = math.MaxUint16

// aimAt prepares the scan for a task.
func (c *Chain) aimAt(task id) {
	s := &c.scan
	s.site, s.into, s.outOf = c.sites[task], c.costs.into(task), c.costs.from(task)
	if c.travel != nil {
		s.timeInto, s.timeOutOf = c.travel.into(task), c.travel.from(task)
	}
}

// cheapestPlace returns about what a task's best place adds, and the stop that it follows.
func (c *Chain) cheapestPlace(rng *search.Rand, task id, opens bool) (cost int64, after id) {
	s, depot := &c.scan, id(c.tasks)
	c.aimAt(task)
	copy(s.stops[:c.besideCount], c.beside[task][:])
	// The stops that fill the last lanes are left from earlier scans, and as good to try as any.
	s.count = (c.loose + lanes - 1) &^ (lanes - 1)
	demand := float64(s.demand)
	s.roomPrice = float32(2 * c.packing * demand)
	least, rebate := s.least(), int64(c.packing*demand*demand)
	if c.untilBlink--; c.untilBlink < 0 && least < nowhere {
		c.untilBlink, least = rng.IntN(2*blinkEvery), c.leastBut(s.after(least))
	}
	cost = 1 << 62
	if least.cost() < 1<<62 {
		cost = int64(least.cost()) - rebate
	}
	alone := c.fixed + int64(s.into[depot]) + int64(s.outOf[depot]) + int64(float64(s.roomPrice)*float64(c.capacity)) - rebate
	if (alone < cost || opens) && c.routes < c.units && s.inTime(depot, depot, 0, c.sites[depot].close) {
		return alone, ownRoute
	}
	return cost, s.after(least)
}

// leastBut scans again, and overlooks the place after one stop.
func (c *Chain) leastBut(stop id) key {
	from := &c.links[stop]
	to, leg := &c.links[from.next], from.leg
	from.leg, to.legIn = noLeg, noLeg
	least := c.scan.least()
	from.leg, to.legIn = leg, leg
	return least
}

// link puts the task that the scan is aimed at after a stop. It leaves the clock as it is.
func (c *Chain) link(task, after id) {
	a, l := &c.links[after], &c.links[task]
	next := a.next
	b := &c.links[next]
	into, outOf := c.scan.into[a.site], c.scan.outOf[a.nextSite]
	c.cost += int64(into + outOf - max(0, a.leg))
	l.prev, l.prevSite, l.legIn, l.next, l.nextSite, l.leg, l.route = after, a.site, into, next, a.nextSite, outOf, a.route
	a.next, a.nextSite, a.leg, b.prev, b.prevSite, b.legIn = task, task, into, task, task, outOf
	c.dirty = append(c.dirty, after, task, next)
	c.resize(a.route, 1, l.demand)
}
