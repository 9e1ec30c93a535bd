package solver_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"runtime/debug"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/randomday"
)

// Whatever a method admits it must plan, and plan again once it is known who came. Solve checks each plan from scratch.
func TestEveryModePlansDaysWithTimesAtTheirEdges(t *testing.T) {
	for _, variant := range []model.Variant{
		model.VariantStandard, model.VariantCrowd, model.VariantOccasional,
		model.VariantSameStop, model.VariantRendezvous, model.VariantAutonomous,
	} {
		for _, method := range feature.Methods(variant) {
			t.Run(string(variant)+"/"+string(method), func(t *testing.T) { tryDaysAtEdges(t, variant, method) })
		}
	}
}

func tryDaysAtEdges(t *testing.T, variant model.Variant, method model.Method) {
	count, mostTasks := *days, uint64(7)
	if method == model.MethodExact {
		if _, err := mip.Load(); err != nil {
			t.Skip(err)
		}
		count, mostTasks = max(1, count/4), 3
	}
	var admitted uint64
	for seed := *firstDay; seed < *firstDay+count; seed++ {
		recipe := randomday.Recipe{Tasks: int(1 + seed%mostTasks), Without: feature.UnhonouredBy(variant, method)}
		if method == model.MethodExact && seed%4 > 0 { // with windows, most of them refuse these
			recipe.Without = append(recipe.Without, feature.MaxDuration, feature.DurationCost, feature.WaitingCost)
		}
		p := recipe.DrawAtEdges(seed, variant)
		p.Options = model.Options{
			Method: method, MaxIterations: new(int64(60)), TimeLimit: new(10.0), Compare: seed%5 == 0,
		}
		if _, err := p.Validate(model.DefaultLimits()); err != nil || p.Variant() != variant {
			t.Fatalf("day %d is %s: %v", seed, p.Variant(), err)
		}
		if len(solver.Admit(p)) > 0 {
			continue
		}
		admitted++
		if err := planWholeDay(t, p); err != nil {
			text, _ := json.Marshal(p)
			t.Errorf("day %d: %v\n%s", seed, err, text)
		}
	}
	if admitted < count/3 {
		t.Errorf("only %d of %d days were admitted", admitted, count)
	}
}

func planWholeDay(t *testing.T, p *model.Problem) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	plan, err := planAndReadBack(t, p)
	if err != nil {
		return err
	}
	if err := servesWhatVansCould(t, p, plan); err != nil {
		return err
	}
	for _, turnout := range turnoutsOf(p) {
		rest, err := solver.Reveal(p, plan, turnout)
		if err == nil {
			_, err = rest.Validate(model.DefaultLimits())
		}
		if err == nil {
			_, err = planAndReadBack(t, rest)
		}
		if err != nil {
			who, _ := json.Marshal(turnout)
			return fmt.Errorf("after the reveal %s: %w", who, err)
		}
	}
	return nil
}

// servesWhatVansCould requires of a day with one required order that no mode leaves it out if the vans alone serve it.
func servesWhatVansCould(t *testing.T, p *model.Problem, plan *model.Solution) error {
	leftOut := len(plan.Unassigned) > 0
	for _, scenario := range plan.Scenarios {
		leftOut = leftOut || len(scenario.Unassigned) > 0
	}
	if !leftOut || len(p.Orders) != 1 || len(p.Shipments) > 0 || p.Orders[0].Penalty != nil || p.RoadNetwork != nil {
		return nil
	}
	plain := &model.Problem{Locations: p.Locations, Profiles: p.Profiles, Orders: p.Orders}
	plain.Options.MaxIterations = p.Options.MaxIterations
	for _, van := range p.Vehicles {
		van.Assistants = nil
		plain.Vehicles = append(plain.Vehicles, van)
	}
	byVans, err := solver.Solve(t.Context(), plain, solver.Settings{})
	if err == nil && len(byVans.Unassigned) == 0 {
		return errors.New("the order is left out, though a van can serve it")
	}
	return err
}

// planAndReadBack returns the plan as a client gets it, which must be valid and cost what it says.
func planAndReadBack(t *testing.T, p *model.Problem) (*model.Solution, error) {
	solution, err := solver.Solve(t.Context(), p, solver.Settings{})
	if err != nil {
		return nil, err
	}
	text, err := json.Marshal(solution)
	if err != nil {
		return nil, err
	}
	plan, err := model.ReadSolution(text, model.DefaultLimits())
	if err != nil {
		return nil, err
	}
	verdict, err := solver.Evaluate(t.Context(), p, plan)
	switch {
	case err != nil:
		return nil, err
	case !verdict.Valid:
		return nil, errors.Join(errors.New("the plan is invalid when read back"), model.Faults(verdict.Violations))
	case math.Abs(verdict.Solution.Cost-plan.Cost) > 1e-6*max(1e3, plan.Cost):
		return nil, fmt.Errorf("the plan says %v and costs %v", plan.Cost, verdict.Solution.Cost)
	}
	return plan, nil
}

// turnoutsOf returns the cases in which nobody comes, and everybody.
func turnoutsOf(p *model.Problem) []model.Turnout {
	switch {
	case p.Crowd != nil:
		return []model.Turnout{{AvailableCount: new(0)}, {AvailableCount: p.Crowd.Supply.Pool}}
	case p.OccasionalDrivers != nil:
		var everybody []string
		for _, driver := range p.OccasionalDrivers.Drivers {
			everybody = append(everybody, driver.Vehicle.ID)
		}
		return []model.Turnout{{Available: []string{}}, {Available: everybody}}
	}
	return nil
}

// Both orders are at the shop, so a detour's cost is zero but for rounding. No proof can be scaled by that.
func TestAPlanThatCostsOnlyRoundingIsProved(t *testing.T) {
	if _, err := mip.Load(); err != nil {
		t.Skip(err)
	}
	p, _, err := model.ReadProblem([]byte(`{
		"locations": [{"id": "shop"}, {"id": "near"}, {"id": "far"}],
		"profiles": [{"id": "car",
			"distances": [[0, 5, 18], [3, 0, 4], [17, 3, 0]], "durations": [[0, 23, 19], [17, 0, 11], [20, 24, 0]]}],
		"vehicles": [{"id": "van", "start": "shop", "end": "shop", "costs": {"fixed": 15},
			"shift": {"start": 86308, "end": 86346}}],
		"orders": [{"id": "a", "location": "shop", "service": 6},
			{"id": "b", "location": "shop", "service": 1,
				"windows": [{"start": 86399, "end": 86499}, {"start": 86300, "end": 86498}]}],
		"occasional_drivers": {"reveal_time": 86308, "drivers": [
			{"probability": 1, "vehicle": {"id": "near", "start": "shop", "end": "near", "costs": {"per_km": 100}}},
			{"probability": 1, "vehicle": {"id": "far", "start": "shop", "end": "far", "costs": {"per_km": 400},
				"shift": {"start": 86501}}}]},
		"options": {"method": "exact", "max_iterations": 60}}`), model.DefaultLimits())
	if err != nil {
		t.Fatal(err)
	}
	plan, err := planAndReadBack(t, p)
	if err != nil {
		t.Fatal(err)
	}
	if plan.Status != model.StatusOptimal || plan.Cost > 1e-9 {
		t.Errorf("the plan is %s at %v", plan.Status, plan.Cost)
	}
}
