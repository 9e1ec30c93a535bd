package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

// moveLockedDelivery moves the delivery of a shipment whose pickup is locked to a random position in a ruined route.
// The ruin can't remove such a shipment.
func (w *Worker) moveLockedDelivery() {
	if len(w.Touched) == 0 {
		return
	}
	slot := w.someTouched()
	r := w.Routes[slot]
	if r.Locked == 0 {
		return
	}
	node := &w.in.Nodes[r.Stops[1+w.Rand.IntN(r.Free()-1)]]
	if node.Kind != instance.Pickup {
		return
	}
	delivery, free := w.in.Jobs[node.Job].Second, r.Free()-1
	stops := w.innerOf(r)
	if at := slices.Index(stops, delivery); at >= free {
		stops = slices.Delete(stops, at, at+1)
		w.stops[0] = slices.Insert(stops, free+w.Rand.IntN(len(stops)-free+1), delivery)
		w.replace(slot, r.Vehicle, w.stops[0])
	}
}
