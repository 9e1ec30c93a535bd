package occasional

import (
	"github.com/lastleg/lastleg/solver/internal/occasional/policy"
)

// translation is a problem as package policy sees it, without what is committed.
type translation struct {
	policy.Problem
	*worker
	scenarios []scenario
	// tasks holds each order's task, and members each fleet's units.
	tasks   []int32
	members [][]int32
	// omission is the price of leaving out a required order, or 0 where that is forbidden.
	committedCost, omission float64
}

// translate forbids leaving out a required order unless the plan to beat is partial.
func (p *planner) translate(partial bool) *translation {
	t := &translation{
		Problem: policy.Problem{Reveal: p.reveal, Parcels: p.parcels}, worker: p.newWorker(), scenarios: p.scenarios,
	}
	prefixes := make([]prefix, len(p.units))
	copy(prefixes, p.committed)
	stage := t.firstStageOf(prefixes)
	for task, owner := range stage.owner {
		if owner == none {
			t.tasks = append(t.tasks, int32(task))
		}
	}
	t.addFleets(stage)
	minProbability := 1.0
	for _, s := range p.scenarios {
		works := make([]bool, len(t.Fleets))
		for fleet, units := range t.members {
			works[fleet] = t.comes(units[0], s.turnout)
		}
		t.Scenarios = append(t.Scenarios, policy.Scenario{Probability: s.probability, Works: works})
		minProbability = min(minProbability, s.probability)
	}
	if partial {
		t.omission = t.maxScenarioCost() / max(minProbability, 1e-4)
	}
	t.addOrders()
	return t
}

// addFleets makes a fleet of the units that share each prefix, if they can still serve an order.
func (t *translation) addFleets(stage *firstStage) {
	fleetOf := map[*prefixRoute]int{}
	for u, p := range stage.prefixes {
		if fleet, known := fleetOf[p]; known {
			t.Fleets[fleet].Count++
			t.members[fleet] = append(t.members[fleet], int32(u))
			continue
		}
		t.committedCost += t.costSoFar(p)
		mayLeaveEarly := t.committed == nil
		if p.vehicle.Count > 0 && (p.extendable || mayLeaveEarly) {
			fleetOf[p] = len(t.Fleets)
			t.Fleets = append(t.Fleets, t.fleetAfter(p))
			t.members = append(t.members, []int32{int32(u)})
		}
	}
}

func (t *translation) addOrders() {
	for _, task := range t.tasks {
		job := &t.in.Jobs[task]
		var order policy.Order
		switch {
		case job.Weight == 0:
			order.Omission = job.Penalty
		case t.omission > 0:
			order.Omission = t.omission
		default:
			order.Omission = infinity
		}
		for _, window := range t.in.Nodes[task].Windows {
			order.Windows = append(order.Windows, policy.Window{Open: window.Open, Close: window.Close + t.in.Slack/2})
		}
		t.Orders = append(t.Orders, order)
	}
}

// maxScenarioCost returns more than any scenario costs: each order pays for its dearest legs and a vehicle of its own.
func (t *translation) maxScenarioCost() float64 {
	start := len(t.tasks)
	end := len(t.tasks) + 1
	total := 1.0
	for order, task := range t.tasks {
		dearest := t.in.Jobs[task].Penalty
		for _, fleet := range t.Fleets {
			beside := max(fleet.Fixed, fleet.MinCost)
			if home := fleet.Leg(order, end).Cost; home < infinity {
				beside += home
			}
			for from := 0; from <= start; from++ {
				if leg := fleet.Leg(from, order).Cost; leg < infinity {
					dearest = max(dearest, leg+beside)
				}
			}
		}
		total += dearest
	}
	return total
}

// planOf returns routes as a plan whose recourses have no scores yet.
func (t *translation) planOf(routes []policy.Route) *plan {
	found := &plan{prefixes: make([]prefix, len(t.units))}
	copy(found.prefixes, t.committed)
	for _, s := range t.scenarios {
		found.recourses = append(found.recourses, recourse{scenario: s})
	}
	used := make([]int, len(t.Fleets))
	for _, r := range routes {
		u := t.members[r.Fleet][used[r.Fleet]]
		used[r.Fleet]++
		v := t.vehicleOf(u)
		if r.Closed {
			found.prefixes[u] = t.closedPrefix(v, t.tasksOf(r.Opening))
		} else if len(r.Opening) > 0 {
			found.prefixes[u] = t.waitingPrefix(v, t.tasksOf(r.Opening), v.Earliest)
		}
		for s, orders := range r.Tails {
			found.recourses[s].tails = append(found.recourses[s].tails, tail{u, t.tasksOf(orders)})
		}
	}
	return found
}

func (t *translation) tasksOf(orders []int) (tasks []int32) {
	for _, order := range orders {
		tasks = append(tasks, t.tasks[order])
	}
	return tasks
}
