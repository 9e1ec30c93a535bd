package route

import (
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

// moment times one stop. travel is the leg into it, and latest the last arrival that keeps the rest of the route.
type moment struct {
	travel, departure, latest float64
}

// wind sets the route's clock, and reports whether it is in time.
func (e *Evaluator) wind(r *Route) bool {
	v, stops, last := r.Vehicle, r.Stops, len(r.Stops)-1
	r.clock = resize(r.clock, len(stops))
	clock, shared := r.clock, v.Travel.Shares(v.Cost) || r.Empty()
	for i := 1; i <= last; i++ {
		if clock[i].travel = r.legs[i] * v.Travel.Scale; !shared {
			clock[i].travel = v.Travel.At(stops[i-1], stops[i])
		}
	}
	clock[0], clock[last].latest = moment{departure: v.Earliest}, v.Latest+e.slack
	if e.released {
		clock[0].departure = max(v.Earliest, tripRelease(e.Instance, stops, 0))
	}
	return e.rewind(r, 1, last-1)
}

// rewind sets the departures from one index on and the latest arrivals up to another, and reports whether the stops from
// the first on are in time.
func (e *Evaluator) rewind(r *Route, first, last int) bool {
	stops, service, windows := r.Stops, r.Vehicle.Service, e.windows
	clock := r.clock[:len(stops)]
	for i, latest := last, clock[last+1].latest; i >= 0; i-- {
		latest = min(latest-(clock[i+1].travel+service[stops[i]]), windows[stops[i]].Close+e.slack)
		clock[i].latest = latest
	}
	inTime := true
	for i, departure := first, clock[first-1].departure; i < len(stops); i++ {
		start := max(departure+clock[i].travel, windows[stops[i]].Open)
		inTime = inTime && start <= clock[i].latest+e.slack
		if departure = start + service[stops[i]]; e.released && e.nodes[stops[i]].Kind == instance.Reload {
			departure = max(departure, tripRelease(e.Instance, stops, i))
		}
		clock[i].departure = departure
	}
	return inTime
}

// rewindAround is rewind for one new stop. It goes only as far as the times change.
func (e *Evaluator) rewindAround(r *Route, at int) {
	stops, service, windows := r.Stops, r.Vehicle.Service, e.windows
	clock := r.clock[:len(stops)]
	for i := at; i < len(stops); i++ {
		departure := max(clock[i-1].departure+clock[i].travel, windows[stops[i]].Open) + service[stops[i]]
		if departure == clock[i].departure && i > at {
			break
		}
		clock[i].departure = departure
	}
	for i := at; i >= 0; i-- {
		latest := min(clock[i+1].latest-(clock[i+1].travel+service[stops[i]]), windows[stops[i]].Close+e.slack)
		if latest == clock[i].latest && i < at {
			break
		}
		clock[i].latest = latest
	}
}

// tripRelease returns when the vehicle may leave the start or reload at this index.
func tripRelease(in *instance.Instance, stops []int32, opener int) float64 {
	release := -infinity
	for i := opener + 1; in.Nodes[stops[i]].Job != instance.None; i++ {
		release = max(release, in.Nodes[stops[i]].Release)
	}
	return release
}

// spanAt returns the span of one stop, with the release that holds back its trip.
func (e *Evaluator) spanAt(v *Vehicle, stops []int32, i int) Span {
	span := e.spanOf(v, stops[i])
	switch i {
	case 0:
		if span = segment.Shift(v.Earliest, v.Latest); v.pinned {
			span.Latest = v.Earliest
		}
	case len(stops) - 1:
		return segment.Serve(-infinity, v.Latest, 0)
	}
	if e.released && e.nodes[stops[i]].Job == instance.None {
		span.Ready = max(span.Ready, tripRelease(e.Instance, stops, i))
	}
	return span
}

func (e *Evaluator) spanOf(v *Vehicle, node int32) Span {
	return segment.Serve(e.windows[node].Open, e.windows[node].Close, v.Service[node])
}

// describeSpans sets the spans before each stop from one index on, and those after each up to another. The clock has
// their Ready and their Latest already.
func (e *Evaluator) describeSpans(r *Route, first, last int) {
	v, stops, windows, end := r.Vehicle, r.Stops, e.windows, len(r.Stops)-1
	r.before, r.after = resize(r.before, end+1), resize(r.after, end+1)
	clock, before, after, service := r.clock[:end+1], r.before, r.after, v.Service
	before[0], after[end] = e.spanAt(v, stops, 0), e.spanAt(v, stops, end)
	busy, latest := before[first-1].Busy, before[first-1].Latest
	for i := first; i <= end; i++ {
		latest = min(latest, windows[stops[i]].Close-clock[i].travel-busy)
		busy += clock[i].travel + service[stops[i]]
		before[i] = Span{Busy: busy, Ready: clock[i].departure, Latest: latest}
	}
	before[end].Latest, r.busy = min(latest, v.Latest-busy), busy
	busy, ready := after[last+1].Busy, after[last+1].Ready
	for i := last; i > 0; i-- {
		own := windows[stops[i]].Open
		if int(stops[i]) >= e.Instance.Tasks {
			own = e.spanAt(v, stops, i).Ready - service[stops[i]]
		}
		busy += clock[i+1].travel + service[stops[i]]
		ready = max(ready, own+busy)
		after[i] = Span{Busy: busy, Ready: ready, Latest: clock[i].latest - e.slack}
	}
}
