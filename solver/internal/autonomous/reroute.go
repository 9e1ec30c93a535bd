package autonomous

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/roadplan"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// maxPermutedStops is the longest route of which re-routing tries every order.
	maxPermutedStops = 6
	// rerouteWork bounds the stops that are timed in re-routing a longer one.
	rerouteWork = 6000
)

// reroute adds a van to the plan as it is, if operators are free for it. Otherwise it looks for the cheapest route of
// the same stops around the busy times, and keeps that only if it beats a driver.
func (c *worker) reroute(run *search.Run, v van) {
	inner := v.stops[1 : len(v.stops)-1]
	if v.timing != nil {
		c.operators.Hold(v.timing.Holds)
		fits := c.operators.Suffice()
		c.operators.Release(v.timing.Holds)
		if fits {
			c.add(v.vehicle, inner, v.timing)
			return
		}
	}
	r := rerouting{worker: c, vehicle: v.vehicle, best: inner, cost: c.driverCost(inner), work: rerouteWork}
	r.offer(inner)
	switch {
	case c.shipments || slices.ContainsFunc(inner, c.isReload):
	case len(inner) <= maxPermutedStops:
		r.permute(run, slices.Clone(inner), 0)
	default:
		for r.improve(run) {
		}
	}
	if r.timing != nil {
		c.add(v.vehicle, r.best, r.timing)
	}
}

// rerouting is the search for one van's new route. Its timing is nil until one beats the driver.
type rerouting struct {
	*worker
	vehicle int
	best    []int32
	timing  *roadplan.Timing
	cost    float64
	work    int
}

// offer reports whether an order of the stops is the best so far.
func (r *rerouting) offer(inner []int32) bool {
	if !r.try(r.vehicle, inner) || r.floor(&r.in.Vehicles[r.vehicle], r.trial.Stops) >= r.cost {
		return false
	}
	r.work -= len(inner)
	timing, cost := r.timeTrial(roadplan.Request{}, r.cost*(1-1e-6))
	if timing != nil {
		r.best = slices.Clone(inner)
		r.timing = timing
		r.cost = cost
	}
	return timing != nil
}

func (r *rerouting) permute(run *search.Run, inner []int32, settled int) {
	if settled == len(inner) {
		r.offer(inner)
	}
	for i := settled; i < len(inner) && !run.Expired(); i++ {
		inner[settled], inner[i] = inner[i], inner[settled]
		r.permute(run, inner, settled+1)
		inner[settled], inner[i] = inner[i], inner[settled]
	}
}

// improve reverses each stretch of the route and moves each stop, the longest stretches first, until one does better.
func (r *rerouting) improve(run *search.Run) bool {
	var inner []int32
	for length := len(r.best); length > 1; length-- {
		for first := 0; first+length <= len(r.best) && r.work > 0 && !run.Expired(); first++ {
			for _, turned := range [][2]int{{0, 0}, {1, length}, {0, length - 1}} {
				inner = append(inner[:0], r.best...)
				stretch := inner[first : first+length]
				slices.Reverse(stretch[turned[0]:turned[1]])
				slices.Reverse(stretch)
				if r.offer(inner) {
					return true
				}
			}
		}
	}
	return false
}
