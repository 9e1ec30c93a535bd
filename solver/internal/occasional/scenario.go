package occasional

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// maxEnumerated bounds the independent drivers of whom every combination is a scenario.
const maxEnumerated = 8

type scenario struct {
	turnout     turnout
	probability float64
}

func bySize(a, b scenario) int { return cmp.Compare(a.turnout.size(), b.turnout.size()) }

// merged adds up the scenarios of one turnout, and drops those that can't happen.
func merged(scenarios []scenario) (distinct []scenario) {
	index := map[turnout]int{}
	for _, s := range scenarios {
		if at, seen := index[s.turnout]; seen {
			distinct[at].probability += s.probability
		} else if s.probability > 0 {
			index[s.turnout] = len(distinct)
			distinct = append(distinct, s)
		}
	}
	return distinct
}

// sampled reports whether a problem has too many combinations of drivers to plan for each.
func sampled(spec *model.OccasionalDrivers) bool {
	return len(spec.Scenarios) == 0 && len(spec.Drivers) > maxEnumerated
}

// trueScenarios returns the scenarios of a problem that isn't sampled.
func trueScenarios(spec *model.OccasionalDrivers) (scenarios []scenario) {
	for _, given := range spec.Scenarios {
		scenarios = append(scenarios, scenario{turnoutNamed(spec, given.Available), given.Probability})
	}
	if len(scenarios) > 0 {
		return merged(scenarios)
	}
	for combination := range 1 << len(spec.Drivers) {
		t := turnoutOf(len(spec.Drivers), func(driver int) bool { return combination>>driver&1 == 1 })
		scenarios = append(scenarios, scenario{t, probabilityOf(spec, t)})
	}
	return merged(scenarios)
}

// probabilityOf returns how likely a turnout of independent drivers is.
func probabilityOf(spec *model.OccasionalDrivers, t turnout) float64 {
	probability := 1.0
	for driver := range spec.Drivers {
		chance := *spec.Drivers[driver].Probability
		if !t.has(driver) {
			chance = 1 - chance
		}
		probability *= chance
	}
	return probability
}

// chances returns how likely each driver is to come.
func chances(spec *model.OccasionalDrivers) []float64 {
	chance := make([]float64, len(spec.Drivers))
	if len(spec.Scenarios) == 0 {
		for driver := range chance {
			chance[driver] = instance.Or(spec.Drivers[driver].Probability, 0)
		}
	}
	for _, given := range spec.Scenarios {
		t := turnoutNamed(spec, given.Available)
		for driver := range chance {
			chance[driver] += given.Probability * float64(t[driver])
		}
	}
	return chance
}

// turnoutAt returns the turnout at a quantile of size.
func turnoutAt(scenarios []scenario, quantile float64) turnout {
	sorted := slices.SortedStableFunc(slices.Values(scenarios), bySize)
	for _, s := range sorted {
		quantile -= s.probability
		if quantile < 0 {
			return s.turnout
		}
	}
	return sorted[len(sorted)-1].turnout
}
