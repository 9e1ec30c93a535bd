package occasional

import (
	"math"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/search"
)

func driversWith(chances ...float64) *model.OccasionalDrivers {
	spec := &model.OccasionalDrivers{}
	for _, chance := range chances {
		spec.Drivers = append(spec.Drivers, model.Driver{Probability: new(chance)})
	}
	return spec
}

// checkChances fails unless the scenarios begin with the worst turnout and give each driver about their chance.
func checkChances(t *testing.T, spec *model.OccasionalDrivers, scenarios []scenario, within float64) {
	t.Helper()
	total := 0.0
	comes := make([]float64, len(spec.Drivers))
	for _, s := range scenarios {
		total += s.probability
		for driver := range comes {
			comes[driver] += s.probability * float64(s.turnout[driver])
		}
	}
	for driver, chance := range chances(spec) {
		if math.Abs(comes[driver]-chance) > within || scenarios[0].turnout.has(driver) != (chance == 1) ||
			math.Abs(total-1) > 1e-12 {
			t.Errorf("driver %d of chance %v comes in %v of %v: %v", driver, chance, comes[driver], total, scenarios)
		}
	}
}

func TestASampleKeepsEachDriversChance(t *testing.T) {
	spec := driversWith(0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1, 0)
	for seed := range uint64(10) {
		checkChances(t, spec, sample(spec, 50, search.NewRand(seed, 0)), 0.021)
	}
}

func TestRepresentativesKeepEachDriversChance(t *testing.T) {
	spec := driversWith(0.1, 0.3, 0.5, 0.5, 0.6, 0.8, 0.9, 1)
	few := representatives(trueScenarios(spec), 9)
	checkChances(t, spec, few, 0.13)
	if len(few) > 9 {
		t.Errorf("there are %d", len(few))
	}
}
