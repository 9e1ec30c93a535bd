package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// exchangeTails joins the head of one ruined route to the tail of another at their gaps, and the other way round. Where
// direction doesn't matter it may join head to head and tail to tail. Insertion moves a few stops at a time, so long
// routes would otherwise never trade their far ends.
func (w *Worker) exchangeTails() {
	first := w.Rand.IntN(len(w.Touched))
	second := (first + 1 + w.Rand.IntN(len(w.Touched)-1)) % len(w.Touched)
	slotA, slotB := w.Touched[first], w.Touched[second]
	a, b := w.Routes[slotA], w.Routes[slotB]
	if a.Empty() || b.Empty() {
		return
	}
	i, j := w.gapOf(slotA), w.gapOf(slotB)
	headB := b.Stops[1:j]
	tailA, tailB := a.Stops[i:len(a.Stops)-1], b.Stops[j:len(b.Stops)-1]
	reversible := !a.Vehicle.Timed && !b.Vehicle.Timed && !w.shipments && b.Locked == 0
	keptB := j
	switch {
	case reversible && w.Rand.Chance(0.5):
		keptB = 1
		w.compose(0, a, a.Stops[1:i], headB)
		w.compose(1, b, tailA, tailB)
		slices.Reverse(w.stops[0][i : i+len(headB)])
		slices.Reverse(w.stops[1][1 : 1+len(tailA)])
	case w.Eval.Joins(a, i, b, j) && w.Eval.Joins(b, j, a, i) && w.selfContained(tailA) && w.selfContained(tailB):
		w.compose(0, a, a.Stops[1:i], tailB)
		w.compose(1, b, headB, tailA)
	default:
		return
	}
	if w.tolerates(a.Vehicle, w.stops[0]) && w.tolerates(b.Vehicle, w.stops[1]) {
		w.replaceTail(slotA, i, w.stops[0])
		w.replaceTail(slotB, keptB, w.stops[1])
	}
}

// compose writes a route's start, two runs of stops and its end into one of the scratch lists.
func (w *Worker) compose(list int, r *route.Route, head, tail []int32) {
	stops := w.stops[list][:0]
	stops = append(stops, r.Vehicle.Start)
	stops = append(stops, head...)
	stops = append(stops, tail...)
	w.stops[list] = append(stops, r.Vehicle.End)
}

// replaceTail gives a slot's route these stops, with their start and end, of which it has those before an index.
func (w *Worker) replaceTail(slot int32, from int, stops []int32) {
	w.apply(slot, route.Change{From: from, To: len(w.Routes[slot].Stops) - 1, Nodes: stops[from : len(stops)-1]})
}

// splitRoute gives the stops after a ruined route's gap to a spare vehicle of a random type.
func (w *Worker) splitRoute(slot int32) {
	r, gap, spare := w.Routes[slot], w.gapOf(slot), w.someSpareVehicle()
	if spare == none || gap < 2 || gap >= len(r.Stops)-1 {
		return
	}
	tail, empty := r.Stops[gap:len(r.Stops)-1], w.empty[spare]
	w.compose(0, r, r.Stops[1:gap], nil)
	w.compose(1, empty, nil, tail)
	if w.selfContained(tail) && w.takes(r.Vehicle, w.stops[0]) && w.takes(empty.Vehicle, w.stops[1]) {
		w.replaceTail(slot, gap, w.stops[0])
		w.replace(w.FreeSlot(), empty.Vehicle, inner(w.stops[1]))
	}
}

// selfContained reports whether the end of a route has the pickup of each of its deliveries.
func (w *Worker) selfContained(tail []int32) bool {
	open := 0
	for i := 0; i < len(tail) && w.shipments; i++ {
		if kind := w.in.Nodes[tail[i]].Kind; kind == instance.Pickup {
			open++
		} else if kind == instance.Delivery {
			open--
		}
	}
	return open == 0
}
