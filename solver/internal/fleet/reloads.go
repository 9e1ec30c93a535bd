package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// dropIdleReloads removes the reloads that a removal has left without a trip before or after them, and returns whether
// the route is valid. One at the very start stays if it lets the vehicle drive there before a release.
func (c *chain) dropIdleReloads(r *route.Route, valid bool) bool {
	nodes, size := c.in.Nodes, len(r.Stops)
	for i := size - 2; i >= r.Free() && i > 0; i-- {
		if nodes[r.Stops[i]].Kind != instance.Reload {
			continue
		}
		leads := i == 1 && (r.Stops[0] == c.in.Open || nodes[r.Stops[0]].Location == nodes[r.Stops[1]].Location)
		if leads || nodes[r.Stops[i+1]].Job == none {
			r.Stops = slices.Delete(r.Stops, i, i+1)
		}
	}
	if len(r.Stops) == size {
		return valid
	}
	return c.eval.Refresh(r)
}

// dropNeedlessReloads removes each reload that the route is no dearer without.
func (c *chain) dropNeedlessReloads(k int32) {
	for i := len(c.routes[k].Stops) - 2; i > 0; i-- {
		r := c.routes[k]
		if c.in.Nodes[r.Stops[i]].Kind != instance.Reload {
			continue
		}
		c.stops[0] = append(append(c.stops[0][:0], r.Stops[:i]...), r.Stops[i+1:]...)
		if cost, valid := c.eval.Price(r.Vehicle, c.stops[0]); valid && cost <= r.Cost*(1+1e-14) {
			c.replace(k, r.Vehicle, c.stops[0][1:len(c.stops[0])-1])
		}
	}
}

// addReload puts a reload at a ruined route's gap, or anywhere, and may take out one of the others.
func (c *chain) addReload(k int32) {
	r := c.routes[k]
	if r.Empty() || len(r.Vehicle.Reloads) == 0 {
		return
	}
	stops := c.innerOf(r)
	at := c.rng.IntN(len(stops) + 1)
	if c.rng.Chance(0.5) {
		at = max(0, min(len(stops), c.slots[k].gap-1))
	}
	stops = slices.Insert(stops, at, r.Vehicle.Reloads[c.rng.IntN(len(r.Vehicle.Reloads))])
	if c.rng.Chance(0.5) {
		for i, first := 0, c.rng.IntN(len(stops)); i < len(stops); i++ {
			if other := (first + i) % len(stops); other != at && int(stops[other]) >= c.in.Tasks {
				stops = slices.Delete(stops, other, other+1)
				break
			}
		}
	}
	c.stops[0] = stops
	c.replace(k, r.Vehicle, stops)
}
