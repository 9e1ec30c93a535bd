package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// mostRetried bounds the orders that were left out and are tried again in one step.
const mostRetried = 12

// steady makes the evaluator overlook nothing.
func (w *workshop) steady() { w.eval.Blink, w.eval.Exhaustive = 0, false }

// unsteady makes the evaluator overlook some places. Greedy insertion alone reaches few of a small problem's plans.
func (w *workshop) unsteady() {
	w.eval.Rand, w.eval.Blink, w.eval.Exhaustive = w.rng, 0.01, false
	if w.small {
		w.eval.Blink, w.eval.Exhaustive = 0.4*w.rng.Float64()*w.rng.Float64(), w.rng.Chance(0.03)
	}
}

// rework ruins and recreates a day near an order, within a step. It reports whether the day is then valid and better
// than limit.
func (w *workshop) rework(d *day, seed int32, limit search.Score) bool {
	w.unsteady()
	near := w.in.Near[seed]
	if d.absent > 0 {
		w.retry(d, near)
	}
	if d.tails > 0 {
		w.cutter = cutter{w, d}
		w.strings.Ruin(w.rng, &w.cutter, near, float64(d.tailStops)/float64(d.tails))
	}
	return w.repair(d, limit)
}

// repair inserts the pending orders, and reports what rework does.
func (w *workshop) repair(d *day, limit search.Score) bool {
	w.sorter.Sort(w.rng, w.queue)
	forced := 0
	if w.small && w.rng.Chance(0.1) || d.stranded > 0 && w.rng.Chance(0.5) {
		w.toss(d)
	} else if w.rng.Chance(0.1) {
		forced = 1 + w.rng.IntN(3) // Optional orders may pay only together.
	}
	return w.recreate(d, forced, limit) && d.stranded == 0 && d.Less(limit)
}

// seedOf draws an order to rework a day around: one outside the morning, and often one that is left out.
func (w *workshop) seedOf(d *day) int32 {
	seed := w.rng.IntN(w.in.Tasks)
	if d.Missing > 0 && w.rng.Chance(0.3) {
		if at := slices.Index(d.unitOf[seed:], leftOut); at >= 0 {
			return int32(seed + at)
		}
	}
	for tries := 0; d.owner[seed] != none && tries < 16; tries++ {
		seed = w.rng.IntN(w.in.Tasks)
	}
	return int32(seed)
}

// retry makes pending some of the orders nearby that are left out, or all when they are few.
func (w *workshop) retry(d *day, near []int32) {
	most := len(w.queue) + 1 + w.rng.IntN(mostRetried)
	if d.absent > mostRetried || d.Missing == 0 {
		near = near[:min(len(near), 4*mostRetried)]
	}
	for _, task := range near {
		if d.unitOf[task] == leftOut && len(w.queue) < most {
			w.place(d, task, pending)
		}
	}
}

// cutter shows the tails of a day to lns.Strings.
type cutter struct {
	*workshop
	day *day
}

func (c *cutter) RouteOf(task int32) int32 {
	if c.day.owner[task] != none {
		return none
	}
	return c.day.unitOf[task]
}

func (c *cutter) Removable(u int32) []int32 { return c.day.tail(u) }

func (c *cutter) Cut(u int32, cut lns.Cut) {
	d, first := c.day, len(c.queue)
	for i, stop := range d.tail(u) {
		if cut.Holds(i) {
			c.gone[stop] = true
			c.place(d, stop, pending)
		}
	}
	old, fresh := c.rewrite(d, u)
	valid := c.eval.Without(fresh, old, c.gone)
	for _, stop := range c.queue[first:] {
		c.gone[stop] = false
	}
	if outing := d.posts[u].stops; !valid {
		// Without the triangle inequality a removal can break a route. The rest may then be rebuilt in another order.
		for _, stop := range fresh.Inner()[len(outing):] {
			c.place(d, stop, pending)
		}
		fresh.Assign(fresh.Vehicle, outing)
	}
	c.rewritten(d, u)
}

// toss puts the first few pending orders, as one string, at a random place if it keeps the rules there.
func (w *workshop) toss(d *day) {
	if len(w.queue) == 0 || len(d.units) == 0 {
		return
	}
	u := d.units[w.rng.IntN(len(d.units))]
	p, rest, tossed := d.posts[u], d.tail(u), w.queue[:1+w.rng.IntN(min(4, len(w.queue)))]
	if p.closed || slices.ContainsFunc(tossed, func(task int32) bool { return !w.mayCarry(p, task) }) {
		return
	}
	at := w.rng.IntN(len(rest) + 1)
	w.stops = append(append(append(append(w.stops[:0], p.stops...), rest[:at]...), tossed...), rest[at:]...)
	if w.priceOf(p, w.stops) < infinity {
		w.assign(d, u, w.stops)
		for _, task := range tossed {
			w.place(d, task, u)
		}
	}
}

// priceOf returns what stops, which begin with the post's, cost from scratch: +Inf if they break a rule.
func (w *workshop) priceOf(p *post, stops []int32) float64 {
	r := &w.trial
	r.Assign(&p.vehicle, stops)
	if r.Locked = len(p.stops); p.offDuty || !w.eval.Refresh(r) || r.Overload > 0 {
		return infinity
	}
	return w.costOf(w.eval, p, r)
}
