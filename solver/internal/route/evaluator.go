package route

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// MostBreaks is how many breaks one vehicle may have.
const MostBreaks = 64

// Vehicle is a vehicle with the checks that its routes need.
type Vehicle struct {
	*instance.Vehicle
	// Timed routes can be too late. Flat ones carry their greatest load from the start, and may be overloaded at a price.
	Timed, Flat bool
	// spanned routes have a longest duration, a price on waiting or a rest, and limited ones a limit on distance, driving or stops.
	spanned, limited bool
	// rich routes are priced from scratch, and branching ones have choices to make in their timetable.
	rich, branching bool
	// Plain routes are flat and none of the above but timed, and are updated in place.
	Plain bool
	// rest is nil without breaks.
	rest *rest
	// pinned routes begin exactly at Earliest.
	pinned bool
}

// Evaluator judges the routes of one instance. It keeps scratch space, so each thread needs its own.
type Evaluator struct {
	Instance *instance.Instance
	Vehicles []Vehicle
	// OverloadPrice is the cost of overloading a flat route by one mean order. +Inf forbids it.
	OverloadPrice float64
	// OverloadWeights turn an amount of each load into mean orders.
	OverloadWeights []float64
	// Blink is the chance that Scan overlooks a place, which needs Rand.
	Blink float64
	Rand  *search.Rand
	// Exhaustive makes Scan price every place from scratch, for matrices and timetables that mislead its filters.
	Exhaustive bool

	nodes []instance.Node
	// windows repeats each node's Open and Close, in less of the cache.
	windows []instance.Window
	loads   *instance.Loads
	slack   float64
	// lateRate is the mean price of lateness over the tasks that have one.
	lateRate   float64
	released   bool
	untilBlink float64

	// metric says that no detour is negative, rounding aside.
	metric bool

	scan            scanState
	scheduler       scheduler
	trial           []int32
	aboard, travels []float64
	spans           []Span
}

// NewEvaluator returns an evaluator that forbids overload and overlooks nothing.
func NewEvaluator(in *instance.Instance) *Evaluator {
	e := &Evaluator{Instance: in, OverloadPrice: math.Inf(1), nodes: in.Nodes, loads: &in.Loads, slack: in.Slack}
	e.windows = make([]instance.Window, len(in.Nodes))
	for i := range in.Nodes {
		e.windows[i] = instance.Window{Open: in.Nodes[i].Open, Close: in.Nodes[i].Close}
	}
	var opens, closes, choices bool
	late := 0.0
	for _, node := range in.Nodes[:in.Tasks] {
		e.released = e.released || !math.IsInf(node.Release, -1)
		opens, closes = opens || !math.IsInf(node.Open, -1), closes || !math.IsInf(node.Due, 1)
		choices = choices || len(node.Windows) > 1 || node.LateRate > 0
		if node.LateRate > 0 {
			e.lateRate, late = e.lateRate+node.LateRate, late+1
		}
	}
	e.lateRate /= max(1, late)
	for i := range in.Vehicles {
		v := Vehicle{Vehicle: &in.Vehicles[i]}
		e.metric = (e.metric || i == 0) && in.Network.Profile(v.Spec.Profile).Geometric()
		v.branching = choices || len(v.Breaks) > 0 || v.Setup != nil
		v.rest = longestRest(v.Vehicle, choices || v.Setup != nil)
		v.rich = v.branching && (v.rest == nil || !v.rest.alone) || e.released || len(v.Reloads) > 0
		v.Flat = in.Loads.OnlyFalls && len(v.Reloads) == 0
		v.spanned = !math.IsInf(v.MaxDuration, 1) || v.Rates.Idling() > 0 && (opens || e.released) && (closes || len(v.Breaks) > 0 || !math.IsInf(v.Latest, 1))
		v.spanned = v.spanned || v.restsBetweenSpans()
		v.Timed = v.spanned || v.rich || closes || !math.IsInf(v.Latest, 1)
		v.limited = !math.IsInf(min(v.MaxDistance, v.MaxDriving), 1) || v.MaxStops < in.Tasks
		v.Plain = v.Flat && !v.spanned && !v.limited && !v.rich
		e.Vehicles = append(e.Vehicles, v)
	}
	e.OverloadWeights = make([]float64, in.Loads.Dimensions)
	for i, amount := range in.Loads.Drop {
		e.OverloadWeights[i%in.Loads.Dimensions] += amount
	}
	for kind, total := range e.OverloadWeights {
		e.OverloadWeights[kind] = float64(in.Tasks) / max(total, 1e-300)
	}
	e.scheduler = scheduler{in: in, restsAtStops: in.Problem.RoadNetwork != nil}
	return e
}

// Overload returns how far a flat route's load, with an extra one unless that is nil, exceeds a vehicle's capacity,
// in mean orders.
func (e *Evaluator) Overload(v *Vehicle, load, extra []float64) (overload float64) {
	for kind, amount := range load {
		if extra != nil {
			amount += extra[kind]
		}
		if excess := amount - v.Capacity[kind]; excess > 0 {
			overload += excess * e.OverloadWeights[kind]
		}
	}
	return overload
}

// Simple reports whether the vehicle is Plain but for a longest duration.
func (v *Vehicle) Simple() bool {
	return v.Plain || v.Flat && !v.limited && !v.rich && v.rest == nil && v.Rates.Idling() == 0
}

// restsBetweenSpans reports whether the vehicle's one break is fitted in between a route's spans, and not priced from scratch.
func (v *Vehicle) restsBetweenSpans() bool { return v.rest != nil && !v.rich }
