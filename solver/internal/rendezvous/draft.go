package rendezvous

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/planio"
)

// draft writes a plan out for the checker to complete. places is as for reason.LeftOut.
func (d *day) draft(p plan, places []float64) *model.Solution {
	solution := &model.Solution{Distance: math.NaN(), Duration: math.NaN()}
	e, served := &evaluator{day: d}, make([]bool, d.in.Tasks)
	counts := map[string]float64{"served_by_assistants": 0, "assistants_used": 0}
	vehicleOf := map[string]int{}
	for _, r := range p {
		written, found := e.write(r.clone())
		if !found {
			continue // Only rounding error at the very edge of a window can do this. Its orders count as left out.
		}
		solution.Routes, solution.Cost = append(solution.Routes, written), solution.Cost+written.Cost
		for _, order := range r.orders(d, nil) {
			served[order] = true
		}
		vehicleOf[written.Vehicle] = r.van.Index
		counts["served_by_assistants"] += float64(len(r.calls))
		counts["assistants_used"] += float64(r.used)
	}
	slices.SortStableFunc(solution.Routes, func(a, b model.Route) int {
		return cmp.Or(vehicleOf[a.Vehicle]-vehicleOf[b.Vehicle], cmp.Compare(a.Stops[0].Arrival, b.Stops[0].Arrival))
	})
	planio.NumberUnits(solution.Routes)
	var penalties float64
	solution.Unassigned, penalties = d.explain(served, places)
	solution.Cost += penalties
	solution.Stats = &model.Stats{Counts: counts}
	return solution
}

// write returns a route with its best timetable, if it has one. Assistants are numbered as they first go out.
func (e *evaluator) write(r *route) (model.Route, bool) {
	e.evaluate(r)
	cost, found := e.schedule(r)
	s, v := &e.scheduler, r.van
	written := model.Route{Vehicle: v.Spec.ID, Unit: none, Cost: cost - r.tieBreak, Distance: math.NaN(), Duration: math.NaN()}
	if !found {
		return written, false
	}
	timed := func(node int32, times stay) model.Stop {
		stop := e.in.Stop(node)
		stop.Arrival, stop.Start, stop.Departure = s.time(v, times.arrives), s.time(v, times.starts), s.time(v, times.leaves)
		return stop
	}
	for i := range r.stops {
		written.Stops = append(written.Stops, timed(r.stops[i].node, s.stops[i]))
	}
	written.Stops[0].Type, written.Stops[r.last()].Type = model.StopStart, model.StopEnd
	if v.End == e.in.Open {
		written.Stops = written.Stops[:r.last()]
	}
	skipped := e.releaseStop(v)
	written.Stops = written.Stops[skipped:]
	var crew []int32
	for i := range r.sorties {
		out := &r.sorties[i]
		if !slices.Contains(crew, out.assistant) {
			crew = append(crew, out.assistant)
		}
		flown := model.Sortie{
			Assistant: slices.Index(crew, out.assistant), LaunchStop: int(out.launch) - skipped, RecoverStop: int(out.recover) - skipped,
			Departure: s.time(v, s.sorties[i].leaves), Arrival: s.time(v, s.sorties[i].returns), Distance: math.NaN(),
		}
		for k := out.first; k < out.first+out.count; k++ {
			flown.Stops = append(flown.Stops, timed(r.calls[k].node, s.calls[k]))
		}
		written.Sorties = append(written.Sorties, flown)
	}
	return written, true
}
