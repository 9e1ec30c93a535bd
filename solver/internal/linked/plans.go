package linked

import (
	"math"
	"slices"
)

// Route is the tasks of one vehicle of a type.
type Route struct {
	Type  int
	Stops []int32
}

// Load replaces the plan with these routes, which become the only tasks that the working solution moves. It may use
// this many routes of each type. It reports whether they keep every rule in whole numbers too; if not, the working
// solution is of no use.
func (c *Solution) Load(routes []Route, units []int) bool {
	for task := range id(c.tasks) {
		s := &c.sites[task]
		c.links[task] = link{site: task, leg: noLeg, legIn: noLeg, demand: s.demand, types: s.types}
		c.times[task] = stopTimes{latest: math.MinInt32, open: s.open, close: s.close, service: s.service}
	}
	c.tally = tally{}
	c.own = c.own[:0]
	c.units = units
	c.slots = 0
	c.summaries[0] = summary{room: math.MinInt32}
	c.load = 0
	clear(c.scan.stops[:])
	c.begin()
	for _, given := range routes {
		route := c.addRoute(given.Type)
		for _, task := range given.Stops {
			last := c.summaries[route].last
			c.own = append(c.own, id(task))
			c.load += int64(c.sites[task].demand)
			c.aimAt(id(task))
			c.link(id(task), c.links[last].prev)
		}
		c.infeasible = c.infeasible || c.travel != nil && !c.propagate(route)
		if c.hasMaxDuration && !c.infeasible {
			c.measure(route)
		}
	}
	slices.Sort(c.own)
	c.chooseBeside()
	valid := !c.infeasible && c.overload == 0
	copy(c.kept[:], c.links[:c.startOf(id(c.slots+1))])
	copy(c.keptTimes[:], c.times[:c.startOf(id(c.slots+1))])
	copy(c.keptSummaries[:], c.summaries[:c.slots+1])
	c.begin()
	return valid
}

// addRoute makes an empty route, which Undo leaves in place.
func (c *Solution) addRoute(vehicleType int) id {
	c.slots++
	route, k := id(c.slots), &c.types[vehicleType]
	first, depot := c.startOf(route), k.depot
	for _, stop := range [2]id{first, first + 1} {
		c.links[stop] = link{
			next:     first + 1,
			prev:     first,
			site:     depot,
			nextSite: depot,
			prevSite: depot,
			route:    route,
			leg:      noLeg,
			legIn:    noLeg,
		}
		c.times[stop] = stopTimes{
			departure:     k.open,
			prevDeparture: k.open,
			latest:        k.close,
			nextLatest:    k.close,
			close:         k.close,
		}
		c.kept[stop] = c.links[stop]
		c.keptTimes[stop] = c.times[stop]
	}
	c.summaries[route] = summary{
		room:        k.capacity,
		spare:       greatest,
		typeBit:     1 << vehicleType,
		vehicleType: uint8(vehicleType),
		last:        first + 1,
	}
	c.keptSummaries[route] = c.summaries[route]
	return route
}

// emptyRoute returns a route of a type without stops.
func (c *Solution) emptyRoute(vehicleType int) id {
	for route := id(c.slots); route > 0; route-- {
		if c.summaries[route].size == 0 {
			if int(c.summaries[route].vehicleType) != vehicleType {
				c.setType(route, vehicleType)
			}
			return route
		}
	}
	return c.addRoute(vehicleType)
}

// Remember notes the plan as the working solution's best.
func (c *Solution) Remember() {
	links := c.links[:c.startOf(id(c.slots+1))]
	c.best = slices.Grow(c.best[:0], len(links))[:len(links)]
	for i := range links {
		c.best[i] = links[i].next
	}
	c.bestTypes = c.bestTypes[:0]
	for i := range c.slots {
		c.bestTypes = append(c.bestTypes, c.summaries[i+1].vehicleType)
	}
}

// Best returns the routes last remembered.
func (c *Solution) Best() (routes []Route) {
	stops := make([]int32, 0, len(c.own))
	for i, vehicleType := range c.bestTypes {
		for stop := c.best[c.startOf(id(i+1))]; c.isTask(stop); stop = c.best[stop] {
			stops = append(stops, int32(stop))
		}
		if len(stops) > 0 {
			routes = append(routes, Route{int(vehicleType), slices.Clip(stops)})
			stops = stops[len(stops):]
		}
	}
	return routes
}

// Route appends the stops of one route of the working plan, and returns it with its cost.
func (c *Solution) Route(route int, stops []int32) (Route, float64) {
	at, t := &c.links[c.startOf(id(route))], &c.summaries[route]
	cost := c.fixed + int64(at.leg)
	for c.isTask(at.next) {
		stops = append(stops, int32(at.next))
		at = &c.links[at.next]
		cost += int64(at.leg)
	}
	return Route{int(t.vehicleType), stops}, float64(cost) / c.costScale
}
