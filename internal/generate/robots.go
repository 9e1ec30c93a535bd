package generate

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/lastleg/lastleg/model"
)

func init() {
	register("robots",
		"Vans that wait for their robots, after the Cardiff instances of Chen, Demir and Huang.", &Robots{})
}

// Robots follows the paper's vans, robots, parcels and windows. It draws its own neighbourhoods in place of postcodes.
// The cost is the minutes that the routes take.
type Robots struct {
	Customers   int     `default:"50" help:"Number of customers."`
	RobotShare  float64 `default:"0.9" help:"Share of the customers that a robot may serve."`
	WindowHours int     `default:"4" help:"Width of every window, within a day of nine hours."`
	Robots      int     `default:"4" help:"Robots in each van."`
	RobotKmh    float64 `default:"10" help:"A robot's speed. A van's is 32."`
	Radius      float64 `default:"500" help:"How many metres from the van a robot may go."`
	Parking     int     `default:"0" help:"Number of places, besides the customers, where a van may stop for its robots."`
	TownKm      float64 `default:"5" help:"Side of the square that the neighbourhoods lie in."`
}

const robotDayOpens, robotDayCloses = 9, 18

// Generate implements Recipe.
func (r *Robots) Generate(seed int64) (*model.Problem, error) {
	if err := errors.Join(
		within("customers", r.Customers, 1, 50_000), within("robot-share", r.RobotShare, 0, 1),
		within("window-hours", r.WindowHours, 1, robotDayCloses-robotDayOpens), within("robots", r.Robots, 0,
			model.DefaultLimits().Assistants),
		within("robot-kmh", r.RobotKmh, 0.1, 1000), within("radius", r.Radius, 0, 1e6),
		within("parking", r.Parking, 0, 10_000), within("town-km", r.TownKm, 0.1, 100),
	); err != nil {
		return nil, err
	}
	random := newRandom(seed)
	draw := r.neighbourhoods(random)
	problem := &model.Problem{
		Name:      fmt.Sprintf("%d customers for vans with %d robots", r.Customers, r.Robots),
		Locations: []model.Location{{ID: "depot", X: new(500 * r.TownKm), Y: new(500 * r.TownKm)}},
		Profiles:  []model.Profile{{ID: "van", SpeedKmh: new(32.0)}, {ID: "robot", SpeedKmh: new(r.RobotKmh)}},
		Vehicles: []model.Vehicle{{
			ID:       "van",
			Count:    new(r.Customers),
			Start:    "depot",
			End:      "depot",
			Capacity: model.Load{"kg": 600},
			Costs:    &model.Costs{PerHour: 60},
			Shift:    model.Window{Start: clockTime(robotDayOpens, 0), End: clockTime(robotDayCloses, 0)},
			Assistants: &model.Assistants{
				Mode:     model.ModeSameStop,
				Count:    new(r.Robots),
				Profile:  "robot",
				Capacity: model.Load{"kg": 10},
				Radius:   new(r.Radius),
			},
		}},
	}
	for i := range r.Customers {
		id := fmt.Sprint(i + 1)
		problem.Locations = append(problem.Locations, draw(id))
		problem.Orders = append(problem.Orders, r.order(random, id))
	}
	for i := range r.Parking {
		id := fmt.Sprint("parking-", i+1)
		problem.Locations = append(problem.Locations, draw(id))
		problem.Parking = append(problem.Parking, id)
	}
	return problem, nil
}

// neighbourhoods returns a function that draws an address in one of them.
func (r *Robots) neighbourhoods(random *rand.Rand) func(id string) model.Location {
	side := 1000 * r.TownKm
	var centres [8][2]float64
	for i := range centres {
		centres[i] = [2]float64{side * (0.1 + 0.8*random.Float64()), side * (0.1 + 0.8*random.Float64())}
	}
	return func(id string) model.Location {
		centre := centres[random.IntN(len(centres))]
		near := func(middle float64) *float64 { return new(math.Round(middle + 0.08*side*random.NormFloat64())) }
		return model.Location{ID: id, X: near(centre[0]), Y: near(centre[1])}
	}
}

func (r *Robots) order(random *rand.Rand, id string) model.Order {
	kg := 1 + random.IntN(10)
	minutes := 5 + random.IntN(6)
	slot := random.Float64()
	reluctance := random.Float64()
	// The last windows close two hours before the depot, where their width allows.
	opens := robotDayOpens + int(slot*float64(max(1, robotDayCloses-robotDayOpens-1-r.WindowHours)))
	order := model.Order{
		Job: model.Job{ID: id},
		Visit: model.Visit{
			Location: id, Service: float64(60 * minutes),
			Windows: []model.Window{{Start: clockTime(opens, 0), End: clockTime(opens+r.WindowHours, 0)}},
		},
		Delivery: model.Load{"kg": float64(kg)}, AssistantService: new(float64(60 * (minutes / 2))),
	}
	if reluctance >= r.RobotShare {
		order.ServedBy = model.ServedByVehicle
	}
	return order
}
