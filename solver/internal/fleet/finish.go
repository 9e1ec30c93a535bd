package fleet

import (
	"math"
	"time"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// exhaustiveWork bounds the stops that the last look for a place may price from scratch, over all jobs.
const exhaustiveWork = 1e6

// finish tries every job that is left out in every place of every route, until none goes in. It returns what the
// cheapest place would cost for each job that stays out: +Inf without one, and NaN if time ran out first.
func (c *chain) finish(run *search.Run) []float64 {
	c.eval.Blink, c.eval.OverloadPrice = 0, infinity
	c.prune(run)
	places := make([]float64, len(c.in.Jobs))
	for i := range places {
		places[i] = math.NaN()
	}
	c.eval.Exhaustive = c.exhaustiveCost() < exhaustiveWork
	for again := true; again; {
		again = false
		for i := range c.in.Jobs {
			job := &c.in.Jobs[i]
			if c.routeOf[job.First] != none {
				continue
			}
			if run.Expired() {
				return places
			}
			c.look(job, infinity)
			c.scanBlanks()
			c.scanOthers(len(c.routes))
			place, found := c.eval.Best()
			if places[i] = place.Cost; found && (job.Weight > 0 || place.Cost < job.Penalty) {
				c.leaveOut(job, -1)
				c.insert(job, place)
				c.Keep()
				again = true
			}
		}
	}
	return places
}

// finishTime estimates how long finish will take on a plan like this one.
func (c *chain) finishTime() time.Duration {
	const perPlace = 20 * time.Nanosecond
	return time.Duration(len(c.in.Jobs)-c.served) * time.Duration(c.served) * perPlace
}

// exhaustiveCost estimates the stops that pricing every place for every job left out would visit.
func (c *chain) exhaustiveCost() (stops float64) {
	for _, r := range c.routes {
		size := float64(len(r.Stops))
		places := size * float64(1+2*len(r.Vehicle.Reloads))
		if c.shipments {
			places = max(places, size*size/2)
		}
		stops += places * size
	}
	return stops * float64(len(c.in.Jobs)-c.served)
}
