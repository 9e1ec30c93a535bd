package route

import (
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/rule"
	"github.com/lastleg/lastleg/solver/internal/schedule"
)

// MaxBreaks is how many breaks one vehicle may have.
const MaxBreaks = schedule.MaxBreaks

// Vehicle is a vehicle with the checks that its routes need.
type Vehicle struct {
	*instance.Vehicle
	// Timed routes can be too late.
	Timed bool

	tasks *taskTraits
	rules []rule.Rule
	shift schedule.Shift
	// scheduled says that every route needs the scheduler, whatever its stops.
	scheduled bool
	// monotone says that a detour which takes time can save at most the price of waiting for that long.
	monotone bool
	// breaksLimitLoad says that some break may be taken only with little aboard.
	breaksLimitLoad bool
	// minBreakSeconds is the length of the breaks that every route takes.
	minBreakSeconds float64
	// sharesTable says that a leg's cost is in proportion to its time, so that one look gives both.
	sharesTable bool
	// shorterIsCheaper says that the shorter of two detours costs less even net of the waiting that they could replace.
	shorterIsCheaper bool
}

// taskTraits says what any of an instance's tasks has.
type taskTraits struct {
	opens, closes, release, choices bool
	// openEnd is the node at the open end of a route, and onRoads says that the legs are paths in a road network.
	openEnd int32
	onRoads bool
	// metric says that no detour is negative, rounding aside.
	metric bool
}

func traitsOf(in *instance.Instance) *taskTraits {
	traits := &taskTraits{openEnd: in.Open, onRoads: in.Problem.RoadNetwork != nil, metric: true}
	for i := range in.Vehicles {
		traits.metric = traits.metric && in.Network.Profile(in.Vehicles[i].Spec.Profile).Geometric()
	}
	for task := range in.Tasks {
		node := &in.Nodes[task]
		traits.opens = traits.opens || node.Open > -infinity
		traits.closes = traits.closes || node.Due < infinity
		traits.release = traits.release || node.Release > -infinity
		traits.choices = traits.choices || offersChoices(node)
	}
	return traits
}

// offersChoices reports whether the relaxation loses something of a node's windows.
func offersChoices(node *instance.Node) bool { return len(node.Windows) > 1 || node.LateRate > 0 }

func newVehicle(in *instance.Instance, description *instance.Vehicle, tasks *taskTraits) Vehicle {
	v := Vehicle{tasks: tasks, rules: rule.For(in, description)}
	v.describe(description, schedule.NewBreaks(description.Breaks), false)
	return v
}

// describe is the one place where a vehicle's checks are derived.
func (v *Vehicle) describe(description *instance.Vehicle, breaks *schedule.Breaks, fixedBeginning bool) {
	v.Vehicle = description
	v.shift = schedule.ShiftOf(description, breaks)
	if fixedBeginning {
		v.shift.LastBeginning = v.Earliest
	}
	hasDeadline := v.tasks.closes || v.Latest < infinity
	mayWait := (v.tasks.opens || v.tasks.release) && (hasDeadline || fixedBeginning)
	v.scheduled = breaks != nil || v.MaxDuration < infinity || v.shift.Idling > 0 && mayWait
	v.Timed = v.scheduled || hasDeadline || v.Setup != nil
	v.minBreakSeconds = breaks.OwedSeconds(-infinity)
	v.breaksLimitLoad = false
	for i := range v.Breaks {
		v.breaksLimitLoad = v.breaksLimitLoad || v.Breaks[i].MaxLoad != nil
	}
	// One more stop can make a setup needless, or give a break a leg that it lacked.
	open := v.Start == v.tasks.openEnd || v.End == v.tasks.openEnd
	v.monotone = v.Setup == nil && (breaks == nil || !open && !v.tasks.onRoads)
	v.sharesTable = v.Travel.Shares(v.Cost)
	v.shorterIsCheaper = v.shift.Idling == 0 || v.sharesTable && v.Cost.Scale >= v.shift.Idling*v.Travel.Scale
}

// Retimed returns the vehicle with a description that differs from its own only in its tables, prices, times of service
// and the start of its shift.
func (v Vehicle) Retimed(description *instance.Vehicle) Vehicle {
	v.describe(description, v.shift.Breaks, false)
	return v
}

// Underway is Retimed for a vehicle that begins exactly at its Earliest, and so can't avoid a wait by beginning later.
// The description may have traded its longest duration for an earlier end of the shift.
func (v Vehicle) Underway(description *instance.Vehicle) Vehicle {
	v.describe(description, v.shift.Breaks, true)
	return v
}

// Unfinished returns the vehicle that judges the beginning of a route: an open one without breaks. What it refuses, no
// later stop can make valid again.
func (e *Evaluator) Unfinished(v *Vehicle) *Vehicle {
	description := *v.Vehicle
	description.End = e.Instance.Open
	description.Breaks = nil
	unfinished := *v
	unfinished.describe(&description, nil, false)
	return &unfinished
}

// CostsLegsOnly reports whether a route's cost follows from its legs and services, and its only rules are one window a
// stop, a load that falls, the shift and the longest duration.
func (e *Evaluator) CostsLegsOnly(v *Vehicle) bool {
	timing := v.shift.Breaks != nil || v.Setup != nil || v.tasks.choices || v.tasks.release
	paysWaiting := v.scheduled && v.shift.Idling > 0
	return !timing && !paysWaiting && len(v.rules) == 0 && len(v.Reloads) == 0 && e.loads.OnlyFalls
}
