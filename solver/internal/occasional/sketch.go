package occasional

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// A sketch drives a route backward, or stays as it is to be cut elsewhere, or else is reworked.
	reverseChance, recutChance = 0.02, 0.15
	// sketchHope is how much dearer a sketch may be on average, in legs, since the other scenarios may gain by it.
	sketchHope = 0.5
	// A route is cut after its last stop that was in the morning, or anywhere, or else as late as can be.
	sameCutChance, anyCutChance = 0.55, 0.2
	// retimeChance is how often an outing begins when is best for the sketch alone.
	retimeChance = 0.3
)

// foresight returns the lineup of a day whose turnout is known from the start: no unit waits for news, and only locked
// stops are settled.
func (s *setting) foresight(eval *route.Evaluator) *lineup {
	posts, free := make([]*post, len(s.units)), make([]*post, len(s.anyTime))
	for i, u := range s.units {
		if len(u.locked) > 0 {
			posts[i] = s.newPost(eval, s.anyTime[u.vehicle], outing{stops: u.locked})
			continue
		}
		if free[u.vehicle] == nil {
			free[u.vehicle] = s.newPost(eval, s.anyTime[u.vehicle], outing{})
		}
		posts[i] = free[u.vehicle]
	}
	return s.newLineup(posts)
}

// stopsOf returns all of a unit's stops on a day.
func (d *day) stopsOf(u int32) []int32 {
	if r := d.slots[u].route; r != nil {
		return r.Inner()
	}
	return d.posts[u].stops
}

// drawSketch copies a day into the sketch and, most times, reworks it there. It reports whether the result is promising.
func (c *chain) drawSketch(lead *day, seed int32, margin float64) bool {
	if c.sketch == nil {
		c.sketch = c.reset(nil, c.foresight(c.eval), lead.scenario)
	}
	d := c.reset(c.sketch, c.sketch.lineup, lead.scenario)
	c.begin(d)
	for _, u := range d.units {
		c.wanted[u] = lead.stopsOf(u)
	}
	// A route driven backward trades its morning for its afternoon.
	u := lead.unitOf[seed]
	reversing := u >= 0 && u < c.firstDriver && c.rng.Chance(reverseChance)
	if reversing {
		c.wanted[u] = slices.Clone(c.wanted[u])
		slices.Reverse(c.wanted[u])
	}
	c.install(d)
	if d.absent > lead.absent || d.stranded > 0 {
		return false
	}
	if c.keep(); reversing || c.rng.Chance(recutChance) {
		return true
	}
	limit := search.Score{Missing: d.Missing, Cost: d.Cost + margin + c.legCost*sketchHope*-math.Log(1-c.rng.Float64())}
	if c.small && c.rng.Chance(0.3) {
		limit = search.Worst
	}
	c.strings.MeanRemoved = 1 + meanRemoved*c.rng.Float64()
	c.begin(d)
	if !c.rework(d, seed, limit) {
		return false
	}
	c.keep()
	return true
}

// cutSketch finds new posts for the vans whose routes the sketch has changed, and for the seed's. It reports whether
// it has found all, and any of them differs.
func (c *chain) cutSketch(lead *day, seed int32) bool {
	for u := range c.firstDriver {
		stops, old := c.sketch.stopsOf(u), c.lineup.posts[u]
		if slices.Equal(stops, lead.stopsOf(u)) && lead.unitOf[seed] != u {
			continue
		}
		p := c.drawPost(u, stops)
		if p == nil {
			c.moved = c.moved[:0]
			return false
		}
		if !p.equals(&old.outing) {
			c.moved = append(c.moved, replacement{u, p})
		}
	}
	return len(c.moved) > 0
}

// drawPost chooses how much of a route is done in the morning. The rest of it can follow from the post, unless that is nil.
func (c *chain) drawPost(u int32, stops []int32) *post {
	v, least := c.vehicleOf(u), len(c.units[u].locked)
	if len(stops) == 0 {
		return c.staying[v.Index]
	}
	soonest := c.soonest(v, stops)
	if timed := v.Rates.Idling() > 0 || v.MaxDuration < infinity; timed && c.rng.Chance(retimeChance) {
		soonest = c.bestBeginning(c.eval, v, stops)
	}
	_, legs := c.starts(v, stops, soonest)
	early, _ := slices.BinarySearch(legs, c.reveal)
	most := max(least, min(early, len(stops)))
	kept := most
	switch draw := c.rng.Float64(); {
	case draw < sameCutChance:
		for kept > least && c.lineup.owner[stops[kept-1]] == none {
			kept--
		}
	case draw < sameCutChance+anyCutChance:
		kept = least + c.rng.IntN(most-least+1)
	}
	if finishes := early > len(stops); kept > 0 && (c.parcels || finishes && kept == len(stops) && c.rng.Chance(0.3)) {
		return c.closedPost(c.eval, u, stops)
	}
	for ; kept <= most && (kept == 0 || !c.parcels); kept++ {
		p := c.staying[v.Index]
		if kept > 0 {
			p = c.postOf(c.eval, u, c.waiting(v, stops[:kept], soonest))
		}
		if p != nil && (kept == len(stops) && p.bareCost < infinity || c.priceOf(p, stops) < infinity) {
			return p
		}
	}
	if c.parcels || early > len(stops) {
		return c.closedPost(c.eval, u, stops)
	}
	return nil
}

func (s *setting) closedPost(eval *route.Evaluator, u int32, stops []int32) *post {
	return s.postOf(eval, u, outing{stops: slices.Clone(stops), begins: s.bestBeginning(eval, s.vehicleOf(u), stops), closed: true})
}
