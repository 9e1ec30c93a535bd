package samestop

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// The moves in this file work on whole calls.

// liftedCall is a call out of its tour, whose orders are the pending ones from first up to last.
type liftedCall struct {
	host        int32
	first, last int
}

// relocate removes strings of calls and inserts each again as a whole, now and then with another of its orders as host.
func (c *chain) relocate(near []int32, limit search.Score) bool {
	c.cutStrings(near, 6, 8)
	c.removePulled()
	search.Shuffle(c.rng, c.lifted)
	for _, lifted := range c.lifted {
		orders, bar := c.pending[lifted.first:lifted.last], limit.Cost-c.score.Cost
		if c.spoiled {
			return false
		}
		c.scanVisit(lifted.host, orders, bar)
		best := c.best
		if other := orders[c.rng.IntN(len(orders))]; other != lifted.host && c.scanVisit(other, orders, smaller(bar, best.cost)) {
			best = c.best
		}
		if best.cost == infinity {
			return false
		}
		c.occupy(best, orders...)
	}
	return c.recreate(limit)
}

// callOf returns the index of the call at which an order is served or its robot launched.
func (t *tour) callOf(order int32) int {
	if i := slices.Index(t.hosts, order); i >= 0 {
		return i
	}
	at := int32(slices.Index(t.launched, order))
	return slices.IndexFunc(t.calls, func(c call) bool { return at < c.first+c.sorties })
}

// reconnect makes the calls of two neighbours consecutive. Within a tour it reverses the calls between them or moves a
// stretch of calls, and two tours swap their tails.
func (c *chain) reconnect(near []int32) bool {
	const neighbours = 30
	one, other := near[0], near[c.rng.IntN(min(len(near), neighbours))]
	k, l := c.slotOf[one], c.slotOf[other]
	if k == none || l == none {
		return false
	}
	s, t := c.slots[k].tour, c.slots[l].tour
	i, j := s.callOf(one), t.callOf(other)
	if !s.movable(i) || !t.movable(j) {
		return false
	}
	if k != l {
		return c.swapTails(k, l, i+1, j)
	}
	i, j = min(i, j), max(i, j)
	end := len(s.calls)
	if shift := c.rng.IntN(2); j-i < 2 {
		return c.split(k, j)
	} else if c.rng.Chance(0.5) {
		return c.rebuild(k, 0, s.van, stretch{s, 0, i + shift, false}, stretch{s, i + shift, j + shift, true}, stretch{s, j + shift, end, false}) && c.install(k, 0)
	}
	backward := c.rng.Chance(0.5)
	if c.rng.Chance(0.5) {
		last := j + 1 + c.rng.IntN(end-1-j)
		return c.rebuild(k, 0, s.van, stretch{s, 0, i + 1, false}, stretch{s, j, last, false}, stretch{s, i + 1, j, backward}, stretch{s, last, end, false}) && c.install(k, 0)
	}
	first := i - c.rng.IntN(i-s.locked)
	return c.rebuild(k, 0, s.van, stretch{s, 0, first, false}, stretch{s, i + 1, j, backward}, stretch{s, first, i + 1, false}, stretch{s, j, end, false}) && c.install(k, 0)
}

// swapTails gives each of two tours the other's calls from an index on. Either may be turned round first.
func (c *chain) swapTails(k, l int32, i, j int) bool {
	s, t := c.slots[k].tour, c.slots[l].tour
	endOfS, endOfT := stretch{s, len(s.calls) - 1, len(s.calls), false}, stretch{t, len(t.calls) - 1, len(t.calls), false}
	forS, forT := [2]stretch{{t, j, endOfT.first, false}}, [2]stretch{{t, t.locked + 1, j, false}, {s, i, endOfS.first, false}}
	switch draw := c.rng.Float64(); {
	case draw < 0.4:
		forS[0], forT = stretch{t, t.locked + 1, j + 1, true}, [2]stretch{{s, i, endOfS.first, true}, {t, j + 1, endOfT.first, false}}
	case draw < 0.5:
		forS, forT = [2]stretch{{t, t.locked + 1, endOfT.first, c.rng.Chance(0.5)}, {s, i, endOfS.first, false}}, [2]stretch{}
	}
	return c.rebuild(k, 0, s.van, stretch{s, 0, i, false}, forS[0], forS[1], endOfS) &&
		c.rebuild(l, 1, t.van, stretch{t, 0, t.locked + 1, false}, forT[0], forT[1], endOfT) && c.install(k, 0) && c.install(l, 1)
}

// split hands a tour's calls from an index on to a van that is free.
func (c *chain) split(k int32, i int) bool {
	s, v := c.slots[k].tour, &c.vans[c.rng.IntN(len(c.vans))]
	last, blank := len(s.calls)-1, &c.blanks[v.Index]
	return c.used[v.Index] < v.Count && c.rebuild(k, 0, s.van, stretch{s, 0, i, false}, stretch{s, last, last + 1, false}) &&
		c.rebuild(none, 1, v, stretch{blank, 0, 1, false}, stretch{s, i, last, c.rng.Chance(0.5)}, stretch{blank, 1, 2, false}) &&
		c.install(c.freeSlot(), 1) && c.install(k, 0)
}

// changeVan gives a tour to a van that is free, or else trades vans with another tour. It may leave orders pending.
func (c *chain) changeVan() bool {
	k, l, v := c.randomTour(), c.randomTour(), &c.vans[c.rng.IntN(len(c.vans))]
	from, other := c.slots[k].tour.van, c.slots[l].tour.van
	if v == from || c.used[v.Index] < v.Count && c.rng.Chance(0.7) {
		return c.handOver(k, v)
	}
	return from != other && c.handOver(k, other) && c.handOver(l, from)
}

// handOver gives a slot's calls to another van. Where that van's robots may do better or worse than those before, the
// orders that they could serve are made pending.
func (c *chain) handOver(k int32, v *van) bool {
	t := c.slots[k].tour
	if t.locked > 0 {
		return false
	}
	regroups := v != t.van && c.rng.Chance(0.7)
	for i, host := range t.hosts {
		if !t.movable(i) || regroups && (t.calls[i].sorties > 0 || c.isOrder(host) && v.crew.Serves(host) && c.rng.Chance(0.7)) {
			c.pullCall(k, i)
		}
	}
	if c.removePulled(); c.spoiled {
		return false
	}
	t, blank := c.slots[k].tour, &c.blanks[v.Index]
	c.eager = regroups && c.rng.Chance(0.5)
	return c.rebuild(none, 0, v, stretch{blank, 0, 1, false}, stretch{t, 1, len(t.calls) - 1, c.rng.Chance(0.2)}, stretch{blank, 1, 2, false}) && c.install(k, 0)
}

// stretch is a tour's calls from first up to last.
type stretch struct {
	tour        *tour
	first, last int
	backward    bool
}

// rebuild makes a spare tour of stretches of calls, with the locks of a slot, and reports whether the van can make each visit.
func (c *chain) rebuild(k int32, spare int, v *van, stretches ...stretch) bool {
	t := &c.spare[spare]
	if t.van, t.calls, t.launched, t.locked = v, t.calls[:0], t.launched[:0], 0; k != none {
		t.locked = c.slots[k].tour.locked
	}
	for _, r := range stretches {
		for step := range r.last - r.first {
			i := r.first + step
			if r.backward {
				i = r.last - 1 - step
			}
			at, sorties := r.tour.calls[i].visit, r.tour.sortiesOf(i)
			if r.tour.van != v {
				var possible bool
				if at, possible = v.gather(at.host, sorties); !possible {
					return false
				}
			}
			t.push(at, sorties)
		}
	}
	return true
}

// install puts a spare tour in a slot, and reports whether it keeps every rule.
func (c *chain) install(k int32, spare int) bool {
	t := c.edit(k)
	*t, c.spare[spare] = c.spare[spare], *t
	valid := c.edited(k)
	c.claim(k)
	return valid
}
