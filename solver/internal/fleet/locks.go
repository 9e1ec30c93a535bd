package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

// moveLockedDelivery moves the delivery of a shipment whose pickup is locked to a random place in a ruined route.
// The ruin can't remove such a shipment.
func (c *chain) moveLockedDelivery() {
	if len(c.touched) == 0 {
		return
	}
	k := c.someTouched()
	r := c.routes[k]
	if r.Locked == 0 {
		return
	}
	node := &c.in.Nodes[r.Stops[1+c.rng.IntN(r.Free()-1)]]
	if node.Kind != instance.Pickup {
		return
	}
	delivery, free := c.in.Jobs[node.Job].Second, r.Free()-1
	stops := c.innerOf(r)
	if at := slices.Index(stops, delivery); at >= free {
		stops = slices.Delete(stops, at, at+1)
		c.stops[0] = slices.Insert(stops, free+c.rng.IntN(len(stops)-free+1), delivery)
		c.replace(k, r.Vehicle, c.stops[0])
	}
}
