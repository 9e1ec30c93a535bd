package linked

import (
	"math"
	"slices"
)

// Route is the tasks of one vehicle of a kind.
type Route struct {
	Type  int
	Stops []int32
}

// Load replaces the plan with these routes, which become the only tasks that the chain moves. It may use this many
// routes of each kind. It reports whether they keep every rule in whole numbers too; if not, the chain is of no use.
func (c *Solution) Load(routes []Route, units []int) bool {
	for task := range id(c.tasks) {
		s := &c.sites[task]
		c.links[task] = link{site: task, leg: noLeg, legIn: noLeg, demand: s.demand, kinds: s.kinds}
		c.clocks[task] = clock{latest: math.MinInt32, open: s.open, close: s.close, service: s.service}
	}
	c.tally, c.own, c.units, c.slots, c.tours[0] = tally{}, c.own[:0], units, 0, tour{room: math.MinInt32}
	c.load = 0
	clear(c.scan.stops[:])
	c.begin()
	for _, given := range routes {
		route := c.addRoute(given.Type)
		for _, task := range given.Stops {
			last := c.tours[route].last
			c.own, c.load = append(c.own, id(task)), c.load+int64(c.sites[task].demand)
			c.aimAt(id(task))
			c.link(id(task), c.links[last].prev)
		}
		if c.spoiled = c.spoiled || c.travel != nil && !c.wind(route); c.spanned && !c.spoiled {
			c.measure(route)
		}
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
func (c *Solution) addRoute(kind int) id {
	c.slots++
	route, k := id(c.slots), &c.kinds[kind]
	first, depot := c.startOf(route), k.depot
	for _, stop := range [2]id{first, first + 1} {
		c.links[stop] = link{next: first + 1, prev: first, site: depot, nextSite: depot, prevSite: depot, route: route, leg: noLeg, legIn: noLeg}
		c.clocks[stop] = clock{departure: k.open, prevDeparture: k.open, latest: k.close, nextLatest: k.close, close: k.close}
		c.kept[stop], c.keptClocks[stop] = c.links[stop], c.clocks[stop]
	}
	c.tours[route] = tour{room: k.capacity, spare: greatest, kindBit: 1 << kind, kind: uint8(kind), last: first + 1}
	c.keptTours[route] = c.tours[route]
	return route
}

// emptyRoute returns a route of a kind without stops.
func (c *Solution) emptyRoute(kind int) id {
	for route := id(c.slots); route > 0; route-- {
		if c.tours[route].size == 0 {
			if int(c.tours[route].kind) != kind {
				c.setKind(route, kind)
			}
			return route
		}
	}
	return c.addRoute(kind)
}

// Remember notes the plan as the chain's best.
func (c *Solution) Remember() {
	links := c.links[:c.startOf(id(c.slots+1))]
	c.best = slices.Grow(c.best[:0], len(links))[:len(links)]
	for i := range links {
		c.best[i] = links[i].next
	}
	c.bestKinds = c.bestKinds[:0]
	for i := range c.slots {
		c.bestKinds = append(c.bestKinds, c.tours[i+1].kind)
	}
}

// Best returns the routes last remembered.
func (c *Solution) Best() (routes []Route) {
	stops := make([]int32, 0, len(c.own))
	for i, kind := range c.bestKinds {
		for stop := c.best[c.startOf(id(i+1))]; c.isTask(stop); stop = c.best[stop] {
			stops = append(stops, int32(stop))
		}
		if len(stops) > 0 {
			routes, stops = append(routes, Route{int(kind), slices.Clip(stops)}), stops[len(stops):]
		}
	}
	return routes
}

// Route appends the stops of one route of the working plan, and returns it with its cost.
func (c *Solution) Route(route int, stops []int32) (Route, float64) {
	at, t := &c.links[c.startOf(id(route))], &c.tours[route]
	cost := c.fixed + int64(at.leg)
	for c.isTask(at.next) {
		stops, at = append(stops, int32(at.next)), &c.links[at.next]
		cost += int64(at.leg)
	}
	return Route{int(t.kind), stops}, float64(cost) / c.costScale
}
