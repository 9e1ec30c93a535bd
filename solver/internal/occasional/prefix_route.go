package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/route"
)

// prefixRoute is a prefix made ready for the route evaluator. The unit's route in every scenario begins with the
// prefix's stops, locked, and has a vehicle of its own whose service at the last of them lasts until the reveal.
type prefixRoute struct {
	prefix
	vehicle route.Vehicle
	// route has no tail. Its cost is +Inf if the unit can't finish from where it waits, and is then stranded.
	route route.Route
	cost  float64
	// feasible says that route keeps the rules, so that the evaluator can scan it.
	feasible bool
	// extendable says that a tail may follow: the prefix isn't closed, nor the shift over before the unit could begin.
	extendable bool
	// holdCost corrects a route's cost for the waits that its vehicle takes for service.
	holdCost float64
	// maxRelease is the latest release of an order that the unit can have aboard.
	maxRelease float64
}

func (s *stochasticInstance) newPrefixRoute(eval *route.Evaluator, vehicle route.Vehicle, given prefix) *prefixRoute {
	p := &prefixRoute{prefix: given, vehicle: vehicle, cost: infinity, extendable: !given.closed, maxRelease: infinity}
	p.feasible = p.begin(eval, &p.route, p.stops)
	if p.feasible || len(p.stops) == 0 {
		p.cost = p.route.Cost
	}
	return p
}

// begin makes r the route of stops that begin with the prefix, and reports whether it keeps the rules.
func (p *prefixRoute) begin(eval *route.Evaluator, r *route.Route, stops []int32) bool {
	r.Assign(&p.vehicle, stops)
	r.Locked = len(p.stops)
	return eval.Refresh(r) && r.Overload == 0
}

// routeOf returns a unit's prefix as a route, or nil if it breaks a rule whatever follows.
func (s *stochasticInstance) routeOf(eval *route.Evaluator, u int32, given prefix) *prefixRoute {
	base := s.vehicleOf(u)
	if len(given.stops) == 0 {
		return s.staying[base.Index]
	}
	times := s.earliestTimes(base, given)
	last := len(times) - 1
	if given.begins < s.earliestBeginning(base, given.stops) || given.begins > base.Latest ||
		times[last].end == infinity {
		return nil
	}
	v := *base.Vehicle
	v.Earliest = given.begins
	v.Latest = min(v.Latest, given.begins+v.MaxDuration)
	v.MaxDuration = infinity
	v.Service = slices.Clone(v.Service)
	holdRate := v.Rates.Idling() - v.Rates.Serving()
	holdCost := 0.0
	hold := func(stop int32, seconds float64) {
		v.Service[stop] += seconds
		holdCost += holdRate * seconds
	}
	for i, t := range times {
		hold(given.stops[i], t.departure-t.end)
	}
	costWithoutWaiting := infinity
	if v.End == s.in.Open && !given.closed {
		// An open route that gets no tail is over at its last stop, and has no need to wait.
		costWithoutWaiting = s.newPrefixRoute(eval, base.Underway(&v), given).cost + holdCost
	}
	if !given.closed {
		hold(given.stops[last], max(0, s.reveal-times[last].departure))
	}
	p := s.newPrefixRoute(eval, base.Underway(&v), given)
	p.holdCost = holdCost
	p.maxRelease = given.begins
	p.cost = min(p.cost+holdCost, costWithoutWaiting)
	if given.closed && p.cost == infinity {
		return nil
	}
	return p
}

// firstStage is the first-stage solution that the working solutions of several scenarios share.
type firstStage struct {
	// prefixes is by unit.
	prefixes []*prefixRoute
	// owner is the unit whose prefix has each order, or none, and size counts those that have one.
	owner []int32
	size  int
}

func (s *stochasticInstance) newFirstStage(prefixOf func(u int32) *prefixRoute) *firstStage {
	stage := &firstStage{prefixes: make([]*prefixRoute, len(s.units)), owner: slices.Repeat([]int32{none}, s.in.Tasks)}
	for u := range int32(len(s.units)) {
		stage.set(u, prefixOf(u))
	}
	return stage
}

// set gives a unit a prefix. It may take orders from the prefix of another unit, provided that one is replaced too.
func (f *firstStage) set(u int32, p *prefixRoute) {
	if old := f.prefixes[u]; old != nil {
		f.size -= len(old.stops)
		for _, stop := range old.stops {
			if f.owner[stop] == u {
				f.owner[stop] = none
			}
		}
	}
	f.prefixes[u] = p
	f.size += len(p.stops)
	for _, stop := range p.stops {
		f.owner[stop] = u
	}
}

// firstStageOf returns the first stage of valid prefixes.
func (w *worker) firstStageOf(prefixes []prefix) *firstStage {
	return w.newFirstStage(func(u int32) *prefixRoute { return w.routeOf(w.eval, u, prefixes[u]) })
}

// perfectInformation returns the first stage for a turnout that is known from the start: no unit waits for news, and
// only locked stops are fixed.
func (w *worker) perfectInformation() *firstStage {
	free := make([]*prefixRoute, len(w.vehicles))
	for i, v := range w.vehicles {
		free[i] = w.newPrefixRoute(w.eval, v, prefix{})
	}
	return w.newFirstStage(func(u int32) *prefixRoute {
		if locked := w.units[u].locked; len(locked) > 0 {
			return w.newPrefixRoute(w.eval, *w.vehicleOf(u), prefix{stops: locked})
		}
		return free[w.units[u].vehicle]
	})
}
