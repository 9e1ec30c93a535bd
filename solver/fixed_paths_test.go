package solver_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/randomday"
)

// roadDay draws a day of a variant on random roads, some of them one-way.
func roadDay(t *testing.T, variant model.Variant, seed uint64) *model.Problem {
	t.Helper()
	recipe := randomday.Recipe{Tasks: 7, Metric: true, Without: []feature.Feature{feature.MaxDistance, feature.CostMatrices}}
	if variant != model.VariantCrowd {
		recipe.Without = append(recipe.Without, feature.Shipments, feature.Breaks, feature.Reloads, feature.Setup, feature.SeveralWindows, feature.Lateness)
	}
	p, random := recipe.Draw(seed), rand.New(rand.NewPCG(seed, 9))
	p.RoadNetwork = &model.RoadNetwork{}
	for i := 1; i < 2*len(p.Locations); i++ {
		from, to := p.Locations[i%len(p.Locations)].ID, p.Locations[random.IntN(min(i, len(p.Locations)))].ID
		p.RoadNetwork.Edges = append(p.RoadNetwork.Edges, model.Edge{
			From: from, To: to, Length: float64(1 + random.IntN(9)), Duration: new(float64(1 + random.IntN(6))), TwoWay: random.IntN(5) > 0,
		})
	}
	if variant == model.VariantCrowd {
		car := p.Vehicles[len(p.Vehicles)-1]
		car.ID, car.Count, car.Costs = "car", nil, &model.Costs{PerKm: 100}
		p.Crowd = &model.Crowd{Vehicle: car, BackupVehicle: p.Vehicles[0].ID, Supply: model.Supply{History: []int{1, 3, 2}}}
	} else {
		p.Vehicles[0].Assistants, p.Parking = &model.Assistants{Mode: model.ModeRendezvous, Count: new(2)}, []string{p.Locations[1].ID}
		if variant == model.VariantSameStop {
			p.Vehicles[0].Assistants.Mode = model.ModeSameStop
		}
	}
	p.Options = model.Options{MaxIterations: new(int64(200)), TimeLimit: new(600.0), Compare: true}
	if _, err := p.Validate(model.DefaultLimits()); err != nil {
		t.Fatalf("seed %d: %v", seed, err)
	}
	return p
}

func sameJobs(a, b *model.Solution) bool {
	return slices.EqualFunc(a.Unassigned, b.Unassigned, func(a, b model.Unassigned) bool { return a.ID == b.ID })
}

// Each plan has passed the checker, which follows its paths edge by edge.
func TestCrowdsAndAssistantsPlanOnRoads(t *testing.T) {
	for _, variant := range []model.Variant{model.VariantCrowd, model.VariantSameStop, model.VariantRendezvous} {
		inTheMode := 0
		for seed := range uint64(40) {
			p := roadDay(t, variant, seed)
			plan := solveDay(t, p, solver.Settings{OnPlan: func(*model.Solution) {}})
			if slices.ContainsFunc(plan.Routes, func(r model.Route) bool { return r.Distance > 0 && r.CrowdRank+len(r.Sorties) > 0 }) {
				inTheMode++
			}
			if len(plan.Baselines) == 0 {
				t.Errorf("%s, seed %d: no baselines", variant, seed)
			}
			p.Options.MaxIterations, p.Options.Compare = new(int64(0)), false
			if resumed := solveDay(t, p, solver.Settings{Resume: plan}); sameJobs(plan, resumed) && resumed.Cost > plan.Cost+1e-6 {
				t.Errorf("%s, seed %d: resumed from %v, it ends at %v", variant, seed, plan.Cost, resumed.Cost)
			}
		}
		if inTheMode < 5 {
			t.Errorf("%s: only %d plans use it on a road", variant, inTheMode)
		}
	}
}

func TestACrowdOnRoadsIsRevealedAndEvaluated(t *testing.T) {
	for seed := range uint64(30) {
		p := roadDay(t, model.VariantCrowd, seed)
		plan := solveDay(t, p, solver.Settings{})
		revealed, err := solver.Reveal(p, plan, model.Turnout{AvailableCount: new(1)})
		if err != nil || len(solver.Admit(revealed)) > 0 {
			t.Fatalf("seed %d: %v, %v", seed, err, solver.Admit(revealed))
		}
		if day := solveDay(t, revealed, solver.Settings{}); len(plan.Routes) > 0 && sameJobs(plan, day) && day.Cost > day.Baselines[0].Cost+1e-6 {
			t.Errorf("seed %d: the day costs %v, but %v as planned", seed, day.Cost, day.Baselines[0].Cost)
		}
		if verdict, err := solver.Evaluate(t.Context(), p, withoutTimes(plan, true)); err != nil || !verdict.Valid {
			t.Errorf("seed %d: %v, %+v", seed, err, verdict)
		}
	}
}

func TestFixedPathsRefuseAProofAndALimitThatNeedsOtherPaths(t *testing.T) {
	p := roadDay(t, model.VariantSameStop, 1)
	p.Options.Method, p.Vehicles[0].MaxDistance, p.Vehicles[0].MaxDuration = model.MethodExact, new(50.0), new(100.0)
	faults := solver.Admit(p)
	if len(faults) != 2 || faults[0].Pointer != "/vehicles/0/max_distance" || faults[1].Pointer != "/road_network" {
		t.Errorf("got %v", faults)
	}
}
