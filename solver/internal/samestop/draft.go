package samestop

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// draft returns a plan as a solution for the checker to complete, with its routes by vehicle and then by when they
// begin. places is as for reason.LeftOut.
func (s *solver) draft(p plan, places []float64) *model.Solution {
	solution := &model.Solution{Distance: math.NaN(), Duration: math.NaN(), Warnings: slices.Clone(s.warnings)}
	served, byRobots, robots, parked := make([]bool, s.in.Tasks), 0, 0, 0
	tours := make([]tour, len(p))
	for i := range p {
		tours[i].follow(s.day, p[i])
	}
	slices.SortStableFunc(tours, func(a, b tour) int {
		return cmp.Or(a.van.Index-b.van.Index, cmp.Compare(a.beginning(), b.beginning()))
	})
	for i := range tours {
		t := &tours[i]
		r := t.timetable()
		if r.Unit, r.Cost = none, t.price-s.in.DrivingTieBreak*t.driving; t.locked > 0 {
			_, r.Unit = s.lockAt(t.hosts[1])
		}
		solution.Routes, solution.Cost = append(solution.Routes, r), solution.Cost+r.Cost
		for k := range t.calls {
			for _, order := range t.ordersOf(k, nil) {
				served[order] = true
			}
		}
		byRobots, robots, parked = byRobots+int(t.sorties), robots+t.robots, parked+len(t.calls)-2-int(t.stops)
	}
	planio.NumberUnits(solution.Routes)
	var penalties float64
	solution.Unassigned, penalties = s.leftOut(served, places)
	solution.Cost += penalties
	solution.Stats = &model.Stats{Counts: map[string]float64{
		"served_by_assistants": float64(byRobots), "assistants_used": float64(robots), "park_stops": float64(parked),
	}}
	return solution
}

// beginning returns the earliest time at which the tour can begin and be as short as possible.
func (t *tour) beginning() float64 {
	if t.driving == infinity {
		return t.van.Earliest
	}
	span := t.span()
	return max(min(span.Latest, span.Ready-span.Busy), t.van.Earliest, t.release)
}

// timetable writes the tour out as a route, with no cost claimed. The robots take the sorties in turn, which uses each
// of them and shares the sorties evenly.
func (t *tour) timetable() model.Route {
	v, in := t.van, t.van.in
	r := model.Route{Vehicle: v.Spec.ID, Cost: math.NaN(), Distance: math.NaN(), Duration: math.NaN()}
	now := t.beginning()
	for i, c := range t.calls {
		if c.host == in.Open {
			continue
		}
		arrival := now + finite(c.inward.travel)
		start := max(arrival, in.Nodes[c.host].Open)
		now = start + v.Service[c.host]
		for _, order := range t.sortiesOf(i) {
			sortie, aboard := v.sortie(c.host, order, arrival)
			sortie.Assistant, sortie.LaunchStop, sortie.RecoverStop = len(r.Sorties)%max(1, t.robots), len(r.Stops), len(r.Stops)
			r.Sorties, now = append(r.Sorties, sortie), max(now, aboard)
		}
		stop := timed(in.Stop(c.host), arrival, start, now)
		if i == 0 {
			stop.Type = model.StopStart
		} else if i == len(t.calls)-1 {
			stop.Type = model.StopEnd
		}
		r.Stops = append(r.Stops, stop)
	}
	return r
}

// sortie times a robot's trip from a van that arrives at a host, and returns when the robot is back aboard.
func (v *van) sortie(host, order int32, arrival float64) (sortie model.Sortie, aboard float64) {
	crew := &v.crew
	out := finite(crew.Travel.At(host, order))
	start := max(arrival+crew.LaunchTime+out, v.in.Nodes[order].Open)
	done := start + crew.Service[order]
	back := done + finite(crew.Travel.At(order, host))
	return model.Sortie{
		Departure: route.Tidy(start - out), Arrival: route.Tidy(back), Distance: math.NaN(),
		Stops: []model.Stop{timed(v.in.Stop(order), start, start, done)},
	}, back + crew.RecoveryTime
}

func timed(stop model.Stop, arrival, start, departure float64) model.Stop {
	stop.Arrival, stop.Start, stop.Departure = route.Tidy(arrival), route.Tidy(start), route.Tidy(departure)
	return stop
}

// finite lets a route that a user wrote be timed past a leg with no way, which the checker then names.
func finite(travel float64) float64 {
	if travel == infinity {
		return 0
	}
	return travel
}
