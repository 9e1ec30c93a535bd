package generate

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/lastleg/lastleg/internal/formats"
	"github.com/lastleg/lastleg/model"
)

func init() {
	register("autonomous",
		"Hu and Samaranayake's grid of enabled roads, over a VRPLIB file or random customers.", &Autonomous{})
}

// Autonomous lays the paper's road grid over the customers of a capacitated instance.
type Autonomous struct {
	File           string   `arg:"" optional:"" help:"A VRPLIB file with coordinates. Without one, customers are drawn at random."`
	Customers      int      `default:"30" help:"Number of random customers."`
	Capacity       int      `default:"100" help:"Capacity of a van, for random customers who take 5 to 25 each."`
	Cells          int      `default:"5" help:"Cells between the enabled roads, each way."`
	Operators      *int     `placeholder:"N" help:"Number of remote operators. By default a third of the vans that the load needs."`
	Horizon        *float64 `placeholder:"SECONDS" help:"When every van must be back. It replaces --horizon-factor."`
	HorizonFactor  float64  `default:"1.2" help:"The horizon as a multiple of the estimated longest route of drivers alone."`
	EnabledFactor  float64  `default:"0.5" help:"Multiplies an autonomous van's cost on enabled roads."`
	OrdinaryFactor float64  `default:"1.2" help:"Multiplies its cost on ordinary roads."`
}

const mostGridCustomers = 1000

// Generate implements Recipe.
func (a *Autonomous) Generate(seed int64) (*model.Problem, error) {
	if err := errors.Join(
		within("customers", a.Customers, 1, mostGridCustomers), within("capacity", a.Capacity, 25, 1e6), within("cells",
			a.Cells, 1, 100),
		within("horizon-factor", a.HorizonFactor, 0.01, 100),
	); err != nil {
		return nil, err
	}
	base, err := a.base(seed)
	if err != nil {
		return nil, err
	}
	problem := onRoadGrid(base, a.Cells)
	van := problem.Vehicles[0]
	vans := max(1, vansNeeded(problem))
	van.Shift.End = model.At(round(a.HorizonFactor*longestRoute(base, vans), 1))
	if a.Horizon != nil {
		van.Shift.End = model.At(*a.Horizon)
	}
	driverless := van
	driverless.ID = "av"
	driverless.Autonomous = &model.Autonomous{
		EnabledCostFactor: new(a.EnabledFactor), OrdinaryCostFactor: new(a.OrdinaryFactor), WaitAtStops: new(false),
	}
	problem.Vehicles = []model.Vehicle{van, driverless}
	problem.RoadNetwork.RemoteOperators = a.Operators
	if a.Operators == nil {
		problem.RoadNetwork.RemoteOperators = new(max(1, int(math.Round(vans/3))))
	}
	return problem, nil
}

// base returns the customers and the van, on the plane.
func (a *Autonomous) base(seed int64) (*model.Problem, error) {
	if a.File == "" {
		return a.randomBase(seed), nil
	}
	data, err := os.ReadFile(a.File)
	if err != nil {
		return nil, err
	}
	base, _, err := formats.Read(a.File, data, formats.Options{})
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", a.File, err)
	case base.Locations[0].X == nil || len(base.Vehicles) != 1 || base.Vehicles[0].Start == "" ||
		len(base.Orders) == 0 || len(base.Shipments) > 0:
		return nil, fmt.Errorf("%s must have x and y coordinates, one depot, one kind of vehicle, and orders alone",
			a.File)
	case len(base.Locations) > mostGridCustomers+1:
		return nil, fmt.Errorf("%s has more than %d customers", a.File, mostGridCustomers)
	}
	return base, nil
}

func (a *Autonomous) randomBase(seed int64) *model.Problem {
	const side = 70
	random := newRandom(seed)
	base := &model.Problem{
		Name:      fmt.Sprintf("%d customers on a road grid", a.Customers),
		Locations: []model.Location{{ID: "depot", X: new(side / 2.0), Y: new(side / 2.0)}},
		Vehicles:  []model.Vehicle{{Start: "depot", Capacity: model.Load{"units": float64(a.Capacity)}}},
	}
	for i := range a.Customers {
		id := strconv.Itoa(i + 1)
		base.Locations = append(base.Locations, model.Location{
			ID: id, X: new(float64(random.IntN(side + 1))), Y: new(float64(random.IntN(side + 1))),
		})
		base.Orders = append(base.Orders, model.Order{
			Job:      model.Job{ID: id},
			Visit:    model.Visit{Location: id},
			Delivery: model.Load{"units": float64(5 + random.IntN(21))},
		})
	}
	return base
}

// longestRoute estimates that of a good plan with drivers alone: to the farthest customer and back, and one van's share
// of a tour of them all, which grows with the root of their number times their area.
func longestRoute(base *model.Problem, vans float64) float64 {
	depot := base.Locations[slices.IndexFunc(base.Locations, func(l model.Location) bool {
		return l.ID == base.Vehicles[0].Start
	})]
	var farthest, west, east, south, north float64
	for _, location := range base.Locations {
		x := *location.X - *depot.X
		y := *location.Y - *depot.Y
		farthest = max(farthest, math.Abs(x)+math.Abs(y))
		west = min(west, x)
		east = max(east, x)
		south = min(south, y)
		north = max(north, y)
	}
	return 2*farthest + 0.8*math.Sqrt(float64(len(base.Orders))*(east-west)*(north-south))/vans
}

func vansNeeded(problem *model.Problem) (vans float64) {
	for name, room := range problem.Vehicles[0].Capacity {
		total := 0.0
		for _, order := range problem.Orders {
			total += order.Delivery[name]
		}
		if room > 0 {
			vans = max(vans, math.Ceil(total/room))
		}
	}
	return vans
}
