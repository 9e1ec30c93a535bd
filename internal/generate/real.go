package generate

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/lastleg/lastleg/model"
)

func init() {
	register("real", "A day with the rules that carriers really have, in one of six families.", &Real{})
}

// Real is a day that combines rules as carriers do, where a textbook instance has one at a time. With one seed and
// number of orders, every family has the same addresses, first windows and goods.
type Real struct {
	Family     string `default:"full" help:"One of paid, driven, lunch, trips, courier and full."`
	Orders     int    `default:"300" help:"Number of addresses. A courier's shipment takes two."`
	RoadMatrix bool   `help:"Give asymmetric matrices from streets with one-way roads and a river, not straight lines."`
}

// family says which rules a kind of real day has. All have two loads, windows, and costs for each van and kilometre.
type family struct {
	name string
	// paidForDriving prices only the time at the wheel, and lifts the limit on a day's length.
	paidForDriving bool
	lunch, chilled bool
	// reloads has small vans alone, which come back for more. Some goods are released only at 11:00.
	reloads   bool
	shipments bool
	// extras are a second depot, returns, second windows and priced lateness.
	extras bool
}

var families = []family{
	{name: "paid"},
	{name: "driven", paidForDriving: true, lunch: true, chilled: true},
	{name: "lunch", lunch: true, chilled: true},
	{name: "trips", reloads: true},
	{name: "courier", shipments: true, lunch: true},
	{name: "full", lunch: true, chilled: true, extras: true},
}

// RealFamilies returns the names of the families of real days.
func RealFamilies() []string {
	var names []string
	for _, f := range families {
		names = append(names, f.name)
	}
	return names
}

// The hours of a real day.
const (
	realShiftStarts, realShiftEnds = 7, 20
	realDoorsOpen, realDoorsClose  = 8, 18
	realLateGoods                  = 11
)

// Generate implements Recipe.
func (r *Real) Generate(seed int64) (*model.Problem, error) {
	index := slices.Index(RealFamilies(), r.Family)
	if index < 0 {
		return nil, fmt.Errorf("--family must be one of %q, not %.60q", RealFamilies(), r.Family)
	}
	if err := within("orders", r.Orders, 2, 50_000); err != nil {
		return nil, err
	}
	if r.RoadMatrix && r.Orders > maxMatrixOrders {
		return nil, fmt.Errorf("--road-matrix takes up to %d orders, not %d", maxMatrixOrders, r.Orders)
	}
	rules := families[index]
	if rules.shipments && r.Orders%2 != 0 {
		return nil, errors.New("--orders must be even for couriers, since each shipment takes two addresses")
	}
	random := newRandom(seed)
	problem := &model.Problem{
		Name:      fmt.Sprintf("A real day of the family %s, with %d addresses", r.Family, r.Orders),
		Locations: scatter(r.Orders, random),
		Profiles: []model.Profile{
			{ID: "road", DetourFactor: new(1.3), Rounding: model.RoundingNearest, SpeedKmh: new(36.0)},
		},
		Vehicles: rules.fleet(r.Orders),
	}
	if r.RoadMatrix {
		problem.Profiles[0] = streetProfile("road", problem.Locations)
	}
	for _, address := range problem.Locations[1:] {
		problem.Orders = append(problem.Orders, rules.order(address.ID, random))
	}
	if rules.shipments {
		problem.Shipments = pairUp(problem.Orders)
		problem.Orders = nil
	}
	if rules.extras {
		outpost := problem.Vehicles[0]
		outpost.ID = "outpost-van"
		outpost.Count = new(1 + r.Orders/100)
		outpost.Start = problem.Orders[random.IntN(r.Orders)].Location
		outpost.End = outpost.Start
		problem.Vehicles = append(problem.Vehicles, outpost)
	}
	return problem, nil
}

func (f family) fleet(orders int) []model.Vehicle {
	small := f.van("small-van", model.Load{"kg": 400, "crates": 40}, model.Costs{Fixed: 30, PerKm: 0.2})
	if f.reloads {
		small.Count = new(2 + orders/12)
		small.ReloadLocations = []string{"depot"}
		small.ReloadService = 900
		return []model.Vehicle{small}
	}
	medium := f.van("medium-van", model.Load{"kg": 800, "crates": 70}, model.Costs{Fixed: 45, PerKm: 0.3})
	if f.chilled {
		medium.Skills = []string{"chilled"}
	}
	large := f.van("large-van", model.Load{"kg": 1400, "crates": 120}, model.Costs{Fixed: 70, PerKm: 0.4})
	fleet := []model.Vehicle{small, medium, large}
	for i := range fleet {
		fleet[i].Count = new(2 + orders/25)
	}
	return fleet
}

func (f family) van(id string, capacity model.Load, costs model.Costs) model.Vehicle {
	const wage = 25.2
	van := model.Vehicle{
		ID: id, Start: "depot", End: "depot", Capacity: capacity, Costs: &costs,
		Shift: hours(realShiftStarts, realShiftEnds),
	}
	if f.paidForDriving {
		van.Costs.PerDrivingHour = wage
	} else {
		van.Costs.PerHour = wage
		van.MaxDuration = new(9 * 3600.0)
	}
	if f.lunch {
		window := model.Window{Start: clockTime(11, 30), End: clockTime(13, 30)}
		van.Breaks = []model.Break{{ID: "lunch", Duration: 1800, Window: window, Always: true}}
	}
	return van
}

// order makes every draw whatever the family, so that the families differ only in their rules.
func (f family) order(address string, random *rand.Rand) model.Order {
	length := oneOf(random, 1, 2, 2, 2, 4, 10)
	opens := realDoorsOpen + random.IntN(realDoorsClose-realDoorsOpen-length+1)
	closes := opens + length
	order := model.Order{
		Job: model.Job{ID: address},
		Visit: model.Visit{
			Location: address,
			Service:  60 * oneOf(random, 2.0, 3, 4, 5, 10),
			Windows:  []model.Window{hours(opens, closes)},
		},
		Delivery: crates(random),
	}
	returned := crates(random)
	isChilled := random.Float64() < 0.15
	comesLate := random.Float64() < 0.6
	hasReturn := random.Float64() < 0.15
	leniency := random.Float64()

	if f.chilled && isChilled {
		order.Skills = []string{"chilled"}
	}
	if f.reloads && comesLate && closes >= realLateGoods+4 {
		order.Release = clockTime(realLateGoods, 0)
	}
	if !f.extras {
		return order
	}
	if hasReturn {
		order.Pickup = returned
	}
	if leniency < 0.2 {
		order.Windows = append(order.Windows, hours(closes+2, closes+4))
	} else if leniency < 0.6 {
		order.LateCostPerHour = new(40.0)
	}
	return order
}

// pairUp makes a shipment of each two orders, ready at the first from three hours before the second's window opens.
func pairUp(orders []model.Order) []model.Shipment {
	var shipments []model.Shipment
	for pair := range slices.Chunk(orders, 2) {
		shipment := model.Shipment{
			Job:      model.Job{ID: "shipment-" + strconv.Itoa(len(shipments)+1)},
			Load:     pair[1].Delivery,
			Pickup:   pair[0].Visit,
			Delivery: pair[1].Visit,
		}
		opens := int(shipment.Delivery.Windows[0].Start.Seconds / 3600)
		shipment.Pickup.Windows = []model.Window{{Start: clockTime(opens-3, 0)}}
		shipments = append(shipments, shipment)
	}
	return shipments
}

func crates(random *rand.Rand) model.Load {
	count := oneOf(random, 1.0, 1, 2, 2, 3, 6)
	kgEach := float64(4 + random.IntN(17))
	return model.Load{"crates": count, "kg": count * kgEach}
}

func hours(from, to int) model.Window {
	return model.Window{Start: clockTime(from, 0), End: clockTime(to, 0)}
}

func oneOf[T any](random *rand.Rand, choices ...T) T { return choices[random.IntN(len(choices))] }
