package occasional

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// mostEnumerated is the most independent drivers of whom every combination is a scenario.
	mostEnumerated = 8
	// leastWeight keeps the worst turnout in sight of the search, however unlikely it is.
	leastWeight = 1e-6
)

// turnout has a byte for each driver, which is 1 if they come.
type turnout string

func turnoutOf(drivers int, comes func(driver int) bool) turnout {
	flags := make([]byte, drivers)
	for driver := range flags {
		if comes(driver) {
			flags[driver] = 1
		}
	}
	return turnout(flags)
}

func turnoutNamed(spec *model.OccasionalDrivers, ids []string) turnout {
	return turnoutOf(len(spec.Drivers), func(driver int) bool { return slices.Contains(ids, spec.Drivers[driver].Vehicle.ID) })
}

func (t turnout) has(driver int) bool { return t[driver] == 1 }

func (t turnout) size() (drivers int) {
	for _, flag := range []byte(t) {
		drivers += int(flag)
	}
	return drivers
}

// distanceFrom says how ill a plan for another turnout suits this one. A driver who is gone upsets more than a new one.
func (t turnout) distanceFrom(other turnout) (distance int) {
	for driver := range len(t) {
		if other[driver] > t[driver] {
			distance += 3
		} else if other[driver] < t[driver] {
			distance += 2
		}
	}
	return distance
}

func (t turnout) ids(spec *model.OccasionalDrivers) []string {
	ids := []string{}
	for driver := range spec.Drivers {
		if t.has(driver) {
			ids = append(ids, spec.Drivers[driver].Vehicle.ID)
		}
	}
	return ids
}

type scenario struct {
	turnout     turnout
	probability float64
}

// merged adds up the scenarios of one turnout, and drops those that can't happen.
func merged(scenarios []scenario) (distinct []scenario) {
	index := map[turnout]int{}
	for _, s := range scenarios {
		if at, seen := index[s.turnout]; seen {
			distinct[at].probability += s.probability
		} else if s.probability > 0 {
			index[s.turnout], distinct = len(distinct), append(distinct, s)
		}
	}
	return distinct
}

// sampled reports whether a problem has too many combinations of drivers to plan for each.
func sampled(spec *model.OccasionalDrivers) bool {
	return len(spec.Scenarios) == 0 && len(spec.Drivers) > mostEnumerated
}

// trueScenarios returns the scenarios of a problem that isn't sampled.
func trueScenarios(spec *model.OccasionalDrivers) (scenarios []scenario) {
	for _, given := range spec.Scenarios {
		scenarios = append(scenarios, scenario{turnoutNamed(spec, given.Available), given.Probability})
	}
	for combination := 0; len(spec.Scenarios) == 0 && combination < 1<<len(spec.Drivers); combination++ {
		t := turnoutOf(len(spec.Drivers), func(driver int) bool { return combination>>driver&1 == 1 })
		scenarios = append(scenarios, scenario{t, probabilityOf(spec, t)})
	}
	return merged(scenarios)
}

func probabilityOf(spec *model.OccasionalDrivers, t turnout) float64 {
	probability := 1.0
	for driver := range spec.Drivers {
		if chance := *spec.Drivers[driver].Probability; t.has(driver) {
			probability *= chance
		} else {
			probability *= 1 - chance
		}
	}
	return probability
}

// chances returns how likely each driver is to come.
func chances(spec *model.OccasionalDrivers) []float64 {
	chance := make([]float64, len(spec.Drivers))
	for driver := range chance {
		if len(spec.Scenarios) == 0 {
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

// draw returns independent turnouts.
func draw(spec *model.OccasionalDrivers, count int, rng *search.Rand) []turnout {
	turnouts := make([]turnout, count)
	for i := range turnouts {
		turnouts[i] = turnoutOf(len(spec.Drivers), func(driver int) bool { return rng.Chance(*spec.Drivers[driver].Probability) })
	}
	return turnouts
}

// sample returns a Latin hypercube of turnouts, in which each driver comes as often as their chance says. It always
// has the worst turnout, so that the morning leaves room for it.
func sample(spec *model.OccasionalDrivers, count int, rng *search.Rand) []scenario {
	draws := make([][]float64, len(spec.Drivers))
	for driver := range draws {
		for i := range count {
			draws[driver] = append(draws[driver], (float64(i)+rng.Float64())/float64(count))
		}
		search.Shuffle(rng, draws[driver])
	}
	worst := turnoutOf(len(spec.Drivers), func(driver int) bool { return *spec.Drivers[driver].Probability == 1 })
	var others []scenario
	for i := range count {
		if t := turnoutOf(len(spec.Drivers), func(d int) bool { return draws[d][i] < *spec.Drivers[d].Probability }); t != worst {
			others = append(others, scenario{t, 1})
		}
	}
	return beside(scenario{worst, probabilityOf(spec, worst)}, others)
}

// beside returns one scenario, and others that share the probability that it leaves.
func beside(worst scenario, others []scenario) []scenario {
	if worst.probability = max(worst.probability, leastWeight); len(others) == 0 {
		worst.probability = 1
	}
	for i := range others {
		others[i].probability = (1 - worst.probability) / float64(len(others))
	}
	return merged(append([]scenario{worst}, others...))
}

// representatives returns at most this many scenarios that stand for all: the one with the fewest drivers, and others
// spread evenly over the sizes of turnout. Among those of a size it prefers one that keeps each driver's chance.
func representatives(scenarios []scenario, most int) []scenario {
	if len(scenarios) <= most {
		return scenarios
	}
	sorted := slices.SortedStableFunc(slices.Values(scenarios), bySize)
	worst, rest := sorted[0], sorted[1:]
	// owed is how much more often each driver should have come so far.
	owed, share := make([]float64, len(worst.turnout)), (1-worst.probability)/float64(most-1)
	var others []scenario
	for left := rest[0].probability; len(others) < most-1; {
		var stratum []turnout
		for needed := share; ; {
			part := min(needed, left)
			stratum, needed, left = append(stratum, rest[0].turnout), needed-part, left-part
			for driver := range owed {
				owed[driver] += float64(rest[0].turnout[driver]) * part / max(share, 1e-300)
			}
			if needed <= 0 || len(rest) == 1 {
				break
			}
			rest, left = rest[1:], rest[1].probability
		}
		chosen := slices.MinFunc(stratum, func(a, b turnout) int { return cmp.Compare(a.deviation(owed), b.deviation(owed)) })
		for driver := range owed {
			owed[driver] -= float64(chosen[driver])
		}
		others = append(others, scenario{chosen, 1})
	}
	return beside(worst, others)
}

func bySize(a, b scenario) int { return cmp.Compare(a.turnout.size(), b.turnout.size()) }

func (t turnout) deviation(owed []float64) (squares float64) {
	for driver, amount := range owed {
		rest := amount - float64(t[driver])
		squares += rest * rest
	}
	return squares
}
