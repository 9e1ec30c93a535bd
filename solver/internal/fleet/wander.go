package fleet

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// maxWalk bounds the jobs that a walk gathers from beyond the ruin, while it has found no way home.
const maxWalk = 200

// walk is a string of pending jobs after the head of a route.
type walk struct {
	vehicle *route.Vehicle
	stops   []int32
	// started counts its jobs, which are at the front of the queue, and open those that are yet to be delivered.
	started, open int
}

// wander strings pending jobs together along legs that exist, and puts the longest string that keeps the rules into a
// route at once. It reaches jobs that can only be served through each other.
func (w *Worker) wander() {
	slot, r := w.wanderingRoute()
	if r == nil || len(w.Queue) == 0 {
		return
	}
	at := r.Free() + w.Rand.IntN(len(r.Stops)-r.Free())
	k, tail := walk{vehicle: r.Vehicle, stops: append(w.stops[0][:0], r.Stops[:at]...)}, r.Stops[at:]
	bestLength, bestJobs := 0, 0
	for wanted := 1 + w.Rand.IntN(2*len(w.Queue)); bestJobs < wanted; {
		if from := k.stops[len(k.stops)-1]; bestJobs == 0 && int(from) < w.in.Tasks && k.started < maxWalk {
			near := w.in.Near[from]
			w.loop.RetryAmong(near[:min(4, len(near))], math.MaxInt)
		}
		if !w.step(&k) {
			break
		}
		if k.open == 0 && k.started > 0 && w.completes(&k, tail) {
			bestLength = len(k.stops)
			bestJobs = k.started
		}
	}
	w.stops[0] = k.stops
	if bestJobs == 0 {
		return
	}
	w.stops[0] = append(k.stops[:bestLength], tail...)
	if slot == none {
		slot = w.FreeSlot()
	}
	w.replace(slot, k.vehicle, inner(w.stops[0]))
}

// wanderingRoute picks a route that has changed, or none and the empty route of a spare vehicle.
func (w *Worker) wanderingRoute() (int32, *route.Route) {
	spare := w.someSpareVehicle()
	if w.UsedRoutes >= w.maxRoutes {
		spare = none
	}
	if len(w.Touched) > 0 && (spare == none || w.Rand.Chance(0.5)) {
		if slot := w.someTouched(); w.Summaries[slot].Used {
			return slot, w.Routes[slot]
		}
	}
	if spare == none {
		return none, nil
	}
	return none, w.empty[spare]
}

// step adds a stop to a walk, and reports whether there was any.
func (w *Worker) step(k *walk) bool {
	next := w.nextOnWalk(k)
	if next == none {
		return false
	}
	k.stops = append(k.stops, next)
	node := &w.in.Nodes[next]
	switch node.Kind {
	case instance.Delivery:
		k.open--
	case instance.Pickup, instance.Order:
		i := slices.Index(w.Queue, node.Job)
		w.Queue[k.started], w.Queue[i] = w.Queue[i], w.Queue[k.started]
		k.started++
		if node.Kind == instance.Pickup {
			k.open++
		}
	}
	return true
}

// completes reports whether a walk and a route's tail make a valid route.
func (w *Worker) completes(k *walk, tail []int32) bool {
	w.stops[1] = append(append(w.stops[1][:0], k.stops...), tail...)
	return w.Eval.CostOf(k.vehicle, w.stops[1]) < infinity && w.takes(k.vehicle, w.stops[1])
}

// nextOnWalk draws the next stop, favouring near ones.
func (w *Worker) nextOnWalk(k *walk) int32 {
	v, from := k.vehicle, k.stops[len(k.stops)-1]
	best, minKey := int32(none), infinity
	offer := func(node int32) {
		if key := (v.Cost.At(from, node) + w.LegCost) / (w.Rand.Float64() + 1e-9); key < minKey {
			best = node
			minKey = key
		}
	}
	for i, index := range w.Queue {
		if job := &w.in.Jobs[index]; i >= k.started && v.Serves(job) {
			offer(job.First)
		} else if i < k.started && job.Second != none && !slices.Contains(k.stops, job.Second) {
			offer(job.Second)
		}
	}
	if len(v.Reloads) > 0 && w.in.Nodes[from].Kind != instance.Reload && w.Rand.Chance(0.5) {
		offer(w.someReload(v, from))
	}
	return best
}
