package rendezvous

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/segment"
)

// maxAnchors is how many of a route's stops, the nearest, are tried as the ends of a new sortie.
const maxAnchors = 10

// anchor is a stop with the assistant's legs from it to the first order, and back to it from the last.
type anchor struct {
	at        int32
	nearness  float64
	out, back leg
}

type leg struct{ time, distance, cost float64 }

// errand is a new sortie's orders, and what they take between the first and the last.
type newSortie struct {
	orders   []int32
	reversed bool
	within   leg
	// least is the cost with the cheapest of legs back.
	minCost float64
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
	s.scanNewSortie(newSortie{orders: orders}, fit)
	if len(orders) > 1 {
		slices.Reverse(orders)
		s.scanNewSortie(newSortie{orders: orders, reversed: true}, fit)
		slices.Reverse(orders)
	}
}

func (s *scanner) findAnchors(orders []int32) {
	travel := &s.r.van.crew.Travel
	head := orders[0]
	foot := orders[len(orders)-1]
	first, last := s.r.anchors()
	near := s.near[:0]
	farthest := 0
	for at := first; at <= last; at++ {
		node := s.r.stops[at].node
		nearness := segment.Min(travel.RawInto(head, node), travel.Raw(foot, node))
		if len(near) == maxAnchors {
			if nearness >= near[farthest].nearness {
				continue
			}
			near = append(near[:farthest], near[farthest+1:]...)
		}
		near = append(near, anchor{at: at, nearness: nearness})
		if len(near) == maxAnchors {
			for i := range near {
				if near[i].nearness > near[farthest].nearness {
					farthest = i
				}
			}
		}
	}
	s.near = near
}

func (s *scanner) scanNewSortie(added newSortie, fit bool) {
	r := s.r
	crew := s.r.van.crew
	for k, order := range added.orders {
		added.within.time += crew.Service[order]
		added.within.cost += crew.Rates.Serving() * crew.Service[order]
		if k > 0 {
			l := s.leg(added.orders[k-1], order)
			added.within = leg{
				added.within.time + l.time, added.within.distance + l.distance, added.within.cost + l.cost,
			}
		}
	}
	added.minCost = infinity
	for i := range s.near {
		a := &s.near[i]
		a.out, a.back = s.legsFrom(r.stops[a.at].node, added.orders)
		added.minCost = segment.Min(added.minCost, s.base+added.within.cost+a.back.cost)
	}
	fresh := true
	for who := range int32(len(r.duties)) {
		switch duty := r.duties[who]; {
		case duty.sorties == 0 && fresh:
			s.scanFree(&added, who, none, none, s.fixedShare*crew.Rates.Fixed)
			fresh = false
		case duty.sorties > 0 && fit && int(duty.sorties) < crew.MaxSorties:
			s.scanFree(&added, who, none, duty.first, 0)
			for before := duty.first; before != none; before = r.sorties[before].next {
				s.scanFree(&added, who, before, r.sorties[before].next, 0)
			}
		}
	}
}

// legsFrom returns the legs out of and back to a node. The first is endless if an order lies beyond the radius.
func (s *scanner) legsFrom(node int32, orders []int32) (out, back leg) {
	out = s.leg(node, orders[0])
	back = s.leg(orders[len(orders)-1], node)
	for _, order := range orders {
		if crew := s.r.van.crew; crew.Distance.At(node, order) > crew.Radius {
			out.cost = infinity
		}
	}
	return out, back
}

// scanFree tries the errand in the time that an assistant has between two of its sorties, either of which may be none.
func (s *scanner) scanFree(added *newSortie, who, before, next int32, fixed float64) {
	r := s.r
	v := s.r.van
	first := int32(0)
	last := r.last()
	if before != none {
		first = r.sorties[before].recover
	}
	if next != none {
		last = r.sorties[next].launch
	}
	if first < last && len(s.in.Parking) > 0 {
		s.scanParks(added, sortieEnds{who, first, last}, next, fixed)
	}
	if len(s.near) == 0 || last < s.near[0].at || first > s.near[len(s.near)-1].at {
		return
	}
	if r.empty() {
		fixed += v.Cost.At(v.Start, v.End)
	}
	for i := range s.near {
		from := &s.near[i]
		if from.at < first || from.at > last || !(added.minCost+fixed+from.out.cost < s.bound) {
			continue
		}
		launch := &r.stops[from.at]
		aboard := launch.arrives
		if before != none && from.at == first {
			aboard = aboard.after(r.sorties[before].met.plus(v.crew.RecoveryTime))
		}
		p := s.run(added, aboard, from.out)
		for j := i; j < len(s.near) && s.near[j].at <= last; j++ {
			to := &s.near[j]
			cost := s.base + fixed + from.out.cost + added.within.cost + to.back.cost + p.lateness
			if !(cost < s.bound) || from.out.distance+added.within.distance+to.back.distance > v.crew.Range {
				continue
			}
			met := p.now.plus(to.back.time).after(r.stops[to.at].arrives)
			if j > i && !v.waitsFreely {
				idle := segment.Max(0, r.at(met)-segment.Max(r.at(launch.leaves), r.at(aboard)+v.crew.LaunchTime)-
					from.out.time-added.within.time-to.back.time)
				cost += v.crewIdling * idle
				if idle > float64(len(added.orders)+1)*v.crew.MaxWait+s.in.Slack {
					continue
				}
			}
			cost += s.rent * v.rate * (r.at(met) - r.at(aboard))
			cost += s.delay(&p, met, r.fromMeeting(to.at, next))
			if j > i && v.crew.LaunchTime > 0 && cost < s.bound {
				cost += s.postponing(aboard.plus(v.crew.LaunchTime), launch.fromDeparture)
			}
			s.offer(position{
				cost:       cost,
				role:       asSortie,
				sortie:     next,
				sortieEnds: sortieEnds{who, from.at, to.at},
				reversed:   added.reversed,
			})
		}
	}
}

// run follows an assistant from being aboard until it leaves the errand's last order.
func (s *scanner) run(added *newSortie, aboard moment, out leg) passage {
	crew := s.r.van.crew
	p := setOut(aboard.plus(crew.LaunchTime))
	time := out.time
	for k, order := range added.orders {
		if k > 0 {
			time = crew.Travel.At(added.orders[k-1], order)
		}
		s.through(&p, time, order, crew.Service[order])
	}
	return p
}

// scanParks tries the errand out of and back to a new stop at a parking place, between the stops of free.
func (s *scanner) scanParks(added *newSortie, free sortieEnds, next int32, fixed float64) {
	r := s.r
	v := s.r.van
	for _, park := range s.parksNear[added.orders[0]] {
		out, back := s.legsFrom(park, added.orders)
		flown := fixed + out.cost + added.within.cost + back.cost
		if !(s.base+flown < s.bound) || out.distance+added.within.distance+back.distance > v.crew.Range {
			continue
		}
		for at := free.launch + 1; at <= free.recover; at++ {
			legsCost := r.legsCost(at, park)
			if !(s.base+flown+legsCost-v.idling*(r.duration-r.working) < s.bound) {
				continue
			}
			d, allowed := s.detour(at, park, legsCost)
			if !allowed {
				continue
			}
			p := s.run(added, r.stops[at-1].leaves.plus(d.into), out)
			cost := d.cost + flown + p.lateness - v.idling*d.added
			cost += s.delay(&p, p.now.plus(back.time+v.crew.RecoveryTime+d.onward), r.stops[at].fromArrival)
			s.offer(position{
				cost:       cost,
				role:       fromPark,
				at:         at,
				park:       park,
				sortie:     next,
				sortieEnds: sortieEnds{free.assistant, at, at},
				reversed:   added.reversed,
			})
		}
	}
}
