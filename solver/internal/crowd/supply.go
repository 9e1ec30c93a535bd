package crowd

import (
	"math"

	"github.com/lastleg/lastleg/model"
)

// fallbackChances returns, for the ranks from 1 to count, the chance that fewer drivers than that come. Rank 1 is
// first.
func fallbackChances(supply model.Supply, count int) []float64 {
	chances := exactChances(supply, count)
	for i := 1; i < count; i++ {
		chances[i] = min(1, chances[i-1]+chances[i])
	}
	return chances
}

// exactChances returns the chances that 0, 1, … count-1 drivers come.
func exactChances(supply model.Supply, count int) []float64 {
	chances := make([]float64, count)
	copy(chances, supply.Distribution)
	for _, drivers := range supply.History {
		if drivers < count {
			chances[drivers] += 1 / float64(len(supply.History))
		}
	}
	if supply.Pool == nil {
		return chances
	}
	pool, each := *supply.Pool, *supply.Probability
	if each == 1 {
		if pool < count {
			chances[pool] = 1
		}
		return chances
	}
	// In logarithms, since the first terms of a large pool underflow.
	logChance := float64(pool) * math.Log1p(-each)
	for drivers := range min(count, pool+1) {
		chances[drivers] = math.Exp(logChance)
		logChance += math.Log(float64(pool-drivers) / float64(drivers+1) * each / (1 - each))
	}
	return chances
}

// maxDrivers returns the largest number of drivers that has a chance.
func maxDrivers(supply model.Supply) (most int) {
	if supply.Pool != nil && *supply.Probability > 0 {
		return *supply.Pool
	}
	for _, drivers := range supply.History {
		most = max(most, drivers)
	}
	for drivers, chance := range supply.Distribution {
		if chance > 0 {
			most = drivers
		}
	}
	return most
}

// roundedMean rounds halves up, also where they come out a hair low.
func roundedMean(supply model.Supply) int {
	mean := 0.0
	for drivers, chance := range supply.Distribution {
		mean += float64(drivers) * chance
	}
	for _, drivers := range supply.History {
		mean += float64(drivers) / float64(len(supply.History))
	}
	if supply.Pool != nil {
		mean = float64(*supply.Pool) * *supply.Probability
	}
	return int(mean + 0.5 + 1e-9)
}

// certain is the supply of a day on which this many drivers come.
func certain(drivers int) model.Supply { return model.Supply{History: []int{drivers}} }
