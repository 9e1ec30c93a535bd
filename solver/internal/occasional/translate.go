package occasional

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/occasional/policy"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// translation is a problem as package policy sees it, without what is committed.
type translation struct {
	policy.Problem
	*planner
	eval *route.Evaluator
	// tasks holds each order's task, and members each fleet's units.
	tasks   []int32
	members [][]int32
	// settled is the cost of what is committed, and omission the price of leaving out a required order, if any is.
	settled, omission float64
}

// translate forbids leaving out a required order unless the plan to beat is partial.
func (p *planner) translate(partial bool) *translation {
	t := &translation{planner: p, eval: route.NewEvaluator(p.in), Problem: policy.Problem{Reveal: p.reveal, Parcels: p.parcels}}
	morning := p.committed
	if morning == nil {
		morning = make([]outing, len(p.units))
	}
	l := p.lineupOf(p.newWorkshop(), morning)
	for task, owner := range l.owner {
		if owner == none {
			t.tasks = append(t.tasks, int32(task))
		}
	}
	fleetOf := map[*post]int{}
	for u, post := range l.posts {
		if at, known := fleetOf[post]; known {
			t.Fleets[at].Count, t.members[at] = t.Fleets[at].Count+1, append(t.members[at], int32(u))
		} else if t.settled += t.costSoFar(post); !post.closed && post.vehicle.Count > 0 && !(post.offDuty && p.committed != nil) {
			fleetOf[post], t.Fleets, t.members = len(t.Fleets), append(t.Fleets, t.fleetAt(post)), append(t.members, []int32{int32(u)})
		}
	}
	least := 1.0
	for _, s := range p.scenarios {
		works := make([]bool, len(t.Fleets))
		for fleet, units := range t.members {
			works[fleet] = units[0] < p.firstDriver || s.turnout.has(int(units[0]-p.firstDriver))
		}
		t.Scenarios, least = append(t.Scenarios, policy.Scenario{Probability: s.probability, Works: works}), min(least, s.probability)
	}
	if partial {
		t.omission = t.dearestDay() / max(least, 1e-4)
	}
	t.addOrders()
	return t
}

func (t *translation) addOrders() {
	for _, task := range t.tasks {
		order := policy.Order{Omission: t.in.Jobs[task].Penalty}
		if t.in.Jobs[task].Weight > 0 {
			if order.Omission = t.omission; t.omission == 0 {
				order.Omission = infinity
			}
		}
		for _, window := range t.in.Nodes[task].Windows {
			order.Windows = append(order.Windows, policy.Window{Open: window.Open, Close: window.Close + t.in.Slack/2})
		}
		t.Orders = append(t.Orders, order)
	}
}

// dearestDay returns more than any day costs.
func (t *translation) dearestDay() float64 {
	total, start := 1.0, len(t.tasks)
	for order, task := range t.tasks {
		dearest := t.in.Jobs[task].Penalty
		for _, fleet := range t.Fleets {
			for from := 0; from <= start; from++ {
				if leg, home := fleet.Leg(from, order).Cost, fleet.Leg(order, start+1).Cost; leg < infinity {
					if dearest = max(dearest, leg+max(fleet.Fixed, fleet.Least)); home < infinity {
						dearest = max(dearest, leg+home+max(fleet.Fixed, fleet.Least))
					}
				}
			}
		}
		total += dearest
	}
	return total
}

// leg has no tie-break in its cost. Nor has it any waiting, which the exact method takes on only where it is free.
func (t *translation) leg(v *instance.Vehicle, from, to int32) policy.Leg {
	leg, tieBreak := policy.Leg{Cost: infinity, Travel: v.Travel.At(from, to), Work: t.in.SetupAfter(v, from, to) + v.Service[to]}, t.in.DrivingTieBreak
	if t.isDriver(v) {
		tieBreak *= t.payFactor
	}
	if cost := v.Cost.At(from, to); cost < infinity && (int(to) >= t.in.Tasks || v.Serves(&t.in.Jobs[to])) {
		leg.Cost = max(0, cost-tieBreak*leg.Travel) + v.Rates.Serving()*leg.Work
	}
	return leg
}

// costSoFar returns what a committed outing costs, with its waits.
func (t *translation) costSoFar(p *post) float64 {
	if len(p.stops) == 0 {
		return 0
	}
	v := p.vehicle.Vehicle
	cost, from := v.Rates.Fixed+p.surcharge, v.Start
	for _, stop := range p.stops {
		cost, from = cost+t.leg(v, from, stop).Cost, stop
	}
	if p.closed {
		return cost + t.leg(v, from, v.End).Cost
	}
	if v.End == t.in.Open {
		// The wait for the news is paid only with a tail, so fleetAt has it.
		return cost - t.waitingCost(p)
	}
	return cost
}

// waitingCost returns the cost of a committed van's wait for the news.
func (t *translation) waitingCost(p *post) float64 {
	last := p.stops[len(p.stops)-1]
	return p.vehicle.Rates.Idling() * (p.vehicle.Service[last] - t.anyTime[p.vehicle.Index].Service[last])
}

// fleetAt returns one vehicle that begins at a post.
func (t *translation) fleetAt(p *post) policy.Fleet {
	v := p.vehicle.Vehicle
	fleet := policy.Fleet{Count: 1, Fixed: v.Rates.Fixed, Least: p.leastPay, Shift: policy.Window{Open: v.Earliest, Close: v.Latest + t.in.Slack/2}}
	nodes := append(slices.Clone(t.tasks), v.Start, v.End)
	if len(p.stops) > 0 {
		_, legs := t.starts(&p.vehicle, p.stops, p.begins)
		fleet.Fixed, fleet.Shift.Open, nodes[len(t.tasks)] = 0, max(legs[len(p.stops)], t.reveal), p.stops[len(p.stops)-1]
		if fleet.Underway = v.End != t.in.Open; !fleet.Underway {
			fleet.Fixed = t.waitingCost(p)
		}
	} else if t.committed == nil {
		fleet.Shift.Open = t.anyTime[v.Index].Earliest
	}
	fleet.Leg = func(from, to int) policy.Leg { return t.leg(v, nodes[from], nodes[to]) }
	for _, limit := range t.limits(v) {
		from := v.Start
		for _, stop := range p.stops {
			limit.most, from = limit.most-limit.use(from, stop), stop
		}
		fleet.Limits = append(fleet.Limits, policy.Limit{Most: max(0, limit.most), Use: func(from, to int) float64 { return limit.use(nodes[from], nodes[to]) }})
	}
	return fleet
}

type limit struct {
	most float64
	use  func(from, to int32) float64
}

// limits lists a vehicle's limits of the kinds that any vehicle has.
func (t *translation) limits(v *instance.Vehicle) (limits []limit) {
	const margin = 1e-7
	add := func(most func(*instance.Vehicle) float64, use func(from, to int32) float64) {
		if slices.ContainsFunc(t.in.Vehicles, func(other instance.Vehicle) bool { return most(&other) < infinity }) {
			limits = append(limits, limit{most(v), use})
		}
	}
	for kind := range t.in.Loads.Dimensions {
		add(func(v *instance.Vehicle) float64 { return v.Capacity[kind] }, func(_, to int32) float64 { return t.in.Loads.Of(t.in.Loads.Drop, to)[kind] })
	}
	add(func(v *instance.Vehicle) float64 { return v.MaxDistance + margin }, v.Distance.At)
	add(func(v *instance.Vehicle) float64 { return v.MaxDriving + margin }, v.Travel.At)
	add(func(v *instance.Vehicle) float64 { return v.MaxDuration + t.in.Slack/2 }, func(from, to int32) float64 {
		leg := t.leg(v, from, to)
		return leg.Travel + leg.Work
	})
	add(func(v *instance.Vehicle) float64 {
		if v.MaxStops >= t.in.Tasks {
			return infinity
		}
		return float64(v.MaxStops)
	}, func(_, to int32) float64 {
		if to == v.End {
			return 0
		}
		return 1
	})
	return limits
}

// planOf returns routes as a plan whose afternoons have no scores yet.
func (t *translation) planOf(routes []policy.Route) *plan {
	found, used := &plan{morning: make([]outing, len(t.units))}, make([]int, len(t.Fleets))
	copy(found.morning, t.committed)
	for _, s := range t.scenarios {
		found.afternoons = append(found.afternoons, afternoon{scenario: s})
	}
	tasksOf := func(orders []int) (tasks []int32) {
		for _, order := range orders {
			tasks = append(tasks, t.tasks[order])
		}
		return tasks
	}
	for _, r := range routes {
		u := t.members[r.Fleet][used[r.Fleet]]
		used[r.Fleet]++
		if v, stops := t.vehicleOf(u), tasksOf(r.Opening); r.Closed {
			found.morning[u] = t.closedPost(t.eval, u, stops).outing
		} else if len(stops) > 0 {
			found.morning[u] = t.waiting(v, stops, v.Earliest)
		}
		for s, orders := range r.Tails {
			found.afternoons[s].tails = append(found.afternoons[s].tails, tail{u, tasksOf(orders)})
		}
	}
	return found
}
