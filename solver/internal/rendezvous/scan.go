package rendezvous

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

// way is how orders join a route.
type role uint8

const (
	// asStop has the van serve the order, as its stop of index at.
	asStop role = iota
	// asCall adds the order to the sortie of index sortie, as its call of index at.
	asCall
	// asSortie makes a new outing, before the assistant's sortie of index sortie or none.
	asSortie
	// fromPark is asSortie from a new stop of index at, at the parking place park.
	fromPark
)

// place is one way to insert some orders, with an estimate of its cost.
type position struct {
	cost float64
	// slot is none for a new route of the van.
	slot             int32
	van              *van
	role             role
	at, sortie, park int32
	sortieEnds
	reversed bool
}

// servers is a set of those who may serve an order.
type servers uint8

const (
	byVan servers = 1 << iota
	byAssistant
)

// scanner keeps the cheapest few places for one order, or for several that stay together as a sortie.
type scanner struct {
	*evaluator
	rng *search.Rand
	// blink is the chance of overlooking a place, and fixedShare weighs the assistants' fixed cost.
	blink, fixedShare float64
	// noise is the most that is added at random to a place's cost.
	noise float64
	// rent is a price on the time for which a new sortie keeps an assistant from others, as a share of the van's rate.
	rent float64
	// by says who may serve the orders.
	by servers

	positions []position
	wanted    int
	// bound is what a place must beat to be kept.
	bound float64

	// The route being scanned, its slot, and what any place there costs at least.
	r    *route
	slot int32
	base float64
	// near are the stops from which a sortie is tried, in the route's order.
	near []anchor
}

// beginScan begins the search for so many positions that cost less than bound.
func (s *scanner) beginScan(by servers, wanted int, bound float64) {
	s.positions = s.positions[:0]
	s.by = by
	s.wanted = wanted
	s.bound = bound
}

func (s *scanner) offer(p position) {
	if !(p.cost < s.bound) || s.blink > 0 && s.rng.Chance(s.blink) {
		return
	}
	if s.noise > 0 {
		p.cost += s.noise * s.rng.Float64()
		if p.cost >= s.bound {
			return
		}
	}
	p.slot = s.slot
	p.van = s.r.van
	if len(s.positions) < s.wanted {
		s.positions = append(s.positions, p)
	}
	at := len(s.positions) - 1
	for ; at > 0 && s.positions[at-1].cost > p.cost; at-- {
		s.positions[at] = s.positions[at-1]
	}
	s.positions[at] = p
	if len(s.positions) == s.wanted {
		s.bound = s.positions[s.wanted-1].cost
	}
}

// scan tries the orders in a refreshed route.
func (s *scanner) scan(r *route, slot int32, orders []int32) {
	v := r.van
	s.r = r
	s.slot = slot
	s.base = 0
	if r.empty() {
		s.base = r.cost
	}
	for _, order := range orders {
		if release := s.in.Nodes[order].Release; release > r.release && !r.empty() && v.Start != s.in.Open {
			s.base = segment.Max(s.base, s.postponing(moment{0, release}, r.stops[0].fromDeparture))
		}
	}
	fits := s.fits(orders, r.used)
	if fits && s.by&byVan != 0 && len(orders) == 1 && r.vanOrders < v.MaxStops && v.drives(orders[0]) {
		s.scanStops(orders[0])
	}
	if s.by&byAssistant == 0 || !fits && (r.used == v.assistants || !s.fits(orders, r.used+1)) {
		return
	}
	for _, order := range orders {
		if !v.crew.Serves(order) {
			return
		}
	}
	if fits && len(orders) == 1 && v.crew.MaxStops > 1 {
		s.scanCalls(orders[0])
	}
	s.scanSorties(orders, fits)
}

// fits reports whether the van has room for the orders' goods as it starts and as it ends.
func (s *scanner) fits(orders []int32, used int) bool {
	loads := &s.in.Loads
	for dim := range loads.Dimensions {
		dropped := s.r.drops[dim]
		gained := s.r.gains[dim]
		for _, order := range orders {
			dropped += loads.Drop[int(order)*loads.Dimensions+dim]
			gained += loads.Gain[int(order)*loads.Dimensions+dim]
		}
		if segment.Max(dropped, gained) > s.r.van.room(dim, used) {
			return false
		}
	}
	return true
}

// passage follows the van or an assistant through orders that are being inserted.
type passage struct {
	now moment
	// lateness is +Inf once a window is missed.
	lateness float64
	// begin holds the orders' latest and due as times of the route's beginning.
	begin tail
}

func setOut(at moment) passage { return passage{now: at, begin: tail{latest: infinity, due: infinity}} }

// through travels to an order and serves it.
func (s *scanner) through(p *passage, leg float64, order int32, service float64) {
	p.now = p.now.plus(leg)
	if t := &s.timeRules[order]; t.timed {
		window := s.window(order, p.now.ready)
		p.now = p.now.notBefore(window.Open)
		if p.now.ready > window.Close+s.in.Slack {
			p.lateness = infinity
		} else if t.lateRate > 0 {
			p.lateness += t.lateRate * segment.Max(0, p.now.ready-t.due)
		}
		p.begin = p.begin.and(tail{0, window.Close - p.now.busy, s.dueOf(order, p.now.ready) - p.now.busy, t.lateRate})
	}
	p.now = p.now.plus(service)
}

// delay estimates the price of the longer duration and the later services when a passage leads, at this moment, to an
// event with this tail. It is +Inf if that breaks a rule.
func (s *scanner) delay(p *passage, m moment, t tail) float64 {
	r := s.r
	v := s.r.van
	if m.ready > t.latest+s.in.Slack {
		return infinity
	}
	whole := &r.stops[0].fromArrival
	busy := m.busy + t.toEnd
	ends := segment.Max(r.stops[len(r.stops)-1].leaves.ready, m.ready+t.toEnd)
	begin := p.begin.and(t.before(m.busy))
	begin.latest = segment.Min(begin.latest, whole.latest)
	if segment.Max(busy, ends-begin.latest) > v.MaxDuration+s.in.Slack {
		return infinity
	}
	duration := segment.Max(segment.Max(r.duration, busy),
		ends-segment.Max(v.Earliest, segment.Min(begin.latest, whole.due)))
	// The route either begins earlier to be on time, and then waits longer, or is late.
	earlier := segment.Max(0, ends-segment.Max(v.Earliest, begin.due)-duration)
	return v.idling*(duration-r.duration) + segment.Min(v.idling, begin.lateRate)*earlier +
		t.lateRate*segment.Max(0, m.ready-t.due)
}

// postponing is delay without a passage.
func (s *scanner) postponing(m moment, t tail) float64 { return s.delay(new(setOut(m)), m, t) }

// detour is the van's way from one stop to the next by way of a node.
type detour struct{ into, onward, added, cost float64 }

// detour measures a node as the stop of this index, and reports whether the van's limits allow it.
func (s *scanner) detour(at, node int32, legsCost float64) (detour, bool) {
	r := s.r
	v := s.r.van
	from := r.stops[at-1].node
	next := &r.stops[at]
	d := detour{into: v.Travel.RawInto(node, from) * v.Travel.Scale, onward: v.Travel.At(node, next.node)}
	d.added = d.into + d.onward - next.leg
	d.cost = s.base + legsCost + v.crewIdling*float64(next.awaited)*(d.added+v.Service[node])
	if !math.IsInf(v.MaxDistance, 1) && !r.empty() &&
		r.distance+v.Distance.At(from, node)+v.Distance.At(node, next.node)-v.Distance.At(from, next.node) >
			v.MaxDistance+1e-7 {
		return d, false
	}
	return d, r.driving+d.added <= v.MaxDriving+s.in.Slack && d.added < infinity
}

// legsCost is what the van's legs cost more with a node as the stop of this index.
func (r *route) legsCost(at, node int32) float64 {
	cost := &r.van.Cost
	next := &r.stops[at]
	return (cost.RawInto(node, r.stops[at-1].node)+cost.Raw(node, next.node))*cost.Scale - next.legCost
}

func (s *scanner) scanStops(order int32) {
	r := s.r
	v := s.r.van
	service := v.Service[order]
	// The detour and the service may use time in which the van would have waited.
	minCost := s.base + v.Rates.Serving()*service - v.idling*(r.duration-r.working)
	for at := int32(1); at <= r.last(); at++ {
		legsCost := r.legsCost(at, order)
		if !(minCost+legsCost < s.bound) {
			continue
		}
		d, allowed := s.detour(at, order, legsCost)
		cost := d.cost + v.Rates.Serving()*service - v.idling*(d.added+service)
		if !allowed || cost >= s.bound {
			continue
		}
		p := setOut(r.stops[at-1].leaves)
		s.through(&p, d.into, order, service)
		s.offer(position{
			cost: cost + p.lateness + s.delay(&p, p.now.plus(d.onward), r.stops[at].fromArrival), role: asStop, at: at,
		})
	}
}

// scanCalls tries an order in every place of the sorties that there are.
func (s *scanner) scanCalls(order int32) {
	r := s.r
	crew := s.r.van.crew
	service := crew.Service[order]
	for index := range int32(len(r.sorties)) {
		out := &r.sorties[index]
		from := r.stops[out.launch].node
		calls := r.callsOf(out)
		if len(calls) >= crew.MaxStops || crew.Distance.RawInto(order, from)*crew.Distance.Scale > crew.Radius ||
			!s.takes(calls, order) {
			continue
		}
		leaves := out.leaves
		for at := range out.count + 1 {
			to := r.stops[out.recover].node
			leg := out.lastLeg
			after := &out.fromMeeting
			if at > 0 {
				from = calls[at-1].node
				leaves = calls[at-1].leaves
			}
			if at < out.count {
				to = calls[at].node
				leg = calls[at].leg
				after = &calls[at].fromArrival
			}
			cost := s.base +
				(crew.Cost.RawInto(order, from)+crew.Cost.Raw(order, to)-crew.Cost.Raw(from, to))*crew.Cost.Scale +
				crew.Rates.Serving()*service
			if !(cost-r.van.crewIdling*out.idle < s.bound) ||
				out.distance+
					(crew.Distance.RawInto(order, from)+crew.Distance.Raw(order, to)-crew.Distance.Raw(from, to))*
						crew.Distance.Scale > crew.Range {
				continue
			}
			into := crew.Travel.At(from, order)
			onward := crew.Travel.At(order, to)
			p := setOut(leaves)
			s.through(&p, into, order, service)
			added := into + onward - leg + service
			waited := p.now.ready - leaves.ready - into - service
			cost += r.van.crewIdling*segment.Max(waited-out.idle, -segment.Min(added, out.idle)) +
				s.in.DrivingTieBreak*sortieTieBreak*added
			cost += s.rent * r.van.rate * segment.Max(0, added-segment.Max(0, out.met.ready-out.returns.ready))
			s.offer(position{
				cost: cost + p.lateness + s.delay(&p, p.now.plus(onward), *after), role: asCall, at: at, sortie: index,
			})
		}
	}
}

// takes reports whether a sortie has room for an order's goods as it leaves and as it returns.
func (s *scanner) takes(calls []call, order int32) bool {
	loads := &s.in.Loads
	for dim, room := range s.r.van.crew.Capacity {
		dropped := loads.Drop[int(order)*loads.Dimensions+dim]
		gained := loads.Gain[int(order)*loads.Dimensions+dim]
		for k := range calls {
			at := int(calls[k].node)*loads.Dimensions + dim
			dropped += loads.Drop[at]
			gained += loads.Gain[at]
		}
		if segment.Max(dropped, gained) > room {
			return false
		}
	}
	return true
}
