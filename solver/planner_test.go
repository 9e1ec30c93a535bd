package solver

import (
	"maps"
	"slices"
	"testing"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
)

func TestPlannersHaveTheMethodsOfTheTableOfFeatures(t *testing.T) {
	fleetOf := func(v model.Vehicle) *model.Problem { return &model.Problem{Vehicles: []model.Vehicle{v}} }
	for _, problem := range []*model.Problem{
		{},
		{RoadNetwork: &model.RoadNetwork{}},
		{Crowd: &model.Crowd{}},
		{OccasionalDrivers: &model.OccasionalDrivers{Drivers: []model.Driver{{}}}},
		fleetOf(model.Vehicle{Assistants: &model.Assistants{Mode: model.ModeSameStop}}),
		fleetOf(model.Vehicle{Assistants: &model.Assistants{Mode: model.ModeRendezvous}}),
		fleetOf(model.Vehicle{Autonomous: &model.Autonomous{}}),
	} {
		planned := slices.Sorted(maps.Keys(plannerOf(problem).methods))
		listed := feature.Methods(problem.Variant())
		if !slices.Equal(planned, listed) {
			t.Errorf("%s has the methods %v, and the table lists %v", problem.Variant(), planned, listed)
		}
	}
}
