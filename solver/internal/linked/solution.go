package linked

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// link is a stop in its route. Tasks come first, and then each route's start and end.
// The vector scan reads its first 16 bytes, and relies on its size.
type link struct {
	site, nextSite, prevSite id
	// route is 0 for a task that is in none.
	route id
	// leg and legIn are the costs of the legs out and in, or noLeg.
	leg, legIn int32
	next, prev id
	demand     int32
	types      uint32
	_          [4]byte
}

// noLeg marks a leg that offers no position: there is none, or its route is empty.
const noLeg = -1

// summary is a route's summary. Route 0 is none, and has no room.
// The vector scan reads its first 16 bytes, and relies on its size.
type summary struct {
	// room is negative when the route is overloaded.
	room int32
	// spare is the time that its longest duration leaves for more driving and serving.
	spare   int32
	typeBit uint32
	size    uint16
	// last is the link of its end. That of its start is startOf.
	last id
	durationSegment
	vehicleType uint8
}

// tally sums over the plan, in units.
type tally struct {
	cost, overload int64
	// spread adds up, for each route, the square of the capacity less that of the room.
	spread float64
	routes int
	// used counts the routes of each type.
	used [maxTypes]uint16
}

// Solution is a working plan of some or all of a day's tasks.
type Solution struct {
	*Instance
	// kept and keptSummaries are the plan before this change. Keep and Undo copy only what is dirty.
	links, kept              *[1 << 16]link
	times, keptTimes         *[1 << 16]stopTimes
	summaries, keptSummaries *[1 << 16]summary
	tally
	before            tally
	dirty, dirtyTimes []id
	// touched lists the routes that this change has altered, and stamps marks them.
	touched []id
	stamps  *[1 << 16]uint32
	stamp   uint32

	// own lists the plan's tasks, and units bounds its routes of each type. slots counts the routes that have links, empty
	// or not.
	own   []id
	units []int
	slots int
	// load is the demand of all those tasks.
	load int64
	// beside holds besideCount stops for each task, whose legs are scanned for it.
	beside      [][besideTimed]id
	besideCount int
	// focus is where in own the ruins fall for now.
	focus int
	// price is the cost of a unit of overload. +Inf forbids it.
	price float64
	// packing is the cost of a unit of spread.
	packing float64
	overloading

	pending []int32
	// gaps holds the stop before each cut.
	gaps []id
	scan scan
	// loose is how many of the scan's stops are filled.
	loose int
	// usual is a running mean of what inserting each task has cost.
	usual      []int64
	untilBlink int
	// hidden lists the positions that the present scan overlooks.
	hidden []hiddenPosition
	// unchecked says that a route has another depot, and so may be late without the schedule showing it.
	infeasible, unchecked bool
	// best holds each link's next, and bestTypes each route's type.
	best      []id
	bestTypes []uint8
	// Changed, if any, hears of each route that a kept change has altered.
	Changed func(route int)
}

// NewSolution returns a working solution without a plan.
func (d *Instance) NewSolution() *Solution {
	c := &Solution{
		Instance:      d,
		links:         new([1 << 16]link),
		kept:          new([1 << 16]link),
		summaries:     new([1 << 16]summary),
		keptSummaries: new([1 << 16]summary),
		times:         new([1 << 16]stopTimes),
		keptTimes:     new([1 << 16]stopTimes),
		stamps: new(
			[1 << 16]uint32,
		),
		usual:  make([]int64, d.tasks),
		beside: make([][besideTimed]id, d.tasks),
		price:  math.Inf(1),
	}
	c.scan.links = c.links
	c.scan.times = c.times
	c.scan.summaries = c.summaries
	c.scan.ruled = d.hasMaxDuration || len(d.types) > 1
	if d.hasMaxDuration && d.costs == d.travel {
		c.scan.detourMask = -1
	}
	return c
}

func (c *Solution) startOf(route id) id { return id(c.tasks) + 2*route }

func (c *Solution) isTask(stop id) bool { return int(stop) < c.tasks }

// steering is the cost with the price of overload, in units.
func (c *Solution) steering() int64 {
	penalty := c.spread * c.packing
	if c.overload > 0 {
		penalty += float64(c.overload) * c.price
	}
	return c.cost + int64(penalty)
}

func (c *Solution) scoreOf(units int64) search.Score {
	return search.Score{Cost: float64(units)/c.costScale + c.serving}
}

// Score adds the price of overload to the cost.
func (c *Solution) Score() search.Score { return c.scoreOf(c.steering()) }

// Actual returns the cost, and whether no route is overloaded.
func (c *Solution) Actual() (search.Score, bool) { return c.scoreOf(c.cost), c.overload == 0 }

// Keep accepts the last change.
func (c *Solution) Keep() {
	links, kept := c.links, c.kept
	for _, stop := range c.dirty {
		kept[stop] = links[stop]
	}
	times, keptTimes := c.times, c.keptTimes
	for _, stop := range c.dirtyTimes {
		keptTimes[stop] = times[stop]
	}
	for _, route := range c.touched {
		if c.Changed != nil && c.cost != c.before.cost && c.summaries[route].size > 0 && c.summaries[route].room >= 0 {
			c.Changed(int(route))
		}
		c.keptSummaries[route] = c.summaries[route]
	}
	c.begin()
}

// Undo takes back the last change.
func (c *Solution) Undo() {
	links, kept := c.links, c.kept
	for _, stop := range c.dirty {
		links[stop] = kept[stop]
	}
	times, keptTimes := c.times, c.keptTimes
	for _, stop := range c.dirtyTimes {
		times[stop] = keptTimes[stop]
	}
	for _, route := range c.touched {
		c.summaries[route] = c.keptSummaries[route]
	}
	c.tally = c.before
	c.begin()
}

func (c *Solution) begin() {
	c.before = c.tally
	c.infeasible = false
	c.unchecked = false
	c.dirty = c.dirty[:0]
	c.touched = c.touched[:0]
	c.pending = c.pending[:0]
	c.gaps = c.gaps[:0]
	c.dirtyTimes = c.dirtyTimes[:0]
	c.stamp++
	if c.stamp == 0 {
		clear(c.stamps[:])
		c.stamp = 1
	}
}

// resize changes a route's number of stops and its load.
func (c *Solution) resize(route id, stops int, load int32) {
	if c.stamps[route] != c.stamp {
		c.stamps[route] = c.stamp
		c.touched = append(c.touched, route)
	}
	t := &c.summaries[route]
	used := min(1, int(t.size)+stops) - min(1, int(t.size))
	if used != 0 {
		c.routes += used
		c.cost += int64(used) * c.fixed
		c.used[t.vehicleType] = uint16(int(c.used[t.vehicleType]) + used)
	}
	c.overload += int64(min(0, t.room) - min(0, t.room-load))
	had, has := int64(max(0, t.room)), int64(max(0, t.room-load))
	c.spread += float64(had*had - has*has)
	t.size = uint16(int(t.size) + stops)
	t.room -= load
}

// join makes one stop follow another, in place of the leg that left the first. It leaves the schedule as it is.
func (c *Solution) join(from, to id) {
	a, b := &c.links[from], &c.links[to]
	leg := c.costs.at(a.site, b.site)
	c.cost += int64(max(0, leg) - max(0, a.leg))
	a.next = to
	a.nextSite = b.site
	a.leg = leg
	b.prev = from
	b.prevSite = a.site
	b.legIn = leg
	c.dirty = append(c.dirty, from, to)
}
