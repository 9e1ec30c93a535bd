package occasional

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/reason"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// quickDraft is a draft on the way, whose estimate has had no search.
func (p *planner) quickDraft(found *plan) *model.Solution {
	return p.draft(found, p.estimate(atOnce(p.wholeRun), found))
}

// draft returns a plan as a solution for the checker to complete. estimated is nil unless the scenarios are a sample.
func (p *planner) draft(found *plan, estimated *estimate) *model.Solution {
	counts := map[string]float64{"scenarios": float64(len(found.recourses)), "served_by_drivers": 0}
	solution := &model.Solution{
		Distance: math.NaN(), Duration: math.NaN(), Warnings: p.warnings, Stats: &model.Stats{Counts: counts},
	}
	s := p.newWorker().newSolution()
	stage := s.firstStageOf(found.prefixes)
	timesLeftOut := map[string]int{}
	for i := range found.recourses {
		s.load(stage, &found.recourses[i])
		drafted := s.draft()
		for u := p.firstDriver; int(u) < len(p.units); u++ {
			counts["served_by_drivers"] += s.probability * float64(len(s.tail(u)))
		}
		for _, order := range drafted.Unassigned {
			timesLeftOut[order.ID]++
		}
		solution.Scenarios = append(solution.Scenarios, drafted)
		solution.Cost += s.probability * drafted.Cost
	}
	last := solution.Scenarios[len(solution.Scenarios)-1]
	solution.Routes = p.begunLegs(last.Routes)
	solution.Unassigned = slices.DeleteFunc(slices.Clone(last.Unassigned), func(order model.Unassigned) bool {
		return timesLeftOut[order.ID] < len(solution.Scenarios)
	})
	if estimated != nil {
		solution.Estimate = &estimated.Estimate
		counts["estimate_unassigned"] = estimated.missing
	}
	return solution
}

// draft completes the solution and writes it out.
func (s *scenarioSolution) draft() model.ScenarioPlan {
	insertionCosts := s.completeInHaste()
	drafted := model.ScenarioPlan{Probability: s.probability, Available: s.turnout.ids(s.spec), Cost: s.outcome().cost}
	for u := range int32(len(s.units)) {
		if !s.route(u).Empty() {
			drafted.Routes = append(drafted.Routes, s.timetable(u))
		}
	}
	if s.LeftOut > 0 {
		served := make([]bool, s.in.Tasks)
		for order := range served {
			served[order] = s.SlotOf[order] >= 0
		}
		drafted.Unassigned, _ = reason.LeftOut(route.NewEvaluator(s.deterministic(s.turnout)), served, insertionCosts)
	}
	return drafted
}

func (s *scenarioSolution) timetable(u int32) model.Route {
	r := s.route(u)
	v := r.Vehicle
	if !s.Summaries[u].Used && v.End == s.in.Open {
		v = s.vehicleAfter(u, s.stage.prefixes[u].prefix, r.Inner()) // It doesn't wait for news that changes nothing.
	}
	timetable, _ := s.eval.Timetable(v, r.Stops, nil)
	timetable.Unit = s.units[u].number
	timetable.Cost = s.trueCost(u)
	return timetable
}

// begunLegs cuts routes after their legs that begin before the reveal. The last stop ends with its service, since how
// long the van waits there depends on who comes.
func (s *stochasticInstance) begunLegs(routes []model.Route) (begun []model.Route) {
	tasks := s.in.TaskIndex()
	for _, r := range routes {
		kept := stopsBefore(r.Stops, s.reveal)
		if kept == 0 {
			continue
		}
		stops := slices.Clone(r.Stops[:kept])
		if last := &stops[kept-1]; last.Type == model.StopOrder {
			v := s.vehicleNamed(r.Vehicle)
			task := tasks[model.StopRef{Type: last.Type, ID: last.ID}]
			end := last.Start + v.Service[task]
			if v.Setup != nil && (kept == 1 || stops[kept-2].Location != last.Location) {
				end += v.Setup[task]
			}
			last.Departure = route.Tidy(end)
		}
		unknown := math.NaN()
		begun = append(begun, model.Route{
			Vehicle: r.Vehicle, Unit: r.Unit, Cost: unknown, Distance: unknown, Duration: unknown, Stops: stops,
		})
	}
	return begun
}

func (s *stochasticInstance) vehicleNamed(id string) *route.Vehicle {
	return &s.vehicles[slices.IndexFunc(s.vehicles, func(v route.Vehicle) bool { return v.Spec.ID == id })]
}

// stopsBefore counts a route's stops up to the last that it heads for before the reveal, or returns 0 if there is none.
// Times count to a hundredth of a second, and a leg that begins that close to the reveal begins after it.
func stopsBefore(stops []model.Stop, reveal float64) (count int) {
	for i, stop := range stops {
		begins := stop.Arrival
		if i > 0 {
			begins = stops[i-1].Departure
		}
		if stop.Type != model.StopStart && math.Round(begins*100)/100 < reveal-0.01 {
			count = i + 1
		}
	}
	return count
}
