package fleet

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// longestWalk bounds the jobs that a walk gathers from beyond the ruin, while it has found no way home.
const longestWalk = 200

// wander strings pending jobs together along legs that exist, and puts the longest string that keeps the rules into a
// route at once. It reaches jobs that can only be served through each other. It returns the number of jobs placed,
// which it has moved to the front of pending.
func (c *chain) wander() int {
	k, r := c.wanderingRoute()
	if r == nil || len(c.pending) == 0 {
		return 0
	}
	v, at := r.Vehicle, r.Free()+c.rng.IntN(len(r.Stops)-r.Free())
	c.stops[0] = append(c.stops[0][:0], r.Stops[:at]...)
	stops, tail := c.stops[0], r.Stops[at:]
	started, open, bestLength, bestJobs := 0, 0, 0, 0
	for wanted := 1 + c.rng.IntN(2*len(c.pending)); bestJobs < wanted; {
		if from := stops[len(stops)-1]; bestJobs == 0 && int(from) < c.in.Tasks && started < longestWalk {
			c.retryAmong(c.in.Near[from][:min(4, len(c.in.Near[from]))], math.MaxInt)
		}
		next := c.nextOnWalk(v, stops, started)
		if next == none {
			break
		}
		if node := &c.in.Nodes[next]; node.Kind == instance.Delivery {
			open--
		} else if node.Job != none {
			i := slices.Index(c.pending, node.Job)
			c.pending[started], c.pending[i] = c.pending[i], c.pending[started]
			if started++; node.Kind == instance.Pickup {
				open++
			}
		}
		if stops = append(stops, next); open == 0 && started > 0 {
			c.stops[1] = append(append(c.stops[1][:0], stops...), tail...)
			if _, valid := c.eval.Price(v, c.stops[1]); valid && c.takes(v, c.stops[1][1:len(c.stops[1])-1]) {
				bestLength, bestJobs = len(stops), started
			}
		}
	}
	if c.stops[0] = stops; bestJobs > 0 {
		c.stops[0] = append(c.stops[0][:bestLength], tail...)
		if k == none {
			k = c.freeSlot()
		}
		c.replace(k, v, c.stops[0][1:len(c.stops[0])-1])
		c.served += bestJobs
	}
	return bestJobs
}

// wanderingRoute picks a route that has changed, or none and the blank of a spare vehicle.
func (c *chain) wanderingRoute() (int32, *route.Route) {
	spare := c.spareVehicle(c.rng.IntN(len(c.kinds)))
	if c.routeCount >= c.mostRoutes {
		spare = none
	}
	if len(c.touched) > 0 && (spare == none || c.rng.Chance(0.5)) {
		if k := c.someTouched(); !c.routes[k].Empty() {
			return k, c.routes[k]
		}
	}
	if spare == none {
		return none, nil
	}
	return none, c.blanks[spare]
}

// nextOnWalk draws the next stop, favouring near ones, given that the first started pending jobs are on the walk.
func (c *chain) nextOnWalk(v *route.Vehicle, walk []int32, started int) int32 {
	from, best, bestKey := walk[len(walk)-1], int32(none), infinity
	offer := func(node int32) {
		if key := (v.Cost.At(from, node) + c.legCost) / (c.rng.Float64() + 1e-9); key < bestKey {
			best, bestKey = node, key
		}
	}
	for i, index := range c.pending {
		if job := &c.in.Jobs[index]; i >= started && v.Serves(job) {
			offer(job.First)
		} else if i < started && job.Second != none && !slices.Contains(walk, job.Second) {
			offer(job.Second)
		}
	}
	if len(v.Reloads) > 0 && c.in.Nodes[from].Kind != instance.Reload && c.rng.Chance(0.5) {
		offer(v.Reloads[c.rng.IntN(len(v.Reloads))])
	}
	return best
}
