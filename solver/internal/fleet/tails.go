package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// exchangeTails joins the head of one ruined route to the tail of another at their gaps, and the other way round. Where
// direction doesn't matter it may join head to head and tail to tail. Insertion moves a few stops at a time, so long
// routes would otherwise never trade their far ends.
func (c *chain) exchangeTails() {
	first := c.rng.IntN(len(c.touched))
	ka, kb := c.touched[first], c.touched[(first+1+c.rng.IntN(len(c.touched)-1))%len(c.touched)]
	a, b, i, j := c.routes[ka], c.routes[kb], c.slots[ka].gap, c.slots[kb].gap
	if a.Empty() || b.Empty() || i < a.Free() || j < b.Free() || i >= len(a.Stops) || j >= len(b.Stops) {
		return
	}
	headA, tailA, headB, tailB := a.Stops[1:i], a.Stops[i:len(a.Stops)-1], b.Stops[1:j], b.Stops[j:len(b.Stops)-1]
	if !a.Vehicle.Timed && !b.Vehicle.Timed && !c.shipments && b.Locked == 0 && c.rng.Chance(0.5) {
		c.stops[0] = append(append(c.stops[0][:0], headA...), headB...)
		c.stops[1] = append(append(c.stops[1][:0], tailA...), tailB...)
		slices.Reverse(c.stops[0][len(headA):])
		slices.Reverse(c.stops[1][:len(tailA)])
	} else if c.eval.Joins(a, i, b, j) && c.eval.Joins(b, j, a, i) && c.selfContained(tailA) && c.selfContained(tailB) {
		c.stops[0] = append(append(c.stops[0][:0], headA...), tailB...)
		c.stops[1] = append(append(c.stops[1][:0], headB...), tailA...)
	} else {
		return
	}
	va, vb := a.Vehicle, b.Vehicle
	if c.takes(va, c.stops[0]) && c.takes(vb, c.stops[1]) {
		c.replace(ka, va, c.stops[0])
		c.replace(kb, vb, c.stops[1])
	}
}

// splitRoute gives the stops after a ruined route's gap to a spare vehicle of a random kind.
func (c *chain) splitRoute(k int32) {
	r, gap, spare := c.routes[k], c.slots[k].gap, c.spareVehicle(c.rng.IntN(len(c.kinds)))
	if spare == none || gap < max(2, r.Free()) || gap >= len(r.Stops)-1 {
		return
	}
	c.stops[0], c.stops[1] = append(c.stops[0][:0], r.Stops[1:gap]...), append(c.stops[1][:0], r.Stops[gap:len(r.Stops)-1]...)
	if v := &c.eval.Vehicles[spare]; c.selfContained(c.stops[1]) && c.takes(r.Vehicle, c.stops[0]) && c.takes(v, c.stops[1]) {
		c.replace(k, r.Vehicle, c.stops[0])
		c.replace(c.freeSlot(), v, c.stops[1])
	}
}

// selfContained reports whether the end of a route has the pickup of each of its deliveries.
func (c *chain) selfContained(tail []int32) bool {
	open := 0
	for i := 0; i < len(tail) && c.shipments; i++ {
		if kind := c.in.Nodes[tail[i]].Kind; kind == instance.Pickup {
			open++
		} else if kind == instance.Delivery {
			open--
		}
	}
	return open == 0
}

// takes reports whether a vehicle may serve these stops and, if its routes are flat, has the room.
func (c *chain) takes(v *route.Vehicle, stops []int32) bool {
	if v.Flat {
		if c.load = c.eval.LoadOf(c.load, stops); c.eval.Overload(v, c.load, nil) > 0 {
			return false
		}
	}
	return len(c.kinds) == 1 && !c.reload || c.serves(v, stops)
}

func (c *chain) serves(v *route.Vehicle, stops []int32) bool {
	for _, stop := range stops {
		if job := c.in.Nodes[stop].Job; job == none && !slices.Contains(v.Reloads, stop) || job != none && !v.Serves(&c.in.Jobs[job]) {
			return false
		}
	}
	return len(stops) == 0 || slices.ContainsFunc(stops, func(stop int32) bool { return int(stop) < c.in.Tasks })
}
