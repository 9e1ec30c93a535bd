package rendezvous

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/reason"
	plain "github.com/lastleg/lastleg/solver/internal/route"
)

// explain lists the orders that aren't served and sums their penalties. The reasons are those of a day without
// assistants, unless an assistant could serve the order or only an assistant may.
func (d *day) explain(served []bool, places []float64) ([]model.Unassigned, float64) {
	unassigned, penalties := reason.LeftOut(plain.NewEvaluator(d.in), served, places)
	if len(unassigned) == 0 {
		return nil, 0
	}
	orders, e := d.in.TaskIndex(), &evaluator{day: d}
	for i, left := range unassigned {
		order, code := orders[model.StopRef{Type: model.StopOrder, ID: left.ID}], left.Reasons[0].Code
		only := assistant.OnlyByAssistant(&d.in.Jobs[order])
		if slices.Contains([]string{reason.NoVehicle, reason.Pinned, reason.Skills, reason.NotWorthIt}, code) ||
			!only && (code == reason.NoRoom || code == reason.OutOfTime) {
			continue
		}
		why := e.againstAssistants(order)
		if why.Code == reason.NoRoom && (places == nil || math.IsNaN(places[order])) {
			why = model.Reason{Code: reason.OutOfTime, Message: "an assistant could serve it, but the search has not had the time to find how"}
		}
		if only || why.Code == reason.NoRoom || why.Code == reason.OutOfTime {
			unassigned[i].Reasons = []model.Reason{why}
		}
	}
	return unassigned, penalties
}

// obstacles keep an assistant from serving an order, in the order in which they are met.
var obstacles = [...]model.Reason{
	{Code: reason.Capacity, Message: "its goods don't fit in an assistant of %q"},
	{Code: reason.Unreachable, Message: "%q has no stop nearby from which an assistant can reach it and come back"},
	{Code: reason.MaxDistance, Message: "the stops from which an assistant reaches it are beyond the limits of %q"},
	{Code: reason.Capacity, Message: "its goods, with any for the stop that it is served from, don't fit in %q"},
	{Code: reason.TimeWindow, Message: "an assistant of %q can't serve it within the windows, the shift and the limits on time"},
	{Code: reason.NoRoom, Message: "an assistant of %q could serve it, but the plan has no room or time left for that"},
}

// againstAssistants tries the order as a route's only sortie, from each place nearby, and names the last obstacle met.
func (e *evaluator) againstAssistants(order int32) model.Reason {
	why := model.Reason{Code: reason.NoVehicle, Message: "only an assistant may serve it, and no vehicle that may take it carries one"}
	furthest, r, near := -1, &route{}, e.in.Near[order]
	meet := func(obstacle int, v *van) {
		if obstacle > furthest {
			furthest, why = obstacle, model.Reason{Code: obstacles[obstacle].Code, Message: fmt.Sprintf(obstacles[obstacle].Message, v.Spec.ID)}
		}
	}
	for _, v := range e.vans {
		if v.assistants == 0 || !v.Serves(&e.in.Jobs[order]) || furthest == len(obstacles)-1 {
			continue
		}
		if meet(0, v); !v.crew.Serves(order) {
			continue
		}
		meet(1, v)
		for _, host := range slices.Concat([]int32{none}, e.parksNear[order], near[1:min(len(near), 8)]) {
			if r.assign(v, nil); host != none && (!e.isOrder(host) || e.drives(v, host)) {
				r.insertStop(1, host)
			}
			first, last := r.anchors(e.in.Open)
			for launch := first; launch <= last; launch++ {
				for recovery := launch; recovery <= last; recovery++ {
					made := r.insertSortie(outing{0, launch, recovery}, none, []int32{order})
					meet(e.obstacleOf(r), v)
					r.deleteSortie(made)
				}
			}
		}
	}
	return why
}

func (e *evaluator) obstacleOf(r *route) int {
	switch e.evaluate(r); {
	case !r.sorties[0].valid || r.driving == infinity:
		return 1
	case r.distance > r.van.MaxDistance || r.driving > r.van.MaxDriving || r.vanOrders > r.van.MaxStops:
		return 2
	case r.flaws&overloaded != 0:
		return 3
	case r.flaws != 0:
		return 4
	}
	return 5
}
