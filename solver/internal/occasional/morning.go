package occasional

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// copyChance is how often the other days take the lead day's vans as they are, rather than mend their own.
	copyChance = 0.3
	// polishHope is what polishing may win back, and spreadHope how far one day may stray from the mean, both in legs.
	polishHope, spreadHope = 0.7, 2
	polishRounds           = 3
)

// changeMorning replans a part of one scenario's whole day, takes the morning from that, and mends the other days.
func (c *chain) changeMorning(limit search.Score, margin float64) bool {
	first, seed := c.drawLead(), int32(c.rng.IntN(c.in.Tasks))
	lead := c.days[first]
	if lead.owner[seed] == none {
		seed = int32(c.rng.IntN(c.in.Tasks))
	}
	if !c.drawSketch(lead, seed, margin) || !c.cutSketch(lead, seed) {
		return false
	}
	c.swapPosts()
	c.begin(lead)
	for _, u := range lead.units {
		c.wanted[u] = c.sketch.stopsOf(u)
	}
	c.install(lead)
	if c.recreate(lead, 0, search.Worst); lead.stranded > 0 {
		return false
	}
	// Most changes are bad in most scenarios, so the first few that are mended may tell.
	added, weight, copying := 0.0, 0.0, c.rng.Chance(copyChance)
	for i := 1; i < len(c.days); i++ {
		d := c.days[(first+i*c.stride())%len(c.days)]
		before := d.Score
		if !c.mend(d, lead, seed, copying) || limit.Missing == 0 && d.Missing > 0 {
			return false
		}
		added, weight = added+d.probability*(d.Cost-before.Cost), weight+d.probability
		if hope := margin + c.legCost*(polishHope+spreadHope/math.Sqrt(float64(i))); i > 1 && limit.Missing == 0 && added > weight*hope {
			return false
		}
	}
	for round := 0; round < polishRounds && !c.Score().Less(limit); round++ {
		if score := c.Score(); score.Missing == limit.Missing && score.Cost > limit.Cost+c.legCost*polishHope/float64(1+round) {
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
	c.strings.MeanRemoved = meanRemoved
	if near := c.in.Near[seed]; !c.rework(d, near[c.rng.IntN(min(len(near), 20))], limit) {
		c.undo(m)
	}
}
