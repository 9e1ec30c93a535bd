package generate

import (
	"errors"
	"fmt"
	"math"

	"github.com/lastleg/lastleg/model"
)

func init() {
	register("occasional-shop", "A supermarket's home deliveries, with customers who may take a few on their way home.",
		&OccasionalShop{})
}

// OccasionalShop is a supermarket near the centre of a town. At one o'clock it knows which of its regulars will drive.
type OccasionalShop struct {
	Orders      int     `default:"100" help:"Number of orders."`
	Drivers     int     `default:"10" help:"Number of customers who sometimes deliver."`
	Lat         float64 `default:"63.41" help:"Latitude of the centre."`
	Lon         float64 `default:"10.41" help:"Longitude of the centre."`
	RadiusKm    float64 `default:"7" help:"Radius of the town."`
	WindowShare float64 `default:"0.5" help:"Share of orders that booked a three-hour slot."`
	PayFactor   float64 `default:"1.3" help:"Multiplies the cost of a driver's detour."`
	Parcels     bool    `help:"Orders are packed by name, so a van that has left serves only what it has aboard."`
}

// Generate implements Recipe.
func (o *OccasionalShop) Generate(seed int64) (*model.Problem, error) {
	if err := errors.Join(
		within("orders", o.Orders, 1, 50_000), within("drivers", o.Drivers, 1, model.DefaultLimits().Drivers),
		within("lat", o.Lat, -80, 80), within("lon", o.Lon, -180, 180), within("radius-km", o.RadiusKm, 0.1, 100),
		within("window-share", o.WindowShare, 0, 1),
	); err != nil {
		return nil, err
	}
	town := newTown(&City{Lat: o.Lat, Lon: o.Lon, RadiusKm: o.RadiusKm}, newRandom(seed))
	spec := &model.OccasionalDrivers{RevealTime: *clockTime(13, 0), PayFactor: new(o.PayFactor)}
	if o.Parcels {
		spec.Goods = model.GoodsParcels
	}
	problem := &model.Problem{
		Name: fmt.Sprintf("A supermarket's %d deliveries, with occasional drivers", o.Orders), OccasionalDrivers: spec,
		Locations: []model.Location{town.location("shop", "Supermarket", -0.1, 0.1)},
		Profiles:  []model.Profile{{ID: "car", SpeedKmh: new(26.0), DetourFactor: new(1.35)}},
		Vehicles: []model.Vehicle{{
			ID:       "van",
			Count:    new(2 + o.Orders/30),
			Start:    "shop",
			End:      "shop",
			Shift:    model.Window{Start: clockTime(9, 0), End: clockTime(18, 0)},
			Capacity: model.Load{"crates": 90},
			Skills:   []string{"age-check"},
			Costs:    &model.Costs{Fixed: 35, PerKm: 0.35, PerHour: 27},
		}},
	}
	for i := range o.Orders {
		order, place := o.order(town, fmt.Sprint(2001+i))
		problem.Orders = append(problem.Orders, order)
		problem.Locations = append(problem.Locations, place)
	}
	for i := range o.Drivers {
		id := fmt.Sprintf("customer-%d", i+1)
		home, _ := town.address(id + "-home")
		leaves := 13 + town.random.IntN(4)
		problem.Locations = append(problem.Locations, home)
		spec.Drivers = append(spec.Drivers, model.Driver{
			Probability: new(round(0.25+0.55*town.random.Float64(), 2)),
			Vehicle: model.Vehicle{
				ID:       id,
				Start:    "shop",
				End:      home.ID,
				Shift:    model.Window{Start: clockTime(leaves, 0), End: clockTime(leaves+1, 30)},
				Capacity: model.Load{"crates": 12},
				MaxStops: new(5),
				Costs:    &model.Costs{Fixed: 2, PerKm: 0.2, PerHour: 9},
			},
		})
	}
	return problem, nil
}

func (o *OccasionalShop) order(town *town, id string) (model.Order, model.Location) {
	place, district := town.address(id)
	crates := math.Ceil(4 * town.random.Float64())
	books := town.random.Float64()
	slot := town.random.IntN(3)
	alcohol := town.random.Float64()
	order := model.Order{
		Job:   model.Job{ID: id, Notes: map[string]string{"district": district}},
		Visit: model.Visit{Location: id, Service: 180 + 30*crates}, Delivery: model.Load{"crates": crates},
	}
	if books < o.WindowShare {
		order.Windows = []model.Window{{Start: clockTime(9+3*slot, 0), End: clockTime(12+3*slot, 0)}}
	}
	if alcohol < 0.12 {
		order.Skills = []string{"age-check"}
	}
	return order, place
}
