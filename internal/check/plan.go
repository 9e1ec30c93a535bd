package check

import (
	"math"

	"github.com/lastleg/lastleg/model"
)

// dayPlan is the plan of one whole day: the solution's own, or a scenario's.
type dayPlan struct {
	outcome
	where  pointer
	routes []model.Route
	// placed says where each job, by its number, first appears.
	placed []placement
	// holds lists, route by route, when a remote operator is needed.
	holds []model.OperatorSpan
	crowd crowdDay
}

type placement struct {
	where pointer
	found bool
}

type unit struct {
	vehicle string
	number  int
}

func unitOf(route *model.Route) unit { return unit{route.Vehicle, route.Unit} }

// singleDay judges a solution without scenarios.
func (j *judgement) singleDay(s *model.Solution) outcome {
	if len(s.Scenarios) > 0 {
		j.fail(codeScenarios, at("/scenarios"), "the problem has no occasional drivers, so its plan has no scenarios")
		s.Scenarios = nil
	}
	d := j.judgeDay(at(""), s.Routes, &s.Unassigned)
	j.untimed = d.untimed
	j.sumRoutes(s)
	j.roster(s, d)
	j.crowdOutlook(s, d)
	return d.outcome
}

func (j *judgement) sumRoutes(s *model.Solution) {
	var distance, duration float64
	for i := range s.Routes {
		distance += s.Routes[i].Distance
		duration += s.Routes[i].Duration
	}
	j.settle(&s.Distance, distance, at(""), "distance")
	j.settle(&s.Duration, duration, at(""), "duration")
}

func (j *judgement) judgeDay(where pointer, routes []model.Route, unassigned *[]model.Unassigned) *dayPlan {
	d := &dayPlan{where: where, routes: routes, placed: make([]placement, len(j.jobs))}
	j.fleet(d)
	j.crowdRanks(d)
	for i := range routes {
		if j.stopped() {
			return d
		}
		j.route(d, i)
	}
	j.untimed = d.untimed
	*unassigned = j.leftOut(d, *unassigned)
	j.locks(d)
	j.plannedVans(d)
	j.committedLegs(d)
	j.operatorLimit(d)
	j.untimed = false
	return d
}

func (d *dayPlan) routeAt(index int) pointer { return d.where.field("routes").item(index) }

func (j *judgement) fleet(d *dayPlan) {
	used := make(map[unit]int, len(d.routes))
	for i := range d.routes {
		route := &d.routes[i]
		vehicle := j.vehicles[route.Vehicle]
		if vehicle == nil || j.isCrowd(route.Vehicle) {
			continue
		}
		if route.Unit < 0 || route.Unit >= vehicle.Units() {
			j.fail(codeFleet, d.routeAt(i).field("unit"), "vehicle %q has no unit %d: its count is %d, numbered from 0",
				route.Vehicle, route.Unit, vehicle.Units())
		} else if other, taken := used[unitOf(route)]; taken {
			j.fail(codeFleet, d.routeAt(i).field("unit"), "unit %d of vehicle %q already drives %s", route.Unit,
				route.Vehicle, d.routeAt(other))
		}
		used[unitOf(route)] = i
	}
}

// place notes that a job appears in the plan, and reports whether that is the first time.
func (j *judgement) place(d *dayPlan, number int, where pointer) bool {
	if first := d.placed[number]; first.found {
		j.fail(codeRepeatedJob, where, "job %q is already at %s", j.job(number).ID, first.where)
		return false
	}
	d.placed[number] = placement{where, true}
	return true
}

// leftOut returns the true list of unassigned jobs, and charges for them.
func (j *judgement) leftOut(d *dayPlan, listed []model.Unassigned) []model.Unassigned {
	list := d.where.field("unassigned")
	actual := listed[:0]
	for i, entry := range listed {
		number, known := j.jobs[entry.ID]
		if !known {
			j.fail(codeUnknownID, list.item(i).field("id"), "the problem has no order or shipment %q", entry.ID)
			continue
		}
		if len(entry.Reasons) == 0 {
			j.fail(codeMissingReason, list.item(i).field("reasons"), "job %q is left out without a reason", entry.ID)
			entry.Reasons = []model.Reason{}
		}
		isFirst := j.place(d, number, list.item(i))
		if isFirst {
			actual = append(actual, entry)
		}
	}
	for number, placed := range d.placed {
		if id := j.job(number).ID; !placed.found {
			j.fail(codeMissingJob, list, "job %q is neither on a route nor listed as unassigned", id)
			actual = append(actual, model.Unassigned{
				ID: id, Reasons: []model.Reason{{Code: "not_in_plan", Message: "no route of the plan serves it"}},
			})
		}
	}
	for _, entry := range actual {
		if penalty := j.job(j.jobs[entry.ID]).Penalty; penalty != nil {
			d.costs.Penalty += *penalty
		} else {
			d.missed++
		}
	}
	return actual
}

// locks checks that each locked initial route opens a route of its own.
func (j *judgement) locks(d *dayPlan) {
	if len(j.problem.InitialRoutes) == 0 {
		return
	}
	type opening struct {
		vehicle string
		first   model.StopRef
	}
	opens := map[opening]int{}
	for i := range d.routes {
		if front := firstJobs(&d.routes[i], 1); len(front) > 0 {
			opens[opening{d.routes[i].Vehicle, front[0]}] = i
		}
	}
	for _, initial := range j.problem.InitialRoutes {
		locked := initial.Stops[:max(0, min(initial.Locked, len(initial.Stops)))]
		if len(locked) == 0 {
			continue
		}
		key := opening{initial.Vehicle, locked[0]}
		index, found := opens[key]
		if !found {
			j.fail(codeLocked, d.where.field("routes"), "no route of vehicle %q begins with the locked %s %q",
				initial.Vehicle, locked[0].Type, locked[0].ID)
			continue
		}
		delete(opens, key)
		front := firstJobs(&d.routes[index], len(locked))
		for k, want := range locked {
			if k >= len(front) || front[k] != want {
				j.fail(codeLocked, d.routeAt(index).field("stops"), "%s %q is locked as job %d of this route",
					want.Type, want.ID, k+1)
				break
			}
		}
	}
}

func firstJobs(route *model.Route, count int) (front []model.StopRef) {
	for i := 0; i < len(route.Stops) && len(front) < count; i++ {
		if stop := &route.Stops[i]; servesJob(stop) {
			front = append(front, model.StopRef{Type: stop.Type, ID: stop.ID})
		}
	}
	return front
}

func near(a, b float64) bool { return math.Abs(a-b) <= slack }
