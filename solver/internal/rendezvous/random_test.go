package rendezvous_test

import (
	"math/rand/v2"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/randomday"
)

type dice struct{ *rand.Rand }

func (d dice) between(low, high int) float64 { return float64(low + d.IntN(high-low+1)) }

func (d dice) oneIn(n int) bool { return d.IntN(n) == 0 }

func (d dice) maybe(low, high int) *float64 {
	if d.oneIn(3) {
		return new(d.between(low, high))
	}
	return nil
}

// randomProblem mixes every feature that the variant honours, but for those listed.
func randomProblem(seed uint64, orders int, without ...feature.Feature) *model.Problem {
	refused := feature.Unhonoured(model.VariantRendezvous)
	problem := randomday.Recipe{Tasks: orders, Without: append(refused, without...)}.Draw(seed)
	d := dice{rand.New(rand.NewPCG(seed, 7))}
	allowed := map[feature.Feature]bool{feature.Parking: true, feature.AssistantOnly: true}
	for _, f := range without {
		allowed[f] = false
	}
	problem.Profiles = append(problem.Profiles, model.Profile{
		ID: "air", Rounding: model.RoundingNearest, SpeedKmh: new(3.6 * d.between(1, 4)),
	})
	for i := range problem.Vehicles {
		if i == 0 || !d.oneIn(3) {
			problem.Vehicles[i].Assistants = d.assistants(problem)
		}
	}
	for i := range problem.Orders {
		order := &problem.Orders[i]
		order.AssistantService = d.maybe(0, 4)
		if d.oneIn(6) {
			order.ServedBy = model.ServedByVehicle
		} else if d.oneIn(6) && allowed[feature.AssistantOnly] {
			order.ServedBy = model.ServedByAssistant
		}
	}
	for allowed[feature.Parking] && len(problem.Parking) < 1+orders/8 && d.oneIn(2) {
		problem.Parking = append(problem.Parking,
			problem.Locations[len(problem.Parking)+d.IntN(2)*(orders-orders/8)].ID)
	}
	return problem
}

func (d dice) assistants(problem *model.Problem) *model.Assistants {
	a := &model.Assistants{
		Mode: model.ModeRendezvous, Count: new(min(2, 1+d.IntN(3))), Profile: "air", DepotLaunch: d.oneIn(3),
		Radius: d.maybe(6, 18), Range: d.maybe(15, 45), MaxWait: d.maybe(0, 8),
		LaunchTime: valueOr(d.maybe(1, 3), 0), RecoveryTime: valueOr(d.maybe(1, 3), 0),
	}
	if d.oneIn(4) {
		a.Profile = problem.Profiles[0].ID
	}
	if d.oneIn(3) {
		a.MaxStops = new(1 + d.IntN(2))
	}
	if d.oneIn(4) {
		a.MaxSorties = new(1 + d.IntN(2))
	}
	if d.oneIn(2) {
		a.Capacity = model.Load{"kg": d.between(3, 8), "crates": d.between(0, 2)}
	}
	if d.oneIn(3) {
		a.ExtraCapacity = model.Load{"kg": d.between(1, 5)}
	}
	if !d.oneIn(4) {
		rate := func() float64 { return 450 * valueOr(d.maybe(1, 4), 0) }
		a.Costs = &model.Costs{
			Fixed: valueOr(d.maybe(1, 8), 0), PerKm: 125 * d.between(0, 3),
			PerHour: rate(), PerDrivingHour: rate(), PerWaitingHour: rate(), PerServiceHour: rate(),
		}
	}
	return a
}
