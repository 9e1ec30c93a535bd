package route

import "github.com/lastleg/lastleg/solver/internal/instance"

// scan is the search for one job's cheapest position.
type scan struct {
	job *instance.Job
	// drop and gain are the job's loads, and release is its first task's.
	drop, gain []float64
	release    float64
	best       Insertion
	found      bool
	// finalists are the positions that have a lower bound, and wait for the second stage.
	finalists finalists
	// untilBlink runs down with each position taken.
	untilBlink float64
	// rows stand in for a table's, where it isn't stored: two for each of the job's tasks.
	rows [4][]float64
	// aboard holds the loads along the route that is profiled.
	aboard   []float64
	profiled *Route
}

// Begin starts looking for a position for a job that adds less than bound.
func (e *Evaluator) Begin(job *instance.Job, bound float64) {
	s := &e.scan
	s.job = job
	s.drop = e.loads.Of(e.loads.Drop, job.First)
	s.gain = e.loads.Of(e.loads.Gain, job.First)
	s.release = e.nodes[job.First].Release
	s.best.Cost = bound
	s.found = false
	s.profiled = nil
	s.finalists.clear()
}

// Scan is the first stage for every position of a route, which the caller knows by this number. The route must stay as
// it is until Best.
func (e *Evaluator) Scan(r *Route, number int32) { e.ScanRange(r, number, 0, len(r.Stops)) }

// ScanRange is Scan for the positions before the stops from index first up to end. A shipment's two stops may be far
// apart, so it gets the whole route.
func (e *Evaluator) ScanRange(r *Route, number int32, first, end int) {
	job := e.scan.job
	if !r.Vehicle.Serves(job) || r.Cost == infinity {
		return
	}
	switch {
	case e.Exhaustive:
		e.scanExhaustively(r, number)
	case job.Second != instance.None:
		e.scanShipment(r, number)
	default:
		e.scanOrder(r, number, max(first, r.free), min(end, len(r.Stops)))
	}
}

// Best is the second stage. It prices the positions scanned so far in rising order of their bounds, until none can win,
// and returns the cheapest. Without one, its Cost is still the bound. More routes may be scanned afterwards.
func (e *Evaluator) Best() (Insertion, bool) {
	s := &e.scan
	for {
		f := s.finalists.pop(s.best.Cost)
		if f == nil {
			return s.best, s.found
		}
		if f.unpaired {
			e.pairPickup(f.route, f.Route, int(f.FirstAt))
		} else {
			e.priceFinalist(f)
		}
	}
}

// priceFinalist asks what the first stage left open.
func (e *Evaluator) priceFinalist(f *finalist) {
	r, v := f.route, f.route.Vehicle
	c := e.changeOf(r, &f.Insertion)
	for i, each := range v.rules {
		if !each.Allows(e.ruleRoute(v, r.Stops), r.usage[i], c) {
			return
		}
	}
	if !f.loadKnown {
		f.Cost += e.overloadCost(e.Overload(v, e.stopsWith(r, c)) - r.Overload)
		if f.Cost-r.timing >= e.scan.best.Cost {
			return
		}
	}
	if !f.known {
		f.timing = e.timingWith(r, c)
		f.known = true
		f.Cost += f.timing - r.timing
	}
	e.take(&f.Insertion)
}

// take makes a position the best if it is cheaper, unless the scan blinks.
func (e *Evaluator) take(in *Insertion) {
	s := &e.scan
	if in.Cost < s.best.Cost && !e.blinks() {
		s.best = *in
		s.found = true
	}
}

// blinks draws the number of positions until the next blink, rather than a chance for each.
func (e *Evaluator) blinks() bool {
	e.scan.untilBlink -= e.Blink
	return e.scan.untilBlink < 0 && e.blinked()
}

func (e *Evaluator) blinked() bool {
	e.scan.untilBlink = 2 * e.Rand.Float64()
	return true
}

// rows returns the unscaled costs into and out of a task, by node, for at least these stops.
func (e *Evaluator) rows(v *Vehicle, task int32, stops []int32, scratch int) (into, outOf []float64) {
	if v.Cost.Stored() {
		return v.Cost.Rows(task)
	}
	rows := e.scan.rows[scratch : scratch+2]
	if rows[0] == nil {
		rows[0] = make([]float64, len(e.nodes))
		rows[1] = make([]float64, len(e.nodes))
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

// maxSaving returns the most of a route's timing that any further stops can save.
func (r *Route) maxSaving() float64 {
	v := r.Vehicle
	return r.timing - v.minBreakSeconds*v.shift.Resting
}

// saving returns the most of a route's timing that further stops can save, if they add this much driving and service
// in no leg less than nothing. Any timetable with them gives one without, in which the vehicle waits instead.
func (r *Route) saving(addedSeconds float64) float64 {
	v := r.Vehicle
	if !v.monotone || addedSeconds < 0 || r.Empty() {
		return r.maxSaving()
	}
	return min(r.avoidable, v.shift.Idling*addedSeconds)
}

// spareSeconds returns the driving and service that the longest duration leaves room for.
func (e *Evaluator) spareSeconds(r *Route) float64 {
	return r.Vehicle.MaxDuration + routeSlack*e.slack - r.busy - r.Vehicle.minBreakSeconds
}

// lateness returns what a task's own lateness costs at least, if it starts no sooner than this.
func (e *Evaluator) lateness(task int32, start float64) float64 {
	if !e.choices[task] {
		return 0
	}
	node := &e.nodes[task]
	if start <= node.Due {
		return 0
	}
	return node.LateRate * (start - node.Due)
}
