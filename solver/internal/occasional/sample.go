package occasional

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// minWorstProbability keeps the worst turnout in sight of the search, however unlikely it is.
const minWorstProbability = 1e-6

// sampleSize is the number of turnouts in a sample. Large problems get fewer, so that each still gets some search.
func sampleSize(orders int) int { return min(max(5000/max(1, orders), 16), 128) }

// independentSample returns the scenarios of this many independent draws.
func independentSample(spec *model.OccasionalDrivers, count int, rng *search.Rand) []scenario {
	scenarios := make([]scenario, count)
	for i := range scenarios {
		t := turnoutOf(len(spec.Drivers), func(driver int) bool {
			return rng.Chance(*spec.Drivers[driver].Probability)
		})
		scenarios[i] = scenario{t, 1 / float64(count)}
	}
	return merged(scenarios)
}

// sample returns a Latin hypercube of turnouts, in which each driver comes as often as their chance says. It always
// has the worst turnout, so that the first stage leaves room for it.
func sample(spec *model.OccasionalDrivers, count int, rng *search.Rand) []scenario {
	chance := chances(spec)
	draws := make([][]float64, len(chance))
	for driver := range draws {
		for i := range count {
			draws[driver] = append(draws[driver], (float64(i)+rng.Float64())/float64(count))
		}
		search.Shuffle(rng, draws[driver])
	}
	worst := turnoutOf(len(chance), func(driver int) bool { return chance[driver] == 1 })
	var others []turnout
	for i := range count {
		t := turnoutOf(len(chance), func(driver int) bool { return draws[driver][i] < chance[driver] })
		if t != worst {
			others = append(others, t)
		}
	}
	return beside(scenario{worst, probabilityOf(spec, worst)}, others)
}

// beside returns one scenario, and others that share the probability that it leaves.
func beside(worst scenario, others []turnout) []scenario {
	if len(others) == 0 {
		return []scenario{{worst.turnout, 1}}
	}
	worst.probability = max(worst.probability, minWorstProbability)
	scenarios := []scenario{worst}
	for _, t := range others {
		scenarios = append(scenarios, scenario{t, (1 - worst.probability) / float64(len(others))})
	}
	return merged(scenarios)
}

// representatives returns at most this many scenarios that stand for all: the one with the fewest drivers, and one from
// each of some equally likely strata by size. Within a stratum it prefers one that keeps each driver's chance.
func representatives(scenarios []scenario, count int) []scenario {
	if len(scenarios) <= count {
		return scenarios
	}
	sorted := slices.SortedStableFunc(slices.Values(scenarios), bySize)
	worst := sorted[0]
	rest := sorted[1:]
	share := (1 - worst.probability) / float64(count-1)
	// owed is how much more often each driver should have come so far.
	owed := make([]float64, len(worst.turnout))
	var others []turnout
	for range count - 1 {
		var stratum []turnout
		for needed := share; ; rest = rest[1:] {
			next := &rest[0]
			part := min(needed, next.probability)
			stratum = append(stratum, next.turnout)
			needed -= part
			next.probability -= part
			for driver := range owed {
				owed[driver] += float64(next.turnout[driver]) * part / max(share, 1e-300)
			}
			if needed <= 0 || len(rest) == 1 {
				break
			}
		}
		chosen := slices.MinFunc(stratum, func(a, b turnout) int {
			return cmp.Compare(a.deviation(owed), b.deviation(owed))
		})
		for driver := range owed {
			owed[driver] -= float64(chosen[driver])
		}
		others = append(others, chosen)
	}
	return beside(worst, others)
}

func (t turnout) deviation(owed []float64) (squares float64) {
	for driver, amount := range owed {
		rest := amount - float64(t[driver])
		squares += rest * rest
	}
	return squares
}
