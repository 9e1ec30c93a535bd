package route

import (
	"math"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/schedule"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/segment"
)

var infinity = math.Inf(1)

// Evaluator judges the routes of one instance. It keeps scratch space, so each thread needs its own.
type Evaluator struct {
	Instance *instance.Instance
	Vehicles []Vehicle
	// OverloadPrice is the cost of overloading a route by one mean order. +Inf forbids it.
	OverloadPrice float64
	// OverloadWeights turn an amount of each load into mean orders.
	OverloadWeights []float64
	// Blink is the chance of overlooking a position, which needs Rand.
	Blink float64
	Rand  *search.Rand
	// Exhaustive makes Scan price every position from scratch, with every reload beside it.
	Exhaustive bool

	nodes []instance.Node
	// windows repeats each node's Open and Close, and choices its offersChoices, in less of the cache.
	windows []instance.Window
	choices []bool
	tasks   int32
	traits  *taskTraits
	loads   *instance.Loads
	// slack is the rounding error forgiven in the first stage. Each later look at a route forgives more, so that none
	// refuses what an earlier one has accepted.
	slack float64
	// nearReloads holds, by vehicle and task, the reloads worth trying. It is filled as needed.
	nearReloads map[[2]int32][]int32

	scan      scan
	scheduler schedule.Scheduler
	scratch
}

// scratch is memory that no call keeps for another.
type scratch struct {
	trial, changed []int32
	aboard         []float64
	trips          []trip
	tripLoads      []segment.Load
	heads, next    []schedule.Label
	whole          schedule.Route
	pauses         []schedule.Pause
}

// The multiples of the slack that the scheduler forgives: in a change, in a whole route, and in a timetable.
const changeSlack, routeSlack, timetableSlack = 2, 4, 8

// NewEvaluator returns an evaluator that forbids overload and overlooks nothing.
func NewEvaluator(in *instance.Instance) *Evaluator {
	e := &Evaluator{
		Instance:      in,
		OverloadPrice: infinity,
		nodes:         in.Nodes,
		windows:       make([]instance.Window, len(in.Nodes)),
		choices:       make([]bool, len(in.Nodes)),
		tasks:         int32(in.Tasks),
		traits:        traitsOf(in),
		loads:         &in.Loads,
		slack:         in.Slack,
	}
	e.scheduler = schedule.NewScheduler(e.traits.onRoads)
	for i := range in.Nodes {
		node := &in.Nodes[i]
		e.windows[i] = instance.Window{Open: node.Open, Close: node.Close}
		e.choices[i] = offersChoices(node)
	}
	e.Vehicles = make([]Vehicle, len(in.Vehicles))
	for i := range in.Vehicles {
		e.Vehicles[i] = newVehicle(in, &in.Vehicles[i], e.traits)
	}
	e.OverloadWeights = overloadWeights(in)
	return e
}

// Metric reports whether every vehicle's travel is known to keep the triangle inequality.
func (e *Evaluator) Metric() bool { return e.traits.metric }
