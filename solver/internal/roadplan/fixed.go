package roadplan

import (
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
)

// fixedAim keeps every job within reach that any path would. It is the cheapest path where time doesn't bind.
const fixedAim = roadnet.Quickest

// FixedPaths lets a variant that knows only matrices plan on roads: each vehicle always takes the same path between
// two places.
type FixedPaths struct {
	// Problem is the one on matrices.
	Problem *model.Problem
	network *roadnet.Network
	classes map[string]*roadnet.Class
}

// FixPaths reduces the problem of a surveyed network.
func FixPaths(network *roadnet.Network) *FixedPaths {
	f := &FixedPaths{Problem: network.Reduce(fixedAim), network: network, classes: map[string]*roadnet.Class{}}
	for i, v := range network.Problem.AllVehicles() {
		f.classes[v.ID] = network.Classes[i]
	}
	if crowd := f.Problem.Crowd; crowd != nil {
		crowd.Planned = WithoutPaths(&model.Solution{Routes: crowd.Planned}).Routes
	}
	return f
}

// WithPaths returns a copy of a solution in which each route that has no paths gets them.
func (f *FixedPaths) WithPaths(solution *model.Solution) *model.Solution {
	return withEachRoute(solution, func(r *model.Route) {
		class, known := f.classes[r.Vehicle]
		if known && !slices.ContainsFunc(r.Stops, func(stop model.Stop) bool { return len(stop.Path) > 0 }) {
			f.network.Expand(class, fixedAim, r)
		}
	})
}

// WithoutPaths returns a copy of a solution as the problem on matrices has it, or nil for nil.
func WithoutPaths(solution *model.Solution) *model.Solution {
	return withEachRoute(solution, func(r *model.Route) {
		for i := range r.Stops {
			r.Stops[i].Path = nil
		}
	})
}

func withEachRoute(solution *model.Solution, change func(*model.Route)) *model.Solution {
	if solution == nil {
		return nil
	}
	changed := *solution
	changed.Routes = slices.Clone(changed.Routes)
	for i := range changed.Routes {
		changed.Routes[i].Stops = slices.Clone(changed.Routes[i].Stops)
		change(&changed.Routes[i])
	}
	return &changed
}
