package occasional

import (
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// morningChance is how often a change is to the morning, and borrowChance how often one to an afternoon takes
	// another's routes.
	morningChance, borrowChance = 0.5, 0.1
	// meanRemoved is how many stops a ruin removes on average.
	meanRemoved = 10
	// The temperatures, in units of a leg's cost.
	morningHot, afternoonHot, cold = 3, 1.5, 0.03
)

// chain is a working plan: the days of some scenarios, which share a morning.
type chain struct {
	*workshop
	lineup *lineup
	days   []*day
	// settled is the lineup of a chain that plans afternoons only, and nil for one that plans the morning too.
	settled *lineup
	// sketch is a day without a morning, in which a change to the morning is first tried.
	sketch *day
	// moved lists the posts that this change has replaced.
	moved []replacement

	best plan
	// morningChanged says that the lineup differs from the morning of best.
	morningChanged bool
}

type replacement struct {
	unit int32
	post *post
}

func (s *setting) lineupOf(w *workshop, morning []outing) *lineup {
	posts := make([]*post, len(s.units))
	for u := range posts {
		posts[u] = s.postOf(w.eval, int32(u), morning[u])
	}
	return s.newLineup(posts)
}

func (c *chain) Load(p *plan) {
	if c.lineup = c.settled; c.settled == nil {
		c.lineup, c.morningChanged = c.lineupOf(c.workshop, p.morning), true
	}
	c.best = plan{morning: p.morning, afternoons: make([]afternoon, len(p.afternoons))}
	c.days = append(c.days, make([]*day, max(0, len(p.afternoons)-len(c.days)))...)
	for i := range p.afternoons {
		c.days[i] = c.open(c.days[i], c.lineup, &p.afternoons[i])
	}
}

func (c *chain) Score() (mean search.Score) {
	for _, d := range c.days {
		mean.Missing += d.probability * d.Missing
		mean.Cost += d.probability * d.Cost
	}
	return mean
}

func (c *chain) Actual() (search.Score, bool) { return c.Score(), true }

// Change gives an afternoon the margin that limit gives the mean, so that each is annealed as if it were alone.
func (c *chain) Change(rng *search.Rand, limit search.Score) bool {
	c.rng = rng
	margin := limit.Cost - c.Score().Cost
	if c.settled == nil && rng.Chance(morningChance) {
		return c.changeMorning(limit, margin)
	}
	d := c.days[rng.IntN(len(c.days))]
	limit = search.Score{Missing: d.Missing, Cost: d.Cost + margin}
	c.begin(d)
	if len(c.days) > 1 && rng.Chance(borrowChance) {
		c.unsteady()
		c.borrow(d, c.days[rng.IntN(len(c.days))], rng.Chance(0.7))
		return c.repair(d, limit)
	}
	c.strings.MeanRemoved = meanRemoved
	return c.rework(d, c.seedOf(d), limit)
}

func (c *chain) Keep() {
	c.keep()
	c.morningChanged, c.moved = c.morningChanged || len(c.moved) > 0, c.moved[:0]
}

func (c *chain) Undo() {
	c.undo(mark{})
	c.swapPosts()
	c.moved = c.moved[:0]
}

// swapPosts trades the posts in moved for those in the lineup.
func (c *chain) swapPosts() {
	l := c.lineup
	for i := range c.moved {
		m := &c.moved[i]
		l.posts[m.unit], m.post = m.post, l.posts[m.unit]
		for _, stop := range m.post.stops {
			l.owner[stop] = none
		}
	}
	for _, m := range c.moved {
		for _, stop := range l.posts[m.unit].stops {
			l.owner[stop] = m.unit
		}
	}
}

func (c *chain) Remember() {
	if c.morningChanged {
		c.best.morning, c.morningChanged = make([]outing, len(c.units)), false
		for u, p := range c.lineup.posts {
			c.best.morning[u] = p.outing
		}
	}
	for i, d := range c.days {
		if d.changed {
			c.best.afternoons[i], d.changed = d.afternoon(), false
		}
	}
}

func (c *chain) Best() *plan {
	return &plan{c.best.morning, append([]afternoon(nil), c.best.afternoons...)}
}
