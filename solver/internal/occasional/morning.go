package occasional

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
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

// changeMorning replans a part of one scenario's whole day, takes the morning from that, and mends the other days.
func (c *chain) changeMorning(limit search.Score, margin float64) bool {
	first, seed := c.drawLead(), int32(c.rng.IntN(c.in.Tasks))
	lead := c.days[first]
	for tries := 0; lead.owner[seed] == none && tries < tune.seedTries; tries++ {
		seed = int32(c.rng.IntN(c.in.Tasks))
	}
	if !c.drawSketch(lead, seed, margin) || !c.cutSketch(lead, seed) {
		return false
	}
	c.swapPosts()
	before := lead.Score
	c.begin(lead)
	for _, u := range lead.units {
		c.wanted[u] = c.sketch.stopsOf(u)
	}
	c.install(lead)
	if c.recreate(lead, 0, search.Worst); lead.stranded > 0 {
		return false
	}
	// Most changes are bad in most scenarios, so the first few that are mended may tell.
	added, weight, copying := 0.0, 0.0, c.rng.Chance(tune.copying)
	for i := 1; i < len(c.days); i++ {
		d := c.days[(first+i*c.stride())%len(c.days)]
		before = d.Score
		if !c.mend(d, lead, seed, copying) || limit.Missing == 0 && d.Missing > 0 {
			return false
		}
		added, weight = added+d.probability*(d.Cost-before.Cost), weight+d.probability
		if hope := margin + c.legCost*(tune.polishHope+tune.hope/math.Sqrt(float64(i))); i > 1 && limit.Missing == 0 && added > weight*hope {
			return false
		}
	}
	for round := 0; round < tune.polish && !c.Score().Less(limit); round++ {
		if score := c.Score(); score.Missing == limit.Missing && score.Cost > limit.Cost+c.legCost*tune.polishHope/float64(1+round) {
			return false
		}
		for _, d := range c.days {
			c.polish(d, seed)
		}
	}
	return c.Score().Less(limit)
}

// stride steps through the days, which are in order of their turnout, so that the first few differ.
func (c *chain) stride() int {
	for _, stride := range [...]int{5, 7, 11} {
		if len(c.days)%stride != 0 {
			return stride
		}
	}
	return 1
}

// drawLead draws a day, mostly by its probability.
func (c *chain) drawLead() int {
	if c.rng.Chance(0.8) {
		left := c.rng.Float64()
		for i, d := range c.days {
			if left -= d.probability; left < 0 {
				return i
			}
		}
	}
	return c.rng.IntN(len(c.days))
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
	c.install(d)
	c.keep()
	if c.rng.Chance(tune.recut) {
		return true
	}
	limit := search.Score{Missing: d.Missing, Cost: d.Cost + margin + c.legCost*tune.sketchHope*-math.Log(1-c.rng.Float64())}
	if c.small && c.rng.Chance(0.3) {
		limit = search.Worst
	}
	c.strings.MeanRemoved = 1 + tune.sketchRemoved*c.rng.Float64()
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
	if timed := v.Rates.Idling() > 0 || v.MaxDuration < infinity; timed && c.rng.Chance(tune.retime) {
		soonest = c.bestBeginning(c.eval, v, stops)
	}
	_, legs := c.starts(v, stops, soonest)
	early, _ := slices.BinarySearch(legs, c.reveal)
	most := max(least, min(early, len(stops)))
	kept := most
	switch draw := c.rng.Float64(); {
	case draw < tune.keepCut:
		for kept > least && c.lineup.owner[stops[kept-1]] == none {
			kept--
		}
	case draw < tune.keepCut+tune.randomCut:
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

// mend suits a day to the new morning, from its own routes or from the vans' routes on the lead day.
func (c *chain) mend(d, lead *day, seed int32, copying bool) bool {
	before := d.Score
	c.begin(d)
	c.steady()
	if copying {
		c.borrow(d, lead, false)
	} else {
		for _, u := range d.units {
			c.wanted[u] = d.tail(u)
		}
		// An order that has left the morning stays on its van only if it does so on the lead day.
		for _, m := range c.moved {
			for _, stop := range m.post.stops {
				c.gone[stop] = lead.unitOf[stop] != m.unit
			}
			if c.wanted[m.unit] = m.post.stops; d.slots[m.unit].route != nil {
				c.wanted[m.unit] = d.slots[m.unit].route.Inner()
			}
		}
		c.install(d)
		for _, m := range c.moved {
			for _, stop := range m.post.stops {
				c.gone[stop] = false
			}
		}
	}
	if d.absent > 0 {
		c.retry(d, c.in.Near[seed])
	}
	c.sorter.Sort(c.rng, c.queue)
	c.recreate(d, 0, search.Worst)
	for tries := 0; tries < 3 && (d.stranded > 0 || d.Missing > before.Missing); tries++ {
		c.polish(d, seed)
	}
	return d.stranded == 0
}

// polish tries one step that makes a day better, near an order.
func (c *chain) polish(d *day, seed int32) {
	limit, m := d.Score, c.begin(d)
	if d.stranded > 0 {
		limit = search.Worst
	}
	c.strings.MeanRemoved = tune.removed
	if near := c.in.Near[seed]; !c.rework(d, near[c.rng.IntN(min(len(near), 20))], limit) {
		c.undo(m)
	}
}
