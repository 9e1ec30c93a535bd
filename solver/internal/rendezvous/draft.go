package rendezvous

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
)

// draft returns a plan as a solution for the checker to complete.
func (d *sortieInstance) draft(p plan, insertionCosts []float64) *model.Solution {
	e := d.newEvaluator()
	var routes []assistant.WrittenRoute
	for _, r := range p {
		written, found := e.write(r.clone())
		if !found {
			continue // Only rounding error at the very edge of a window can do this. Its orders count as left out.
		}
		routes = append(routes, assistant.WrittenRoute{
			Route: written, VehicleIndex: r.van.Index, Orders: r.AppendOrders(nil),
		})
	}
	return assistant.Writer{Instance: d.in, Crews: d.crews, TryAlone: e.tryAlone}.Draft(routes, insertionCosts)
}

// draftUnfinished is draft for a plan that the search is still working on.
func (d *sortieInstance) draftUnfinished(p plan) *model.Solution { return d.draft(p, nil) }

// write returns a route with its best timetable, if it has one.
func (e *evaluator) write(r *route) (model.Route, bool) {
	v := r.van
	e.evaluate(r)
	cost, found := e.schedule(r)
	if !found {
		return model.Route{}, false
	}
	var stops []model.Stop
	for i := range r.stops {
		stops = append(stops, e.writeStop(v, r.stops[i].node, e.scheduler.stops[i]))
	}
	stops[0].Type = model.StopStart
	stops[r.last()].Type = model.StopEnd
	if v.End == e.in.Open {
		stops = stops[:r.last()]
	}
	skipped := v.firstRealStop()
	return model.Route{
		Vehicle:  v.Spec.ID,
		Unit:     none,
		Stops:    stops[skipped:],
		Sorties:  e.writeSorties(r, skipped),
		Cost:     cost - r.tieBreak,
		Distance: math.NaN(),
		Duration: math.NaN(),
	}, true
}

// writeSorties numbers the assistants as they first go out.
func (e *evaluator) writeSorties(r *route, skippedStops int) (sorties []model.Sortie) {
	s := &e.scheduler
	v := r.van
	var crew []int32
	for i := range r.sorties {
		out := &r.sorties[i]
		if !slices.Contains(crew, out.assistant) {
			crew = append(crew, out.assistant)
		}
		written := model.Sortie{
			Assistant:   slices.Index(crew, out.assistant),
			LaunchStop:  int(out.launch) - skippedStops,
			RecoverStop: int(out.recover) - skippedStops,
			Departure:   s.time(v, s.sorties[i].leaves),
			Arrival:     s.time(v, s.sorties[i].returns),
			Distance:    math.NaN(),
		}
		for k := out.first; k < out.first+out.count; k++ {
			written.Stops = append(written.Stops, e.writeStop(v, r.calls[k].node, s.calls[k]))
		}
		sorties = append(sorties, written)
	}
	return sorties
}

func (e *evaluator) writeStop(v *van, node int32, times stay) model.Stop {
	stop := e.in.Stop(node)
	stop.Arrival = e.scheduler.time(v, times.arrives)
	stop.Start = e.scheduler.time(v, times.starts)
	stop.Departure = e.scheduler.time(v, times.leaves)
	return stop
}
