// Package reason says why a job is left out of a plan, with the numbers that a dispatcher needs to act on it.
package reason

import (
	"fmt"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/rule"
)

// The codes of reasons. All but the last three mean that a vehicle can't serve the job even alone.
const (
	NoVehicle   = "no_vehicle"
	Pinned      = "vehicles"
	Skills      = "skills"
	Capacity    = "capacity"
	MaxStops    = "max_stops"
	Unreachable = "unreachable"
	MaxDistance = "max_distance"
	MaxDriving  = "max_driving"
	TimeWindow  = "time_window"
	MaxDuration = "max_duration"
	Breaks      = "breaks"
	NoRoom      = "no_room"
	NotWorthIt  = "not_worth_it"
	OutOfTime   = "out_of_time"
)

// LeftOut lists the jobs that aren't served, in the problem's order, and sums their penalties. places holds what each
// job's cheapest place in the plan would cost: +Inf if there is none, and NaN if it wasn't tried. It is nil for a plan
// that the search is still working on.
func LeftOut(
	eval *route.Evaluator,
	served []bool,
	places []float64,
) (unassigned []model.Unassigned, penalties float64) {
	in, explainer := eval.Instance, newExplainer(eval)
	var jobs []int
	for job := range in.Jobs {
		if !served[job] {
			jobs = append(jobs, job)
			penalties += in.Jobs[job].Penalty
		}
	}
	slices.SortFunc(jobs, func(a, b int) int { return in.Jobs[a].Position - in.Jobs[b].Position })
	for _, index := range jobs {
		job, place := &in.Jobs[index], math.NaN()
		if places != nil {
			place = places[index]
		}
		var reasons []model.Reason
		if math.IsNaN(place) || math.IsInf(place, 1) {
			reasons = explainer.alone(job)
		}
		if reasons == nil {
			reasons = []model.Reason{explainer.inPlan(job, place)}
		}
		unassigned = append(unassigned, model.Unassigned{ID: job.Spec.ID, Reasons: reasons})
	}
	return unassigned, penalties
}

// inPlan explains a job that some vehicle could serve alone.
func (x *explainer) inPlan(job *instance.Job, place float64) model.Reason {
	switch {
	case math.IsNaN(place):
		return model.Reason{Code: OutOfTime, Message: "the search has not had the time to find it a place"}
	case !math.IsInf(place, 1):
		return model.Reason{
			Code: NotWorthIt,
			Message: fmt.Sprintf(
				"its cheapest place costs %s; leaving it out costs %s",
				rule.Number(place),
				rule.Number(job.Penalty),
			),
		}
	}
	units := 0
	for i := range x.eval.Vehicles {
		if v := &x.eval.Vehicles[i]; v.Serves(job) {
			units += v.Count
		}
	}
	others := "the only vehicle that may serve it has"
	if units > 1 {
		others = fmt.Sprintf("the %d vehicles that may serve it have", units)
	}
	return model.Reason{
		Code:    NoRoom,
		Message: "it could be served alone, but " + others + " no room or time left for it" + x.needs(job),
	}
}

// Against returns the first thing that keeps a vehicle from serving these tasks in this order.
func Against(eval *route.Evaluator, v *route.Vehicle, tasks []int32) model.Reason {
	x := newExplainer(eval)
	return x.word(x.obstacle(v, tasks), false)
}
