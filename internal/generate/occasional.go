package generate

import (
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/lastleg/lastleg/model"
)

func init() {
	register("occasional",
		"Occasional drivers on a square, by the recipe of Dahle, Andersson and Christiansen.", &Occasional{})
}

// Occasional has customers uniform on a square of 50, a depot in its centre, and a day from 0 to 100.
type Occasional struct {
	Customers   int     `default:"10" help:"Number of customers."`
	Drivers     int     `default:"2" help:"Number of occasional drivers. Two or three head for the paper's places; more spread along the north and east edges."`
	Vans        *int    `placeholder:"N" help:"Number of vans. By default 2, and more beyond 30 customers."`
	Heading     int     `default:"0" help:"Degrees by which the drivers' destinations are turned clockwise around the depot."`
	Probability float64 `default:"0.5" help:"Chance that each driver comes."`
	RevealTime  float64 `default:"50" help:"When it is known who came."`
	PayFactor   float64 `default:"1.3" help:"Multiplies the cost of a driver's detour."`
	Penalty     float64 `default:"50" help:"Price of leaving a customer out."`
	Parcels     bool    `help:"Goods are parcels, so a van that has left serves only what it has aboard."`
}

const occasionalSide, occasionalHorizon = 50.0, 100.0

// Generate implements Recipe.
func (o *Occasional) Generate(seed int64) (*model.Problem, error) {
	if err := errors.Join(
		within("customers", o.Customers, 1, 50_000), within("drivers", o.Drivers, 1, model.DefaultLimits().Drivers),
		within("probability", o.Probability, 0, 1), within("reveal-time", o.RevealTime, 0, occasionalHorizon),
	); err != nil {
		return nil, err
	}
	// The length of a tour grows with the root of its stops.
	vans := max(2, int(math.Ceil(math.Sqrt(float64(o.Customers)/7.5))))
	if o.Vans != nil {
		vans = *o.Vans
	}
	spec := &model.OccasionalDrivers{RevealTime: *model.At(o.RevealTime), PayFactor: new(o.PayFactor)}
	if o.Parcels {
		spec.Goods = model.GoodsParcels
	}
	problem := &model.Problem{
		Name: fmt.Sprintf("occasional-%d-%d-%d", o.Customers, o.Drivers, seed), OccasionalDrivers: spec,
		Locations: []model.Location{{ID: "depot", X: new(occasionalSide / 2), Y: new(occasionalSide / 2)}},
		Vehicles: []model.Vehicle{{
			ID:    "van",
			Count: &vans,
			Start: "depot",
			End:   "depot",
			Shift: model.Window{Start: model.At(0), End: model.At(occasionalHorizon)},
		}},
	}
	for i := range o.Drivers {
		home := o.home(i)
		shift := model.Window{Start: model.At(o.RevealTime), End: model.At(occasionalHorizon)}
		problem.Locations = append(problem.Locations, home)
		spec.Drivers = append(spec.Drivers, model.Driver{
			Vehicle:     model.Vehicle{ID: "od" + strconv.Itoa(i+1), Start: "depot", End: home.ID, Shift: shift},
			Probability: new(o.Probability),
		})
	}
	random := newMersenne(seed)
	for i := range o.Customers {
		id := strconv.Itoa(i + 1)
		x := round(random.uniform()*occasionalSide, 1)
		y := round(random.uniform()*occasionalSide, 1)
		problem.Locations = append(problem.Locations, model.Location{ID: id, X: &x, Y: &y})
		problem.Orders = append(problem.Orders, model.Order{
			Job: model.Job{ID: id, Penalty: new(o.Penalty)}, Visit: model.Visit{Location: id},
		})
	}
	return problem, nil
}

// home spaces the destinations evenly along the edge, on both sides of the north-east corner.
func (o *Occasional) home(driver int) model.Location {
	const centre = occasionalSide / 2
	spacing := min(20, 2*occasionalSide/float64(o.Drivers))
	along := (float64(driver) - float64(o.Drivers-1)/2) * spacing
	east := centre + min(along, 0)
	north := centre - max(along, 0)
	sin, cos := math.Sincos(float64(o.Heading) * math.Pi / 180)
	return model.Location{
		ID: "home" + strconv.Itoa(driver+1),
		X:  new(round(centre+east*cos+north*sin, 3)),
		Y:  new(round(centre-east*sin+north*cos, 3)),
	}
}
