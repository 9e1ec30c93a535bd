package feature

import (
	"slices"
	"testing"

	"github.com/lastleg/lastleg/model"
)

// roads gives one answer to every question.
type roads bool

func (r roads) OfferChoice() bool          { return bool(r) }
func (r roads) LimitNeedsOtherPaths() bool { return bool(r) }

func pointers(faults model.Faults) []string {
	var found []string
	for _, fault := range faults {
		found = append(found, fault.Pointer)
	}
	return found
}

func TestAFeatureThatAMethodDoesNotListIsRefusedByName(t *testing.T) {
	p := problemWith("Order.Release")
	if faults := Refusals(p, nil); len(faults) > 0 {
		t.Errorf("the search refuses %v", faults)
	}
	p.Options.Method = model.MethodExact
	p.Orders[0].ServedBy = model.ServedByAssistant
	want := "/orders/0/served_by: the standard variant can't honour an order that only an assistant may serve\n" +
		"/orders/0/release: the exact method can't honour release times"
	if faults := Refusals(p, nil); faults.Error() != want || faults[0].Code != model.CodeUnsupported {
		t.Errorf("got\n%v\nwant\n%s", faults, want)
	}
}

func TestAFeatureIsNamedAtTwentyPlacesAtMost(t *testing.T) {
	p := problemWith("Order.ServedBy")
	p.Orders = slices.Repeat(p.Orders, 1000)
	if faults := Refusals(p, nil); len(faults) != 20 {
		t.Errorf("got %d faults", len(faults))
	}
}

func TestExceptionsRefuseOnlyWhereTheyHold(t *testing.T) {
	window := func(p *model.Problem) {
		p.Orders[0].Windows = []model.Window{{Start: model.At(10), End: model.At(20)}}
	}
	onRoads := func(p *model.Problem) { p.RoadNetwork = &model.RoadNetwork{} }
	for _, test := range []struct {
		exception exception
		field     string
		provoke   func(*model.Problem)
		pointer   string
	}{
		{costMatrixOnRoads, "Profile.Costs", onRoads, "/profiles/0/costs"},
		{distanceOnFixedPaths, "Vehicle.MaxDistance", onRoads, "/vehicles/0/max_distance"},
		{choiceOfRoads, "Vehicle.MaxDistance", onRoads, "/road_network"},
		{durationWithWaiting, "Costs.PerHour", window, "/vehicles/0/costs/per_hour"},
		{durationWithWindows, "Vehicle.MaxDuration", window, "/vehicles/0/max_duration"},
		{setupAtSharedLocation, "Visit.Setup", func(p *model.Problem) {
			p.Orders[0].Location = "depot"
		}, "/orders/0/setup"},
		{mixedPickups, "Order.Pickup", func(p *model.Problem) {
			p.Vehicles[0].Capacity = model.Load{"kg": 9}
			p.Orders[0].Delivery = model.Load{"kg": 1}
		}, "/orders/0/pickup"},
		{releaseWithEarlyLaunch, "Order.Release", func(p *model.Problem) {
			p.Vehicles[0].Assistants = &model.Assistants{DepotLaunch: true}
		}, "/orders/0/release"},
		{locksOnDrivers, "Problem.OccasionalDrivers", func(p *model.Problem) {
			p.InitialRoutes = []model.InitialRoute{{Vehicle: "van", Locked: 1}, {Vehicle: "driver", Locked: 1}}
		}, "/initial_routes/1/locked"},
		{breaksWithoutDriver, "Vehicle.Breaks", func(p *model.Problem) {
			p.Vehicles[0].Autonomous = &model.Autonomous{}
		}, "/vehicles/0/breaks"},
	} {
		p := problemWith(test.field)
		if faults := test.exception.faults(p, roads(true), "it"); len(faults) > 0 {
			t.Errorf("%s: refused too soon: %v", test.exception.where, faults)
		}
		test.provoke(p)
		if got := pointers(test.exception.faults(p, roads(true), "it")); !slices.Equal(got, []string{test.pointer}) {
			t.Errorf("%s: got %v, want %s", test.exception.where, got, test.pointer)
		}
	}
}
