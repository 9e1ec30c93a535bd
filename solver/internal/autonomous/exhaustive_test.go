package autonomous_test

import (
	"math"
	"math/bits"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// The exhaustive search tries every walk, loops included, second by second. It shares no code with the solver. All times
// of its problems are whole numbers, for which some best plan keeps to whole seconds.

// moment is a state of one van: where and when it is, whom it has served, and in which seconds it held an operator.
type moment struct {
	at     string
	time   int
	served uint8
	held   uint32
	// cameBy is 1 after an ordinary edge and 2 after an enabled one. It is 0 before a leg's first edge.
	cameBy uint8
	// stood holds the seconds of a stop that need an operator if the van leaves by an ordinary edge.
	stood uint32
}

// outcome is what a whole route means to the other vans.
type outcome struct {
	served uint8
	held   uint32
}

func valueOr[T any](given *T, fallback T) T {
	if given == nil {
		return fallback
	}
	return *given
}

func seconds(from, to int) uint32 { return (1<<to - 1) &^ (1<<from - 1) }

type explorer struct {
	problem *model.Problem
	vehicle *model.Vehicle
	auto    model.Autonomous
	closes  int
	least   map[moment]float64
	// open holds the moments to go on from, by time.
	open   [32][]moment
	routes map[outcome]float64
}

// allRoutes returns the least cost of each outcome of a vehicle.
func allRoutes(p *model.Problem, v *model.Vehicle) map[outcome]float64 {
	e := &explorer{problem: p, vehicle: v, auto: valueOr(v.Autonomous, model.Autonomous{}), closes: int(v.Shift.End.Seconds)}
	e.least, e.routes = map[moment]float64{}, map[outcome]float64{{}: 0}
	for time := range e.closes + 1 {
		e.reach(moment{at: v.Start, time: time}, v.Costs.Fixed)
	}
	for time := range e.open {
		for i := 0; i < len(e.open[time]); i++ { //nolint:intrange // The list grows on the way.
			m := e.open[time][i]
			done := outcome{m.served, m.held}
			if known, ok := e.routes[done]; m.at == v.End && (!ok || e.least[m] < known) {
				e.routes[done] = e.least[m]
			}
			e.drive(m)
			e.serve(m)
		}
	}
	return e.routes
}

func (e *explorer) reach(m moment, cost float64) {
	if known, ok := e.least[m]; m.time <= e.closes && (!ok || cost < known) {
		e.least[m], e.open[m.time] = cost, append(e.open[m.time], m)
	}
}

func (e *explorer) drive(m moment) {
	rates := e.vehicle.Costs
	for _, edge := range e.problem.RoadNetwork.Edges {
		next := moment{at: edge.To, served: m.served, held: m.held, cameBy: 2}
		if edge.From != m.at {
			if next.at = edge.From; !edge.TwoWay || edge.To != m.at {
				continue
			}
		}
		factor, slowest := valueOr(e.auto.EnabledCostFactor, 1), *edge.Duration*valueOr(e.auto.MaxTimeFactor, 1)
		ordinary := e.vehicle.Autonomous != nil && !edge.AVEnabled
		if ordinary {
			factor, next.cameBy, next.held = valueOr(e.auto.OrdinaryCostFactor, 1), 1, m.held|m.stood
		}
		for taken := *edge.Duration; taken <= slowest; taken++ {
			if next.time = m.time + int(taken); ordinary {
				next.held |= seconds(m.time, next.time)
			}
			e.reach(next, e.least[m]+factor*(rates.PerKm*edge.Length/1000+rates.PerDrivingHour**edge.Duration/3600)+rates.PerHour*taken/3600)
		}
	}
}

func (e *explorer) serve(m moment) {
	for i, order := range e.problem.Orders {
		next := moment{at: m.at, served: m.served | 1<<i, held: m.held}
		if next.served == m.served || order.Location != m.at || bits.OnesCount8(next.served) > int(e.vehicle.Capacity["parcels"]) ||
			len(order.Skills) > len(e.vehicle.Skills) {
			continue
		}
		opens, closes := math.Inf(-1), math.Inf(1)
		if order.Windows != nil {
			opens, closes = order.Windows[0].Bounds()
		}
		starts, waits := max(float64(m.time), opens), valueOr(e.auto.WaitAtStops, true)
		for next.time = int(starts + order.Service); starts <= closes && next.time <= e.closes; next.time++ {
			stay := float64(next.time - m.time)
			if !waits && stay > order.Service {
				break
			}
			if e.auto.OperatorAtStops && m.cameBy == 1 {
				next.stood = seconds(m.time, next.time)
			}
			e.reach(next, e.least[m]+(e.vehicle.Costs.PerHour*stay+e.vehicle.Costs.PerWaitingHour*(stay-order.Service))/3600)
		}
	}
}

type pricedOutcome struct {
	outcome
	cost float64
}

// undominated drops each outcome that holds operators in more seconds than another, for no less.
func undominated(routes map[outcome]float64) (kept []pricedOutcome) {
	for o, cost := range routes {
		if !slices.ContainsFunc(kept, func(k pricedOutcome) bool { return k.served == o.served && k.held&^o.held == 0 && k.cost <= cost }) {
			kept = slices.DeleteFunc(kept, func(k pricedOutcome) bool { return k.served == o.served && o.held&^k.held == 0 && cost <= k.cost })
			kept = append(kept, pricedOutcome{o, cost})
		}
	}
	return kept
}

// exhaustive returns the fewest required orders that a plan leaves out, and the least cost with that many.
func exhaustive(p *model.Problem) (missing int, cost float64) {
	var units [][]pricedOutcome
	for i := range p.Vehicles {
		routes := undominated(allRoutes(p, &p.Vehicles[i]))
		for range p.Vehicles[i].Units() {
			units = append(units, routes)
		}
	}
	operators := valueOr(p.RoadNetwork.RemoteOperators, 4)
	missing, cost = len(p.Orders)+1, math.Inf(1)
	// busy[n] holds the seconds in which more than n operators are held.
	var choose func(unit int, served uint8, busy [5]uint32, spent float64)
	choose = func(unit int, served uint8, busy [5]uint32, spent float64) {
		if unit < len(units) {
			for _, r := range units[unit] {
				more := [5]uint32{busy[0] | r.held, busy[1] | busy[0]&r.held, busy[2] | busy[1]&r.held, busy[3] | busy[2]&r.held}
				if r.served&served == 0 && more[operators] == 0 {
					choose(unit+1, served|r.served, more, spent+r.cost)
				}
			}
			return
		}
		left := 0
		for i, order := range p.Orders {
			if served&(1<<i) == 0 && order.Penalty == nil {
				left++
			} else if served&(1<<i) == 0 {
				spent += *order.Penalty
			}
		}
		if left < missing || left == missing && spent < cost {
			missing, cost = left, spent
		}
	}
	choose(0, 0, [5]uint32{}, 0)
	return missing, cost
}
