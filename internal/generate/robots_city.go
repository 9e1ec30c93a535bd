package generate

import (
	"errors"
	"fmt"
	"strings"

	"github.com/lastleg/lastleg/model"
)

func init() {
	register("robots-city",
		"A carrier's day in a town centre, where some of the vans carry pavement robots.", &RobotsCity{})
}

// RobotsCity is a dense city day with a mixed fleet and loading bays.
type RobotsCity struct {
	Orders    int     `default:"120" help:"Number of orders."`
	RadiusKm  float64 `default:"1.5" help:"Radius of the town."`
	RobotVans int     `default:"2" help:"Number of vans with robots. There are enough plain ones."`
	Robots    int     `default:"4" help:"Robots in each such van."`
	Bays      int     `default:"12" help:"Number of loading bays where a van may stop for its robots."`
}

// Generate implements Recipe.
func (r *RobotsCity) Generate(seed int64) (*model.Problem, error) {
	if err := errors.Join(
		within("robot-vans", r.RobotVans, 0, 10_000), within("robots", r.Robots, 0, model.DefaultLimits().Assistants),
		within("bays", r.Bays, 0, 10_000),
	); err != nil {
		return nil, err
	}
	city := &City{Orders: r.Orders, Lat: 51.4816, Lon: -3.1791, RadiusKm: r.RadiusKm, WindowShare: 0.4, WindowHours: 3}
	problem, err := city.Generate(seed)
	if err != nil {
		return nil, err
	}
	problem.Name = fmt.Sprintf("A town day of %d orders, with robots", r.Orders)
	problem.Profiles = append(problem.Profiles, model.Profile{ID: "robot", SpeedKmh: new(6.0), DetourFactor: new(1.2)})
	locker := model.Load{"kg": 15, "parcels": 3}
	carrier := problem.Vehicles[0]
	carrier.ID = "robot-van"
	carrier.Count = new(r.RobotVans)
	carrier.Capacity = model.Load{"kg": 600, "parcels": 110}
	carrier.Assistants = &model.Assistants{
		Mode:         model.ModeSameStop,
		Count:        new(r.Robots),
		Profile:      "robot",
		Capacity:     locker,
		Radius:       new(400.0),
		MaxSorties:   new(20),
		LaunchTime:   20,
		RecoveryTime: 15,
		Costs:        &model.Costs{Fixed: 2, PerKm: 0.05},
	}
	problem.Vehicles = append(problem.Vehicles, carrier)
	for i := range problem.Orders {
		// A robot's locker opens at the door. Businesses sign for their goods.
		order := &problem.Orders[i]
		if !strings.HasPrefix(order.Name, "Home") {
			order.ServedBy = model.ServedByVehicle
		} else {
			order.AssistantService = new(60.0)
		}
	}
	// The same seed draws the same districts, and the bays' addresses then come from another stream.
	town := newTown(city, newRandom(seed))
	town.random = newRandom(^seed)
	for i := range r.Bays {
		bay, _ := town.address(fmt.Sprint("bay-", i+1))
		problem.Locations = append(problem.Locations, bay)
		problem.Parking = append(problem.Parking, bay.ID)
	}
	return problem, nil
}
