package generate

import (
	"errors"
	"fmt"
	"math"
	"os"
	"strconv"

	"github.com/lastleg/lastleg/internal/formats"
	"github.com/lastleg/lastleg/internal/formats/solomon"
	"github.com/lastleg/lastleg/model"
)

func init() {
	register("crowd",
		"Vans and crowd drivers in uncertain supply, on a Solomon file or a day like one (Torres, Gendreau and Rei).",
		&Crowd{})
}

// Crowd is the recipe of Torres, Gendreau and Rei, "Vehicle Routing with Stochastic Supply of Crowd Vehicles and Time
// Windows". The defaults are its base case.
type Crowd struct {
	File         string  `arg:"" optional:"" help:"A Solomon file. Without one, the customers are drawn from the seed."`
	Customers    int     `default:"25" help:"Number of customers: the first so many of the file."`
	VanCapacity  float64 `default:"200" help:"Capacity of a van."`
	VanFixed     float64 `default:"100" help:"Fixed cost of a van."`
	VanRate      float64 `default:"2" help:"A van's cost for a unit of distance."`
	CarCapacity  float64 `default:"100" help:"Capacity of a crowd driver's car."`
	CarFixed     float64 `default:"50" help:"Fixed pay of a crowd driver."`
	CarRate      float64 `default:"1" help:"A crowd driver's pay for a unit of distance."`
	BackupFactor float64 `default:"2" help:"Multiplies the cost of a van that takes over a crowd route."`
	Pool         int     `default:"100" help:"Number of drivers who might come."`
	Probability  float64 `default:"0.05" help:"Chance that each of them comes."`
}

// Generate implements Recipe.
func (c *Crowd) Generate(seed int64) (*model.Problem, error) {
	const largest = 1e9
	if err := errors.Join(
		within("customers", c.Customers, 1, 50_000), within("van-capacity", c.VanCapacity, 0, largest),
		within("van-fixed", c.VanFixed, 0, largest), within("van-rate", c.VanRate, 0, largest),
		within("car-capacity", c.CarCapacity, 0, largest), within("car-fixed", c.CarFixed, 0, largest),
		within("car-rate", c.CarRate, 0, largest), within("backup-factor", c.BackupFactor, 0, largest),
		within("pool", c.Pool, 0, model.DefaultLimits().CrowdSupply), within("probability", c.Probability, 0, 1),
	); err != nil {
		return nil, err
	}
	problem, err := c.customers(seed)
	if err != nil {
		return nil, err
	}
	problem.Name = fmt.Sprintf("%s-%d", problem.Name, c.Customers)
	problem.Profiles = nil // The paper doesn't round distances.
	shift := problem.Vehicles[0].Shift
	vehicle := func(id string, capacity, fixed, rate float64) model.Vehicle {
		// A unit of distance is a metre.
		return model.Vehicle{
			ID:       id,
			Start:    "0",
			End:      "0",
			Shift:    shift,
			Capacity: model.Load{"units": capacity},
			Costs:    &model.Costs{Fixed: fixed, PerKm: 1000 * rate},
		}
	}
	problem.Vehicles = []model.Vehicle{vehicle("van", c.VanCapacity, c.VanFixed, c.VanRate)}
	problem.Vehicles[0].Count = new(c.Customers)
	problem.Crowd = &model.Crowd{
		Vehicle:       vehicle("car", c.CarCapacity, c.CarFixed, c.CarRate),
		BackupVehicle: "van",
		BackupFactor:  new(c.BackupFactor),
		Supply:        model.Supply{Pool: new(c.Pool), Probability: new(c.Probability)},
	}
	return problem, nil
}

func (c *Crowd) customers(seed int64) (*model.Problem, error) {
	if c.File == "" {
		return crowdDrawnCustomers(c.Customers, seed), nil
	}
	data, err := os.ReadFile(c.File)
	if err != nil {
		return nil, err
	}
	if !solomon.Detect(string(data)) {
		return nil, fmt.Errorf("%s is not a Solomon file: it has no table of customers", c.File)
	}
	problem, _, err := formats.Read(c.File, data, formats.Options{Customers: c.Customers})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", c.File, err)
	}
	return problem, nil
}

// crowdDrawnCustomers scatters customers as Solomon's R1 set does. Half of them have a window.
func crowdDrawnCustomers(count int, seed int64) *model.Problem {
	const side, horizon, service, window = 70, 230.0, 10.0, 40.0
	random := newRandom(seed)
	problem := &model.Problem{
		Name:      fmt.Sprintf("random%d", seed),
		Locations: []model.Location{{ID: "0", X: new(side / 2.0), Y: new(side / 2.0)}},
		Vehicles:  []model.Vehicle{{Shift: model.Window{Start: model.At(0), End: model.At(horizon)}}},
	}
	for i := range count {
		id := strconv.Itoa(i + 1)
		x := float64(random.IntN(side + 1))
		y := float64(random.IntN(side + 1))
		order := model.Order{
			Job: model.Job{ID: id}, Visit: model.Visit{Location: id, Service: service},
			Delivery: model.Load{"units": float64(1 + random.IntN(30))},
		}
		away := math.Ceil(math.Hypot(x-side/2, y-side/2))
		opens := math.Floor(away + random.Float64()*(horizon-2*away-service-window))
		if random.IntN(2) == 0 {
			order.Windows = []model.Window{{Start: model.At(opens), End: model.At(opens + window)}}
		}
		problem.Locations = append(problem.Locations, model.Location{ID: id, X: &x, Y: &y})
		problem.Orders = append(problem.Orders, order)
	}
	return problem
}
