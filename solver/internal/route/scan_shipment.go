package route

// A shipment isn't tried at every pair of positions. Each position of its pickup gets a bound from the best delivery
// after it, and is paired with the deliveries only when that bound comes up in the second stage.
//
// The two stops are judged one at a time, which is sound unless one of them is a shortcut by more than its own service.

// detourCost is what a detour costs: gross in full, and net of the waiting that it could replace.
type detourCost struct{ gross, net float64 }

// detourOf prices a task alone before the stop at an index, given the unscaled costs of its two legs.
func (e *Evaluator) detourOf(r *Route, task int32, at int, there, onward float64) detourCost {
	v := r.Vehicle
	detour := there + onward - r.legs[at]
	gross := detour*v.Cost.Scale + v.Rates.Serving()*v.Service[task]
	if v.shift.Idling == 0 || !v.Timed || gross == infinity {
		return detourCost{gross, gross}
	}
	seconds := detour * v.Travel.Scale
	if !v.sharesTable {
		seconds = v.Travel.Into(task, r.Stops[at-1]) + v.Travel.At(task, r.Stops[at]) - r.times[at].travel
	}
	return detourCost{gross, gross - v.shift.Idling*(seconds+v.Service[task])}
}

// boundOf returns the least that detours of this cost add to a route.
func (r *Route) boundOf(cost detourCost) float64 {
	switch {
	case r.Empty():
		return r.Vehicle.Rates.Fixed + cost.gross - r.maxSaving()
	case !r.Vehicle.monotone || cost.net > cost.gross:
		return cost.gross - r.maxSaving()
	}
	return max(cost.net, cost.gross-r.avoidable)
}

// scanShipment is the first stage for a shipment's pickup.
func (e *Evaluator) scanShipment(r *Route, number int32) {
	s, v, stops := &e.scan, r.Vehicle, r.Stops
	pickup, delivery := s.job.First, s.job.Second
	if v.Timed && v.Service[pickup]+v.Service[delivery] > e.spareSeconds(r) {
		return
	}
	firstDelivery, end := e.positionsInTime(r, delivery, r.free, len(stops))
	if firstDelivery >= end {
		return
	}
	first, pickupEnd := e.positionsInTime(r, pickup, r.free, end)
	if first >= pickupEnd {
		return
	}
	intoPickup, outOfPickup := e.rows(v, pickup, stops[first-1:pickupEnd], 0)
	intoDelivery, outOfDelivery := e.rows(v, delivery, stops[first-1:end], 2)
	direct := v.Cost.Raw(pickup, delivery)
	serving := v.Rates.Serving() * (v.Service[pickup] + v.Service[delivery])
	// floor is what a pair of positions adds at least, beside its legs.
	floor := serving + r.opening() - r.maxSaving()
	maxDetour := (s.best.Cost - floor) / v.Cost.Scale
	// later is the least detour of the delivery alone, after the pickup's position, and laterLegs its unscaled legs.
	later, laterLegs := detourCost{infinity, infinity}, infinity
	for at := end - 1; at >= first && (at >= firstDelivery || laterLegs < infinity); at-- {
		before, after, leg := stops[at-1], stops[at], r.legs[at]
		if at < pickupEnd {
			bound := infinity
			there, onward := intoPickup[before], outOfPickup[after]
			if there+onward-leg+laterLegs < maxDetour {
				alone := e.detourOf(r, pickup, at, there, onward)
				bound = r.boundOf(detourCost{alone.gross + later.gross, alone.net + later.net})
			}
			if together := there + direct + outOfDelivery[after] - leg; together < maxDetour && at >= firstDelivery {
				bound = min(bound, floor+together*v.Cost.Scale)
			}
			if bound < s.best.Cost && e.fitsInTime(r, pickup, at) {
				f := s.finalists.add(bound)
				f.route = r
				f.Route = number
				f.FirstAt = int32(at)
				f.unpaired = true
			}
		}
		there, onward := intoDelivery[before], outOfDelivery[after]
		legs := there + onward - leg
		mayLower := legs < laterLegs || !v.shorterIsCheaper
		if mayLower && at >= firstDelivery && e.fitsInTime(r, delivery, at) {
			alone := e.detourOf(r, delivery, at, there, onward)
			later = detourCost{min(later.gross, alone.gross), min(later.net, alone.net)}
			laterLegs = min(laterLegs, legs)
		}
	}
}

// fitsInTime reports whether the relaxation has time for a task alone before the stop at an index. Where there is no
// way on from it, the shipment's other stop may yet be one.
func (e *Evaluator) fitsInTime(r *Route, task int32, at int) bool {
	v := r.Vehicle
	if !v.Timed || r.Empty() {
		return true
	}
	leaves := e.serve(v, task, r.times[at-1].departure+v.Travel.Into(task, r.Stops[at-1]))
	onward := v.Travel.At(task, r.Stops[at])
	return leaves < infinity && (leaves+onward <= r.times[at].latest || onward == infinity)
}

// pairing is a walk along a route with a shipment aboard.
type pairing struct {
	route  *Route
	number int32
	// pickupAt is the pickup's position. The walk has last been at from, and left it at leaves.
	pickupAt int
	from     int32
	leaves   float64
	// length and seconds are what the pickup has added so far, and lateness is the price of its own.
	length, seconds, lateness float64
}

// pairPickup is the first stage for the deliveries that may follow a pickup before the stop at an index.
func (e *Evaluator) pairPickup(r *Route, number int32, at int) {
	v, stops := r.Vehicle, r.Stops
	pickup, delivery := e.scan.job.First, e.scan.job.Second
	p := pairing{route: r, number: number, pickupAt: at, from: pickup, length: v.Cost.Raw(stops[at-1], pickup)}
	if v.Timed {
		travel := v.Travel.Into(pickup, stops[at-1])
		arrival := r.times[at-1].departure + travel
		p.leaves = e.serve(v, pickup, arrival)
		p.seconds = travel + v.Service[pickup]
		p.lateness = e.lateness(pickup, arrival)
	}
	carry := e.loads.Of(e.loads.Carry, pickup)
	roomy := r.hasRoomThroughout(carry)
	closes := e.windows[delivery].Close + e.slack
	for ; p.leaves <= closes && p.leaves < infinity; at++ {
		if !roomy && !hasRoom(v, e.profile(r), at-1, carry) {
			return
		}
		e.boundDelivery(&p, at)
		if at == len(stops)-1 || !e.carryPast(&p, at) {
			return
		}
	}
}

func (r *Route) hasRoomThroughout(more []float64) bool {
	for first := 0; first < len(r.loads); first += len(more) {
		for d, amount := range more {
			if r.loads[first+d].Peak+amount > r.Vehicle.Capacity[d] {
				return false
			}
		}
	}
	return true
}

// carryPast walks on through the stop at an index, and reports whether that leaves time for the rest of the route.
func (e *Evaluator) carryPast(p *pairing, at int) bool {
	r := p.route
	v, stop := r.Vehicle, r.Stops[at]
	if at == p.pickupAt {
		p.length += v.Cost.Raw(p.from, stop) - r.legs[at]
	}
	if v.Timed {
		travel := r.times[at].travel
		if at == p.pickupAt {
			travel = v.Travel.At(p.from, stop)
			p.seconds += travel - r.times[at].travel
		}
		if p.leaves+travel > r.times[at].latest {
			return false
		}
		p.leaves = e.serve(v, stop, p.leaves+travel)
		if stop >= e.tasks {
			p.leaves = max(p.leaves, r.trips[r.tripAfter(at)].release)
		}
	}
	p.from = stop
	return p.length < infinity
}

// boundDelivery finishes the first stage for a pair of positions.
func (e *Evaluator) boundDelivery(p *pairing, at int) {
	s, r := &e.scan, p.route
	v, pickup, delivery := r.Vehicle, s.job.First, s.job.Second
	if v.Timed && r.times[at].latest < e.windows[delivery].Open {
		return
	}
	length := p.length + v.Cost.RawInto(delivery, p.from) + v.Cost.Raw(delivery, r.Stops[at]) - r.legs[at]
	cost := length*v.Cost.Scale + v.Rates.Serving()*(v.Service[pickup]+v.Service[delivery])
	cost += r.opening()
	bound := cost - r.maxSaving()
	if bound >= s.best.Cost {
		return
	}
	scheduled := e.isScheduled(r) || e.needsScheduler(v, pickup) || e.needsScheduler(v, delivery)
	if v.Timed {
		there, onward := v.Travel.Into(delivery, p.from), v.Travel.At(delivery, r.Stops[at])
		leaves := e.serve(v, delivery, p.leaves+there)
		seconds := p.seconds + there + v.Service[delivery] + onward - r.times[at].travel
		if leaves+onward > r.times[at].latest || leaves == infinity || seconds > e.spareSeconds(r) {
			return
		}
		if scheduled {
			bound = cost - r.saving(seconds) + p.lateness + e.lateness(delivery, p.leaves+there)
		}
	}
	in := Insertion{
		Cost: cost, Route: p.number, First: pickup, FirstAt: int32(p.pickupAt), Second: delivery, SecondAt: int32(at),
		known: !scheduled,
	}
	if in.known && len(v.rules) == 0 {
		e.take(&in)
	} else if bound < s.best.Cost {
		f := s.finalists.add(bound)
		f.Insertion = in
		f.route = r
		f.loadKnown = true
	}
}
