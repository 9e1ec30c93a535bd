package branchprice

// MaxOrders is the most orders that a problem may have.
const MaxOrders = 256

// Problem is an instance in plain arrays. No cost, time or load is negative. Limits are kept to the last bit, so any
// tolerance belongs in them.
type Problem struct {
	Orders []Order
	Fleets []Fleet
}

// Order is one stop.
type Order struct {
	// Windows bound the start of service. They are in order and don't overlap. None means any time.
	Windows []Window
	// Load has an amount for each of a fleet's capacities.
	Load []float64
	// Weight is positive for a required order. The best plan leaves out the least weight, and then costs least.
	Weight int
	// Penalty is the cost of leaving out an order of no weight.
	Penalty float64
}

// Window is a span of time whose ends may be infinite.
type Window struct{ Start, End float64 }

// Fleet is a set of vehicles that can drive the same routes.
//
// Its matrices are square and in row order, with a line for each order and a last one for the depot, which is a route's
// start as a row and its end as a column.
type Fleet struct {
	// Cost is infinite for an arc that can't be used.
	Cost []float64
	// Extra, if given, is added to Cost in the share that a class says. It may be negative where the sum is not.
	Extra []float64
	// Time runs from the start of service at one stop to the earliest start at the next.
	Time []float64
	// Shift has a finite start.
	Shift    Window
	Capacity []float64
	Limits   []Limit
	Classes  []Class
	// Ranked lets a class drive only if the one before it does. Every class but the last then has a count of 1.
	Ranked bool
}

// Limit bounds the sum of a matrix over a route's arcs.
type Limit struct {
	Use []float64
	Max float64
}

// Class is Count vehicles of a fleet with the same prices.
type Class struct {
	Count      int
	Fixed      float64
	ExtraShare float64
}

// Route is the orders that one vehicle serves, in sequence.
type Route struct {
	Fleet, Class int
	Orders       []int
}

// Result is the best plan found and what is proved of it.
type Result struct {
	Routes []Route
	Cost   float64
	// Bound is at most the cost of the best plan. It equals Cost when Proved.
	Bound  float64
	Proved bool
	// OutOfRoom means that the proof was given up before its time, because it outgrew its memory.
	OutOfRoom bool
	Effort    Effort
}

// Effort counts the work of a proof.
type Effort struct {
	Nodes, Columns, Cuts, Labels int
}

func (p *Problem) routeCost(route Route) float64 {
	fleet := &p.Fleets[route.Fleet]
	class := fleet.Classes[route.Class]
	cost := class.Fixed
	depot := len(p.Orders)
	for from, to := range arcsOf(route.Orders, depot) {
		arc := from*(depot+1) + to
		cost += fleet.Cost[arc]
		if fleet.Extra != nil {
			cost += class.ExtraShare * fleet.Extra[arc]
		}
	}
	return cost
}

// Judge returns a plan's cost and the weight that it leaves out.
func (p *Problem) Judge(routes []Route) (cost float64, omitted int) {
	served := make([]bool, len(p.Orders))
	for _, route := range routes {
		cost += p.routeCost(route)
		for _, order := range route.Orders {
			served[order] = true
		}
	}
	for i, order := range p.Orders {
		if !served[i] {
			cost += order.omissionCost()
			omitted += order.Weight
		}
	}
	return cost, omitted
}

func (o *Order) omissionCost() float64 {
	if o.Weight > 0 {
		return 0
	}
	return o.Penalty
}

// arcsOf yields the arcs of a route, from the depot and back.
func arcsOf[Index int | uint8](path []Index, depot int) func(yield func(from, to int) bool) {
	return func(yield func(from, to int) bool) {
		from := depot
		for _, to := range path {
			if !yield(from, int(to)) {
				return
			}
			from = int(to)
		}
		yield(from, depot)
	}
}
