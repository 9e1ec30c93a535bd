package model

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
)

// coordinates is the way in which locations are given.
type coordinates int

const (
	onGlobe coordinates = iota
	onPlane
	idOnly
	unreadCoordinates
)

func (c coordinates) String() string {
	return [...]string{"lat and lon", "x and y", "no coordinates"}[c]
}

func (l *Location) coordinates() coordinates {
	switch {
	case l.Lat != nil || l.Lon != nil || l.AwaitsLookup():
		return onGlobe
	case l.X != nil || l.Y != nil:
		return onPlane
	}
	return idOnly
}

func (v *validator) checkLocations() {
	locations := v.problem.Locations
	pointerOf := func(i int) string { return v.at("/locations/%d", i) }
	v.locations = v.newRegistry("location", len(locations), pointerOf, v.at("/locations"))
	var counts [unreadCoordinates]int
	for i := range locations {
		v.locations.add(locations[i].ID, i)
		counts[locations[i].coordinates()]++
	}
	// The most common way is taken as the intended one.
	v.coordinates = coordinates(slices.Index(counts[:], slices.Max(counts[:])))
	for i := range locations {
		if l := &locations[i]; !l.sound(v.coordinates) {
			v.explainLocation(l, pointerOf(i))
		}
	}
	if v.coordinates == idOnly && !v.Intact(v.at("/locations")) {
		v.coordinates = unreadCoordinates
	}
}

func (l *Location) sound(usual coordinates) bool {
	return l.coordinates() == usual && (l.Lat == nil) == (l.Lon == nil) && (l.X == nil) == (l.Y == nil) &&
		(l.Lat == nil || l.X == nil && math.Abs(*l.Lat) <= 90 && math.Abs(*l.Lon) <= 180)
}

func (v *validator) explainLocation(l *Location, pointer string) {
	lat, lon := valueOr(l.Lat, 0), valueOr(l.Lon, 0)
	switch {
	case l.coordinates() == onGlobe && (l.X != nil || l.Y != nil):
		v.Reject(CodeConflict, pointer, "give lat and lon, or x and y, but not both")
	case l.coordinates() != v.coordinates:
		if v.Intact(pointer+"/lat", pointer+"/lon", pointer+"/x", pointer+"/y") {
			v.Reject(CodeConflict, pointer, "has %s, but other locations have %s: give all in the same way", l.coordinates(), v.coordinates)
		}
	case (l.Lat == nil) != (l.Lon == nil):
		v.Reject(CodeRequired, pointer+either(l.Lat == nil, "/lat", "/lon"), "is required: lat and lon go together")
	case (l.X == nil) != (l.Y == nil):
		v.Reject(CodeRequired, pointer+either(l.X == nil, "/x", "/y"), "is required: x and y go together")
	}
	if math.Abs(lat) > 90 {
		advice := either(math.Abs(lon) <= 90 && math.Abs(lat) <= 180, "; lat and lon may be swapped", "")
		v.Reject(CodeOutOfRange, pointer+"/lat", "must be from -90 to 90, but is %s%s", document.Number(lat), advice)
	}
	if math.Abs(lon) > 180 {
		v.Reject(CodeOutOfRange, pointer+"/lon", "must be from -180 to 180, but is %s", document.Number(lon))
	}
}

func either(first bool, a, b string) string {
	if first {
		return a
	}
	return b
}

func (v *validator) checkProfiles() {
	profiles := v.problem.Profiles
	pointerOf := func(i int) string { return v.at("/profiles/%d", i) }
	v.profiles = v.newRegistry("profile", len(profiles), pointerOf, v.at("/profiles"))
	for i := range profiles {
		profile, pointer := &profiles[i], pointerOf(i)
		v.profiles.add(profile.ID, i)
		for _, m := range profile.matrices() {
			v.checkMatrix(*m.cells, pointer+"/"+m.name)
		}
		switch {
		case strings.Contains(profile.Provider, "://"):
			v.Add(CodeInvalidValue, pointer+"/provider", "must be the name that the operator gave a routing server, not a URL")
		case profile.Provider != "" && (v.coordinates == onPlane || v.coordinates == idOnly):
			v.Add(CodeConflict, pointer+"/provider", "a provider needs locations with lat and lon")
		case v.problem.RoadNetwork == nil && v.Intact(v.at("/road_network")):
			v.checkCanTravel(profile, pointer)
		}
		v.warnOfIdleSettings(profile, pointer)
	}
	if len(profiles) == 0 && v.problem.RoadNetwork == nil && v.Intact(v.at("/road_network")) {
		v.checkCanTravel(&Profile{}, v.at("/profiles"))
	}
}

func (v *validator) checkMatrix(m Matrix, pointer string) {
	side := len(v.problem.Locations)
	if len(m) == 0 || side == 0 {
		return
	}
	square := !slices.ContainsFunc(m, func(row []float64) bool { return len(row) != len(m) })
	if len(m) != side {
		v.Add(CodeMatrixSize, pointer, "has %d rows, but there are %d locations", len(m), side)
		if square {
			return
		}
	}
	for i, row := range m {
		if len(row) != side {
			v.Add(CodeMatrixSize, document.Element(pointer, i), "has %d cells, but there are %d locations", len(row), side)
		}
	}
}

func (v *validator) checkCanTravel(profile *Profile, pointer string) {
	if v.coordinates == idOnly && len(profile.Distances) == 0 && len(profile.Durations) == 0 && v.Intact(pointer) {
		v.Reject(CodeRequired, pointer, "there is nothing to travel by: give the locations coordinates, or the profile a matrix of durations or distances")
	}
}

// SizeNeedsProvider is the message of a warning that ends when a profile is given a provider.
const SizeNeedsProvider = "a vehicle's size counts only for a provider, and this profile has none"

func (v *validator) warnOfIdleSettings(profile *Profile, pointer string) {
	measured := len(profile.Distances) > 0 || profile.Provider != ""
	if measured && profile.DetourFactor != nil {
		v.warn(CodeNoEffect, pointer+"/detour_factor", "applies only to straight lines, and this profile has real distances")
	}
	if measured && profile.Rounding != "" && profile.Rounding != RoundingNone {
		v.warn(CodeNoEffect, pointer+"/rounding", "applies only to straight lines, and this profile has real distances")
	}
	if profile.Provider == "" && cmp.Or(profile.HeightM, profile.WidthM, profile.LengthM, profile.WeightT) != nil {
		v.warn(CodeNoEffect, pointer, SizeNeedsProvider)
	}
	if len(profile.Durations) > 0 && profile.SpeedKmh != nil && v.problem.RoadNetwork == nil {
		v.warn(CodeNoEffect, pointer+"/speed_kmh", "applies only where there are no durations; a vehicle's speed_factor scales those")
	}
}

// mover is how a vehicle or its assistants travel.
type mover struct {
	// profile is nil when it is in doubt.
	profile *Profile
	pointer string
	onRoads bool
}

// moverOf returns the profile with an id, or the first for an empty one.
func (v *validator) moverOf(id, pointer string, onRoads bool) mover {
	index := 0
	switch {
	case v.Spoilt(pointer) || !v.Intact(v.at("/road_network")):
		return mover{}
	case id != "":
		index = v.profiles.find(id, pointer)
	case len(v.problem.Profiles) == 0:
		return mover{&Profile{}, v.at("/profiles"), onRoads}
	}
	if index < 0 {
		return mover{}
	}
	return mover{&v.problem.Profiles[index], v.profiles.pointerOf(index), onRoads}
}

func (m mover) measured() bool {
	return m.profile == nil || m.onRoads || len(m.profile.Distances) > 0 || m.profile.Provider != ""
}

// needDistances reports a field that is given although distances are unknown.
func (v *validator) needDistances(m mover, given bool, pointer string) {
	if given && !m.measured() && v.coordinates == idOnly && v.Intact(m.pointer) {
		v.Add(CodeConflict, pointer, "needs distances, but the locations have no coordinates and the profile has no matrix of distances")
	}
}

// warnOfTravel warns once of each profile in use whose travel is estimated or overridden.
func (v *validator) warnOfTravel(m mover, warned map[string]bool) {
	if m.profile == nil || warned[m.pointer] {
		return
	}
	hasDurations := len(m.profile.Durations) > 0
	switch {
	case m.onRoads && (hasDurations || len(m.profile.Distances) > 0 || m.profile.Provider != ""):
		v.warn(CodeNoEffect, m.pointer, "vehicles drive on the road network, not by this profile's matrices or provider")
	case m.measured() || v.coordinates != onGlobe:
		return
	case hasDurations:
		v.warn(CodeEstimatedTravel, m.pointer, "distances are estimated as straight lines times %s; give a matrix of distances for real ones",
			document.Number(valueOr(m.profile.DetourFactor, 1.3)))
	default:
		v.warn(CodeEstimatedTravel, m.pointer, "travel is estimated as straight lines times %s at %s km/h; give a provider or matrices for real road times",
			document.Number(valueOr(m.profile.DetourFactor, 1.3)), document.Number(valueOr(m.profile.SpeedKmh, 30)))
	}
	warned[m.pointer] = true
}
