package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/lns"
)

// longRoute is the number of stops from which a route is likely to pass near itself.
const longRoute = 30

// cutAgain cuts a second string where a long ruined route passes its own gap again. It may then turn round the stretch
// between the two gaps, which undoes a crossing.
func (c *chain) cutAgain(k int32) {
	r, gap := c.routes[k], c.slots[k].gap
	if len(r.Stops) < longRoute || gap < r.Free() || gap >= len(r.Stops) {
		return
	}
	beside := r.Stops[gap-c.rng.IntN(2)]
	if int(beside) >= c.in.Tasks {
		return
	}
	near := c.in.Near[beside]
	for _, task := range near[min(len(near), 1+c.rng.IntN(6)):min(len(near), 24)] {
		if c.routeOf[task] != k {
			continue
		}
		const apart = 4
		at := slices.Index(r.Stops, task)
		if at < r.Free() || max(at-gap, gap-at) < 2*apart {
			continue
		}
		first, last := max(r.Free(), at-c.rng.IntN(apart)), min(len(r.Stops)-1, at+1+c.rng.IntN(apart))
		size, free := len(r.Stops), r.Free()
		c.Cut(k, lns.Cut{First: first - free, KeepFirst: first - free, KeepLast: first - free, Last: last - free})
		if c.sorter.Sort(c.rng, c.pending); first < gap {
			gap -= size - len(c.routes[k].Stops)
		}
		if !c.windows && c.rng.Chance(0.5) {
			c.reverse(k, min(first, gap), max(first, gap))
		}
		return
	}
}

// reverse turns round a route's stops from one index up to another, if they are free to move.
func (c *chain) reverse(k int32, first, last int) {
	if r := c.routes[k]; !c.shipments && !c.spoiled && first >= r.Free() && first < last && last < len(r.Stops) {
		stops := c.innerOf(r)
		slices.Reverse(stops[first-1 : last-1])
		c.replace(k, r.Vehicle, stops)
	}
}
