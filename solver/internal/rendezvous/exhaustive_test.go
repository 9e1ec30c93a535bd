package rendezvous_test

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// The exhaustive search shares no code with the solver. It lists every shape of route, times it by the simplex method,
// and has the checker judge and price it.

// maxParkStops is how often one of its routes may stop at parking places.
const maxParkStops = 2

type exhaustive struct {
	problem *model.Problem
	network *travel.Network
	checker *check.Checker
	vehicle *model.Vehicle
	crew    model.Assistants
	// stops and duties are the shape in hand. A duty is one assistant's sorties.
	stops  []visit
	duties [][]trip
	// best holds the least cost of a route for each set of orders.
	best []float64
}

// visit is an order by its index, or with -1 another type of stop.
type visit struct {
	order int
	model.Stop
}

type trip struct {
	launch, recovery int
	orders           []int
}

type outcome struct{ missing, cost float64 }

func valueOr[T any](given *T, fallback T) T { return *cmp.Or(given, &fallback) }

// bestOfAll returns the least weight of required orders left out, and the least cost with that.
func bestOfAll(problem *model.Problem) outcome {
	costs := slices.Repeat([]float64{math.Inf(1)}, 1<<len(problem.Orders))
	costs[0] = 0
	for i := range problem.Vehicles {
		x := &exhaustive{
			problem: problem, network: travel.New(problem), checker: check.New(problem), vehicle: &problem.Vehicles[i],
		}
		x.crew = valueOr(x.vehicle.Assistants, model.Assistants{Count: new(0)})
		x.best, x.duties = slices.Repeat([]float64{math.Inf(1)}, len(costs)), make([][]trip, x.crew.Units())
		if x.vehicle.Start != "" {
			x.stops = []visit{{-1, model.Stop{Type: model.StopStart, Location: x.vehicle.Start}}}
		}
		x.drive(0, 0)
		for range x.vehicle.Units() {
			for whole := len(costs) - 1; whole > 0; whole-- {
				for part := whole; part > 0; part = (part - 1) & whole {
					costs[whole] = min(costs[whole], costs[whole^part]+x.best[part])
				}
			}
		}
	}
	best := outcome{math.Inf(1), 0}
	for served, cost := range costs {
		o := outcome{cost: cost}
		for i, order := range problem.Orders {
			if served&(1<<i) == 0 {
				o.missing, o.cost = o.missing+weight(order), o.cost+valueOr(order.Penalty, 0)
			}
		}
		if !math.IsInf(cost, 1) && (o.missing < best.missing || o.missing == best.missing && o.cost < best.cost) {
			best = o
		}
	}
	return best
}

func weight(order model.Order) float64 {
	if order.Penalty != nil {
		return 0
	}
	return float64(1 + 1000*order.Priority)
}

func (x *exhaustive) orderVisit(i int) visit {
	return visit{
		i, model.Stop{Type: model.StopOrder, ID: x.problem.Orders[i].ID, Location: x.problem.Orders[i].Location},
	}
}

func (x *exhaustive) drive(served, parks int) {
	before := x.stops
	if x.vehicle.End != "" {
		x.stops = append(x.stops[:len(before)], visit{-1, model.Stop{Type: model.StopEnd, Location: x.vehicle.End}})
	}
	x.fly(served, 0)
	for i, order := range x.problem.Orders {
		if served&(1<<i) == 0 && order.ServedBy != model.ServedByAssistant {
			x.stops = append(x.stops[:len(before)], x.orderVisit(i))
			x.drive(served|1<<i, parks)
		}
	}
	for _, place := range x.problem.Parking {
		if parks < maxParkStops && len(x.duties) > 0 {
			x.stops = append(x.stops[:len(before)], visit{-1, model.Stop{Type: model.StopPark, Location: place}})
			x.drive(served, parks+1)
		}
	}
	x.stops = before
}

// fly puts each order from next on in every place of every sortie, in every new sortie, or in none.
func (x *exhaustive) fly(served, next int) {
	if next == len(x.problem.Orders) {
		x.judge(served)
		return
	}
	x.fly(served, next+1)
	if served&(1<<next) != 0 || x.problem.Orders[next].ServedBy == model.ServedByVehicle {
		return
	}
	for who, duty := range x.duties {
		try := func(changed []trip) {
			x.duties[who] = changed
			x.fly(served|1<<next, next+1)
			x.duties[who] = duty
		}
		for k, t := range duty {
			for at := 0; at <= len(t.orders) && len(t.orders) < valueOr(x.crew.MaxStops, 99); at++ {
				changed := slices.Clone(duty)
				changed[k].orders = slices.Insert(slices.Clone(t.orders), at, next)
				try(changed)
			}
		}
		for k := range len(duty) + 1 {
			first := 0
			last := len(x.stops) - 1
			if k > 0 {
				first = duty[k-1].recovery
			}
			if k < len(duty) {
				last = duty[k].launch
			}
			for launch := first; launch <= last; launch++ {
				for recovery := launch; recovery <= last; recovery++ {
					if x.crew.DepotLaunch || !x.atDepot(launch) && !x.atDepot(recovery) {
						try(slices.Insert(slices.Clone(duty), k, trip{launch, recovery, []int{next}}))
					}
				}
			}
		}
		if len(duty) == 0 {
			break // Idle assistants are alike.
		}
	}
}

func (x *exhaustive) atDepot(at int) bool {
	return x.stops[at].Type == model.StopStart || x.stops[at].Type == model.StopEnd
}

func (x *exhaustive) judge(served int) {
	for at, stop := range x.stops {
		if stop.Type == model.StopPark &&
			!slices.ContainsFunc(slices.Concat(x.duties...), func(t trip) bool {
				return t.launch == at || t.recovery == at
			}) {
			return
		}
	}
	if served == 0 || x.travelCost() >= x.best[served] {
		return
	}
	for windows := make([]int, len(x.problem.Orders)); ; {
		route, found := x.timetable(windows)
		if found {
			plan := &model.Solution{
				Cost: math.NaN(), Distance: math.NaN(), Duration: math.NaN(), Routes: []model.Route{route},
			}
			for i, order := range x.problem.Orders {
				if served&(1<<i) == 0 {
					plan.Unassigned = append(plan.Unassigned, model.Unassigned{
						ID: order.ID, Reasons: []model.Reason{{Code: "no_room", Message: "left out"}},
					})
				}
			}
			if verdict := x.checker.Judge(plan); verdict.Valid {
				x.best[served] = min(x.best[served], verdict.Solution.Routes[0].Cost)
			}
		}
		if !x.nextWindows(windows, served) {
			return
		}
	}
}

// nextWindows counts through the choices of one window for each order served.
func (x *exhaustive) nextWindows(windows []int, served int) bool {
	for i, order := range x.problem.Orders {
		windows[i]++
		if served&(1<<i) != 0 && windows[i] < len(order.Windows) {
			return true
		}
		windows[i] = 0
	}
	return false
}

func (x *exhaustive) rates(byAssistant bool) model.Costs {
	switch {
	case byAssistant:
		return valueOr(x.crew.Costs, model.Costs{})
	case x.network.Profile(x.vehicle.Profile).HasCosts():
		return valueOr(x.vehicle.Costs, model.Costs{})
	}
	return valueOr(x.vehicle.Costs, model.Costs{PerDrivingHour: 3600})
}

func (x *exhaustive) leg(from, to string, byAssistant bool) (seconds, cost float64) {
	profile := x.network.Profile(x.vehicle.Profile)
	pace := 1 / valueOr(x.vehicle.SpeedFactor, 1)
	if byAssistant {
		profile = x.network.Profile(cmp.Or(x.crew.Profile, x.vehicle.Profile))
		pace = 1
	}
	i, _ := x.network.Index(from)
	j, _ := x.network.Index(to)
	metres, seconds := profile.Leg(i, j)
	if rates := x.rates(byAssistant); !math.IsInf(seconds, 1) {
		return seconds * pace, rates.PerKm*metres/1000 + (rates.PerHour+rates.PerDrivingHour)*seconds*pace/3600 +
			profile.Cost(i, j)
	}
	return seconds, seconds
}

// travelCost is a part of the shape's cost, which saves timing the hopeless ones.
func (x *exhaustive) travelCost() float64 {
	total := x.rates(false).Fixed
	add := func(from, to string, byAssistant bool) { _, cost := x.leg(from, to, byAssistant); total += cost }
	for at := 1; at < len(x.stops); at++ {
		add(x.stops[at-1].Location, x.stops[at].Location, false)
	}
	for _, duty := range x.duties {
		for _, t := range duty {
			from := x.stops[t.launch].Location
			for _, order := range t.orders {
				add(from, x.problem.Orders[order].Location, true)
				from = x.problem.Orders[order].Location
			}
			add(from, x.stops[t.recovery].Location, true)
		}
	}
	return total
}
