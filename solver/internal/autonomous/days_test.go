package autonomous_test

import (
	"math/rand/v2"
	"strconv"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/randomday"
)

type dice struct{ *rand.Rand }

func newDice(seed uint64) dice { return dice{rand.New(rand.NewPCG(seed, 8))} }

func (d dice) between(low, high int) float64 { return float64(low + d.IntN(high-low+1)) }
func (d dice) oneIn(n int) bool              { return d.IntN(n) == 0 }

// roads joins each location to an earlier one and adds some edges anywhere, parallel ones and loops among them.
func (d dice) roads(locations []model.Location, extra, longest int) *model.RoadNetwork {
	network := &model.RoadNetwork{RemoteOperators: []*int{new(0), new(1), new(1), new(1), new(1), new(2), nil}[d.IntN(7)]}
	for i := 1; i < len(locations)+extra; i++ {
		from, to, twoWay := d.IntN(len(locations)), d.IntN(len(locations)), d.oneIn(2)
		if i < len(locations) {
			from, to, twoWay = d.IntN(i), i, !d.oneIn(10)
		}
		network.Edges = append(network.Edges, model.Edge{
			From: locations[from].ID, To: locations[to].ID, Length: d.between(1, 2*longest), Duration: new(d.between(1, longest)),
			AVEnabled: d.IntN(5) < 2, TwoWay: twoWay,
		})
	}
	return network
}

// tinyDay draws a problem for the exhaustive search.
func tinyDay(seed uint64) *model.Problem {
	d, p := newDice(seed), &model.Problem{}
	for i := range 4 + d.IntN(2) {
		p.Locations = append(p.Locations, model.Location{ID: "p" + strconv.Itoa(i)})
	}
	p.RoadNetwork = d.roads(p.Locations, 1+d.IntN(2), 3)
	van := func(id string, count int) model.Vehicle {
		v := model.Vehicle{
			ID: id, Count: &count, Start: "p0", End: p.Locations[d.IntN(6)/5].ID, Shift: model.Window{End: model.At(d.between(9, 15))},
			Capacity: model.Load{"parcels": d.between(1, 3)}, Costs: &model.Costs{Fixed: d.between(0, 2), PerKm: 1000},
		}
		if d.oneIn(4) {
			v.Costs.PerHour, v.Costs.PerDrivingHour, v.Costs.PerWaitingHour = 900*d.between(0, 2), 1800*d.between(0, 2), 900*d.between(0, 1)
		}
		return v
	}
	av := van("av", 2+d.IntN(4)/3)
	av.Autonomous = &model.Autonomous{
		EnabledCostFactor: new(0.25), OrdinaryCostFactor: new(d.between(2, 5) / 4), WaitAtStops: new(d.oneIn(2)), OperatorAtStops: d.oneIn(3),
		MaxTimeFactor: new(float64(1 + d.IntN(4)/3)),
	}
	if p.Vehicles = []model.Vehicle{av}; !d.oneIn(4) {
		p.Vehicles = append(p.Vehicles, van("human", 1))
		p.Vehicles[1].Skills, p.Vehicles[1].Costs.PerWaitingHour = []string{"stairs"}, 0
	}
	for i := range 2 + d.IntN(2) {
		order := model.Order{Job: model.Job{ID: "o" + strconv.Itoa(i)}, Delivery: model.Load{"parcels": 1}}
		order.Location, order.Service = p.Locations[1+d.IntN(len(p.Locations)-1)].ID, d.between(0, 3)*d.between(0, 1)
		if opens := d.between(0, 8); d.oneIn(3) {
			order.Windows = []model.Window{{Start: model.At(opens), End: model.At(opens + d.between(0, 4))}}
		}
		if d.oneIn(5) {
			order.Penalty = new(d.between(2, 15))
		} else if len(p.Vehicles) > 1 && d.oneIn(10) {
			order.Skills = []string{"stairs"}
		}
		p.Orders = append(p.Orders, order)
	}
	return p
}

// richDay puts a random standard problem on roads, and may make some of its vehicles autonomous.
func richDay(seed uint64, tasks int, autonomous bool, without ...feature.Feature) *model.Problem {
	d, p := newDice(seed), randomday.Recipe{Tasks: tasks, Metric: true, Without: without}.Draw(seed)
	p.RoadNetwork = d.roads(p.Locations, tasks, 9)
	for i := range p.Profiles {
		p.Profiles[i] = model.Profile{ID: p.Profiles[i].ID, SpeedKmh: new(3.6 * float64(1+i))}
	}
	for i := range p.RoadNetwork.Edges {
		switch edge := &p.RoadNetwork.Edges[i]; d.IntN(12) {
		case 0:
			edge.Duration = nil
		case 1:
			edge.Length, edge.Duration = 0, nil
		case 2:
			edge.MinTimeFactor, edge.MaxTimeFactor = new(0.7), new(3.0)
		}
	}
	for i := range p.Vehicles {
		v := &p.Vehicles[i]
		if *v.Count += tasks / 8; autonomous && (i == 0 || d.oneIn(3)) {
			v.Breaks, v.Autonomous = nil, &model.Autonomous{
				EnabledCostFactor: new(d.between(0, 3) / 4), OrdinaryCostFactor: new(d.between(2, 6) / 4), WaitAtStops: new(!d.oneIn(3)),
				OperatorAtStops: d.oneIn(3), MinTimeFactor: new(1 - d.between(0, 1)/10), MaxTimeFactor: new(1 + d.between(0, 1)/3),
			}
		}
	}
	return p
}
