package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// install gives each of the day's units its tail in wanted, or as much of that as keeps the rules. An order that
// several want goes to the first, and none gets one that is in the morning or gone. The orders that were served and now
// are not become pending.
func (w *workshop) install(d *day) {
	w.visit++
	for _, u := range d.units {
		p := d.posts[u]
		w.stops = append(w.stops[:0], p.stops...)
		for _, stop := range w.wanted[u] {
			if !p.closed && d.owner[stop] == none && w.seen[stop] != w.visit && !w.gone[stop] && w.mayCarry(p, stop) {
				w.stops = append(w.stops, stop)
			}
		}
		if !d.holds(u, w.stops) {
			w.assign(d, u, w.stops)
		}
		for _, part := range [2][]int32{p.stops, d.tail(u)} {
			for _, stop := range part {
				w.seen[stop] = w.visit
				w.place(d, stop, u)
			}
		}
	}
	for task, u := range d.unitOf {
		if u >= 0 && w.seen[task] != w.visit {
			w.place(d, int32(task), pending)
		}
	}
}

func (w *workshop) mayCarry(p *post, task int32) bool {
	return !p.offDuty && w.in.Nodes[task].Release <= p.lastRelease && p.vehicle.Serves(&w.in.Jobs[task])
}

// holds reports whether a unit has these stops already, from its present post.
func (d *day) holds(u int32, stops []int32) bool {
	s, p := &d.slots[u], d.posts[u]
	if s.route == nil {
		return len(stops) == len(p.stops) && s.cost == p.bareCost
	}
	return s.route.Vehicle == &p.vehicle && slices.Equal(s.route.Inner(), stops)
}

// assign gives a unit stops that begin with its outing. While they break a rule, it drops one from either end of the tail.
func (w *workshop) assign(d *day, u int32, stops []int32) {
	_, r := w.rewrite(d, u)
	p := d.posts[u]
	for first := len(p.stops); ; {
		r.Assign(&p.vehicle, stops)
		if r.Locked = first; len(stops) == first || w.eval.Refresh(r) && r.Overload == 0 {
			break
		}
		at := first
		if w.rng.Chance(0.5) {
			at = len(stops) - 1
		}
		stops = slices.Delete(stops, at, at+1)
	}
	w.rewritten(d, u)
}

// adopt makes a day as like an afternoon as its own drivers allow. The orders of absent drivers become pending.
func (w *workshop) adopt(d *day, a *afternoon) {
	clear(w.wanted)
	for _, t := range a.tails {
		w.wanted[t.unit] = t.stops
	}
	w.install(d)
	for _, t := range a.tails {
		for _, stop := range t.stops {
			if d.unitOf[stop] == leftOut {
				w.place(d, stop, pending)
			}
		}
	}
}

// load is adopt as a whole step, after which the day is complete.
func (w *workshop) load(d *day, a *afternoon) {
	w.steady()
	w.begin(d)
	w.adopt(d, a)
	w.sorter.Sort(w.rng, w.queue)
	w.recreate(d, 0, search.Worst)
}

// borrow gives a day the tails that another day's vans have, and those of its drivers too where that is wished and
// they came on both.
func (w *workshop) borrow(d, lender *day, driversToo bool) {
	for _, u := range d.units {
		if u < w.firstDriver || driversToo && lender.turnout.has(int(u-w.firstDriver)) {
			w.wanted[u] = lender.tail(u)
		} else {
			w.wanted[u] = d.tail(u)
		}
	}
	w.install(d)
}

// open makes a day, or a new one if that is nil, that of an afternoon.
func (w *workshop) open(d *day, l *lineup, a *afternoon) *day {
	d = w.reset(d, l, a.scenario)
	w.load(d, a)
	w.keep()
	return d
}
