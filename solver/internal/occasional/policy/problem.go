package policy

import "math"

// MaxOrders is the most orders that a problem may have. Only those of at most 64 can be proved.
const MaxOrders = 256

var infinity = math.Inf(1)

// Problem is a day in plain terms. Nodes are the orders' indices, and then a fleet's start and its end.
// Limits are kept to the last bit, so any tolerance belongs in them.
type Problem struct {
	Orders    []Order
	Fleets    []Fleet
	Scenarios []Scenario
	// Reveal is when the scenario becomes known. A leg that begins sooner is the same in all.
	Reveal float64
	// Parcels makes the whole route of a vehicle that leaves before the reveal the same in all scenarios.
	Parcels bool
}

// Order is one stop.
type Order struct {
	// Windows bound the start of service. There is at least one, and they are in order.
	Windows []Window
	// Omission is the cost of leaving it out, or +Inf.
	Omission float64
}

// Window is a span of time whose ends may be infinite.
type Window struct{ Open, Close float64 }

// Fleet is a number of identical vehicles.
type Fleet struct {
	Count int
	// Leg describes the way between two nodes.
	Leg   func(from, to int) Leg
	Shift Window
	// Limits are of the same kinds in every fleet.
	Limits []Limit
	// A route costs Fixed, which may be negative, and its legs, but no less than Least.
	Fixed, MinCost float64
	// Underway vehicles must drive to their end even with no order.
	Underway bool
}

// Leg is a way and the work at its end. Its cost is not negative, and +Inf if it can't be used.
type Leg struct{ Cost, Travel, Work float64 }

// Limit bounds the sum of something that isn't negative over a route's legs.
type Limit struct {
	Use func(from, to int) float64
	Max float64
}

// Scenario says which fleets work. One that can begin before the reveal works in all.
type Scenario struct {
	Probability float64
	Works       []bool
}

// Route is one vehicle's day.
type Route struct {
	Fleet int
	// Opening holds the orders that it heads for in every scenario, and Closed says that it then goes to its end at
	// once.
	Opening []int
	Closed  bool
	// Tails holds its further orders by scenario.
	Tails [][]int
}

// Result is what is known of a problem's best plan.
type Result struct {
	// Improved says that Routes are a plan that costs less than the cutoff.
	Improved bool
	Routes   []Route
	// Bound is at most the cost of the best plan. When Proved, that is the cutoff unless Improved.
	Bound  float64
	Proved bool
	// OutOfRoom means that the proof was given up, because the routes are too many.
	OutOfRoom bool
	Effort    Effort
}

// Effort counts the work of a proof.
type Effort struct {
	Labels, Columns, FirstStages, Nodes int
}

func (p *Problem) start() int { return len(p.Orders) }
func (p *Problem) end() int   { return len(p.Orders) + 1 }

// firstStart returns when service can start after an arrival, or +Inf.
func (o *Order) firstStart(arrival float64) float64 {
	for _, window := range o.Windows {
		if arrival <= window.Close {
			return max(arrival, window.Open)
		}
	}
	return infinity
}

// lastStart returns the latest start of service up to a time, or -Inf.
func (o *Order) lastStart(by float64) float64 {
	start := -infinity
	for _, window := range o.Windows {
		if window.Open <= by {
			start = min(by, window.Close)
		}
	}
	return start
}
