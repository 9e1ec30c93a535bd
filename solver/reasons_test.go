package solver_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

// lineDay has the hub at 0 and places a and b at 100 and 200 along a line, driven at a metre a second.
func lineDay(t *testing.T, van, orders, more string) *model.Problem {
	t.Helper()
	return readDay(t, fmt.Sprintf(`{
		"locations": [{"id": "hub", "x": 0, "y": 0}, {"id": "a", "x": 100, "y": 0}, {"id": "b", "x": 200, "y": 0}],
		"vehicles": [{"id": "van", "start": "hub", "end": "hub" %s}], "orders": [%s] %s}`, van, orders, more))
}

func TestEachReasonIsTrueAndHasItsNumbers(t *testing.T) {
	const other = `}, {"id": "a", "location": "a", "delivery": {"kg": 8}`
	for _, c := range []struct{ van, order, code, message string }{
		{`, "capacity": {"kg": 100}`, `, "delivery": {"kg": 250}`, "capacity", "needs 250 kg; the largest vehicle carries 100"},
		{`, "skills": ["lift"]`, `, "skills": ["lift", "cold"]`, "skills", `needs the skill "cold", which no vehicle has`},
		{`, "shift": {"start": "08:00"}`, `, "windows": [{"end": "08:02"}]`, "time_window",
			`"van" reaches "b" at 08:03:20 at the earliest; the last window there closes at 08:02:00`},
		{`, "shift": {"end": 450}`, `, "release": 100`, "time_window", `"van" would finish at 500 at the earliest; its shift ends at 450`},
		{`, "max_duration": 420`, `, "service": 30`, "max_duration", `needs a route of 430 s; "van" works at most 420 s`},
		{`, "max_distance": 399`, ``, "max_distance", `needs a route of 400 m; "van" drives at most 399 m`},
		{`, "max_driving": 399`, ``, "max_driving", `needs 400 s of driving; "van" drives at most 399 s`},
		{`, "max_stops": 0`, ``, "max_stops", `needs 1 stops; "van" makes at most 0`},
		{`, "count": 0`, ``, "no_vehicle", `no vehicle has a unit to send`},
		{`, "shift": {"end": 420}, "breaks": [{"id": "tea", "duration": 60, "always": true}]`, ``, "breaks",
			`"van" has the time for it only without the break "tea" (60 s)`},
		{``, `, "penalty": 150` + other, "not_worth_it", "its cheapest place costs 200; leaving it out costs 150"},
		{`, "capacity": {"kg": 10}`, `, "delivery": {"kg": 7}` + other, "no_room",
			"it could be served alone, but the only vehicle that may serve it has no room or time left for it (it needs 7 kg)"},
	} {
		left := solveDay(t, lineDay(t, c.van, `{"id": "b", "location": "b" `+c.order+`}`, ""), solver.Settings{}).Unassigned
		if want := (model.Reason{Code: c.code, Message: c.message}); len(left) != 1 || left[0].ID != "b" || len(left[0].Reasons) != 1 || left[0].Reasons[0] != want {
			t.Errorf("left out: %+v\nwant b for %+v", left, want)
		}
	}
}

const (
	heavyPair = `{"id": "a", "location": "a", "delivery": {"kg": 6}}, {"id": "b", "location": "b", "delivery": {"kg": 6}}`
	bothStops = `, "initial_routes": [{"vehicle": "van", "stops": [{"type": "order", "id": "b"}, {"type": "order", "id": "a"}], "locked": %d}]`
)

func TestAWarmStartThatBreaksARuleIsRepairedWithAWarning(t *testing.T) {
	solution := solveDay(t, lineDay(t, `, "count": 2, "capacity": {"kg": 10}`, heavyPair, fmt.Sprintf(bothStops, 1)), solver.Settings{})
	want := model.Fault{
		Code: "initial_route_repaired", Pointer: "/initial_routes/0/stops/1",
		Message: `order "a" can't stay there on "van", and was planned afresh: needs 12 kg; "van" carries 10`,
	}
	if solution.Cost != 600 || len(solution.Warnings) != 1 || solution.Warnings[0] != want {
		t.Errorf("the plan costs %v and warns %+v\nwant 600 and %+v", solution.Cost, solution.Warnings, want)
	}
}

func TestALockThatCannotBeKeptNamesItsStop(t *testing.T) {
	p := lineDay(t, `, "capacity": {"kg": 10}`, heavyPair, fmt.Sprintf(bothStops, 2))
	want := `/initial_routes/0/stops/1: the locked order "a" can't be kept on "van": needs 12 kg; "van" carries 10`
	_, err := solver.Solve(t.Context(), p, solver.Settings{})
	if faults := (model.Faults{}); !errors.As(err, &faults) || faults.Error() != want || solver.Admit(p).Error() != want {
		t.Errorf("Solve says %v, and Admit %v\nwant %s", err, solver.Admit(p), want)
	}
}

func TestLockedStopsGetTheReloadThatTheyNeed(t *testing.T) {
	p := lineDay(t, `, "capacity": {"kg": 10}, "reload_locations": ["hub"]`, heavyPair, fmt.Sprintf(bothStops, 2))
	if stops := solveDay(t, p, solver.Settings{}).Routes[0].Stops; len(stops) != 5 || stops[1].ID != "b" || stops[2].Type != model.StopReload {
		t.Errorf("the stops are %+v, want b, a reload and a", stops)
	}
}

func TestAMethodOfAnotherVariantIsRefused(t *testing.T) {
	faults := solver.Admit(lineDay(t, "", heavyPair, `, "options": {"method": "genetic"}`))
	if len(faults) != 1 || faults[0].Code != model.CodeUnsupported || faults[0].Pointer != "/options/method" {
		t.Errorf("got %+v", faults)
	}
}
