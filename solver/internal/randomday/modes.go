package randomday

import (
	"strconv"

	"github.com/lastleg/lastleg/model"
)

func (d *drawing) oneIn(n int) bool { return d.IntN(n) == 0 }

// addMode makes the problem one of a variant.
func (d *drawing) addMode(variant model.Variant) {
	switch variant {
	case model.VariantCrowd:
		d.addCrowd()
	case model.VariantOccasional:
		d.addOccasionalDrivers()
	case model.VariantSameStop:
		d.addAssistants(model.ModeSameStop)
	case model.VariantRendezvous:
		d.addAssistants(model.ModeRendezvous)
	case model.VariantAutonomous:
		d.addAutonomy()
	}
}

// car is what a driver who isn't of the fleet brings.
func (d *drawing) car(id string) model.Vehicle {
	return model.Vehicle{
		ID: id, Start: d.problem.Locations[0].ID, End: d.place(), Capacity: model.Load{"kg": d.between(4, 8)},
		Costs: &model.Costs{PerKm: 100 * d.between(1, 4)},
	}
}

func (d *drawing) addCrowd() {
	d.problem.Crowd = &model.Crowd{
		Vehicle:       d.car("crowd"),
		BackupVehicle: d.problem.Vehicles[0].ID,
		Supply:        model.Supply{Pool: new(2), Probability: new(d.between(0, 4) / 4)},
	}
}

func (d *drawing) addOccasionalDrivers() {
	drivers := &model.OccasionalDrivers{RevealTime: *model.At(d.between(0, 100))}
	if d.oneIn(2) {
		drivers.Goods = model.GoodsParcels
	}
	for i := range 1 + d.IntN(2) {
		driver := model.Driver{Vehicle: d.car("driver" + strconv.Itoa(i)), Probability: new(d.between(0, 4) / 4)}
		drivers.Drivers = append(drivers.Drivers, driver)
	}
	d.problem.OccasionalDrivers = drivers
}

func (d *drawing) addAssistants(mode model.AssistantMode) {
	p := d.problem
	quick := model.Profile{ID: "quick", Rounding: model.RoundingNearest, SpeedKmh: new(3.6 * d.between(1, 4))}
	p.Profiles = append(p.Profiles, quick)
	for i := range p.Vehicles {
		if i > 0 && d.oneIn(3) {
			continue
		}
		p.Vehicles[i].Assistants = &model.Assistants{
			Mode: mode, Count: new(1 + d.IntN(2)), Profile: quick.ID, DepotLaunch: d.oneIn(3),
			LaunchTime: d.between(0, 2), RecoveryTime: d.between(0, 2),
		}
	}
}

// addAutonomy lays a ring road through every place, with a few short cuts.
func (d *drawing) addAutonomy() {
	p := d.problem
	p.Profiles = []model.Profile{{ID: "road"}}
	p.RoadNetwork = &model.RoadNetwork{RemoteOperators: new(d.IntN(3))}
	join := func(from, to string) {
		length := d.between(1, 15)
		edge := model.Edge{From: from, To: to, Length: length, Duration: &length, TwoWay: true, AVEnabled: !d.oneIn(3)}
		if from != to {
			p.RoadNetwork.Edges = append(p.RoadNetwork.Edges, edge)
		}
	}
	for i, place := range p.Locations {
		join(place.ID, p.Locations[(i+1)%len(p.Locations)].ID)
		if d.oneIn(3) {
			join(place.ID, d.place())
		}
	}
	for i := range p.Vehicles {
		van := &p.Vehicles[i]
		van.Profile = ""
		if i == 0 || d.oneIn(2) {
			van.Autonomous = &model.Autonomous{EnabledCostFactor: new(0.5), WaitAtStops: new(d.oneIn(2))}
			van.Breaks = nil
		}
	}
}
