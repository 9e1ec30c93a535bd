package linked

import (
	"math"
	"slices"
)

// Load replaces the plan with these routes, which become the only tasks that the chain moves. It may use this many
// routes at most. It reports whether they keep every rule in whole numbers too; if not, the chain is of no use.
func (c *Chain) Load(routes [][]int32, units int) bool {
	for task := range id(c.tasks) {
		s := &c.sites[task]
		c.links[task] = link{site: task, leg: noLeg, legIn: noLeg, demand: s.demand}
		c.clocks[task] = clock{latest: math.MinInt32, open: s.open, close: s.close, service: s.service}
	}
	c.tally, c.own, c.units, c.slots, c.tours[0] = tally{}, c.own[:0], units, 0, tour{room: math.MinInt32}
	c.load = 0
	clear(c.scan.stops[:])
	c.begin()
	for _, stops := range routes {
		route := c.addRoute()
		for _, task := range stops {
			last := c.tours[route].last
			c.own, c.load = append(c.own, id(task)), c.load+int64(c.sites[task].demand)
			c.aimAt(id(task))
			c.link(id(task), c.links[last].prev)
		}
		c.spoiled = c.spoiled || c.travel != nil && !c.wind(route)
	}
	slices.Sort(c.own)
	c.chooseBeside()
	valid := !c.spoiled && c.overload == 0
	copy(c.kept[:], c.links[:c.startOf(id(c.slots+1))])
	copy(c.keptClocks[:], c.clocks[:c.startOf(id(c.slots+1))])
	copy(c.keptTours[:], c.tours[:c.slots+1])
	c.begin()
	return valid
}

// addRoute makes an empty route, which Undo leaves in place.
func (c *Chain) addRoute() id {
	c.slots++
	route, depot := id(c.slots), id(c.tasks)
	first := c.startOf(route)
	for _, stop := range [2]id{first, first + 1} {
		c.links[stop] = link{next: first + 1, prev: first, site: depot, nextSite: depot, prevSite: depot, route: route, leg: noLeg, legIn: noLeg}
		c.clocks[stop] = clock{latest: c.sites[depot].close, nextLatest: c.sites[depot].close, close: c.sites[depot].close}
		c.kept[stop], c.keptClocks[stop] = c.links[stop], c.clocks[stop]
	}
	c.tours[route] = tour{room: c.capacity, last: first + 1}
	c.keptTours[route] = c.tours[route]
	return route
}

// emptyRoute returns a route without stops.
func (c *Chain) emptyRoute() id {
	for route := id(c.slots); route > 0; route-- {
		if c.tours[route].size == 0 {
			return route
		}
	}
	return c.addRoute()
}

// Remember notes the plan as the chain's best.
func (c *Chain) Remember() {
	links := c.links[:c.startOf(id(c.slots+1))]
	c.best = slices.Grow(c.best[:0], len(links))[:len(links)]
	for i := range links {
		c.best[i] = links[i].next
	}
}

// Best returns the routes last remembered.
func (c *Chain) Best() (routes [][]int32) {
	stops := make([]int32, 0, len(c.own))
	for first := int(c.startOf(1)); first < len(c.best); first += 2 {
		for stop := c.best[first]; c.isTask(stop); stop = c.best[stop] {
			stops = append(stops, int32(stop))
		}
		if len(stops) > 0 {
			routes, stops = append(routes, slices.Clip(stops)), stops[len(stops):]
		}
	}
	return routes
}

// Route appends the stops of one route of the working plan, and returns them with its cost.
func (c *Chain) Route(route int, stops []int32) ([]int32, float64) {
	at := &c.links[c.startOf(id(route))]
	cost := c.fixed + int64(at.leg)
	for c.isTask(at.next) {
		stops, at = append(stops, int32(at.next)), &c.links[at.next]
		cost += int64(at.leg)
	}
	return stops, float64(cost) / c.costScale
}
