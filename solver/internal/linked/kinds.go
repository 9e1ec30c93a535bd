package linked

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// mostKinds is how many kinds of vehicle a day may have: one for each bit of a mask.
const mostKinds = 32

// kind is a kind of vehicle in whole numbers.
type kind struct {
	capacity int32
	// open and close are the shift, and longest the most that a route may last.
	open, close, longest int32
	depot                id
}

// solo is a route with one task.
type solo struct {
	cost int64
	kind int
}

// addSolos lists the kinds that may serve each task, and ranks those that can do so alone.
func (d *Instance) addSolos(in *instance.Instance, vehicles []*instance.Vehicle) {
	d.solos = make([][]solo, d.tasks)
	all := make([]solo, 0, d.tasks*len(d.kinds))
	for task := range id(d.tasks) {
		s := &d.sites[task]
		for i, k := range d.kinds {
			if !vehicles[i].Serves(&in.Jobs[in.Nodes[task].Job]) {
				continue
			}
			if s.kinds |= 1 << i; s.demand <= k.capacity && d.servesAlone(&k, task) {
				all = append(all, solo{d.fixed + int64(d.costs.at(k.depot, task)) + int64(d.costs.at(task, k.depot)), i})
			}
		}
		slices.SortStableFunc(all, func(a, b solo) int { return cmp.Compare(a.cost, b.cost) })
		d.solos[task], all = all, all[len(all):]
	}
}

func (d *Instance) servesAlone(k *kind, task id) bool {
	if d.travel == nil {
		return true
	}
	s, there, back := &d.sites[task], d.travel.at(k.depot, task), d.travel.at(task, k.depot)
	return max(k.open+there, s.open) <= min(k.close-back-s.service, s.close) && there+s.service <= k.longest-back
}

// spareSolo returns the cheapest route of a task's own for which a vehicle is left, after passing over some, or nil.
func (c *Solution) spareSolo(task id, passed int) (last *solo) {
	solos := c.solos[task]
	for i := 0; i < len(solos) && passed >= 0; i++ {
		if c.hasSpare(solos[i].kind) {
			last, passed = &solos[i], passed-1
		}
	}
	return last
}

func (c *Solution) hasSpare(kind int) bool { return int(c.used[kind]) < c.units[kind] }

// changeKind gives the route of a ruin's gap another kind of vehicle: a spare one, or that of another route.
func (c *Solution) changeKind(rng *search.Rand) {
	route, solos := c.links[c.gaps[0]].route, c.solos[c.pending[0]]
	if route == 0 || len(solos) == 0 || c.tours[route].size == 0 {
		return
	}
	had, wanted := int(c.tours[route].kind), solos[min(rng.IntN(len(solos)), rng.IntN(len(solos)))].kind
	if wanted == had {
		return
	}
	if !c.hasSpare(wanted) {
		other := c.routeOfKind(rng, wanted)
		if other == 0 {
			return
		}
		c.handOver(other, had)
	}
	c.handOver(route, wanted)
}

// routeOfKind returns a route that isn't empty, best one that the ruin has touched, or 0.
func (c *Solution) routeOfKind(rng *search.Rand, kind int) id {
	suits := func(route id) bool { return int(c.tours[route].kind) == kind && c.tours[route].size > 0 }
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

// mostShed bounds the tasks that a route may lose to a change of vehicle.
const mostShed = 4

// handOver gives a route to another kind of vehicle, less the few tasks that this may not serve or carry.
func (c *Solution) handOver(route id, kind int) {
	excess, shed := c.loadOf(route)-c.kinds[kind].capacity, 0
	for stop := c.links[c.startOf(route)].next; c.isTask(stop) && !c.spoiled; {
		if l := &c.links[stop]; l.kinds&(1<<kind) != 0 && excess <= 0 {
			stop = l.next
		} else if shed++; shed > mostShed {
			c.spoiled = true
		} else {
			excess, stop = excess-l.demand, c.removeRun(stop, 1)
		}
	}
	if !c.spoiled {
		c.setKind(route, kind)
	}
}

func (c *Solution) loadOf(route id) int32 {
	return c.kinds[c.tours[route].kind].capacity - c.tours[route].room
}

func (c *Solution) setKind(route id, kind int) {
	t, k, first := &c.tours[route], &c.kinds[kind], c.startOf(route)
	size, load := int(t.size), c.loadOf(route)
	c.resize(route, -size, -load)
	t.kind, t.kindBit, t.room = uint8(kind), 1<<kind, k.capacity
	c.resize(route, size, load)
	c.links[first].site, c.clocks[first].departure = k.depot, k.open
	c.join(first, c.links[first].next)
	c.endAtDepot(route)
	c.retime(first)
}

// endAtDepot makes the last link of a route the end of its own vehicle's day.
func (c *Solution) endAtDepot(route id) {
	last, k := c.tours[route].last, &c.kinds[c.tours[route].kind]
	l := &c.links[last]
	l.site, c.unchecked = k.depot, true
	if c.join(l.prev, last); c.travel != nil {
		c.clocks[last].close, c.clocks[last].latest = k.close, k.close
		c.clocks[l.prev].travel, c.dirtyClocks = c.travel.at(l.prevSite, l.site), append(c.dirtyClocks, last)
		c.pullLatest(last)
	}
}
