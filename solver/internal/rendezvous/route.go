package rendezvous

import (
	"github.com/lastleg/lastleg/solver/internal/segment"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// plan is a set of valid, evaluated routes that nothing changes any more. The orders on none of them are left out.
type plan = []*route

// route is the stops and sorties of one van. Its shape is the nodes of its stops and calls and the indices in its
// sorties. The evaluator derives the rest.
type route struct {
	van *van
	// stops run from the van's start to its end. Those between are orders and parking places.
	stops []stop
	// sorties are sorted by launch, and one assistant's are in the order in which it makes them.
	sorties []sortie
	// calls holds the orders of all sorties.
	calls []call
	// duties says what each assistant does.
	duties []duty
	// drops and gains sum the route's deliveries and pickups, by kind of load.
	drops, gains []float64
	totals
}

// figures are what the evaluator finds of a route as a whole.
type totals struct {
	// cost is that of a timetable that keeps the rules, unless the route has a flaw. No timetable beats floor, provided
	// that orders have one window. Both include tieBreak, which favours less travel among equal costs.
	cost, lowerBound, tieBreak float64
	// untimed is the part of the cost that no timetable changes. The rest is waiting and lateness.
	untimed float64
	// unavoidable is the cost of the assistants' waiting that no timetable saves.
	unavoidable float64
	// working is the van's time for driving and service.
	working, distance, driving float64
	begins, duration, release  float64
	// vanOrders counts the orders that the van serves itself, and used the assistants that go out.
	vanOrders, used int
	violations      violation
}

// flaw is a set of ways in which a route breaks the rules.
type violation uint8

const (
	// broken routes are too late, too long or lack a way.
	infeasible violation = 1 << iota
	// overloaded routes may be mended by a further assistant's extra capacity.
	overloaded
	// impatient routes make an assistant wait too long, which holding the van back may mend.
	waitsTooLong
)

// stop is one place at which the van stands.
type stop struct {
	node int32
	// landing is the first of the sorties from earlier stops that are recovered here.
	landing int32
	// awaited counts the assistants that are out during the leg into this stop and will wait for the van.
	awaited int32
	// leg and legCost are the time and the price of getting here. worked sums driving and service up to the arrival.
	leg, legCost, worked       float64
	arrives, leaves            moment
	starts                     moment
	fromArrival, fromDeparture tail
}

// sortie is one outing of an assistant. It serves calls[first:first+count].
type sortie struct {
	sortieEnds
	first, count int32
	// nextLanding is another sortie that is recovered at the same stop, and next the assistant's following one.
	nextLanding, next int32
	measures
	// leaves is the earliest launch, returns the arrival at the place of recovery, and met when both are there.
	leaves, returns, met moment
	// idle is how long the assistant waits in all.
	idle float64
	// fromReady counts from before the launch time, and fromMeeting from before the recovery time.
	fromReady, fromMeeting tail
}

// call is an order that an assistant serves.
type call struct {
	node           int32
	leg, service   float64
	starts, leaves moment
	fromArrival    tail
}

// duty is one assistant's part in a route.
type duty struct{ first, last, sorties int32 }

// reset makes the route one without stops, for a van.
func (r *route) reset(v *van) {
	r.van = v
	r.stops = r.stops[:0]
	r.sorties = r.sorties[:0]
	r.calls = r.calls[:0]
}

func (r *route) addStop(node int32) { r.stops = append(r.stops, stop{node: node}) }

// assign makes the route one on which the van serves these orders itself.
func (r *route) assign(v *van, orders []int32) {
	r.reset(v)
	r.addStop(v.Start)
	for _, order := range orders {
		r.addStop(order)
	}
	r.addStop(v.End)
}

// CopyFrom implements assistant.Route.
func (r *route) CopyFrom(from *route) {
	r.van = from.van
	r.totals = from.totals
	r.stops = append(r.stops[:0], from.stops...)
	r.sorties = append(r.sorties[:0], from.sorties...)
	r.calls = append(r.calls[:0], from.calls...)
	r.duties = append(r.duties[:0], from.duties...)
	r.drops = append(r.drops[:0], from.drops...)
	r.gains = append(r.gains[:0], from.gains...)
}

func (r *route) clone() *route {
	twin := &route{}
	twin.CopyFrom(r)
	return twin
}

func (r *route) empty() bool { return len(r.stops) == 2 && len(r.sorties) == 0 }

// price is what the route adds to a plan's cost.
func (r *route) price() float64 {
	if r.empty() {
		return 0
	}
	return r.cost
}

// Summary implements assistant.Route. The surcharge is the assistants' fixed costs, which the cost has too.
func (r *route) Summary() working.Summary {
	if r.empty() {
		return working.Summary{}
	}
	summary := working.Summary{
		Used:      true,
		Vehicle:   int32(r.van.Index),
		Cost:      r.cost,
		Surcharge: float64(r.used) * r.van.crew.Rates.Fixed,
	}
	if r.violations&infeasible != 0 {
		summary.Cost = infinity
	}
	return summary
}

func (r *route) last() int32 { return int32(len(r.stops) - 1) }

func (r *route) callsOf(s *sortie) []call { return r.calls[s.first : s.first+s.count] }

// at returns when something happens in the timetable that the route is priced by.
func (r *route) at(m moment) float64 { return segment.Max(r.begins+m.busy, m.ready) }

// anchors returns the first and last stop at which sorties may begin and end.
func (r *route) anchors() (first, last int32) {
	v := r.van
	first = 1
	last = r.last() - 1
	if v.crew.DepotLaunch && v.Start != v.in.Open {
		first--
	}
	if v.crew.DepotLaunch && v.End != v.in.Open {
		last++
	}
	return first, last
}

// isIdlePark reports whether a stop between the van's start and end is a parking place that no sortie uses.
func (r *route) isIdlePark(at int32) bool {
	if int(r.stops[at].node) < r.van.in.Tasks {
		return false
	}
	for i := range r.sorties {
		if s := &r.sorties[i]; s.launch == at || s.recover == at {
			return false
		}
	}
	return true
}

// hasIdlePark reports whether there is one before a stop.
func (r *route) hasIdlePark(before int32) bool {
	for at := int32(1); at < before && len(r.van.in.Parking) > 0; at++ {
		if r.isIdlePark(at) {
			return true
		}
	}
	return false
}

// AppendOrders implements assistant.Route. Each sortie's come after the stop that launches it.
func (r *route) AppendOrders(list []int32) []int32 {
	next := 0
	for i := range r.stops {
		if node := r.stops[i].node; int(node) < r.van.in.Tasks {
			list = append(list, node)
		}
		for ; next < len(r.sorties) && int(r.sorties[next].launch) == i; next++ {
			calls := r.callsOf(&r.sorties[next])
			for k := range calls {
				list = append(list, calls[k].node)
			}
		}
	}
	return list
}
