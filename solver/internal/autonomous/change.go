package autonomous

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// The chances that a change only times some routes afresh, that it times every place before taking one, and that it
// inserts by the relaxation itself rather than by another pricing.
const (
	retimeChance  = 0.04
	carefulChance = 0.01
	hopefulChance = 0.3
)

const (
	blink       = 0.01
	meanRemoved = 8
)

// Change implements search.WorkingSolution.
func (c *worker) Change(rng *search.Rand, limit search.Score) bool {
	c.rng = rng
	c.eval.Rand = rng
	c.eval.Blink = blink
	c.pricing = 0
	c.infeasible = false
	c.pending = c.pending[:0]
	c.unsettled = c.unsettled[:0]
	if rng.Chance(retimeChance) || c.small && rng.Chance(0.1) {
		c.pushAside(1+rng.IntN(4), false)
		return c.settle(limit)
	}
	careful := rng.Chance(carefulChance) || (c.small || c.score.Missing > 0) && rng.Chance(0.15)
	if !careful && !rng.Chance(hopefulChance) {
		c.pricing = rng.IntN(2 * len(pricingTolls))
	}
	c.ruin(careful)
	if c.infeasible {
		return false
	}
	if careful {
		return c.recreateCarefully(limit)
	}
	c.recreate()
	return !c.infeasible && c.settle(limit)
}

// ruin takes strings of stops off their routes, and makes them pending with some of the jobs nearby that are left out.
func (c *worker) ruin(careful bool) {
	routes := 0
	for _, count := range c.used {
		routes += count
	}
	near := c.in.Near[c.rng.IntN(c.in.Tasks)]
	c.left = c.left[:0]
	for _, task := range near {
		if c.routeOf[task] == none && c.jobOf(task).First == task && len(c.left) < 20 {
			c.left = append(c.left, c.in.Nodes[task].Job)
		}
	}
	c.strings.MeanRemoved = meanRemoved
	if careful || c.rng.Chance(0.3) {
		c.strings.MeanRemoved = 3
	}
	c.strings.Ruin(c.rng, c, near, float64(c.in.Tasks)/float64(max(1, routes)))
	c.sorter.Sort(c.rng, c.pending)
	// Jobs are left out mostly because they don't fit, and one of those spoils a whole change unless it is careful.
	if wanted := c.rng.IntN(3); c.rng.Chance(0.6) && wanted < len(c.left) {
		search.Shuffle(c.rng, c.left)
		c.left = c.left[:wanted]
	}
	c.pending = append(c.pending, c.left...)
	if c.rng.Chance(0.7) && len(c.left) > 0 {
		c.sorter.Sort(c.rng, c.pending)
	}
}

// RouteOf implements lns.Routes.
func (c *worker) RouteOf(task int32) int32 { return c.routeOf[task] }

// Removable implements lns.Routes.
func (c *worker) Removable(k int32) []int32 { return c.routes[k].Inner() }

// Cut implements lns.Routes. A shipment goes whole, and a reload goes with the last stop of its trip.
func (c *worker) Cut(k int32, cut lns.Cut) {
	t, first := c.routes[k], len(c.pending)
	for i, stop := range t.Inner() {
		if job := c.in.Nodes[stop].Job; job != none && cut.Holds(i) && !slices.Contains(c.pending[first:], job) {
			c.pending = append(c.pending, job)
		}
	}
	c.stops = c.stops[:0]
	for i, stop := range t.Inner() {
		if job := c.in.Nodes[stop].Job; job != none && !slices.Contains(c.pending[first:], job) ||
			job == none && len(c.stops) > 0 && !c.isReload(c.stops[len(c.stops)-1]) && !cut.Holds(i) {
			c.stops = append(c.stops, stop)
		}
	}
	if last := len(c.stops) - 1; last >= 0 && c.isReload(c.stops[last]) {
		c.stops = c.stops[:last]
	}
	c.infeasible = !c.assign(k, t.Vehicle.Index, c.stops) || c.infeasible
}

func (d *roadInstance) isReload(stop int32) bool { return int(stop) >= d.in.Tasks }
