package generate

import (
	"errors"
	"fmt"

	"github.com/lastleg/lastleg/model"
)

func init() {
	register("drone-city", "A carrier's day in a city and around it, with vans that launch drones.", &DroneCity{})
}

// DroneCity gives the vans of a city day drones that take a light order to a home and rejoin the van further on.
type DroneCity struct {
	City    `embed:""`
	Drones  int     `default:"2" help:"Drones on each van."`
	DroneKg float64 `default:"5" help:"What a drone lifts."`
	RangeKm float64 `default:"12" help:"Length of a drone's longest flight."`
}

// Generate implements Recipe.
func (d *DroneCity) Generate(seed int64) (*model.Problem, error) {
	if err := errors.Join(
		within("drones", d.Drones, 0, model.DefaultLimits().Assistants), within("drone-kg", d.DroneKg, 0, 1000),
		within("range-km", d.RangeKm, 0, 1000), within("shipments", d.Shipments, 0, 0),
	); err != nil {
		return nil, err
	}
	city := d.City
	city.Breaks = false // The variant has none.
	problem, err := city.Generate(seed)
	if err != nil {
		return nil, err
	}
	problem.Name = fmt.Sprintf("A city day of %d orders, with drones", d.Orders)
	problem.Profiles = append(problem.Profiles, model.Profile{
		ID: "drone", SpeedKmh: new(60.0), DetourFactor: new(1.05),
	})
	for i := range problem.Vehicles {
		if van := &problem.Vehicles[i]; van.ID == "van" {
			van.Assistants = &model.Assistants{
				Mode:         model.ModeRendezvous,
				Count:        &d.Drones,
				Profile:      "drone",
				Capacity:     model.Load{"kg": d.DroneKg, "parcels": 2},
				Range:        new(1000 * d.RangeKm),
				MaxWait:      new(300.0),
				LaunchTime:   60,
				RecoveryTime: 45,
				Costs:        &model.Costs{Fixed: 4, PerKm: 0.03},
			}
		}
	}
	for i := range problem.Orders {
		// Businesses sign for their goods, and returns need a driver.
		if order := &problem.Orders[i]; order.Name == customerKinds[0].name+" "+order.ID && len(order.Pickup) == 0 {
			order.AssistantService = new(90.0)
		} else {
			order.ServedBy = model.ServedByVehicle
		}
	}
	return problem, nil
}
