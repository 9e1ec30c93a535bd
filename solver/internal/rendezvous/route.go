package rendezvous

import "slices"

// route is the day of one van. Its shape is the nodes of its stops and calls and the indices in its sorties. The
// evaluator derives the rest.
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
	figures
}

// figures are what the evaluator finds of a route as a whole.
type figures struct {
	// cost is that of a timetable that keeps the rules, unless the route has a flaw. No timetable beats floor, provided
	// that orders have one window. Both include tieBreak, which favours less travel among equal costs.
	cost, floor, tieBreak float64
	// untimed is the part of the cost that no timetable changes. The rest is waiting and lateness.
	untimed float64
	// unavoidable is the cost of the assistants' waiting that no timetable saves.
	unavoidable float64
	// working is the van's time for driving and service.
	working, distance, driving float64
	begins, duration, release  float64
	// vanOrders counts the orders that the van serves itself, and used the assistants that go out.
	vanOrders, used int
	flaws           flaw
}

// flaw is a set of ways in which a route breaks the rules.
type flaw uint8

const (
	// broken routes are too late, too long or lack a way.
	broken flaw = 1 << iota
	// overloaded routes may be mended by a further assistant's extra capacity.
	overloaded
	// impatient routes make an assistant wait too long, which holding the van back may mend.
	impatient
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
	assistant, launch, recover int32
	first, count               int32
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
	r.van, r.stops, r.sorties, r.calls = v, r.stops[:0], r.sorties[:0], r.calls[:0]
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

func (r *route) copy(from *route) {
	r.van, r.figures = from.van, from.figures
	r.stops, r.sorties = append(r.stops[:0], from.stops...), append(r.sorties[:0], from.sorties...)
	r.calls, r.duties = append(r.calls[:0], from.calls...), append(r.duties[:0], from.duties...)
	r.drops, r.gains = append(r.drops[:0], from.drops...), append(r.gains[:0], from.gains...)
}

func (r *route) clone() *route {
	twin := &route{}
	twin.copy(r)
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

func (r *route) last() int32 { return int32(len(r.stops) - 1) }

func (r *route) callsOf(s *sortie) []call { return r.calls[s.first : s.first+s.count] }

// at returns when something happens in the timetable that the route is priced by.
func (r *route) at(m moment) float64 { return larger(r.begins+m.busy, m.ready) }

// anchors returns the first and last stop at which sorties may begin and end.
func (r *route) anchors(open int32) (first, last int32) {
	first, last = 1, r.last()-1
	if v := r.van; v.crew.DepotLaunch {
		if v.Start != open {
			first--
		}
		if v.End != open {
			last++
		}
	}
	return first, last
}

// anchored reports whether a sortie begins or ends at a stop.
func (r *route) anchored(at int32) bool {
	for i := range r.sorties {
		if s := &r.sorties[i]; s.launch == at || s.recover == at {
			return true
		}
	}
	return false
}

// orders appends the route's orders, with each sortie's after the stop that launches it.
func (r *route) orders(d *day, list []int32) []int32 {
	next := 0
	for i := range r.stops {
		if node := r.stops[i].node; d.isOrder(node) {
			list = append(list, node)
		}
		for ; next < len(r.sorties) && int(r.sorties[next].launch) == i; next++ {
			for k, calls := 0, r.callsOf(&r.sorties[next]); k < len(calls); k++ {
				list = append(list, calls[k].node)
			}
		}
	}
	return list
}

// insertStop makes a node the stop of this index.
func (r *route) insertStop(at, node int32) {
	r.stops = slices.Insert(r.stops, int(at), stop{node: node})
	r.shiftStops(at, 1)
}

// deleteStop removes a stop that isn't anchored.
func (r *route) deleteStop(at int32) {
	r.stops = slices.Delete(r.stops, int(at), int(at)+1)
	r.shiftStops(at, -1)
}

func (r *route) shiftStops(from, by int32) {
	for i := range r.sorties {
		s := &r.sorties[i]
		if s.launch >= from {
			s.launch += by
		}
		if s.recover >= from {
			s.recover += by
		}
	}
}

// outing says who makes a sortie, and between which stops.
type outing struct{ assistant, launch, recover int32 }

// insertSortie adds a sortie before the assistant's next one, or none, and returns its index.
func (r *route) insertSortie(o outing, next int32, orders []int32) int32 {
	at := len(r.sorties)
	for at > 0 && r.sorties[at-1].launch > o.launch {
		at--
	}
	if next != none {
		at = min(at, int(next))
	}
	r.sorties = slices.Insert(r.sorties, at, sortie{
		assistant: o.assistant, launch: o.launch, recover: o.recover, first: int32(len(r.calls)), count: int32(len(orders)),
	})
	for _, order := range orders {
		r.calls = append(r.calls, call{node: order})
	}
	return int32(at)
}

// deleteSortie removes the sortie that was inserted last.
func (r *route) deleteSortie(index int32) {
	r.calls = r.calls[:r.sorties[index].first]
	r.sorties = slices.Delete(r.sorties, int(index), int(index)+1)
}

// insertCall makes an order the call of this index in a sortie.
func (r *route) insertCall(index, at, order int32) {
	r.calls = slices.Insert(r.calls, int(r.sorties[index].first+at), call{node: order})
	r.resize(index, 1)
}

func (r *route) deleteCall(index, at int32) {
	place := int(r.sorties[index].first + at)
	r.calls = slices.Delete(r.calls, place, place+1)
	r.resize(index, -1)
}

func (r *route) resize(index, by int32) {
	changed := &r.sorties[index]
	changed.count, changed.measured = changed.count+by, false
	for i := range r.sorties {
		if s := &r.sorties[i]; s.first > changed.first {
			s.first += by
		}
	}
}
