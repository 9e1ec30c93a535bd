package occasional

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/reason"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// draft returns a plan as a solution for the checker to complete. outlook is nil unless the scenarios are a sample.
func (p *planner) draft(found *plan, outlook *outlook) *model.Solution {
	w, counts := p.newWorkshop(), map[string]float64{"scenarios": float64(len(found.afternoons)), "served_by_drivers": 0}
	solution := &model.Solution{Distance: math.NaN(), Duration: math.NaN(), Warnings: p.warnings, Stats: &model.Stats{Counts: counts}}
	l, timesLeftOut := p.lineupOf(w, found.morning), map[string]int{}
	var d *day
	for i := range found.afternoons {
		d = w.open(d, l, &found.afternoons[i])
		places := w.fillInHaste(d)
		day := model.ScenarioPlan{Probability: d.probability, Available: d.turnout.ids(p.spec), Cost: w.bill(d).cost, Unassigned: w.leftOut(d, places)}
		for _, u := range slices.Sorted(slices.Values(d.units)) {
			if len(d.stopsOf(u)) > 0 {
				day.Routes = append(day.Routes, w.timetable(d, u))
			}
			if u >= p.firstDriver {
				counts["served_by_drivers"] += d.probability * float64(len(d.tail(u)))
			}
		}
		for _, order := range day.Unassigned {
			timesLeftOut[order.ID]++
		}
		solution.Scenarios, solution.Cost = append(solution.Scenarios, day), solution.Cost+d.probability*day.Cost
	}
	last := solution.Scenarios[len(solution.Scenarios)-1]
	solution.Routes = p.begunLegs(last.Routes)
	solution.Unassigned = slices.DeleteFunc(slices.Clone(last.Unassigned), func(order model.Unassigned) bool {
		return timesLeftOut[order.ID] < len(solution.Scenarios)
	})
	if outlook != nil {
		solution.Estimate, counts["estimate_unassigned"] = &outlook.Estimate, outlook.missing
	}
	return solution
}

func (w *workshop) leftOut(d *day, places []float64) []model.Unassigned {
	if d.absent == 0 {
		return nil
	}
	served := make([]bool, len(d.unitOf))
	for task, u := range d.unitOf {
		served[task] = u != leftOut
	}
	unassigned, _ := reason.LeftOut(route.NewEvaluator(w.withOnly(d.turnout)), served, places)
	return unassigned
}

func (w *workshop) timetable(d *day, u int32) model.Route {
	p, r := d.posts[u], d.slots[u].route
	if r == nil {
		r = &p.bare
	}
	v := r.Vehicle
	if r == &p.bare && v.End == w.in.Open {
		v = w.vehicleFor(u, p.outing, r.Stops) // It doesn't wait for news that changes nothing.
	}
	timetable, _ := w.eval.Timetable(v, r.Stops, nil)
	timetable.Unit, timetable.Cost = w.units[u].number, w.trueCost(d, u)
	return timetable
}

// begunLegs cuts routes after their legs that begin before the reveal. The last stop ends with its service, since how
// long the van waits there depends on who comes.
func (s *setting) begunLegs(routes []model.Route) (begun []model.Route) {
	tasks := s.in.TaskIndex()
	for _, r := range routes {
		kept := legsBefore(r.Stops, s.reveal)
		if kept == 0 {
			continue
		}
		stops := slices.Clone(r.Stops[:kept])
		if last := &stops[kept-1]; last.Type == model.StopOrder {
			v, task := s.vehicleNamed(r.Vehicle), tasks[model.StopRef{Type: last.Type, ID: last.ID}]
			last.Departure = last.Start + v.Service[task]
			if v.Setup != nil && (kept == 1 || stops[kept-2].Location != last.Location) {
				last.Departure += v.Setup[task]
			}
			last.Departure = route.Tidy(last.Departure)
		}
		begun = append(begun, model.Route{Vehicle: r.Vehicle, Unit: r.Unit, Cost: math.NaN(), Distance: math.NaN(), Duration: math.NaN(), Stops: stops})
	}
	return begun
}

func (s *setting) vehicleNamed(id string) *route.Vehicle {
	return &s.anyTime[slices.IndexFunc(s.anyTime, func(v route.Vehicle) bool { return v.Spec.ID == id })]
}

// legsBefore counts a route's stops up to the last that it heads for before the reveal, or returns 0 if there is none.
// Times count to a hundredth of a second, and a leg that begins that close to the reveal begins after it.
func legsBefore(stops []model.Stop, reveal float64) (count int) {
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
