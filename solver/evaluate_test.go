package solver_test

import (
	"math"
	"slices"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

func evaluateOrder(t *testing.T, p *model.Problem, routes string) *model.Evaluation {
	t.Helper()
	given, err := model.ReadSolution([]byte(`{"routes": `+routes+`}`), model.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	verdict, err := solver.Evaluate(t.Context(), p, given)
	if err != nil {
		t.Fatal(err)
	}
	return verdict
}

const aThenB = `[{"vehicle": "van", "stops": [{"type": "order", "id": "a"}, {"type": "order", "id": "b"}]}]`

func TestAnOrderOfStopsGetsItsTimetableWithTheBreak(t *testing.T) {
	p := lineDay(t, `, "costs": {"per_hour": 3600}, "breaks": [{"id": "tea", "duration": 60, "window": {"start": 250, "end": 260}}]`,
		`{"id": "a", "location": "a"}, {"id": "b", "location": "b"}, {"id": "spare", "location": "b", "penalty": 5}`, "")
	// 400 s of driving, the break, and the penalty of the order that the plan doesn't mention.
	verdict := evaluateOrder(t, p, aThenB)
	if !verdict.Valid || verdict.Solution.Cost != 465 || len(verdict.Solution.Routes[0].Stops) != 5 {
		t.Errorf("got %+v with %+v, want a valid plan of 465", verdict, verdict.Solution)
	}
}

func TestAnOrderOfStopsThatCannotWorkShowsEveryBrokenRule(t *testing.T) {
	p := lineDay(t, `, "capacity": {"kg": 10}, "shift": {"end": 350}`, `
		{"id": "a", "location": "a", "delivery": {"kg": 6}, "skills": ["cold"]},
		{"id": "b", "location": "b", "delivery": {"kg": 6}, "windows": [{"end": 150}]}`, "")
	verdict := evaluateOrder(t, p, aThenB)
	var codes []string
	for _, violation := range verdict.Violations {
		codes = append(codes, violation.Code)
	}
	if slices.Sort(codes); !slices.Equal(slices.Compact(codes), []string{"capacity", "shift", "skills", "time_window"}) {
		t.Errorf("the violations are %+v", verdict.Violations)
	}
	if b := verdict.Solution.Routes[0].Stops[2]; b.Start != 200 {
		t.Errorf("b is served at %v, want the earliest possible, 200", b.Start)
	}
}

func withoutTimes(plan *model.Solution, keepsBreaks bool) *model.Solution {
	nan := math.NaN()
	stripped := &model.Solution{Cost: nan, Distance: nan, Duration: nan, Unassigned: plan.Unassigned}
	for _, r := range plan.Routes {
		bare := model.Route{Vehicle: r.Vehicle, Cost: nan, Distance: nan, Duration: nan}
		for _, stop := range r.Stops {
			if stop.Type != model.StopBreak || keepsBreaks {
				bare.Stops = append(bare.Stops, model.Stop{Type: stop.Type, ID: stop.ID, Location: stop.Location, Arrival: nan, Start: nan, Departure: nan})
			}
		}
		stripped.Routes = append(stripped.Routes, bare)
	}
	return stripped
}

func TestAPlanStrippedOfItsTimesEvaluatesToTheSameCost(t *testing.T) {
	eachDay(t, 3, middleSized, func(seed uint64, p *model.Problem) error {
		p.Options.MaxIterations = new(int64(50))
		plan := solveDay(t, p, solver.Settings{})
		verdict, err := solver.Evaluate(t.Context(), p, withoutTimes(plan, seed%2 == 0))
		if err != nil {
			return err
		} else if !verdict.Valid {
			return model.Faults(verdict.Violations)
		} else if math.Abs(verdict.Solution.Cost-plan.Cost) > 1e-4 {
			return mismatch{rank{cost: verdict.Solution.Cost}, rank{cost: plan.Cost}}
		}
		return nil
	})
}
