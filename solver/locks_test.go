package solver_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

// oneWayRing has orders 1 to n on a ring that leads from the hub back to it, and a direct way out to each of them.
func oneWayRing(orders int) *model.Problem {
	p := &model.Problem{
		Profiles: []model.Profile{{ID: "ring"}},
		Vehicles: []model.Vehicle{{ID: "a", Start: "0", End: "0"}, {ID: "b", Start: "0", End: "0"}},
		Options:  model.Options{TimeLimit: new(600.0), MaxIterations: new(int64(0))},
	}
	for i := range orders + 1 {
		id, row := strconv.Itoa(i), slices.Repeat([]float64{math.Inf(1)}, orders+1)
		if i == 0 {
			row = slices.Repeat([]float64{5}, orders+1)
		} else {
			p.Orders = append(p.Orders, model.Order{Job: model.Job{ID: id}, Visit: model.Visit{Location: id}})
		}
		row[i], row[(i+1)%(orders+1)] = 0, 1
		p.Locations, p.Profiles[0].Durations = append(p.Locations, model.Location{ID: id}), append(p.Profiles[0].Durations, row)
	}
	return p
}

func initialRoute(vehicle string, locked int, orders ...string) model.InitialRoute {
	given := model.InitialRoute{Vehicle: vehicle, Locked: locked}
	for _, id := range orders {
		given.Stops = append(given.Stops, model.StopRef{Type: model.StopOrder, ID: id})
	}
	return given
}

func ordersOn(plan *model.Solution, vehicle string) string {
	var ids []string
	for _, r := range plan.Routes {
		for _, stop := range r.Stops {
			if r.Vehicle == vehicle && stop.Type == model.StopOrder {
				ids = append(ids, stop.ID)
			}
		}
	}
	return strings.Join(ids, " ")
}

func TestALockedStopGetsHomeByWayOfManyOthers(t *testing.T) {
	p := oneWayRing(150)
	p.InitialRoutes = []model.InitialRoute{initialRoute("a", 1, "1")}
	if plan := solveDay(t, p, solver.Settings{}); len(plan.Routes) != 1 || len(plan.Unassigned) > 0 || plan.Cost != 151 {
		t.Errorf("%d routes cost %v and leave out %d", len(plan.Routes), plan.Cost, len(plan.Unassigned))
	}
}

func TestALockedStopTakesItsWayHomeFromAnotherRouteAndSaysSo(t *testing.T) {
	p := oneWayRing(4)
	p.InitialRoutes = []model.InitialRoute{initialRoute("b", 0, "3", "4"), initialRoute("a", 1, "2", "1")}
	plan := solveDay(t, p, solver.Settings{})
	if got := ordersOn(plan, "a"); got != "2 3 4" {
		t.Errorf("the route is %q", got)
	}
	var pointers []string
	for _, warning := range plan.Warnings {
		pointers = append(pointers, warning.Pointer)
	}
	if got := fmt.Sprint(pointers); got != "[/initial_routes/0/stops/0 /initial_routes/0/stops/1 /initial_routes/1/stops/1]" {
		t.Errorf("the warnings are %v", plan.Warnings)
	}
}

func TestALockedStopCannotTakeAnotherLockedOneToGetHome(t *testing.T) {
	p := oneWayRing(4)
	p.InitialRoutes = []model.InitialRoute{initialRoute("b", 1, "3", "4"), initialRoute("a", 1, "2")}
	var faults model.Faults
	if _, err := solver.Solve(t.Context(), p, solver.Settings{}); !errors.As(err, &faults) || len(faults) != 1 || faults[0].Pointer != "/initial_routes/1/stops/0" {
		t.Errorf("got %v", err)
	}
}

func TestAnOpenRouteWithOneLockedStopGetsASecondToTakeItsBreakBefore(t *testing.T) {
	p := readDay(t, `{
		"locations": [{"id": "a", "x": 0, "y": 0}, {"id": "b", "x": 5, "y": 0}],
		"vehicles": [{"id": "van", "breaks": [{"id": "tea", "duration": 3, "always": true}]}],
		"orders": [{"id": "a", "location": "a"}, {"id": "b", "location": "b"}],
		"initial_routes": [{"vehicle": "van", "stops": [{"type": "order", "id": "b"}], "locked": 1}]
	}`)
	if got := ordersOn(solveDay(t, p, solver.Settings{}), "van"); got != "b a" {
		t.Errorf("the route is %q", got)
	}
}
