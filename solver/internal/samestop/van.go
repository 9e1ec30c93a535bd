package samestop

import (
	"cmp"
	"math"

	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

// van is a type of vehicle with its robots, if it has any.
type van struct {
	*instance.Vehicle
	in   *instance.Instance
	crew assistant.Crew
	// idling is the price of a second for which the van stands with no service of its own.
	idling float64
	// measured vans have a limit on distance, and paid robots have a price on their sorties.
	measured, paid bool
}

// visit is the van's stay at a host, with the sorties launched there.
type visit struct {
	timing segment.Duration
	// cost covers the sorties and the span's busy time. Waiting for windows is the route's.
	cost, release float64
	host, sorties int32
}

// leg is the van's way from one host to the next. Its distance is 0 unless that is limited.
type leg struct{ cost, travel, distance float64 }

// usage is what a route's visits and legs add up to.
type usage struct {
	cost, distance, driving, release float64
	// stops counts the orders that the driver serves, and peakSorties is the most sorties of one visit.
	stops, sorties, peakSorties int32
}

var noUsage = usage{release: math.Inf(-1)}

// limitMargin forgives rounding error in a sum of metres or seconds.
const limitMargin = 1e-7

func newVan(in *instance.Instance, vehicle *instance.Vehicle, crew assistant.Crew) van {
	v := van{
		Vehicle: vehicle, in: in, crew: crew, idling: vehicle.Rates.Idling(), measured: vehicle.MaxDistance < infinity,
	}
	if crew.Count > 0 {
		rates := crew.Rates
		rates.Fixed = 0
		rates.Waiting = 0
		v.paid = rates != instance.Rates{} ||
			in.Network.Profile(cmp.Or(crew.Spec.Profile, vehicle.Spec.Profile)).HasCosts()
	}
	return v
}

// drives reports whether the driver may serve an order.
func (v *van) drives(order int32) bool { return assistant.VanServes(v.Vehicle, &v.in.Jobs[order]) }

// launchesAt reports whether robots may go out at the van's own start or end.
func (v *van) launchesAt(depot int32) bool { return v.crew.DepotLaunch && depot != v.in.Open }

// stopAt returns a visit without sorties.
func (v *van) stopAt(host int32) visit {
	node := &v.in.Nodes[host]
	service := v.Service[host]
	return visit{
		timing:  segment.Serve(node.Open, node.Close, service),
		cost:    service * v.Rates.Serving(),
		release: node.Release,
		host:    host,
	}
}

// launch adds a sortie to a visit. It reports false, and leaves the visit as it was, if no robot can make it.
func (v *van) launch(at *visit, order int32) bool {
	crew := &v.crew
	if int(at.sorties) >= crew.Count || !crew.Serves(order) {
		return false
	}
	reach := crew.Distance.At(at.host, order)
	if reach > crew.Radius || crew.Range < infinity && reach+crew.Distance.At(order, at.host) > crew.Range {
		return false
	}
	out := crew.LaunchTime + crew.Travel.At(at.host, order)
	back := crew.Service[order] + crew.Travel.At(order, at.host) + crew.RecoveryTime
	if out+back == infinity {
		return false
	}
	node, busy := &v.in.Nodes[order], segment.Max(at.timing.Busy, out+back)
	at.cost += v.idling * (busy - at.timing.Busy)
	if v.paid {
		at.cost += v.sortieCost(at.host, order)
	}
	at.timing = segment.Duration{
		Busy:   busy,
		Ready:  segment.Max(at.timing.Ready, node.Open+back),
		Latest: segment.Min(at.timing.Latest, node.Close-out),
	}
	at.release = segment.Max(at.release, node.Release)
	at.sorties++
	return true
}

func (v *van) sortieCost(host, order int32) float64 {
	crew := &v.crew
	return crew.Cost.At(host, order) + crew.Cost.At(order, host) + crew.Service[order]*crew.Rates.Serving()
}

// gather returns the visit of a host from which robots serve the orders, but for the host itself if it is among them.
func (v *van) gather(host int32, orders []int32) (visit, bool) {
	made := v.stopAt(host)
	if int(host) < v.in.Tasks && !v.drives(host) {
		return made, false
	}
	for _, order := range orders {
		if order != host && !v.launch(&made, order) {
			return made, false
		}
	}
	return made, true
}

func (v *van) leg(from, to int32) leg {
	l := leg{cost: v.Cost.At(from, to), travel: v.Travel.At(from, to)}
	if v.measured {
		l.distance = v.Distance.At(from, to)
	}
	return l
}

func (v *van) shiftStart() segment.Duration { return segment.Shift(v.Earliest, v.Latest) }

func (v *van) shiftEnd() segment.Duration { return segment.Serve(math.Inf(-1), v.Latest, 0) }

// drive adds a leg, or with a sign of -1 takes it out.
func (u *usage) drive(l leg, sign float64) {
	u.cost += sign * l.cost
	u.distance += sign * l.distance
	u.driving += sign * l.travel
}

func (u *usage) add(at *visit, orders int) {
	u.cost += at.cost
	u.release = segment.Max(u.release, at.release)
	u.sorties += at.sorties
	u.peakSorties = max(u.peakSorties, at.sorties)
	if int(at.host) < orders {
		u.stops++
	}
}

// remove takes a visit out, for one that has all its orders to take its place.
func (u *usage) remove(at *visit, orders int) {
	u.cost -= at.cost
	u.sorties -= at.sorties
	if int(at.host) < orders {
		u.stops--
	}
}

// robots returns how many robots a route uses, given how many its load needs for their extra capacity.
func (v *van) robots(u *usage, forLoad int) int {
	robots := max(forLoad, int(u.peakSorties))
	if int(u.sorties) > v.crew.MaxSorties && u.sorties > 0 {
		robots = max(robots, (int(u.sorties)-1)/v.crew.MaxSorties+1)
	}
	return robots
}

// robotsFor returns how many robots must add their extra capacity for the van to hold an amount of one load.
func (v *van) robotsFor(dim int, amount float64) int {
	excess := amount - v.Capacity[dim]
	switch {
	case excess <= 0:
		return 0
	case v.crew.Count == 0 || excess > float64(v.crew.Count)*v.crew.ExtraCapacity[dim]:
		return v.crew.Count + 1
	}
	return int(math.Ceil(excess / v.crew.ExtraCapacity[dim]))
}

// within reports whether a route, or the beginning of one, keeps the limits that only get tighter as it goes on.
func (v *van) within(u *usage, timing segment.Duration) bool {
	return u.distance <= v.MaxDistance+limitMargin && u.driving <= v.MaxDriving+limitMargin &&
		int(u.stops) <= v.MaxStops &&
		u.release <= timing.Latest+v.in.Slack && timing.Duration() <= v.MaxDuration+v.in.Slack
}

// price returns the cost of a whole route that keeps its windows, or +Inf if it breaks another rule.
func (v *van) price(u *usage, timing segment.Duration, robotsForLoad int) float64 {
	// A robot adds its capacity only if it goes out.
	robots := v.robots(u, robotsForLoad)
	if robots > v.crew.Count || robots > int(u.sorties) || !v.within(u, timing) {
		return infinity
	}
	return v.Rates.Fixed + u.cost + v.idling*timing.Waiting() + float64(robots)*v.crew.Rates.Fixed
}
