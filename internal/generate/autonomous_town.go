package generate

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/lastleg/lastleg/model"
)

func init() {
	register("autonomous-town", "A morning's deliveries in a town whose avenues are enabled for autonomous vans.",
		&AutonomousTown{})
}

// AutonomousTown is a town of blocks, with quick enabled avenues and slow side streets, some of them one-way.
type AutonomousTown struct {
	Orders      int     `default:"60" help:"Number of orders."`
	Blocks      int     `default:"12" help:"Blocks along each side. 316 make 200,000 edges."`
	BlockMetres float64 `default:"250" help:"Length of a block."`
	AvenueEvery int     `default:"4" help:"Every so many streets is an enabled avenue."`
	Operators   int     `default:"1" help:"Number of remote operators."`
	Hours       float64 `default:"2" help:"Length of the shift, from 08:00."`
	WindowShare float64 `default:"0.25" help:"Share of orders that booked one half of the shift."`
}

// Generate implements Recipe.
func (t *AutonomousTown) Generate(seed int64) (*model.Problem, error) {
	if err := errors.Join(
		within("orders", t.Orders, 1, 2000), within("blocks", t.Blocks, 2, 700), within("block-metres",
			t.BlockMetres, 10, 2000),
		within("avenue-every", t.AvenueEvery, 1, 1000), within("operators", t.Operators, 0, 1000), within("hours",
			t.Hours, 0.1, 16),
		within("window-share", t.WindowShare, 0, 1),
	); err != nil {
		return nil, err
	}
	random := newRandom(seed)
	problem := &model.Problem{Name: fmt.Sprintf("A town morning of %d orders, with autonomous vans", t.Orders)}
	t.addStreets(problem, random)
	const opens, parcelsPerVan = 8, 30
	minutes := int(math.Round(t.Hours * 60))
	for i := range t.Orders {
		place := problem.Locations[random.IntN(len(problem.Locations))].ID
		parcels := float64(1 + random.IntN(4))
		order := model.Order{
			Job:      model.Job{ID: strconv.Itoa(1001 + i)},
			Visit:    model.Visit{Location: place, Service: 120 + 30*parcels},
			Delivery: model.Load{"parcels": parcels},
		}
		books := random.Float64()
		half := random.IntN(2)
		if books < t.WindowShare {
			order.Windows = []model.Window{
				{Start: clockTime(opens, half*minutes/2), End: clockTime(opens, (half+1)*minutes/2)},
			}
		}
		problem.Orders = append(problem.Orders, order)
	}
	depot := &problem.Locations[t.Blocks/2*(t.Blocks+1)]
	depot.Name = "Depot"
	van := model.Vehicle{
		ID:       "van",
		Count:    new(1 + t.Orders/8),
		Start:    depot.ID,
		End:      depot.ID,
		Capacity: model.Load{"parcels": parcelsPerVan},
		Shift:    model.Window{Start: clockTime(opens, 0), End: clockTime(opens, minutes)},
		Costs:    &model.Costs{Fixed: 10, PerKm: 0.3, PerHour: 24},
	}
	driverless := van
	driverless.ID = "autonomous-van"
	driverless.Costs = &model.Costs{Fixed: 18, PerKm: 0.3, PerDrivingHour: 20, PerHour: 3}
	driverless.Autonomous = &model.Autonomous{
		EnabledCostFactor: new(0.5), OrdinaryCostFactor: new(1.5), MaxTimeFactor: new(1.25),
	}
	problem.Vehicles = []model.Vehicle{van, driverless}
	return problem, nil
}

// addStreets lays the corners a little off a square grid, east and north of a point in the Po valley.
func (t *AutonomousTown) addStreets(problem *model.Problem, random *rand.Rand) {
	const lat, lon, metresPerDegree, avenueKmh, streetKmh = 45.36, 9.68, 111_195, 40, 20
	side := t.Blocks + 1
	corners := make([][2]float64, side*side)
	for i := range corners {
		east := (float64(i%side) + 0.3*random.Float64()) * t.BlockMetres
		north := (float64(i/side) + 0.3*random.Float64()) * t.BlockMetres
		corners[i] = [2]float64{east, north}
		problem.Locations = append(problem.Locations, model.Location{
			ID:  fmt.Sprintf("%d-%d", i%side, i/side),
			Lat: new(round(lat+north/metresPerDegree, 5)),
			Lon: new(round(lon+east/metresPerDegree/math.Cos(lat*math.Pi/180), 5)),
		})
	}
	problem.RoadNetwork = &model.RoadNetwork{RemoteOperators: new(t.Operators)}
	join := func(from, to, street int) {
		avenue := street%t.AvenueEvery == 0
		kmh := float64(streetKmh)
		if avenue {
			kmh = avenueKmh
		}
		// Every other side street is one-way, in alternate directions. The edge of town never is.
		oneWay := !avenue && street%2 == 1 && street < t.Blocks
		if oneWay && street%4 == 3 {
			from, to = to, from
		}
		length := math.Round(math.Hypot(corners[from][0]-corners[to][0], corners[from][1]-corners[to][1]))
		problem.RoadNetwork.Edges = append(problem.RoadNetwork.Edges, model.Edge{
			From:      problem.Locations[from].ID,
			To:        problem.Locations[to].ID,
			Length:    length,
			Duration:  new(round(length/kmh*3.6, 1)),
			AVEnabled: avenue,
			TwoWay:    !oneWay,
		})
	}
	for street := range side {
		for block := range t.Blocks {
			join(street*side+block, street*side+block+1, street)
			join(block*side+street, (block+1)*side+street, street)
		}
	}
}
