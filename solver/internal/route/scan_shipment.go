package route

import "github.com/lastleg/lastleg/solver/internal/instance"

// scanShipment tries every pair of places for a pickup and its delivery, each in constant time.
func (e *Evaluator) scanShipment(r *Route) {
	s, v, stops := &e.scan, r.Vehicle, r.Stops
	pickup, delivery := s.job.First, s.job.Second
	first, end := e.placesInTime(r, pickup)
	if first == end || v.limited && r.tasks+2 > v.MaxStops {
		return
	}
	intoPickup, outOfPickup := e.rows(v, pickup, stops[first-1:end], 0)
	intoDelivery, outOfDelivery := e.rows(v, delivery, stops[first-1:], 2)
	// least[i] is the least detour of a delivery on its own, before stop i or any later one.
	s.detours, s.least = resize(s.detours, len(stops)+1), resize(s.least, len(stops)+1)
	s.least[len(stops)] = infinity
	for i := len(stops) - 1; i > first; i-- {
		s.detours[i] = intoDelivery[stops[i-1]] + outOfDelivery[stops[i]] - r.legs[i]
		s.least[i] = min(s.detours[i], s.least[i+1])
	}
	direct, carry, bound := v.Cost.Raw(pickup, delivery), e.loads.Of(e.loads.Carry, pickup), e.detourBound(r)
	for i := first; i < end; i++ {
		together := intoPickup[stops[i-1]] + direct + outOfDelivery[stops[i]] - r.legs[i]
		alone := intoPickup[stops[i-1]] + outOfPickup[stops[i]] - r.legs[i]
		if together >= bound && alone+s.least[i+1] >= bound || !s.roomy && !e.fits(v, e.stowageOf(r).aboard, i-1, carry) {
			continue
		}
		leaves, late := 0.0, 0.0
		if v.Timed {
			if leaves, late = e.pass(v, r.clock[i-1].departure, stops[i-1], pickup); leaves == infinity {
				continue
			}
		}
		if together < bound {
			e.tryDelivery(r, i, i, together, leaves, late)
			bound = e.detourBound(r)
		}
		for j, from := i+1, pickup; alone+s.least[j] < bound; j, from = j+1, stops[j-1] {
			if !s.roomy && !e.fits(v, e.stowageOf(r).aboard, j-1, carry) {
				break
			}
			if v.Timed {
				if leaves = e.carryPast(r, j-1, from, leaves); leaves > e.nodes[delivery].Close+e.slack || leaves == infinity {
					break
				}
			}
			if alone+s.detours[j] < bound {
				e.tryDelivery(r, i, j, alone+s.detours[j], leaves, late)
				bound = e.detourBound(r)
			}
		}
	}
}

// carryPast returns when a vehicle that leaves a node at a time leaves the stop at this index, or +Inf if that is too
// late for the rest of the route.
func (e *Evaluator) carryPast(r *Route, at int, from int32, leaves float64) float64 {
	v, stop, travel := r.Vehicle, r.Stops[at], r.clock[at].travel
	if from != r.Stops[at-1] {
		travel = v.Travel.At(from, stop)
	}
	if leaves+travel > r.clock[at].latest {
		return infinity
	}
	leaves = max(leaves+travel, e.windows[stop].Open) + v.Service[stop]
	if e.nodes[stop].Kind == instance.Reload {
		return max(leaves, r.trips[at].release)
	}
	return leaves
}

// tryDelivery finishes a pair of places, for a vehicle that leaves the stop before the delivery at a time.
func (e *Evaluator) tryDelivery(r *Route, pickupAt, deliveryAt int, detour, leaves, late float64) {
	s, v := &e.scan, r.Vehicle
	if v.Timed {
		from := r.Stops[deliveryAt-1]
		if pickupAt == deliveryAt {
			from = s.job.First
		}
		leaves, own := e.pass(v, leaves, from, s.job.Second)
		after, inTime := e.rejoins(r, leaves, s.job.Second, deliveryAt)
		if late += own + after; !inTime {
			return
		}
	}
	e.consider(r, Insertion{s.surcharge + detour*v.Cost.Scale, s.route, s.job.First, int32(pickupAt), s.job.Second, int32(deliveryAt)}, late)
}
