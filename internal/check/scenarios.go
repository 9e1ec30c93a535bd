package check

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

const (
	// maxEnumeratedDrivers is the most independent drivers for whom every combination must be a scenario.
	maxEnumeratedDrivers = 8
	probabilitySlack     = 1e-6
	// maxViolations is where judging gives up on further scenarios. Each empty one would add a violation for every job,
	// so a small document could ask for a vast verdict.
	maxViolations = 100_000
)

// scenarios judges a solution with occasional drivers.
func (j *judgement) scenarios(s *model.Solution) outcome {
	var expected outcome
	var firstStage commitments
	list := at("/scenarios")
	j.probabilities(s)
	for i := range s.Scenarios {
		if j.stopped() {
			return expected
		}
		if len(j.violations) > maxViolations {
			j.fail(codeScenarios, list.item(i), "after %d violations, this scenario and the later ones are not judged",
				len(j.violations))
			s.Scenarios = s.Scenarios[:i]
			break
		}
		scenario := &s.Scenarios[i]
		d := j.judgeDay(list.item(i), scenario.Routes, &scenario.Unassigned)
		j.untimed = d.untimed
		j.settle(&scenario.Cost, sum(d.costs), d.where, "cost")
		j.driversPresent(d, scenario.Available)
		if begun := j.begunLegs(d.routes); i == 0 {
			firstStage = begun
		} else {
			j.sameLegs(begun, firstStage, d.where, "the first scenario")
		}
		addCosts(&expected.costs, d.costs, scenario.Probability)
		expected.missed += d.missed
		expected.untimed = expected.untimed || d.untimed
	}
	j.parcels(s.Scenarios, firstStage)
	j.firstStageRoutes(s)
	j.untimed = expected.untimed
	j.sameLegs(legsBefore(s.Routes, math.Inf(1)), firstStage, at(""), "the scenarios")
	s.Unassigned = slices.DeleteFunc(s.Unassigned, func(u model.Unassigned) bool { return len(u.Reasons) == 0 })
	s.OperatorSpans = nil
	s.Crowd = nil
	return expected
}

func turnout(available []string) string {
	return fmt.Sprintf("%q", slices.Compact(slices.Sorted(slices.Values(available))))
}

// trueProbabilities returns the chance of each turnout, or nil where scenarios are sampled.
func (c *Checker) trueProbabilities() map[string]float64 {
	spec := c.problem.OccasionalDrivers
	chances := map[string]float64{}
	for _, scenario := range spec.Scenarios {
		chances[turnout(scenario.Available)] += scenario.Probability
	}
	if len(chances) > 0 {
		return chances
	}
	if len(spec.Drivers) > maxEnumeratedDrivers {
		return nil
	}
	for combination := range 1 << len(spec.Drivers) {
		var available []string
		chance := 1.0
		for i := range spec.Drivers {
			if comes := valueOr(spec.Drivers[i].Probability, 0); combination>>i&1 == 1 {
				available = append(available, spec.Drivers[i].Vehicle.ID)
				chance *= comes
			} else {
				chance *= 1 - comes
			}
		}
		chances[turnout(available)] = chance
	}
	return chances
}

func (j *judgement) probabilities(s *model.Solution) {
	list := at("/scenarios")
	given := map[string]float64{}
	total := 0.0
	for i := range s.Scenarios {
		scenario := &s.Scenarios[i]
		if p := scenario.Probability; !(p >= 0 && p <= 1+probabilitySlack) {
			j.fail(codeScenarios, list.item(i).field("probability"), "%v is not a probability", p)
			scenario.Probability = 0
		}
		for k, id := range scenario.Available {
			if !j.drivers[id] {
				j.fail(codeUnknownID, list.item(i).field("available").item(k),
					"the problem has no occasional driver %q", id)
			}
		}
		given[turnout(scenario.Available)] += scenario.Probability
		total += scenario.Probability
	}
	if math.Abs(total-1) >= probabilitySlack {
		j.fail(codeScenarios, list, "the scenarios' probabilities add up to %v, not 1", total)
	}
	actual := j.trueProbabilities()
	if actual == nil {
		if s.Estimate == nil {
			j.fail(codeScenarios, at("/estimate"),
				"with more than %d drivers the scenarios are a sample, which needs an estimate", maxEnumeratedDrivers)
		}
		return
	}
	either := maps.Clone(given)
	maps.Copy(either, actual)
	for _, drivers := range slices.Sorted(maps.Keys(either)) {
		if math.Abs(given[drivers]-actual[drivers]) >= probabilitySlack {
			j.fail(codeScenarios, list, "the turnout %s has the probability %v in the plan and %v in the problem",
				drivers, given[drivers], actual[drivers])
		}
	}
}

func (j *judgement) driversPresent(d *dayPlan, available []string) {
	reveal := j.problem.OccasionalDrivers.RevealTime.Seconds
	for i := range d.routes {
		switch route := &d.routes[i]; {
		case !j.drivers[route.Vehicle]:
		case !slices.Contains(available, route.Vehicle):
			j.fail(codeAbsentDriver, d.routeAt(i), "driver %q doesn't turn up in this scenario", route.Vehicle)
		case len(route.Stops) > 0 && route.Stops[0].Arrival < reveal-slack:
			j.mistimed(codeAbsentDriver, d.routeAt(i).field("stops/0/arrival"),
				"driver %q begins at %v, before the reveal_time of %v",
				route.Vehicle, moment(route.Stops[0].Arrival), moment(reveal))
		}
	}
}

// driverPay prices an occasional driver's detour.
func (r *routeCase) driverPay(used *usage) float64 {
	direct := r.newWalker()
	from, hasStart := r.network.Index(r.vehicle.Start)
	if to, hasEnd := r.network.Index(r.vehicle.End); hasStart && hasEnd {
		direct.duration, _ = direct.leg(from, to, r.where)
	}
	rates := r.rates(r.vehicle)
	detour := sum(used.running(rates)) - sum(direct.running(rates))
	return rates.Fixed + valueOr(r.problem.OccasionalDrivers.PayFactor, 1)*max(0, detour)
}

// parcels checks that what a van which has left serves in any scenario is aboard it, and goes with nobody else.
func (j *judgement) parcels(scenarios []model.ScenarioPlan, firstStage commitments) {
	if j.problem.OccasionalDrivers.Goods != model.GoodsParcels {
		return
	}
	carriers := map[*model.Order]unit{}
	aboard := map[unit][]task{}
	hasLeft := func(u unit) bool { return len(firstStage.legs[u]) > 0 }
	for s := range scenarios {
		for i := range scenarios[s].Routes {
			route := &scenarios[s].Routes[i]
			for k := range route.Stops {
				t := j.task(&route.Stops[k])
				u := unitOf(route)
				switch first, seen := carriers[t.order]; {
				case t.order == nil:
				case !seen:
					aboard[u] = append(aboard[u], t)
					carriers[t.order] = u
				case first != u && (hasLeft(first) || hasLeft(u)):
					j.fail(codeParcels, at(fmt.Sprintf("/scenarios/%d/routes/%d/stops/%d", s, i, k)),
						"parcel %q goes with unit %d of %q here and with unit %d of %q in another scenario, though "+
							"one of them leaves before the reveal",
						t.job.ID, u.number, u.vehicle, first.number, first.vehicle)
				}
			}
		}
	}
	for _, u := range firstStage.units {
		if vehicle := j.vehicles[u.vehicle]; vehicle != nil && hasLeft(u) {
			h := j.newLoadProfile("the vehicle", vehicle.Capacity, aboard[u])
			h.moveDeliveries(aboard[u], on)
			h.fits(at("/scenarios/0/routes").item(firstStage.route[u]), "with the parcels of all scenarios")
		}
	}
}

// firstStageRoutes fills in the figures of the committed legs. The rules were judged where the routes go on, in the
// scenarios; loads are left out, because they depend on the scenario.
func (j *judgement) firstStageRoutes(s *model.Solution) {
	s.Distance = 0
	s.Duration = 0
	for i := range s.Routes {
		if j.stopped() {
			return
		}
		r := j.newRouteCase(&s.Routes[i], at("/routes").item(i))
		r.Sorties = nil
		r.FallbackProbability = nil
		forgetLoads(r.Stops)
		if !r.drivable() {
			r.rejectUndrivable()
			continue
		}
		if len(r.Stops) == 1 && r.Stops[0].Type == model.StopStart {
			j.fail(codeCommitted, r.where,
				"the route has no leg, and these routes hold just the legs begun before the reveal")
		}
		r.judgement = &judgement{Checker: j.Checker, ctx: j.ctx}
		used := r.drive().usage
		used.waiting = max(0, used.waiting)
		r.Cost = finite(sum(r.ownCosts(r.vehicle, &used)) + used.latenessCost)
		r.Distance = used.distance
		r.Duration = used.duration
		s.Distance += r.Distance
		s.Duration += r.Duration
	}
}
