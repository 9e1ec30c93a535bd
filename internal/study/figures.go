package study

import (
	"maps"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// figure is one named measure of a plan.
type figure struct {
	name  string
	value float64
}

// The figures that the reports treat apart.
const (
	figureCost    = "cost"
	figurePartial = "partial"
	savingPrefix  = "saving/"
)

// figuresOf measures a plan. With scenarios, each figure is their weighted mean.
func figuresOf(problem *model.Problem, solution *model.Solution) []figure {
	days := solution.Scenarios
	if len(days) == 0 {
		days = []model.ScenarioPlan{{Probability: 1, Routes: solution.Routes, Unassigned: solution.Unassigned}}
	}
	var distance, duration, routes, crowdRoutes, sorties, unassigned float64
	byVehicle := map[string]float64{}
	for _, day := range days {
		unassigned += day.Probability * float64(len(day.Unassigned))
		for _, route := range day.Routes {
			distance += day.Probability * route.Distance
			duration += day.Probability * route.Duration
			routes += day.Probability
			byVehicle[route.Vehicle] += day.Probability
			sorties += day.Probability * float64(len(route.Sorties))
			if route.CrowdRank > 0 {
				crowdRoutes += day.Probability
			}
		}
	}

	partial := 0.0
	if solution.Status == model.StatusPartial {
		partial = 1
	}
	figures := []figure{
		{figureCost, solution.Cost}, {"unassigned", unassigned}, {figurePartial, partial},
		{"routes", routes}, {"distance", distance}, {"duration", duration},
	}
	const mostVehiclesListed = 12
	if vehicles := problem.AllVehicles(); len(vehicles) <= mostVehiclesListed {
		for _, vehicle := range vehicles {
			figures = append(figures, figure{"routes/" + vehicle.ID, byVehicle[vehicle.ID]})
		}
	}
	switch solution.Variant {
	case model.VariantCrowd:
		figures = append(figures, figure{"crowd_routes", crowdRoutes})
	case model.VariantSameStop, model.VariantRendezvous:
		figures = append(figures, figure{"sorties", sorties})
	default:
	}
	if solution.LowerBound != nil {
		figures = append(figures, figure{"lower_bound", *solution.LowerBound})
	}
	for _, baseline := range solution.Baselines {
		figures = append(figures, figure{baseline.Name, baseline.Cost}, figure{"unassigned/" + baseline.Name, baseline.Unassigned})
		// Costs compare only between plans that serve every required job.
		if partial == 0 && baseline.Unassigned == 0 && baseline.Cost != 0 {
			figures = append(figures, figure{savingPrefix + baseline.Name, 100 * (1 - solution.Cost/baseline.Cost)})
		}
	}
	if stats := solution.Stats; stats != nil {
		figures = append(figures, figure{"seconds", stats.Seconds})
		for _, name := range slices.Sorted(maps.Keys(stats.Counts)) {
			if !slices.ContainsFunc(figures, func(f figure) bool { return f.name == name }) {
				figures = append(figures, figure{name, stats.Counts[name]})
			}
		}
	}
	return figures
}
