package occasional_test

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/mip"
	"github.com/lastleg/lastleg/solver/internal/randomday"
)

// randomDay draws a problem with at most two vans, which uses the features that the search honours but for some.
func randomDay(seed uint64, orders, drivers int, without ...feature.Feature) *model.Problem {
	recipe := randomday.Recipe{
		Tasks: orders, Without: append(without, feature.Shipments, feature.Breaks, feature.Reloads),
	}
	p := recipe.Draw(seed)
	random := rand.New(rand.NewPCG(seed, 1))
	p.Vehicles = p.Vehicles[:min(2, len(p.Vehicles))]
	if len(p.Vehicles) == 2 {
		p.Vehicles[0].Count = nil
		p.Vehicles[1].Count = nil
	}
	spec := &model.OccasionalDrivers{
		RevealTime: *model.At(float64(10 + random.IntN(60))), PayFactor: new(float64(random.IntN(4)) / 2),
	}
	if random.IntN(3) == 0 {
		spec.Goods = model.GoodsParcels
	}
	for i := range drivers {
		v := recipe.Draw(seed<<8 + uint64(i) + 1<<40).Vehicles[0]
		v.ID = "v" + strconv.Itoa(len(p.Vehicles)+i)
		v.Count = nil
		v.Profile = p.Profiles[0].ID
		if v.End != "" {
			v.End = p.Locations[random.IntN(len(p.Locations))].ID
		}
		spec.Drivers = append(spec.Drivers, model.Driver{Vehicle: v, Probability: new(float64(1+random.IntN(4)) / 4)})
	}
	p.OccasionalDrivers = spec
	for i := range p.Orders {
		p.Orders[i].Vehicles = slices.DeleteFunc(p.Orders[i].Vehicles, func(id string) bool {
			return !slices.ContainsFunc(p.AllVehicles(), func(v *model.Vehicle) bool { return v.ID == id })
		})
	}
	return p
}

// tinyDay has two drivers, and lists its scenarios for the oracle.
func tinyDay(seed uint64, without ...feature.Feature) *model.Problem {
	p := randomDay(seed, 3+int(seed%2), 2, append(without, feature.Priority)...)
	spec := p.OccasionalDrivers
	first := spec.Drivers[0].Vehicle.ID
	second := spec.Drivers[1].Vehicle.ID
	spec.Scenarios = []model.Scenario{
		{Probability: 0.125}, {Probability: 0.25, Available: []string{first}},
		{Probability: 0.25, Available: []string{second}}, {Probability: 0.375, Available: []string{first, second}},
	}
	return p
}

// exactDay is a tinyDay that the exact method admits.
func exactDay(seed uint64) *model.Problem {
	without := []feature.Feature{feature.Pickups, feature.Release, feature.Lateness}
	timed := seed%3 == 0
	if !timed {
		without = append(without, feature.DurationCost, feature.WaitingCost, feature.MaxDuration)
	}
	p := tinyDay(seed, without...)
	for i := 0; timed && i < len(p.Orders); i++ {
		p.Orders[i].Windows = nil
	}
	p.Options.Method = model.MethodExact
	return p
}

// solve fails the test unless the problem is valid and gets a plan, which has then passed the checker.
func solve(t *testing.T, p *model.Problem, iterations int64) *model.Solution {
	t.Helper()
	p.Options.MaxIterations = &iterations
	p.Options.TimeLimit = new(600.0)
	if _, err := p.Validate(model.DefaultLimits()); err != nil {
		t.Fatal(err)
	}
	solution, err := solver.Solve(t.Context(), p, solver.Settings{})
	if err != nil {
		t.Fatalf("%v\n%s", err, asJSON(p))
	}
	return solution
}

func needHiGHS(t *testing.T) {
	t.Helper()
	if err := mip.Available(); err != nil {
		t.Skip(err)
	}
}
