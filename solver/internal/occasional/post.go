package occasional

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/route"
)

// post is an outing made ready for the route evaluator. The unit's route in every scenario begins with the outing's
// stops, locked, and has a vehicle of its own whose service at the last of them lasts until the reveal.
type post struct {
	outing
	vehicle route.Vehicle
	// bare is the route without a tail, and bareCost its cost: +Inf if the unit can't finish from where it waits.
	bare     route.Route
	bareCost float64
	// scannable says that bare keeps the rules, so that the evaluator can look for places in it.
	scannable bool
	// surcharge corrects a route's cost for the waits that its vehicle takes for service.
	surcharge float64
	// lastRelease is the latest release of an order that the unit can have aboard.
	lastRelease float64
	// leastPay is what a driver gets for no detour at all.
	leastPay float64
	driver   bool
	// offDuty says that the unit stays, and that its shift is over by the reveal.
	offDuty bool
}

func (s *setting) newPost(eval *route.Evaluator, vehicle route.Vehicle, o outing) *post {
	p := &post{outing: o, vehicle: vehicle, bareCost: infinity, lastRelease: infinity, driver: s.isDriver(vehicle.Vehicle)}
	if p.driver && vehicle.Spec.Costs != nil {
		p.leastPay = vehicle.Spec.Costs.Fixed
	}
	p.bare.Assign(&p.vehicle, o.stops)
	p.bare.Locked = len(o.stops)
	if p.scannable = eval.Refresh(&p.bare) && p.bare.Overload == 0; p.scannable || len(o.stops) == 0 {
		p.bareCost = p.bare.Cost
	}
	return p
}

// postOf returns the post of a unit on an outing, or nil if the outing breaks a rule whatever follows.
func (s *setting) postOf(eval *route.Evaluator, u int32, o outing) *post {
	base := s.vehicleOf(u)
	if len(o.stops) == 0 {
		return s.staying[base.Index]
	}
	if o.begins < s.soonest(base, o.stops) || o.begins > base.Latest {
		return nil
	}
	v := *base.Vehicle
	v.Earliest, v.Latest, v.MaxDuration, v.Service = o.begins, min(v.Latest, o.begins+v.MaxDuration), infinity, slices.Clone(v.Service)
	now, held, from := o.begins, 0.0, v.Start
	for i, stop := range o.stops {
		start := s.firstStart(stop, now+v.Travel.At(from, stop))
		if start == infinity {
			return nil
		}
		now, from = start+s.in.SetupAfter(&v, from, stop)+v.Service[stop], stop
		if i < len(o.leaves) && o.leaves[i] > now+givenPrecision {
			v.Service[stop], held, now = v.Service[stop]+o.leaves[i]-now, held+o.leaves[i]-now, o.leaves[i]
		}
	}
	holdRate, finishing := v.Rates.Idling()-v.Rates.Serving(), infinity
	if v.End == s.in.Open && !o.closed {
		// An open route that gets no tail is over at its last stop, and has no need to wait.
		finishing = s.newPost(eval, base.Underway(&v), o).bareCost + holdRate*held
	}
	if wait := s.reveal - now; wait > 0 && !o.closed {
		v.Service[from], held = v.Service[from]+wait, held+wait
	}
	p := s.newPost(eval, base.Underway(&v), o)
	p.surcharge, p.lastRelease = holdRate*held, o.begins
	if p.bareCost = min(p.bareCost+p.surcharge, finishing); o.closed && p.bareCost == infinity {
		return nil
	}
	return p
}

// givenPrecision forgives the rounding of times that a problem gives.
const givenPrecision = 1e-3

// soonest returns when a vehicle can begin with these orders aboard.
func (s *setting) soonest(v *route.Vehicle, stops []int32) float64 {
	begins := v.Earliest
	for _, stop := range stops {
		begins = max(begins, s.in.Nodes[stop].Release)
	}
	return begins
}

// firstStart returns when service can start after an arrival, or +Inf.
func (s *setting) firstStart(stop int32, arrival float64) float64 {
	for _, window := range s.in.Nodes[stop].Windows {
		if arrival <= window.Close+s.in.Slack {
			return max(arrival, window.Open)
		}
	}
	return infinity
}

// starts returns when each service starts at the soonest, and when each leg begins, with the one after the last stop.
func (s *setting) starts(v *route.Vehicle, stops []int32, begins float64) (services, legs []float64) {
	times := make([]float64, 2*len(stops)+1)
	services, legs = times[:len(stops)], times[len(stops):]
	legs[0] = begins
	from := v.Start
	for i, stop := range stops {
		services[i] = s.firstStart(stop, legs[i]+v.Travel.At(from, stop))
		legs[i+1], from = services[i]+s.in.SetupAfter(v.Vehicle, from, stop)+v.Service[stop], stop
	}
	return services, legs
}

// waiting returns the outing that waits for the news after these stops. It begins no sooner than it must, and as late
// as it can without being late anywhere or free any later.
func (s *setting) waiting(v *route.Vehicle, stops []int32, soonest float64) outing {
	services, legs := s.starts(v, stops, soonest)
	leaves := max(legs[len(stops)], s.reveal)
	for i := len(stops) - 1; i >= 0 && leaves < infinity; i-- {
		from, node := v.Start, &s.in.Nodes[stops[i]]
		if i > 0 {
			from = stops[i-1]
		}
		latest, start := min(leaves-v.Service[stops[i]]-s.in.SetupAfter(v.Vehicle, from, stops[i]), node.Due), services[i]
		for _, window := range node.Windows {
			if window.Open <= latest {
				start = max(start, min(latest, window.Close))
			}
		}
		leaves = start - v.Travel.At(from, stops[i])
	}
	if leaves == infinity {
		leaves = soonest
	}
	return outing{stops: slices.Clone(stops), begins: max(soonest, roundedDown(leaves))}
}

// roundedDown returns a time that a solution shows exactly, and that misses no window that the given one meets.
func roundedDown(time float64) float64 {
	if tidy := route.Tidy(time); tidy-time < 1e-9 {
		return tidy
	}
	return route.Tidy(time - 1e-6)
}

// bestBeginning returns when a whole route begins in its best timetable.
func (s *setting) bestBeginning(eval *route.Evaluator, v *route.Vehicle, stops []int32) float64 {
	timetable, _ := eval.Timetable(v, slices.Concat([]int32{v.Start}, stops, []int32{v.End}), nil)
	begins := timetable.Stops[0].Departure
	if v.Start == s.in.Open {
		begins = timetable.Stops[0].Arrival
	}
	// The timetable's rounding may have gone up, past a window.
	o := outing{stops: stops, begins: max(begins, s.soonest(v, stops))}
	if services, legs := s.starts(v, stops, o.begins); services[len(stops)-1] == infinity ||
		legs[len(stops)]+v.Travel.At(stops[len(stops)-1], v.End) > v.Latest+s.in.Slack {
		return max(route.Tidy(begins-1e-6), s.soonest(v, stops))
	}
	return o.begins
}

// costOf returns what a valid route from a post costs, with the tie-break.
func (s *setting) costOf(eval *route.Evaluator, p *post, r *route.Route) float64 {
	if !p.driver {
		return r.Cost + p.surcharge
	}
	return s.payOf(eval, p, r, r.Cost)
}

// payOf lifts the cost of a driver's route to what no detour earns. Lateness comes on top of either.
func (s *setting) payOf(eval *route.Evaluator, p *post, r *route.Route, cost float64) float64 {
	if !s.lateness {
		return max(cost, p.leastPay)
	}
	legs := p.vehicle.Rates.Fixed
	for i := 1; i < len(r.Stops); i++ {
		legs += p.vehicle.Cost.At(r.Stops[i-1], r.Stops[i])
	}
	if legs > p.leastPay+1e-6*math.Abs(legs) {
		return cost
	}
	timetable, _ := eval.Timetable(r.Vehicle, r.Stops, nil)
	late, stops := 0.0, timetable.Stops
	if p.vehicle.Start != s.in.Open {
		stops = stops[1:]
	}
	for i, stop := range r.Inner() {
		if node := &s.in.Nodes[stop]; stops[i].Start > node.Due {
			late += node.LateRate * (stops[i].Start - node.Due)
		}
	}
	return max(cost, p.leastPay+late)
}
