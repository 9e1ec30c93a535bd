package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// longRoute is the number of stops from which a route is likely to pass near itself.
const longRoute = 30

// cutAgain cuts a second string where a long ruined route passes its own gap again. It may then turn round the stretch
// between the two gaps, which undoes a crossing.
func (w *Worker) cutAgain(slot int32) {
	const apart = 4
	r, gap := w.Routes[slot], w.gapOf(slot)
	at := w.secondPass(slot, gap, 2*apart)
	if at == none {
		return
	}
	size, free := len(r.Stops), r.Free()
	first, last := max(free, at-w.Rand.IntN(apart)), min(size-1, at+1+w.Rand.IntN(apart))
	cut := w.widen(lns.Range(first-free, last-free), w.Removable(slot))
	first = free + cut.First
	w.Cut(slot, cut)
	w.sorter.Sort(w.Rand, w.Queue)
	if first < gap {
		gap -= size - len(w.Routes[slot].Stops)
	}
	if !w.windows && w.Rand.Chance(0.5) {
		w.reverse(slot, min(first, gap), max(first, gap))
	}
}

// secondPass returns the index of a stop that is near a long route's gap, and so many stops away from it, or none.
func (w *Worker) secondPass(slot int32, gap, apart int) int {
	r := w.Routes[slot]
	beside := r.Stops[gap-w.Rand.IntN(2)]
	if len(r.Stops) < longRoute || int(beside) >= w.in.Tasks {
		return none
	}
	near := w.in.Near[beside]
	for _, task := range near[min(len(near), 1+w.Rand.IntN(6)):min(len(near), 24)] {
		if w.SlotOf[task] != slot {
			continue
		}
		if at := slices.Index(r.Stops, task); at >= r.Free() && max(at-gap, gap-at) >= apart {
			return at
		}
	}
	return none
}

// reverse turns round a route's stops from one index up to another, if they are free to move.
func (w *Worker) reverse(slot int32, first, last int) {
	r := w.Routes[slot]
	if w.shipments || !w.Feasible() || first < r.Free() || first >= last || last >= len(r.Stops) {
		return
	}
	w.stops[0] = append(w.stops[0][:0], r.Stops[first:last]...)
	slices.Reverse(w.stops[0])
	w.apply(slot, route.Change{From: first, To: last, Nodes: w.stops[0]})
}
