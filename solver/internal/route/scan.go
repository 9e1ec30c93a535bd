package route

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/instance"
)

// scanState is the search for one job's cheapest place.
type scanState struct {
	job   *instance.Job
	drop  []float64
	best  Insertion
	found bool
	// route and surcharge describe the route being scanned. surcharge is what any place in it adds beside its legs,
	// and overloading is the part of that which pays for overload.
	route                  int32
	surcharge, overloading float64
	// roomy says that the job fits anywhere in that route, and stowed that stowage is that route's.
	roomy, stowed bool
	stowage       stowage
	candidates    []Insertion
	// rows stand in for a table's, where it isn't stored: two for each of the job's tasks.
	rows           [4][]float64
	detours, least []float64
}

// Begin starts looking for a place for a job that adds less than bound.
func (e *Evaluator) Begin(job *instance.Job, bound float64) {
	s := &e.scan
	s.job, s.drop, s.best.Cost, s.found = job, e.loads.Of(e.loads.Drop, job.First), bound, false
}

// Best returns the cheapest place scanned since Begin. Without one, its Cost is still the bound.
func (e *Evaluator) Best() (Insertion, bool) { return e.scan.best, e.scan.found }

// RoomNeeded returns the Room below which a route has no place for the job that beats the best so far.
func (e *Evaluator) RoomNeeded() float64 {
	s := &e.scan
	if len(s.drop) == 0 {
		return 0
	} else if e.OverloadPrice == infinity {
		return s.drop[0]
	}
	return s.drop[0] - s.best.Cost/(e.OverloadPrice*e.OverloadWeights[0])
}

// Scan tries every place in a route, which the caller knows by this number.
func (e *Evaluator) Scan(r *Route, number int32) {
	s, v := &e.scan, r.Vehicle
	if !v.Serves(s.job) {
		return
	}
	if s.overloading = 0; v.Flat {
		if added := e.Overload(v, r.Load, s.drop) - r.Overload; added > 0 {
			if s.overloading = added * e.OverloadPrice; s.overloading >= s.best.Cost {
				return
			}
		}
	} else if len(v.Reloads) == 0 && e.Overload(v, r.Load, s.drop) > 0 {
		return
	}
	s.roomy, s.stowed = v.Flat || e.hasRoomEverywhere(r), false
	s.route, s.surcharge = number, s.overloading+v.Rates.Serving()*v.Service[s.job.First]
	if r.Empty() {
		s.surcharge += v.Rates.Fixed
	}
	switch {
	case e.Exhaustive:
		e.scanExhaustively(r)
	case s.job.Second != instance.None:
		s.surcharge += v.Rates.Serving() * v.Service[s.job.Second]
		e.scanShipment(r)
	case !v.Plain:
		e.scanOrder(r)
	case v.Timed:
		e.scanTimed(r)
	default:
		e.scanUntimed(r)
	}
	if len(s.candidates) > 0 {
		e.priceCandidates(r)
	}
}

// rows returns the unscaled costs into and out of a task, by node, for at least these stops.
func (e *Evaluator) rows(v *Vehicle, task int32, stops []int32, scratch int) (into, outOf []float64) {
	if v.Cost.Stored() {
		return v.Cost.Rows(task)
	}
	rows := e.scan.rows[scratch : scratch+2]
	if rows[0] == nil {
		rows[0], rows[1] = make([]float64, len(e.nodes)), make([]float64, len(e.nodes))
	}
	for _, stop := range stops {
		rows[0][stop] = v.Cost.Raw(stop, task)
	}
	if v.Cost.Symmetric() {
		return rows[0], rows[0]
	}
	for _, stop := range stops {
		rows[1][stop] = v.Cost.Raw(task, stop)
	}
	return rows[0], rows[1]
}

// blinks draws the number of places until the next blink, rather than a chance for each.
func (e *Evaluator) blinks() bool {
	e.untilBlink -= e.Blink
	return e.untilBlink < 0 && e.blinked()
}

func (e *Evaluator) blinked() bool {
	e.untilBlink = 2 * e.Rand.Float64()
	return true
}

// take makes a place the best, unless the scan blinks.
func (e *Evaluator) take(c Insertion) {
	if s := &e.scan; c.Cost < s.best.Cost && !e.blinks() {
		s.best, s.found = c, true
	}
}

// single returns the insertion of the job's order before the stop at this index, for an unscaled detour.
func (e *Evaluator) single(v *Vehicle, at int, detour float64) Insertion {
	s := &e.scan
	return Insertion{s.surcharge + detour*v.Cost.Scale, s.route, s.job.First, int32(at), instance.None, 0}
}

func (e *Evaluator) scanUntimed(r *Route) {
	s, v, stops, legs := &e.scan, r.Vehicle, r.Stops[r.free-1:], r.legs[r.free-1:]
	into, outOf := e.rows(v, s.job.First, stops, 0)
	at := leastDetour(into, outOf, stops, legs)
	c := e.single(v, at+r.free-1, into[stops[at-1]]+outOf[stops[at]]-legs[at])
	if c.Cost >= s.best.Cost {
		return
	}
	if !e.blinks() {
		s.best, s.found = c, true
		return
	}
	for i := 1; i < len(stops); i++ {
		if i != at {
			e.take(e.single(v, i+r.free-1, into[stops[i-1]]+outOf[stops[i]]-legs[i]))
		}
	}
}

// placeBits is how much of a detour's mantissa leastDetour gives to its index.
const placeBits = 20

// leastDetour returns the index of the stop before which the detour is least. It has no branch, whose outcome the
// processor could not predict: it takes the minimum of the detours' bits as integers, with the index in the lowest.
// A negative detour, which only a matrix that isn't metric gives, beats every other, though not always by the most.
// Inlined, the compiler would see the minimum feed a load, and make it a branch.
//
//go:noinline
func leastDetour(into, outOf []float64, stops []int32, legs []float64) int {
	least, there := int64(math.MaxInt64), into[stops[0]]
	legs, outOf = legs[:len(stops)], outOf[:len(into)]
	for i := 1; i < len(stops); i++ {
		stop := stops[i]
		least = min(least, int64(math.Float64bits(there+outOf[stop]-legs[i]))&^(1<<placeBits-1)|int64(i))
		there = into[stop]
	}
	return int(least & (1<<placeBits - 1))
}

// placesInTime returns the range of indices before which a task's window lets it go.
func (e *Evaluator) placesInTime(r *Route, task int32) (first, end int) {
	node, clock := e.windows[task], r.clock
	if !r.Vehicle.Timed || node.Open <= r.Vehicle.Earliest && node.Close >= r.Vehicle.Latest {
		return r.free, len(r.Stops)
	}
	soonest, closes := node.Open+r.Vehicle.Service[task], node.Close+e.slack
	first, end = countInTime(clock, soonest, closes)
	first = max(first, r.free)
	return min(first, len(clock)), max(min(end+1, len(clock)), min(first, len(clock)))
}

// countInTime counts the stops that must be reached before one time, and those that can be left by another. Both times
// rise along a route, so the counts are indices. Counting by sign bits leaves the processor no branch to mispredict.
func countInTime(clock []moment, reached, left float64) (before, by int) {
	// Infinite bounds would give NaN, whose sign means nothing.
	reached, left = max(reached, -math.MaxFloat64), min(left, math.MaxFloat64)
	for i := range clock {
		before += int(math.Float64bits(clock[i].latest-reached) >> 63)
		by += int(math.Float64bits(clock[i].departure-left) >> 63)
	}
	return before, by
}

func (e *Evaluator) scanTimed(r *Route) {
	s, v, task := &e.scan, r.Vehicle, e.scan.job.First
	first, end := e.placesInTime(r, task)
	if first == end {
		return
	}
	stops := r.Stops[:end]
	into, outOf := e.rows(v, task, stops[first-1:], 0)
	legs, clock := r.legs[:end], r.clock[:end]
	opens, closes, service := e.nodes[task].Open, e.nodes[task].Close+e.slack, v.Service[task]
	bound, shared := (s.best.Cost-s.surcharge)/v.Cost.Scale, v.Travel.Shares(v.Cost)
	for i := first; i < end; i++ {
		there, onward := into[stops[i-1]], outOf[stops[i]]
		detour := there + onward - legs[i]
		if detour >= bound {
			continue
		}
		if !shared {
			there, onward = v.Travel.RawInto(task, stops[i-1]), v.Travel.Raw(task, stops[i])
		}
		start := max(clock[i-1].departure+there*v.Travel.Scale, opens)
		if start <= closes && start+service+onward*v.Travel.Scale <= clock[i].latest && !e.blinks() {
			s.best, s.found, bound = e.single(v, i, detour), true, detour
		}
	}
}
