package assistant

import (
	"fmt"
	"math"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/reason"
	"github.com/lastleg/lastleg/solver/internal/route"
)

// Obstacle is what keeps an assistant from serving an order, even on a route with nothing else but a stop to launch
// from. The later an obstacle comes in this list, the nearer the attempt came.
type Obstacle int

// The obstacles.
const (
	noAssistant Obstacle = iota
	tooHeavy
	OutOfReach
	VanOverloaded
	VanTooFar
	VanDrivesTooLong
	VanStopsTooOften
	TakesTooLong
	TooLate
	NoObstacle
)

// wordings take the vehicle's id.
var wordings = map[Obstacle]struct{ code, format string }{
	tooHeavy:         {reason.Capacity, "its goods don't fit in an assistant of %q"},
	OutOfReach:       {reason.Unreachable, "%q can stop nowhere within its assistants' reach of it"},
	VanOverloaded:    {reason.Capacity, "its goods, with any for the stop from which it is served, don't fit in %q"},
	VanTooFar:        {reason.MaxDistance, "every stop from which it can be served is too far for %q"},
	VanDrivesTooLong: {reason.MaxDriving, "every stop from which it can be served takes too much driving for %q"},
	VanStopsTooOften: {reason.MaxStops, "it needs a stop at another order, which %q may not make"},
	TakesTooLong:     {reason.MaxDuration, "serving it takes longer than %q may work"},
	TooLate:          {reason.TimeWindow, "an assistant of %q can't serve it within the windows and the shift"},
	NoObstacle: {
		reason.NoRoom, "an assistant of %q could serve it, but the plan has no room or time left for that",
	},
}

var outOfTime = model.Reason{
	Code:    reason.OutOfTime,
	Message: "an assistant could serve it, but the search has not had the time to find how",
}

// LimitPassed returns the first of a van's limits that a route passes with these figures, or NoObstacle.
func LimitPassed(v *instance.Vehicle, distance, driving float64, stops int) Obstacle {
	switch {
	case distance > v.MaxDistance:
		return VanTooFar
	case driving > v.MaxDriving:
		return VanDrivesTooLong
	case stops > v.MaxStops:
		return VanStopsTooOften
	}
	return NoObstacle
}

// leftOut lists the orders that aren't served and sums their penalties. The reasons are those of a problem without
// assistants, unless an assistant could serve the order or only an assistant may.
func (w Writer) leftOut(served []bool, insertionCosts []float64) ([]model.Unassigned, float64) {
	unassigned, penalties := reason.LeftOut(route.NewEvaluator(w.Instance), served, insertionCosts)
	if len(unassigned) == 0 {
		return nil, 0
	}
	orders := w.Instance.TaskIndex()
	for i, left := range unassigned {
		order := orders[model.StopRef{Type: model.StopOrder, ID: left.ID}]
		onlyByAssistant := OnlyByAssistant(&w.Instance.Jobs[order])
		switch left.Reasons[0].Code {
		case reason.NoVehicle, reason.Pinned, reason.Skills, reason.NotWorthIt:
			continue
		case reason.NoRoom, reason.OutOfTime:
			if !onlyByAssistant {
				continue
			}
		}
		obstacle, why := w.nearestAttempt(order)
		if obstacle == NoObstacle && (insertionCosts == nil || math.IsNaN(insertionCosts[order])) {
			why = outOfTime
		}
		if obstacle == NoObstacle || onlyByAssistant {
			unassigned[i].Reasons = []model.Reason{why}
		}
	}
	return unassigned, penalties
}

// nearestAttempt tries an order with each vehicle's assistants, and words the last obstacle met.
func (w Writer) nearestAttempt(order int32) (Obstacle, model.Reason) {
	nearest := noAssistant
	why := model.Reason{
		Code:    reason.NoVehicle,
		Message: "only an assistant may serve it, and no vehicle that may take it carries one",
	}
	for i := 0; i < len(w.Crews) && nearest != NoObstacle; i++ {
		v := &w.Instance.Vehicles[i]
		if v.Count == 0 || w.Crews[i].Count == 0 || !v.Serves(&w.Instance.Jobs[order]) {
			continue
		}
		obstacle := tooHeavy
		if w.Crews[i].Serves(order) {
			obstacle = w.TryAlone(i, order)
		}
		if obstacle > nearest {
			nearest = obstacle
			why = model.Reason{
				Code: wordings[obstacle].code, Message: fmt.Sprintf(wordings[obstacle].format, v.Spec.ID),
			}
		}
	}
	return nearest, why
}
