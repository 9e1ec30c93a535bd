package route

import (
	"context"
	"math"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/schedule"
)

// Timetable returns stops, with their start and end, as a route of a solution. Its schedule costs least and, among
// equals, is shortest and begins earliest. The bool is false if no schedule keeps the rules of time: the route then
// has one that breaks as few as it can. breakBefore may pin a break, by its index, before the stop at an index.
func (e *Evaluator) Timetable(v *Vehicle, stops []int32, breakBefore map[int]int) (model.Route, bool) {
	return e.TimetableContext(context.Background(), v, stops, breakBefore)
}

// TimetableContext is Timetable that gives up, with a route without stops, when the context ends.
func (e *Evaluator) TimetableContext(
	ctx context.Context, v *Vehicle, stops []int32, breakBefore map[int]int,
) (model.Route, bool) {
	legOf := make(map[int]int, len(breakBefore))
	for index, before := range breakBefore {
		legOf[index] = before - 1
	}
	e.aim(v, timetableSlack)
	if e.missingLeg(v, stops) == 0 {
		whole := e.describeRoute(v, stops)
		v.shift.Breaks.Pin(whole, legOf, false)
		if events := e.scheduler.Timetable(ctx, whole); events != nil {
			return e.write(v, stops, whole, events), true
		}
	}
	whole := e.describeRoute(v, stops)
	for i := range whole.Legs {
		if whole.Legs[i].Travel == infinity {
			whole.Legs[i].Travel = 0
		}
	}
	v.shift.Breaks.Pin(whole, legOf, true)
	written := e.write(v, stops, whole, e.scheduler.LenientTimetable(ctx, whole))
	written.Cost = math.NaN()
	written.Distance = math.NaN()
	return written, false
}

// missingLeg returns the index of the first stop to which there is no way, or 0.
func (e *Evaluator) missingLeg(v *Vehicle, stops []int32) int {
	for i := 1; i < len(stops); i++ {
		if v.Cost.Raw(stops[i-1], stops[i]) == infinity {
			return i
		}
	}
	return 0
}

// write turns a timetable's events into a route, and prices it without the tie-break.
func (e *Evaluator) write(v *Vehicle, stops []int32, whole *schedule.Route, events []schedule.Event) model.Route {
	written := model.Route{Vehicle: v.Spec.ID, Cost: v.Rates.Fixed, Stops: make([]model.Stop, 0, len(events))}
	if len(events) == 0 {
		return written
	}
	in, busy := e.Instance, 0.0
	for _, event := range events {
		node := stops[event.Stop]
		stop := in.Stop(node)
		switch {
		case event.Break >= 0:
			rule := v.Breaks[event.Break].Spec
			stop = model.Stop{Type: model.StopBreak, ID: rule.ID}
			busy += rule.Duration
			written.Cost += rule.Duration * v.Rates.Resting()
		case event.Stop == 0:
			stop.Type = model.StopStart
		case event.Stop == len(stops)-1:
			stop.Type = model.StopEnd
		default:
			service := whole.Stops[event.Stop-1].Service
			busy += service
			written.Cost += e.stopCost(v, node, service, event.Start)
		}
		if event.Break < 0 && event.Stop > 0 {
			before, travel := stops[event.Stop-1], whole.Legs[event.Stop-1].Travel
			busy += travel
			written.Distance += v.Distance.At(before, node)
			written.Cost += v.Cost.At(before, node) - in.DrivingTieBreak*travel
		}
		if event.Break >= 0 || node != in.Open {
			stop.Arrival = Tidy(event.Arrival)
			stop.Start = Tidy(event.Start)
			stop.Departure = Tidy(event.Departure)
			written.Stops = append(written.Stops, stop)
		}
	}
	begins := events[0].Arrival
	if v.Start == in.Open {
		begins = events[0].Departure
	}
	written.Duration = events[len(events)-1].Departure - begins
	written.Cost += max(0, written.Duration-busy) * v.Rates.Idling()
	return written
}

// stopCost returns the price of a task's service and lateness, or of a reload.
func (e *Evaluator) stopCost(v *Vehicle, node int32, service, start float64) float64 {
	if node >= e.tasks {
		return service * v.Rates.Resting()
	}
	return service*v.Rates.Serving() + e.lateness(node, start)
}

// Tidy rounds a time to the microsecond, so that rounding error doesn't show in a timetable.
func Tidy(seconds float64) float64 { return math.Round(seconds*1e6) / 1e6 }
