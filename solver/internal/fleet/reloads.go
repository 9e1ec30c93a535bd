package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// dropIdleReloads removes the reloads that a removal has left without a trip before or after them. One at the very
// start stays if it lets the vehicle drive there before a release.
func (w *Worker) dropIdleReloads(r *route.Route) {
	nodes := w.in.Nodes
	for i := len(r.Stops) - 2; i >= r.Free() && i > 0; i-- {
		if int(r.Stops[i]) < w.in.Tasks {
			continue
		}
		start := r.Stops[0]
		leads := i == 1 && (start == w.in.Open || nodes[start].Location == nodes[r.Stops[1]].Location)
		if leads || nodes[r.Stops[i+1]].Job == none {
			w.Eval.Apply(r, r, route.Change{From: i, To: i + 1})
		}
	}
}

// dropNeedlessReloads removes each reload that the route is no dearer without, and each that only repeats the one
// before: that would pass time at a lower price than waiting.
func (w *Worker) dropNeedlessReloads(slot int32) {
	for t := w.Routes[slot].Trips() - 1; t > 0 && w.Summaries[slot].Used; t-- {
		r := w.Routes[slot]
		if !r.MayMergeTrips(t) {
			continue
		}
		at, _ := r.Trip(t)
		w.stops[0] = append(append(w.stops[0][:0], r.Stops[:at]...), r.Stops[at+1:]...)
		repeats := r.Stops[at] == r.Stops[at-1]
		if cost, valid := w.Eval.Price(r.Vehicle, w.stops[0]); valid && (repeats || cost <= r.Cost*(1+1e-14)) {
			w.apply(slot, route.Change{From: at, To: at + 1})
		}
	}
}

// addReload puts a reload at a ruined route's gap, or anywhere, and may take out one of the others.
func (w *Worker) addReload(slot int32) {
	r := w.Routes[slot]
	if r.Empty() || len(r.Vehicle.Reloads) == 0 {
		return
	}
	stops := w.innerOf(r)
	at := w.Rand.IntN(len(stops) + 1)
	if w.Rand.Chance(0.5) {
		at = w.gapOf(slot) - 1
	}
	stops = slices.Insert(stops, at, w.someReload(r.Vehicle, stops[min(at, len(stops)-1)]))
	if w.Rand.Chance(0.5) {
		first := w.Rand.IntN(len(stops))
		for i := range stops {
			if other := (first + i) % len(stops); other != at && int(stops[other]) >= w.in.Tasks {
				stops = slices.Delete(stops, other, other+1)
				break
			}
		}
	}
	w.stops[0] = stops
	w.replace(slot, r.Vehicle, stops)
}

// someReload returns one of a vehicle's reloads near a node.
func (w *Worker) someReload(v *route.Vehicle, node int32) int32 {
	reloads := v.Reloads
	if !w.small && w.in.Nodes[node].Kind < instance.Reload {
		reloads = w.Eval.NearReloads(v, node)
	}
	return reloads[w.Rand.IntN(len(reloads))]
}
