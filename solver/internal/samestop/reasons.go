package samestop

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/reason"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// cheapestPlaces returns what each order that is left out would cost at the least: +Inf if it has no place, and NaN if
// the run ended before it was tried.
func (b *board) cheapestPlaces(run *search.Run) []float64 {
	places := slices.Repeat([]float64{math.NaN()}, b.in.Tasks)
	for _, order := range b.omitted {
		if run.Expired() {
			break
		}
		b.scan(order, anyRole, infinity)
		places[order] = b.best.cost
	}
	return places
}

// leftOut lists the orders that aren't served and sums their penalties. The reasons are those of a day without robots,
// but where a robot could serve the order or only a robot may.
func (d *day) leftOut(served []bool, places []float64) ([]model.Unassigned, float64) {
	unassigned, penalties := reason.LeftOut(route.NewEvaluator(d.in), served, places)
	if len(unassigned) == 0 {
		return nil, 0
	}
	tasks := d.in.TaskIndex()
	for i := range unassigned {
		left := &unassigned[i]
		order := tasks[model.StopRef{Type: model.StopOrder, ID: left.ID}]
		onlyByRobot, code := assistant.OnlyByAssistant(&d.in.Jobs[order]), left.Reasons[0].Code
		barred := code == reason.NoVehicle || code == reason.Pinned || code == reason.Skills
		vanCould := code == reason.NoRoom || code == reason.OutOfTime
		if barred || code == reason.NotWorthIt || vanCould && !onlyByRobot {
			continue
		}
		switch why, stopped := d.againstRobots(order); {
		case stopped && onlyByRobot:
			left.Reasons = []model.Reason{why}
		case stopped:
		case places == nil || math.IsNaN(places[order]):
			left.Reasons = []model.Reason{{Code: reason.OutOfTime, Message: "the search has not had the time to find it a place"}}
		case onlyByRobot && d.in.Jobs[order].Weight == 0:
			left.Reasons = []model.Reason{{Code: reason.NoRoom, Message: "no stop of the plan has an assistant free for it, and no new stop fits at less than its penalty"}}
		default:
			left.Reasons = []model.Reason{{Code: reason.NoRoom, Message: "an assistant could serve it, but no vehicle has the room or time left for that"}}
		}
	}
	return unassigned, penalties
}

// againstRobots returns what keeps every robot from serving an order, even on a tour that has only it and its host.
// It names the rule at which the most promising attempt failed.
func (d *day) againstRobots(order int32) (why model.Reason, stopped bool) {
	furthest := 0
	why = model.Reason{Code: reason.NoVehicle, Message: "only an assistant may serve it, and no vehicle that may take it carries one"}
	fail := func(stage int, code, format string, v *van) {
		if stage > furthest {
			furthest, why = stage, model.Reason{Code: code, Message: fmt.Sprintf(format, v.Spec.ID)}
		}
	}
	var t tour
	for i := range d.vans {
		v := &d.vans[i]
		if v.Count == 0 || v.crew.Count == 0 || !v.Serves(&d.in.Jobs[order]) {
			continue
		}
		if fail(1, reason.Capacity, "its goods don't fit in an assistant of %q", v); !v.crew.Serves(order) {
			continue
		}
		fail(2, reason.Unreachable, "%q can stop nowhere within its assistants' reach of it", v)
		for t := range d.toursAlone(&t, v, order) {
			switch {
			case t.refresh():
				return model.Reason{}, false
			case t.driving == infinity:
			case t.weigh() > 1:
				fail(3, reason.Capacity, "its goods, with any for the stop from which it is served, don't fit in %q", v)
			case t.distance > v.MaxDistance:
				fail(4, reason.MaxDistance, "every stop from which it can be served is too far for %q", v)
			case t.driving > v.MaxDriving:
				fail(4, reason.MaxDriving, "every stop from which it can be served takes too much driving for %q", v)
			case int(t.stops) > v.MaxStops:
				fail(4, reason.MaxStops, "it needs a stop at another order, which %q may not make", v)
			case t.span().Busy > v.MaxDuration:
				fail(5, reason.MaxDuration, "serving it takes longer than %q may work", v)
			default:
				fail(5, reason.TimeWindow, "an assistant of %q can't serve it within the windows and the shift", v)
			}
		}
	}
	return why, true
}

// toursAlone yields the tours on which a van's only sortie serves an order.
func (d *day) toursAlone(t *tour, v *van, order int32) func(yield func(*tour) bool) {
	return func(yield func(*tour) bool) {
		sorties := []int32{order}
		try := func(host int32, first, last int) bool {
			at, possible := v.gather(host, sorties)
			if !possible {
				return true
			}
			t.clear(v)
			t.put(first, last, at, sorties)
			return yield(t)
		}
		if v.launchesAt(v.Start) && !try(v.Start, 0, 1) || v.launchesAt(v.End) && !try(v.End, 1, 2) {
			return
		}
		for _, host := range slices.Concat(d.parking[order], d.in.Near[order][1:]) {
			if !try(host, 1, 1) {
				return
			}
		}
	}
}
