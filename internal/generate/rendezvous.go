package generate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/lastleg/lastleg/model"
)

func init() {
	register("rendezvous",
		"Vans that carry drones, robots or walkers, by the recipe of Deng, Amirjamshidi and Roorda.", &Rendezvous{})
}

// Rendezvous is the recipe of Deng, Amirjamshidi and Roorda. A unit of their distance is a metre, and one of their time
// a second. The paper doesn't give its windows and waits, so those are ours.
type Rendezvous struct {
	Customers   int      `default:"50" help:"Number of customers."`
	Preset      string   `default:"robot" enum:"drone,robot,walker,none" help:"What the vans carry: drone, robot, walker or none."`
	Assistants  *int     `placeholder:"N" help:"Assistants a van. By default 3 drones, 2 robots or 2 walkers."`
	Depot       string   `default:"corner" enum:"corner,centre" help:"Where the depot is: corner or centre."`
	Side        *float64 `placeholder:"LENGTH" help:"Side of the square. By default 100 up to 20 customers, and 500 above."`
	Pieces      []int    `placeholder:"N" help:"Sizes of order to draw from. By default 2,5 up to 20 customers, and 1 above."`
	VanCapacity int      `default:"100" help:"Pieces that a van carries. Each assistant that goes out adds its own."`
	Vans        *int     `placeholder:"N" help:"Number of vans. By default one more than the goods need."`
	WindowShare float64  `default:"0.5" help:"Share of customers who want the first or the second half of the day. Lateness is priced."`
	MaxWait     *float64 `placeholder:"SECONDS" help:"Longest wait of an assistant. By default the time in which a van crosses half the square."`
}

// rendezvousPreset is a row of the paper's Table 2, with prices a metre and a second.
type rendezvousPreset struct {
	count                                                 int
	pieces, reach, speed, distanceCost, waitCost, capital float64
}

var rendezvousPresets = map[string]rendezvousPreset{
	"drone":  {3, 1, 200, 5, 0.02, 0, 3200},
	"robot":  {2, 4, 500, 1, 0.01, 0, 5333},
	"walker": {2, 10, 1000, 2, 0.06, 0.02, 10_000},
}

// Generate implements Recipe.
func (r *Rendezvous) Generate(seed int64) (*model.Problem, error) {
	const mostSmall, vanService, assistantService, lateCost = 20, 10, 5, 0.01
	side := 500.0
	pieces := []int{1}
	if r.Customers <= mostSmall {
		side = 100
		pieces = []int{2, 5}
	}
	side = *cmp.Or(r.Side, new(side))
	if len(r.Pieces) > 0 {
		pieces = r.Pieces
	}
	faults := []error{
		within("customers", r.Customers, 1, 50_000), within("side", side, 1, 1e6),
		within("van-capacity", r.VanCapacity, 1, 1_000_000),
		within("window-share", r.WindowShare, 0, 1),
	}
	for _, size := range pieces {
		faults = append(faults, within("pieces", size, 0, r.VanCapacity))
	}
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	depot := model.Location{ID: "depot", X: new(0.0), Y: new(0.0)}
	if r.Depot == "centre" {
		depot.X = new(side / 2)
		depot.Y = new(side / 2)
	}
	problem := &model.Problem{
		Name: fmt.Sprintf("rendezvous-%s-%d-%d", r.Preset, r.Customers, seed), Locations: []model.Location{depot},
		Profiles: []model.Profile{{ID: "van", SpeedKmh: new(3.6)}},
	}
	// The day is about as long as one van's tour of as many customers as it has room for.
	perVan := float64(min(r.Customers, r.VanCapacity))
	noon := math.Round((0.75*side*perVan/math.Sqrt(float64(r.Customers)) + side + vanService*perVan) / 2)
	random := newRandom(seed)
	goods := 0
	for i := range r.Customers {
		id := strconv.Itoa(i + 1)
		x := random.Float64()
		y := random.Float64()
		size := random.Float64()
		books := random.Float64()
		half := float64(random.IntN(2))
		amount := pieces[int(size*float64(len(pieces)))]
		order := model.Order{
			Job: model.Job{ID: id}, Visit: model.Visit{Location: id, Service: vanService},
			Delivery: model.Load{"pieces": float64(amount)}, AssistantService: new(float64(assistantService)),
		}
		if books < r.WindowShare {
			order.Windows = []model.Window{{Start: model.At(half * noon), End: model.At((half + 1) * noon)}}
			order.LateCostPerHour = new(lateCost * 3600)
		}
		problem.Locations = append(problem.Locations, model.Location{
			ID: id, X: new(round(x*side, 1)), Y: new(round(y*side, 1)),
		})
		problem.Orders = append(problem.Orders, order)
		goods += amount
	}
	r.addVans(problem, 1+(goods+r.VanCapacity-1)/r.VanCapacity, side)
	return problem, nil
}

func (r *Rendezvous) addVans(problem *model.Problem, enough int, side float64) {
	van := model.Vehicle{
		ID:       "van",
		Count:    cmp.Or(r.Vans, new(enough)),
		Start:    "depot",
		End:      "depot",
		Capacity: model.Load{"pieces": float64(r.VanCapacity)},
		Costs:    &model.Costs{PerKm: 100, PerWaitingHour: 180},
		Capital:  80_000,
	}
	if p, carries := rendezvousPresets[r.Preset]; carries {
		problem.Profiles = append(problem.Profiles, model.Profile{ID: r.Preset, SpeedKmh: new(round(3.6*p.speed, 6))})
		van.Assistants = &model.Assistants{
			Mode: model.ModeRendezvous, Count: cmp.Or(r.Assistants, new(p.count)), Profile: r.Preset,
			Capacity: model.Load{"pieces": p.pieces}, ExtraCapacity: model.Load{"pieces": p.pieces},
			Range: &p.reach, MaxWait: cmp.Or(r.MaxWait, new(side/2)), Capital: p.capital,
			Costs: &model.Costs{PerKm: round(1000*p.distanceCost, 6), PerWaitingHour: round(3600*p.waitCost, 6)},
		}
	}
	problem.Vehicles = []model.Vehicle{van}
}
