package provider

import (
	"cmp"
	"context"
	"slices"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel/osm"
	"github.com/lastleg/lastleg/internal/travel/roadmap"
	"github.com/lastleg/lastleg/model"
)

// Prepare changes a valid problem that has just been read into one that can be planned. It looks the addresses up, and
// lets a problem that says nothing of travel go by the operator's map. It returns the warnings as they are then. The
// errors are as Fetch's, or an *AddressError.
func (s *Set) Prepare(
	ctx context.Context, problem *model.Problem, warnings []model.Fault, limits model.Limits, corrections Corrections,
) ([]model.Fault, error) {
	hasAddresses := len(problem.AwaitedAddresses()) > 0
	if hasAddresses {
		doubts, err := s.locate(ctx, problem, corrections)
		if err != nil {
			return warnings, err
		}
		fresh, err := problem.Validate(limits)
		if err != nil {
			return warnings, err
		}
		far := slices.DeleteFunc(fresh, func(w model.Fault) bool {
			return w.Code != model.CodeFarLocation || slices.Contains(warnings, w)
		})
		warnings = slices.Concat(warnings, doubts, far)
	}

	moved, err := s.travelByMap(ctx, problem, hasAddresses)
	if err != nil {
		return warnings, err
	}
	return slices.DeleteFunc(slices.Clone(warnings), func(w model.Fault) bool {
		return moved && (w.Code == model.CodeEstimatedTravel || w.Message == model.SizeNeedsProvider)
	}), nil
}

// FollowRoads asks for the shapes of a problem's legs if it travels by a provider that gives them unasked, as maps do.
func (s *Set) FollowRoads(problem *model.Problem) {
	for _, profile := range problem.Profiles {
		if p := s.find(profile.Provider); p != nil && p.geometry && problem.RoadNetwork == nil {
			problem.Options.Geometry = true
		}
	}
}

// KeepOffMap stops Prepare from giving problems a provider, for one who is about to give them a road network.
func (s *Set) KeepOffMap() { s.offMap = true }

// travelByMap gives the default map to the profiles of a problem that lies on it and sets no travel of its own. For one
// with addresses, any map for cars will do.
func (s *Set) travelByMap(ctx context.Context, problem *model.Problem, hasAddresses bool) (bool, error) {
	if s == nil || s.offMap || !leavesTravelOpen(problem) {
		return false, nil
	}
	for _, p := range s.all() {
		e, isMap := p.source.(*extract)
		serves := p.isDefault || hasAddresses && p.mode == "car"
		if !isMap || !serves || len(problem.Locations) > p.locations {
			continue
		}
		opened, err := e.open(ctx)
		if err != nil {
			return false, cmp.Or(ctx.Err(), error(&Error{Provider: p.name, Cause: err}))
		}
		if !mostlyWithin(problem.Locations, opened.Box()) {
			continue
		}
		if len(problem.Profiles) == 0 {
			problem.Profiles = []model.Profile{{ID: p.name}}
		}
		for i := range problem.Profiles {
			problem.Profiles[i].Provider = p.name
		}
		return true, nil
	}
	return false, nil
}

func leavesTravelOpen(problem *model.Problem) bool {
	setsTravel := func(p model.Profile) bool {
		return p.Provider != "" || len(p.Distances)+len(p.Durations)+len(p.Costs) > 0 ||
			p.DetourFactor != nil || p.SpeedKmh != nil || p.Rounding != ""
	}
	hasAssistants := func(v model.Vehicle) bool { return v.Assistants != nil }
	return problem.Locations[0].Lat != nil && problem.RoadNetwork == nil &&
		!slices.ContainsFunc(problem.Profiles, setsTravel) && !slices.ContainsFunc(problem.Vehicles, hasAssistants)
}

func mostlyWithin(locations []model.Location, box osm.Box) bool {
	inside := 0
	for _, location := range locations {
		at := osm.CoordOf(orb.Point{*location.Lon, *location.Lat})
		if at.MetresTo(box.Nearest(at)) <= roadmap.DefaultSnapRadius {
			inside++
		}
	}
	return 2*inside >= len(locations)
}
