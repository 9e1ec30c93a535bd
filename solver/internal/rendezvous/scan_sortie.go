package rendezvous

import "slices"

// mostAnchors is how many of a route's stops, the nearest, are tried as the ends of a new sortie.
const mostAnchors = 10

// anchor is a stop with the assistant's legs from it to the first order, and back to it from the last.
type anchor struct {
	at        int32
	nearness  float64
	out, back leg
}

type leg struct{ time, distance, cost float64 }

// errand is a new sortie's orders, and what they take between the first and the last.
type errand struct {
	orders   []int32
	reversed bool
	within   leg
	// least is the cost with the cheapest of legs back.
	least float64
}

func (s *scanner) leg(from, to int32) leg {
	crew := s.r.van.crew
	l := leg{crew.Travel.At(from, to), crew.Distance.At(from, to), crew.Cost.At(from, to)}
	l.cost += s.in.DrivingTieBreak * sortieTieBreak * l.time
	return l
}

// scanSorties tries the orders as a sortie of their own, in either direction. Unless they fit as things are, only a
// further assistant's extra capacity makes room for them.
func (s *scanner) scanSorties(orders []int32, fit bool) {
	if len(orders) > s.r.van.crew.MaxStops {
		return
	}
	s.findAnchors(orders)
	s.scanErrand(errand{orders: orders}, fit)
	if len(orders) > 1 {
		slices.Reverse(orders)
		s.scanErrand(errand{orders: orders, reversed: true}, fit)
		slices.Reverse(orders)
	}
}

func (s *scanner) findAnchors(orders []int32) {
	travel, head, foot := &s.r.van.crew.Travel, orders[0], orders[len(orders)-1]
	first, last := s.r.anchors(s.in.Open)
	near, farthest := s.near[:0], 0
	for at := first; at <= last; at++ {
		node := s.r.stops[at].node
		nearness := smaller(travel.RawInto(head, node), travel.Raw(foot, node))
		if len(near) == mostAnchors {
			if nearness >= near[farthest].nearness {
				continue
			}
			near = append(near[:farthest], near[farthest+1:]...)
		}
		if near = append(near, anchor{at: at, nearness: nearness}); len(near) == mostAnchors {
			for i := range near {
				if near[i].nearness > near[farthest].nearness {
					farthest = i
				}
			}
		}
	}
	s.near = near
}

func (s *scanner) scanErrand(job errand, fit bool) {
	r, crew := s.r, s.r.van.crew
	for k, order := range job.orders {
		job.within.time, job.within.cost = job.within.time+crew.Service[order], job.within.cost+crew.Rates.Serving()*crew.Service[order]
		if k > 0 {
			l := s.leg(job.orders[k-1], order)
			job.within = leg{job.within.time + l.time, job.within.distance + l.distance, job.within.cost + l.cost}
		}
	}
	job.least = infinity
	for i := range s.near {
		a := &s.near[i]
		a.out, a.back = s.legsFrom(r.stops[a.at].node, job.orders)
		job.least = smaller(job.least, s.base+job.within.cost+a.back.cost)
	}
	fresh := true
	for who := range int32(len(r.duties)) {
		switch duty := r.duties[who]; {
		case duty.sorties == 0 && fresh:
			s.scanFree(&job, who, none, none, s.fixedShare*crew.Rates.Fixed)
			fresh = false
		case duty.sorties > 0 && fit && int(duty.sorties) < crew.MaxSorties:
			s.scanFree(&job, who, none, duty.first, 0)
			for before := duty.first; before != none; before = r.sorties[before].next {
				s.scanFree(&job, who, before, r.sorties[before].next, 0)
			}
		}
	}
}

// legsFrom returns the legs out of and back to a node. The first is endless if an order lies beyond the radius.
func (s *scanner) legsFrom(node int32, orders []int32) (out, back leg) {
	out, back = s.leg(node, orders[0]), s.leg(orders[len(orders)-1], node)
	for _, order := range orders {
		if crew := s.r.van.crew; crew.Distance.At(node, order) > crew.Radius {
			out.cost = infinity
		}
	}
	return out, back
}

// scanFree tries the errand in the time that an assistant has between two of its sorties, either of which may be none.
func (s *scanner) scanFree(job *errand, who, before, next int32, fixed float64) {
	r, v := s.r, s.r.van
	first, last := int32(0), r.last()
	if before != none {
		first = r.sorties[before].recover
	}
	if next != none {
		last = r.sorties[next].launch
	}
	if first < last && len(s.in.Parking) > 0 {
		s.scanParks(job, outing{who, first, last}, next, fixed)
	}
	if len(s.near) == 0 || last < s.near[0].at || first > s.near[len(s.near)-1].at {
		return
	}
	if r.empty() {
		fixed += v.Cost.At(v.Start, v.End)
	}
	for i := range s.near {
		from := &s.near[i]
		if from.at < first || from.at > last || !(job.least+fixed+from.out.cost < s.bound) {
			continue
		}
		launch := &r.stops[from.at]
		aboard := launch.arrives
		if before != none && from.at == first {
			aboard = aboard.after(r.sorties[before].met.plus(v.crew.RecoveryTime))
		}
		p := s.run(job, aboard, from.out)
		for j := i; j < len(s.near) && s.near[j].at <= last; j++ {
			to := &s.near[j]
			cost := s.base + fixed + from.out.cost + job.within.cost + to.back.cost + p.lateness
			if !(cost < s.bound) || from.out.distance+job.within.distance+to.back.distance > v.crew.Range {
				continue
			}
			met := p.now.plus(to.back.time).after(r.stops[to.at].arrives)
			if j > i && !v.patient {
				idle := larger(0, r.at(met)-larger(r.at(launch.leaves), r.at(aboard)+v.crew.LaunchTime)-from.out.time-job.within.time-to.back.time)
				if cost += v.crewIdling * idle; idle > float64(len(job.orders)+1)*v.crew.MaxWait+s.in.Slack {
					continue
				}
			}
			cost += s.rent * v.rate * (r.at(met) - r.at(aboard))
			cost += s.delay(&p, met, r.fromMeeting(to.at, next))
			if j > i && v.crew.LaunchTime > 0 && cost < s.bound {
				cost += s.postponing(aboard.plus(v.crew.LaunchTime), launch.fromDeparture)
			}
			s.offer(place{cost: cost, way: asSortie, sortie: next, outing: outing{who, from.at, to.at}, reversed: job.reversed})
		}
	}
}

// run follows an assistant from being aboard until it leaves the errand's last order.
func (s *scanner) run(job *errand, aboard moment, out leg) passage {
	crew := s.r.van.crew
	p, time := setOut(aboard.plus(crew.LaunchTime)), out.time
	for k, order := range job.orders {
		if k > 0 {
			time = crew.Travel.At(job.orders[k-1], order)
		}
		s.through(&p, time, order, crew.Service[order])
	}
	return p
}

// scanParks tries the errand out of and back to a new stop at a parking place, between the stops of free.
func (s *scanner) scanParks(job *errand, free outing, next int32, fixed float64) {
	r, v := s.r, s.r.van
	for _, park := range s.parksNear[job.orders[0]] {
		out, back := s.legsFrom(park, job.orders)
		flown := fixed + out.cost + job.within.cost + back.cost
		if !(s.base+flown < s.bound) || out.distance+job.within.distance+back.distance > v.crew.Range {
			continue
		}
		for at := free.launch + 1; at <= free.recover; at++ {
			legsCost := s.legsCost(at, park)
			if !(s.base+flown+legsCost-v.idling*(r.duration-r.working) < s.bound) {
				continue
			}
			d, allowed := s.detour(at, park, legsCost)
			if !allowed {
				continue
			}
			p := s.run(job, r.stops[at-1].leaves.plus(d.into), out)
			cost := d.cost + flown + p.lateness - v.idling*d.added
			cost += s.delay(&p, p.now.plus(back.time+v.crew.RecoveryTime+d.onward), r.stops[at].fromArrival)
			s.offer(place{cost: cost, way: fromPark, at: at, park: park, sortie: next, outing: outing{free.assistant, at, at}, reversed: job.reversed})
		}
	}
}

// take inserts the orders at a place, and returns the index of the sortie that it makes, if any.
func (r *route) take(p *place, orders []int32) (made int32) {
	switch p.way {
	case asStop:
		r.insertStop(p.at, orders[0])
		return none
	case asCall:
		r.insertCall(p.sortie, p.at, orders[0])
		return none
	case fromPark:
		r.insertStop(p.at, p.park)
	}
	made = r.insertSortie(p.outing, p.sortie, orders)
	if p.reversed {
		slices.Reverse(r.callsOf(&r.sorties[made]))
	}
	return made
}

// giveBack undoes take.
func (r *route) giveBack(p *place, made int32) {
	if made != none {
		r.deleteSortie(made)
	}
	switch p.way {
	case asStop, fromPark:
		r.deleteStop(p.at)
	case asCall:
		r.deleteCall(p.sortie, p.at)
	}
}
