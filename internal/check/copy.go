package check

import (
	"maps"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// copySolution copies all that judging may overwrite. Lists that JSON always shows are never nil, and figures that
// can't be worked out again are made finite.
func copySolution(given *model.Solution) *model.Solution {
	if given == nil {
		given = &model.Solution{Cost: math.NaN(), Distance: math.NaN(), Duration: math.NaN()}
	}
	s := *given
	s.Routes = copyRoutes(s.Routes)
	s.Unassigned = listOf(s.Unassigned)
	s.Warnings = listOf(s.Warnings)
	s.OperatorSpans = slices.Clone(s.OperatorSpans)
	s.Scenarios = slices.Clone(s.Scenarios)
	for i := range s.Scenarios {
		scenario := &s.Scenarios[i]
		scenario.Available = listOf(scenario.Available)
		scenario.Routes = copyRoutes(scenario.Routes)
		scenario.Unassigned = listOf(scenario.Unassigned)
	}
	if s.Crowd != nil {
		s.Crowd = new(*s.Crowd)
		s.Crowd.CostDistribution = listOf(s.Crowd.CostDistribution)
	}
	if s.Estimate != nil {
		s.Estimate = &model.Estimate{Cost: finite(s.Estimate.Cost), StandardError: finite(s.Estimate.StandardError)}
	}
	s.Baselines = slices.Clone(s.Baselines)
	for i := range s.Baselines {
		makeFinite(&s.Baselines[i].Cost, &s.Baselines[i].PlannedCost, &s.Baselines[i].Unassigned)
	}
	if s.Stats != nil {
		s.Stats = copyStats(*s.Stats)
	}
	return &s
}

func copyRoutes(given []model.Route) []model.Route {
	routes := listOf(given)
	for i := range routes {
		route := &routes[i]
		route.Stops = copyStops(route.Stops)
		route.Sorties = slices.Clone(route.Sorties)
		for k := range route.Sorties {
			route.Sorties[k].Stops = copyStops(route.Sorties[k].Stops)
		}
	}
	return routes
}

func copyStops(given []model.Stop) []model.Stop {
	stops := listOf(given)
	for i := range stops {
		stops[i].Path = slices.Clone(stops[i].Path)
	}
	return stops
}

func copyStats(stats model.Stats) *model.Stats {
	makeFinite(&stats.Seconds)
	stats.History = slices.Clone(stats.History)
	stats.Operators = slices.Clone(stats.Operators)
	for i := range stats.History {
		makeFinite(&stats.History[i].Seconds, &stats.History[i].Cost, &stats.History[i].Unassigned)
	}
	for i := range stats.Operators {
		makeFinite(&stats.Operators[i].Gain)
	}
	stats.Counts = maps.Clone(stats.Counts)
	for name, count := range stats.Counts {
		stats.Counts[name] = finite(count)
	}
	return &stats
}

func listOf[T any](given []T) []T { return append([]T{}, given...) }

func makeFinite(numbers ...*float64) {
	for _, number := range numbers {
		*number = finite(*number)
	}
}
