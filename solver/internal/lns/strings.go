package lns

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/search"
)

// Routes is what Strings needs to see of a solution.
type Routes interface {
	// RouteOf returns the route that serves a task, or a negative number.
	RouteOf(task int32) int32
	// Removable returns the stops of a route that may be removed, in order.
	Removable(route int32) []int32
	// Cut removes some of the stops of Removable.
	Cut(route int32, cut Cut)
}

// Cut is the range [First, Last) of a route's stops, less the range [KeepFirst, KeepLast) within it.
type Cut struct{ First, KeepFirst, KeepLast, Last int }

// Range returns the cut of all the stops from first up to last.
func Range(first, last int) Cut { return Cut{first, first, first, last} }

// Holds reports whether the cut removes the stop at this index.
func (c Cut) Holds(index int) bool {
	return index >= c.First && index < c.Last && (index < c.KeepFirst || index >= c.KeepLast)
}

// Strings removes strings of consecutive stops from routes that lie side by side.
type Strings struct {
	// MeanRemoved is how many stops a ruin removes on average, and MaxLength the most that it takes from one route.
	MeanRemoved, MaxLength float64
	// MinStrings is the fewest strings that a ruin cuts.
	MinStrings int
	// SplitChance is how often a string keeps its middle, and KeepGrowing the chance that the middle grows by a stop.
	SplitChance, KeepGrowing float64

	cut []int32
}

// DefaultStrings returns the settings of Christiaens and Vanden Berghe.
func DefaultStrings() Strings {
	return Strings{MeanRemoved: 10, MaxLength: 10, SplitChance: 0.5, KeepGrowing: 0.99}
}

// Ruin walks near, a task's neighbours, and cuts one string from each of the first few routes that it meets.
// It returns how many of near it walked.
func (s *Strings) Ruin(rng *search.Rand, routes Routes, near []int32, meanRouteLength float64) int {
	maxLength := max(1, min(s.MaxLength, meanRouteLength))
	wanted := max(s.MinStrings, int(rng.Float64()*max(1, 4*s.MeanRemoved/(1+maxLength)-1))+1)
	s.cut = s.cut[:0]
	for walked, task := range near {
		route := routes.RouteOf(task)
		if route < 0 || slices.Contains(s.cut, route) {
			continue
		}
		stops := routes.Removable(route)
		at := slices.Index(stops, task)
		if at < 0 {
			continue
		}
		routes.Cut(route, s.choose(rng, len(stops), at, maxLength))
		s.cut = append(s.cut, route)
		if len(s.cut) == wanted {
			return walked + 1
		}
	}
	return len(near)
}

// choose picks a string that spans the stop at this index.
func (s *Strings) choose(rng *search.Rand, size, at int, maxLength float64) Cut {
	removed := min(size, int(rng.Float64()*min(float64(size), maxLength+0.999))+1)
	kept, before := 0, 0
	if removed > 1 && removed < size && rng.Float64() < s.SplitChance {
		before = 1 + rng.IntN(removed-1)
		kept = min(size-removed, 1+geometric(rng, s.KeepGrowing))
	}
	span := removed + kept
	low, high := max(0, at-span+1), min(at, size-span)
	first := low + rng.IntN(high-low+1)
	return Cut{first, first + before, first + before + kept, first + span}
}

// geometric counts the successes before the first failure.
func geometric(rng *search.Rand, success float64) int {
	return int(math.Log(1-rng.Float64()) / math.Log(success))
}
