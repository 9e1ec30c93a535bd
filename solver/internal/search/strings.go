package search

import (
	"math"
	"slices"
)

// Tours is what Strings needs to see of a plan.
type Tours interface {
	// TourOf returns the tour that serves a task, or a negative number.
	TourOf(task int32) int32
	// Removable returns the stops of a tour that may be removed, in order.
	Removable(tour int32) []int32
	// Cut removes the stops of Removable from first up to last, except those from keepFirst up to keepLast.
	Cut(tour int32, cut Cut)
}

// Cut is the range [First, Last) of a tour's stops, less the range [KeepFirst, KeepLast) within it.
type Cut struct{ First, KeepFirst, KeepLast, Last int }

// Holds reports whether the cut removes the stop at this index.
func (c Cut) Holds(index int) bool {
	return index >= c.First && index < c.Last && (index < c.KeepFirst || index >= c.KeepLast)
}

// Strings removes strings of consecutive stops from tours that lie side by side.
type Strings struct {
	// MeanRemoved is how many stops a ruin removes on average, and Longest the most that it takes from one tour.
	MeanRemoved, Longest float64
	// Least is the fewest strings that a ruin cuts.
	Least int
	// SplitChance is how often a string keeps its middle, and KeepGrowing the chance that the middle grows by a stop.
	SplitChance, KeepGrowing float64

	cut []int32
}

// DefaultStrings returns the settings of Christiaens and Vanden Berghe.
func DefaultStrings() Strings {
	return Strings{MeanRemoved: 10, Longest: 10, SplitChance: 0.5, KeepGrowing: 0.99}
}

// Ruin walks near, a task's neighbours, and cuts one string from each of the first few tours that it meets.
// It returns how many of near it walked.
func (s *Strings) Ruin(rng *Rand, tours Tours, near []int32, meanTourLength float64) int {
	longest := max(1, min(s.Longest, meanTourLength))
	wanted := max(s.Least, int(rng.Float64()*max(1, 4*s.MeanRemoved/(1+longest)-1))+1)
	s.cut = s.cut[:0]
	for walked, task := range near {
		tour := tours.TourOf(task)
		if tour < 0 || slices.Contains(s.cut, tour) {
			continue
		}
		stops := tours.Removable(tour)
		at := slices.Index(stops, task)
		if at < 0 {
			continue
		}
		tours.Cut(tour, s.choose(rng, len(stops), at, longest))
		if s.cut = append(s.cut, tour); len(s.cut) == wanted {
			return walked + 1
		}
	}
	return len(near)
}

// choose picks a string that spans the stop at this index.
func (s *Strings) choose(rng *Rand, size, at int, longest float64) Cut {
	removed := min(size, int(rng.Float64()*min(float64(size), longest+0.999))+1)
	kept, before := 0, 0
	if removed > 1 && removed < size && rng.Chance(s.SplitChance) {
		kept, before = min(size-removed, 1+geometric(rng, s.KeepGrowing)), 1+rng.IntN(removed-1)
	}
	span := removed + kept
	low, high := max(0, at-span+1), min(at, size-span)
	first := low + rng.IntN(high-low+1)
	return Cut{first, first + before, first + before + kept, first + span}
}

// geometric counts the successes before the first failure.
func geometric(rng *Rand, success float64) int {
	return int(math.Log(1-rng.Float64()) / math.Log(success))
}
