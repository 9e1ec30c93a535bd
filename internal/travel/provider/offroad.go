package provider

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/internal/travel/osm"
	"github.com/lastleg/lastleg/model"
)

// CodeSlowProvider warns of a setting that would spare a provider many requests.
const CodeSlowProvider = "slow_provider"

// IsWarning reports whether Fetch gives warnings with this code.
func IsWarning(code string) bool {
	return code == travel.CodeNoRoad || code == travel.CodeFarFromRoad || code == CodeSlowProvider
}

// WarningsAmong returns those of some warnings that Fetch gave.
func WarningsAmong(warnings []model.Fault) []model.Fault {
	return slices.DeleteFunc(slices.Clone(warnings), func(w model.Fault) bool { return !IsWarning(w.Code) })
}

func (a asker) String() string { return fmt.Sprintf("the provider %q", a.name) }

// warnings names the locations that have no road or only a distant one.
func (a asker) warnings(problem *model.Problem, places places, t table, profile int) (warnings []model.Fault) {
	const mostFar = 20
	var far []model.Fault
	for i, point := range places.of {
		switch gap := t.gaps[point]; {
		case gap > a.trip.radius && len(warnings) < model.DefaultLimits().Faults:
			warning := travel.NoRoad(problem, i, a.trip.radius, gap, a.String())
			warning.Message += ". Nothing can be served there"
			warnings = append(warnings, warning)
		case gap > travel.NoticeableSnap && gap <= a.trip.radius:
			far = append(far, travel.FarFromRoad(problem, i, gap))
		}
	}
	if more := len(far) - mostFar; more > 0 {
		far = append(far[:mostFar], model.Fault{
			Code: travel.CodeFarFromRoad, Pointer: "/locations",
			Message: fmt.Sprintf("%d more locations are served from a road over %d m away", more, travel.NoticeableSnap),
		})
	}
	warnings = append(warnings, far...)

	pointer := fmt.Sprintf("/profiles/%d", profile)
	if t.askedAlone > 0 {
		warnings = append(warnings, model.Fault{Code: CodeSlowProvider, Pointer: pointer, Message: fmt.Sprintf(
			"%v left %d legs out of its matrix that it can route, and they were fetched one by one; its operator can "+
				"avoid that by setting thor.costmatrix.allow_second_pass", a, t.askedAlone)})
	}
	if a.trip.size != (osm.Size{}) && (a.kind == "osrm" || a.mode != "car" && a.mode != "truck") {
		warnings = append(warnings, model.Fault{Code: model.CodeNoEffect, Pointer: pointer,
			Message: fmt.Sprintf("%v takes no account of a vehicle's size", a)})
	}
	return warnings
}

// strandedBases names the places without a road at which vehicles of a profile start or end. Unlike an order, they
// can't be left out.
func (a asker) strandedBases(problem *model.Problem, places places, t table, profile int) (faults model.Faults) {
	if !slices.ContainsFunc(t.gaps, func(gap float64) bool { return gap > a.trip.radius }) {
		return nil
	}
	bases := map[string]bool{}
	for _, vehicle := range problem.AllVehicles() {
		if cmp.Or(vehicle.Profile, problem.Profiles[0].ID) == problem.Profiles[profile].ID {
			bases[vehicle.Start] = true
			bases[vehicle.End] = true
		}
	}
	everywhere := slices.Min(t.gaps) > a.trip.radius
	for i, location := range problem.Locations {
		gap := t.gaps[places.of[i]]
		if gap > a.trip.radius && (everywhere || bases[location.ID]) && len(faults) < model.DefaultLimits().Faults {
			faults = append(faults, travel.NoRoad(problem, i, a.trip.radius, gap, a.String()))
		}
	}
	return faults
}
