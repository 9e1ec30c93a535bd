package occasional

import (
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// recreate inserts the pending orders, the first few whatever their penalty. It gives up once the day is worse than limit.
func (w *workshop) recreate(d *day, forced int, limit search.Score) bool {
	if w.small {
		limit.Cost = infinity // An insertion can save money, by a shortcut or by filling a wait.
	}
	for i, task := range w.queue {
		if d.unitOf[task] != pending {
			continue
		}
		job, bound := &w.in.Jobs[task], infinity
		if !d.Less(limit) {
			return false
		}
		if d.Missing >= limit.Missing {
			bound = limit.Cost - d.Cost
		}
		if job.Weight == 0 && i >= forced {
			bound = min(bound, job.Penalty)
		}
		if d.stranded > 0 && w.rescue(d, task) {
			continue
		}
		if place, found := w.cheapestPlace(d, task, bound); found {
			w.insert(d, place)
		} else {
			w.place(d, task, leftOut)
		}
	}
	w.queue = w.queue[:0]
	return true
}

// rescue gives an order to a stranded unit that can finish by way of it.
func (w *workshop) rescue(d *day, task int32) bool {
	for _, u := range d.units {
		if p := d.posts[u]; d.slots[u].cost == infinity && w.mayCarry(p, task) {
			if w.stops = append(append(w.stops[:0], p.stops...), task); w.priceOf(p, w.stops) < infinity {
				w.assign(d, u, w.stops)
				w.place(d, task, u)
				return true
			}
		}
	}
	return false
}

const (
	// manyTails is the number of routes beyond which only those of an order's nearNeighbours are tried at first.
	manyTails      = 12
	nearNeighbours = 30
)

func (w *workshop) cheapestPlace(d *day, task int32, bound float64) (route.Insertion, bool) {
	w.eval.Begin(&w.in.Jobs[task], bound)
	if d.tails > manyTails {
		w.visit++
		for _, other := range w.in.Near[task][:min(nearNeighbours, len(w.in.Near[task]))] {
			if u := d.unitOf[other]; u >= 0 {
				w.seen[u] = w.visit
			}
		}
		w.scan(d, task, true)
		if place, found := w.eval.Best(); found || bound < 10*w.legCost {
			return place, found
		}
	}
	w.scan(d, task, false)
	return w.eval.Best()
}

func (w *workshop) scan(d *day, task int32, onlyNear bool) {
	release := w.in.Nodes[task].Release
	var lastBare *post // Units of one vehicle that stay share a post, and one try is enough for them.
	for _, u := range d.units {
		switch p, s := d.posts[u], &d.slots[u]; {
		case p.closed || release > p.lastRelease:
		case s.route != nil:
			if !onlyNear || w.seen[u] == w.visit || s.stamp == w.stamp {
				w.eval.Scan(s.route, u)
			}
		case p.scannable && p != lastBare:
			lastBare = p
			w.eval.Scan(&p.bare, u)
		}
	}
}

func (w *workshop) insert(d *day, place route.Insertion) {
	u := place.Route
	old, fresh := w.rewrite(d, u)
	if old == nil {
		old = &d.posts[u].bare
	}
	if old != fresh {
		w.eval.Copy(fresh, old)
	}
	w.eval.Insert(fresh, place)
	w.rewritten(d, u)
	w.place(d, place.First, u)
}

// fill tries every order that is left out in every place, until none goes in. It returns what the cheapest place would
// cost for each that stays out, or +Inf.
func (w *workshop) fill(d *day) []float64 {
	w.steady()
	places := make([]float64, w.in.Tasks)
	w.eval.Exhaustive = d.absent*d.tailStops*w.in.Tasks < exhaustiveWork*max(1, d.tails)
	for again := d.absent > 0; again; {
		again = false
		for task := range int32(w.in.Tasks) {
			if d.unitOf[task] != leftOut {
				continue
			}
			before, m := d.Score, w.begin(d)
			w.eval.Begin(&w.in.Jobs[task], infinity)
			w.scan(d, task, false)
			place, found := w.eval.Best()
			if places[task] = infinity; !found {
				continue
			}
			if w.insert(d, place); d.Beats(before) {
				again = true
			} else {
				places[task] = d.Cost - before.Cost + w.in.Jobs[task].Penalty
				w.undo(m)
			}
		}
	}
	w.keep()
	return places
}

// hurriedWork bounds the places that one workshop tries when it has no time of its own: about a fifth of a second.
const hurriedWork = 10_000_000

// fillInHaste is fill until the workshop has done its hurriedWork, and then returns nil.
func (w *workshop) fillInHaste(d *day) []float64 {
	if w.hurried > hurriedWork {
		return nil
	}
	w.hurried += d.absent * (d.tailStops + len(d.units))
	return w.fill(d)
}

// exhaustiveWork bounds the stops that the last look for places may price from scratch on one day.
const exhaustiveWork = 20_000
