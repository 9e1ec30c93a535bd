package samestop

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	plainroute "github.com/lastleg/lastleg/solver/internal/route"
)

// draft returns a plan as a solution for the checker to complete.
func (p *planner) draft(routes plan, insertionCosts []float64) *model.Solution {
	var written []assistant.WrittenRoute
	for _, r := range routes {
		timed := r.timetable()
		timed.Cost = r.price - p.in.DrivingTieBreak*r.driving
		timed.Unit = none
		if r.locked > 0 {
			_, timed.Unit = p.lockAt(r.hosts[1])
		}
		written = append(written, assistant.WrittenRoute{
			Route: timed, VehicleIndex: r.van.Index, Orders: r.AppendOrders(nil),
		})
	}
	writer := assistant.Writer{Instance: p.in, Crews: p.crews, TryAlone: p.tryAlone}
	solution := writer.Draft(written, insertionCosts)
	solution.Warnings = slices.Clone(p.warnings)
	return solution
}

// draftUnfinished is draft for a plan that the search is still working on.
func (p *planner) draftUnfinished(routes plan) *model.Solution { return p.draft(routes, nil) }

// beginning returns the earliest time at which the route can begin and be as short as possible.
func (r *route) beginning() float64 {
	if r.driving == infinity {
		return r.van.Earliest
	}
	timing := r.timing()
	return max(min(timing.Latest, timing.Ready-timing.Busy), r.van.Earliest, r.release)
}

// timetable writes the route out, with no cost claimed. The robots take the sorties in turn, which uses each of them
// and shares the sorties evenly.
func (r *route) timetable() model.Route {
	v := r.van
	in := r.van.in
	written := model.Route{Vehicle: v.Spec.ID, Cost: math.NaN(), Distance: math.NaN(), Duration: math.NaN()}
	now := r.beginning()
	for i, c := range r.calls {
		if c.host == in.Open {
			continue
		}
		arrival := now + finite(c.inward.travel)
		start := max(arrival, in.Nodes[c.host].Open)
		now = start + v.Service[c.host]
		for _, order := range r.sortiesOf(i) {
			sortie, aboard := v.sortie(c.host, order, arrival)
			sortie.Assistant = len(written.Sorties) % max(1, r.robots)
			sortie.LaunchStop = len(written.Stops)
			sortie.RecoverStop = len(written.Stops)
			written.Sorties = append(written.Sorties, sortie)
			now = max(now, aboard)
		}
		stop := timed(in.Stop(c.host), arrival, start, now)
		if i == 0 {
			stop.Type = model.StopStart
		} else if i == r.last() {
			stop.Type = model.StopEnd
		}
		written.Stops = append(written.Stops, stop)
	}
	return written
}

// sortie times a robot's trip from a van that arrives at a host, and returns when the robot is back aboard.
func (v *van) sortie(host, order int32, arrival float64) (sortie model.Sortie, aboard float64) {
	crew := &v.crew
	out := finite(crew.Travel.At(host, order))
	start := max(arrival+crew.LaunchTime+out, v.in.Nodes[order].Open)
	done := start + crew.Service[order]
	back := done + finite(crew.Travel.At(order, host))
	return model.Sortie{
		Departure: plainroute.Tidy(start - out),
		Arrival:   plainroute.Tidy(back),
		Distance:  math.NaN(),
		Stops:     []model.Stop{timed(v.in.Stop(order), start, start, done)},
	}, back + crew.RecoveryTime
}

func timed(stop model.Stop, arrival, start, departure float64) model.Stop {
	stop.Arrival = plainroute.Tidy(arrival)
	stop.Start = plainroute.Tidy(start)
	stop.Departure = plainroute.Tidy(departure)
	return stop
}

// finite lets a route that a user wrote be timed past a leg with no way, which the checker then names.
func finite(travel float64) float64 {
	if travel == infinity {
		return 0
	}
	return travel
}
