package linked

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// maxTypes is how many types of vehicle a day may have: one for each bit of a mask.
const maxTypes = 32

// vehicleType is a type of vehicle in whole numbers.
type vehicleType struct {
	capacity int32
	// open and close are the shift, and longest the most that a route may last.
	open, close, longest int32
	depot                id
}

// singleton is a route with one task.
type singleton struct {
	cost        int64
	vehicleType int
}

// addSingletons lists the types that may serve each task, and ranks those that can do so alone.
func (d *Instance) addSingletons(in *instance.Instance, vehicles []*instance.Vehicle) {
	d.singletons = make([][]singleton, d.tasks)
	all := make([]singleton, 0, d.tasks*len(d.types))
	for task := range id(d.tasks) {
		s := &d.sites[task]
		for i, k := range d.types {
			if !vehicles[i].Serves(&in.Jobs[in.Nodes[task].Job]) {
				continue
			}
			s.types |= 1 << i
			if s.demand <= k.capacity && d.servesAlone(&k, task) {
				all = append(all, singleton{d.fixed + int64(d.costs.at(k.depot, task)) + int64(d.costs.at(task, k.depot)), i})
			}
		}
		slices.SortStableFunc(all, func(a, b singleton) int { return cmp.Compare(a.cost, b.cost) })
		d.singletons[task] = all
		all = all[len(all):]
	}
}

func (d *Instance) servesAlone(k *vehicleType, task id) bool {
	if d.travel == nil {
		return true
	}
	s, there, back := &d.sites[task], d.travel.at(k.depot, task), d.travel.at(task, k.depot)
	return max(k.open+there, s.open) <= min(k.close-back-s.service, s.close) && there+s.service <= k.longest-back
}

// spareSingleton returns the cheapest route of a task's own for which a vehicle is left, after passing over some, or
// nil.
func (c *Solution) spareSingleton(task id, passed int) (last *singleton) {
	singletons := c.singletons[task]
	for i := 0; i < len(singletons) && passed >= 0; i++ {
		if c.hasSpare(singletons[i].vehicleType) {
			last, passed = &singletons[i], passed-1
		}
	}
	return last
}

func (c *Solution) hasSpare(vehicleType int) bool {
	return int(c.used[vehicleType]) < c.units[vehicleType]
}

// changeType gives the route of a ruin's gap another type of vehicle: a spare one, or that of another route.
func (c *Solution) changeType(rng *search.Rand) {
	route, singletons := c.links[c.gaps[0]].route, c.singletons[c.pending[0]]
	if route == 0 || len(singletons) == 0 || c.summaries[route].size == 0 {
		return
	}
	had, wanted := int(
		c.summaries[route].vehicleType,
	), singletons[min(rng.IntN(len(singletons)), rng.IntN(len(singletons)))].vehicleType
	if wanted == had {
		return
	}
	if !c.hasSpare(wanted) {
		other := c.routeOfType(rng, wanted)
		if other == 0 {
			return
		}
		c.handOver(other, had)
	}
	c.handOver(route, wanted)
}

// routeOfType returns a route that isn't empty, best one that the ruin has touched, or 0.
func (c *Solution) routeOfType(rng *search.Rand, vehicleType int) id {
	suits := func(route id) bool {
		return int(c.summaries[route].vehicleType) == vehicleType && c.summaries[route].size > 0
	}
	if at := slices.IndexFunc(c.touched, suits); at >= 0 {
		return c.touched[at]
	}
	for i, first := 0, rng.IntN(c.slots); i < c.slots; i++ {
		if route := id(1 + (first+i)%c.slots); suits(route) {
			return route
		}
	}
	return 0
}

// maxShed bounds the tasks that a route may lose to a change of vehicle.
const maxShed = 4

// handOver gives a route to another type of vehicle, less the few tasks that this may not serve or carry.
func (c *Solution) handOver(route id, vehicleType int) {
	excess, shed := c.loadOf(route)-c.types[vehicleType].capacity, 0
	for stop := c.links[c.startOf(route)].next; c.isTask(stop) && !c.infeasible; {
		if l := &c.links[stop]; l.types&(1<<vehicleType) != 0 && excess <= 0 {
			stop = l.next
		} else if shed == maxShed {
			c.infeasible = true
		} else {
			shed++
			excess -= l.demand
			stop = c.removeRun(stop, 1)
		}
	}
	if !c.infeasible {
		c.setType(route, vehicleType)
	}
}

func (c *Solution) loadOf(route id) int32 {
	return c.types[c.summaries[route].vehicleType].capacity - c.summaries[route].room
}

func (c *Solution) setType(route id, vehicleType int) {
	t, k, first := &c.summaries[route], &c.types[vehicleType], c.startOf(route)
	size, load := int(t.size), c.loadOf(route)
	c.resize(route, -size, -load)
	t.vehicleType = uint8(vehicleType)
	t.typeBit = 1 << vehicleType
	t.room = k.capacity
	c.resize(route, size, load)
	c.links[first].site = k.depot
	c.times[first].departure = k.open
	c.join(first, c.links[first].next)
	c.endAtDepot(route)
	c.retime(first)
}

// endAtDepot makes the last link of a route the end of its own vehicle's day.
func (c *Solution) endAtDepot(route id) {
	last, k := c.summaries[route].last, &c.types[c.summaries[route].vehicleType]
	l := &c.links[last]
	l.site = k.depot
	c.unchecked = true
	c.join(l.prev, last)
	if c.travel != nil {
		c.times[last].close = k.close
		c.times[last].latest = k.close
		c.times[l.prev].travel = c.travel.at(l.prevSite, l.site)
		c.dirtyTimes = append(c.dirtyTimes, last)
		c.pullLatest(last)
	}
}
