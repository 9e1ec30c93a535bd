package autonomous

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/roadplan"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// maxBlanks bounds the vehicles on which a job may open a route in one change.
	maxBlanks = 12
	// maxTimedPlaces bounds the places that are timed for one job, short of trying them all.
	maxTimedPlaces = 8
	// maxEveryPlaceStops is the longest route in which a shipment is tried in every place.
	maxEveryPlaceStops = 14
	// openChance is how often the first job of a change must open a route.
	openChance = 0.03
)

// worth returns what a place must cost less than. Some changes ignore penalties, since jobs may pay only together.
func worth(job *instance.Job, generous bool) float64 {
	if job.Weight > 0 || generous {
		return infinity
	}
	return job.Penalty
}

// recreate puts each pending job in the place that is cheapest in the relaxation.
func (c *worker) recreate() {
	generous, opens := c.rng.Chance(0.2), c.rng.Chance(openChance) || c.small && c.rng.Chance(0.2)
	for i, index := range c.pending {
		job, first, empties := &c.in.Jobs[index], c.rng.IntN(len(c.fleet)), maxBlanks
		c.eval.Begin(job, worth(job, generous))
		if opens && i == 0 {
			empties = 1 // Greedy insertion would charge one job the whole of a new route.
		}
		for k := 0; k < len(c.routes) && empties > 1; k++ {
			if t := c.routes[k]; !t.Empty() {
				c.eval.Scan(&t.Route, int32(k))
			}
		}
		for j := 0; j < len(c.fleet) && empties > 0; j++ {
			if vehicle := c.fleet[(first+j)%len(c.fleet)]; c.hasSpare(vehicle) {
				empties--
				c.eval.Scan(&c.empties[vehicle], ^int32(vehicle))
			}
		}
		place, found := c.eval.Best()
		if !found {
			continue
		}
		if place.Route < 0 {
			c.stops = c.with(c.stops, place)
			c.infeasible = !c.assign(c.open(int(^place.Route)), int(^place.Route), c.stops) || c.infeasible
			continue
		}
		c.eval.Insert(&c.touch(place.Route).Route, place)
		c.routeOf[job.First] = place.Route
		if job.Second != none {
			c.routeOf[job.Second] = place.Route
		}
	}
}

// routeAt returns the route of a place: a route's or, for a negative number, a blank.
func (c *worker) routeAt(number int32) *route.Route {
	if number < 0 {
		return &c.empties[^number]
	}
	return &c.routes[number].Route
}

// with returns the stops between start and end that an insertion leads to.
func (c *worker) with(into []int32, place route.Insertion) []int32 {
	into = append(into[:0], c.routeAt(place.Route).Inner()...)
	if place.Second != none {
		into = slices.Insert(into, int(place.SecondAt-1), place.Second)
	}
	return slices.Insert(into, int(place.FirstAt-1), place.First)
}

// recreateCarefully times every place before it takes one. It is slow, but finds room where operators are scarce.
func (c *worker) recreateCarefully(limit search.Score) bool {
	if c.rng.Chance(0.3) {
		c.pushAside(1+c.rng.IntN(2), true)
	}
	if !c.settle(search.Worst) {
		return false
	}
	generous := c.rng.Chance(0.2)
	for _, index := range c.pending {
		job := &c.in.Jobs[index]
		c.place(job, worth(job, generous), c.small, c.someWish())
	}
	return c.total().Less(limit)
}

// place puts a job where its true cost is least, if that is below the bound. It returns that cost, or +Inf, and whether
// the relaxation had a place for it.
func (c *worker) place(
	job *instance.Job,
	bound float64,
	everywhere bool,
	wish roadplan.Request,
) (cost float64, hoped bool) {
	var best route.Insertion
	var bestTiming *roadplan.Timing
	cost, tries := bound, 0
	for _, candidate := range c.placesOf(job, everywhere) {
		tries++
		if !everywhere && (candidate.Cost >= cost || tries > maxTimedPlaces && (cost < bound || tries > 3*maxTimedPlaces)) {
			break
		}
		before, holds := 0.0, []roadplan.Span(nil)
		if k := candidate.Route; k >= 0 {
			before = c.routes[k].cost
			if c.routes[k].timing != nil {
				holds = c.routes[k].timing.Holds
			}
		}
		c.stops = c.with(c.stops, candidate)
		if !c.try(c.routeAt(candidate.Route).Vehicle.Index, c.stops) {
			continue
		}
		c.operators.Release(holds)
		timing, total := c.timeTrial(wish, before+cost)
		c.operators.Hold(holds)
		if total < before+cost {
			best = candidate
			bestTiming = timing
			cost = total - before
		}
		hoped = true
	}
	if cost == bound {
		return infinity, hoped
	}
	k, vehicle := best.Route, c.routeAt(best.Route).Vehicle.Index
	c.stops = c.with(c.stops, best)
	if k < 0 {
		k = c.open(vehicle)
	}
	c.assign(k, vehicle, c.stops)
	c.adopt(c.routes[k], bestTiming)
	return cost, true
}

// placesOf lists each route's best place for a job in the relaxation, the cheapest first, and then perhaps all others.
func (c *worker) placesOf(job *instance.Job, everywhere bool) []route.Insertion {
	c.candidates = c.candidates[:0]
	look := func(number int32) {
		c.eval.Begin(job, infinity)
		c.eval.Scan(c.routeAt(number), number)
		if place, found := c.eval.Best(); found {
			c.candidates = append(c.candidates, place)
		}
	}
	for k, t := range c.routes {
		if !t.Empty() {
			look(int32(k))
		}
	}
	for _, vehicle := range c.fleet {
		if c.hasSpare(vehicle) {
			look(^int32(vehicle))
		}
	}
	slices.SortStableFunc(c.candidates, func(a, b route.Insertion) int { return cmp.Compare(a.Cost, b.Cost) })
	for i, found := 0, len(c.candidates); everywhere && i < found; i++ {
		c.addOtherPlaces(job, c.candidates[i])
	}
	return c.candidates
}

func (c *worker) addOtherPlaces(job *instance.Job, best route.Insertion) {
	size := int32(len(c.routeAt(best.Route).Stops))
	for at := int32(1); at < size; at++ {
		place := route.Insertion{Route: best.Route, First: job.First, FirstAt: at, Second: job.Second, SecondAt: at}
		if job.Second == none && (at != best.FirstAt || best.Second != none) {
			c.candidates = append(c.candidates, place)
		}
		for ; job.Second != none && size <= maxEveryPlaceStops && place.SecondAt < size; place.SecondAt++ {
			c.candidates = append(c.candidates, place)
		}
	}
}

// complete places the jobs that are left out, the weightiest first, for as long as the run lasts.
func (c *worker) complete(run *search.Run, everywhere bool) verdict {
	c.eval.Blink = 0
	c.pricing = 0
	left := verdict{slices.Repeat([]float64{math.NaN()}, len(c.in.Jobs)), make([]bool, len(c.in.Jobs))}
	order := make([]int32, len(c.in.Jobs))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(c.in.Jobs[b].Weight, c.in.Jobs[a].Weight) })
	for again := true; again; {
		again = false
		for _, i := range order {
			job := &c.in.Jobs[i]
			if c.routeOf[job.First] != none || run.Expired() {
				continue
			}
			left.places[i], left.untimed[i] = c.place(job, infinity, everywhere, roadplan.Request{})
			if left.places[i] < worth(job, false) {
				c.Keep()
				again = everywhere
			} else {
				c.Undo()
			}
		}
	}
	return left
}
