package vroom

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// snapRadius is how many metres from a location VROOM looks for a road.
const snapRadius = 35_000

// mention is one place in the request that names a location.
type mention struct {
	coordinates coordinates
	index       *int
	// pointer leads to the coordinates. That of the index has "_index" after it.
	pointer string
	place   *int
}

func (t *translator) mentions() (all []mention) {
	for i := range t.Vehicles {
		v, pointer := &t.Vehicles[i], document.Element("/vehicles", i)
		v.startPlace, v.endPlace = nowhere, nowhere
		for _, m := range []mention{{v.Start, v.StartIndex, pointer + "/start", &v.startPlace}, {v.End, v.EndIndex, pointer + "/end", &v.endPlace}} {
			if m.coordinates != nil || m.index != nil {
				all = append(all, m)
			}
		}
	}
	for _, c := range t.calls {
		all = append(all, mention{c.Location, c.LocationIndex, c.pointer + "/location", &c.place})
	}
	return all
}

func (v *vehicle) profile() string { return cmp.Or(v.Profile, defaultProfile) }

func (v *vehicle) pricesDistance(given matrices) bool { return v.Costs.PerKm > 0 && given.Costs == nil }

func (in *input) matricesOf(profile string) matrices {
	if in.Matrices == nil && profile == defaultProfile {
		return matrices{Durations: in.Matrix}
	}
	return in.Matrices[profile]
}

// profileUse is what the vehicles of one profile need of it.
type profileUse struct {
	matrices
	name string
	// vehicle leads to the first that has it.
	vehicle string
	// routed means that something must come from coordinates.
	routed bool
}

func (t *translator) profileUses() (uses []profileUse) {
	geometry := t.Problem.Options.Geometry
	for i := range t.Vehicles {
		v := &t.Vehicles[i]
		k := slices.IndexFunc(uses, func(use profileUse) bool { return use.name == v.profile() })
		if k < 0 && len(uses) == t.limits.Profiles {
			t.Close(model.CodeTooLarge, "/vehicles", "the vehicles have more profiles than the limit of %d", t.limits.Profiles)
			break
		} else if k < 0 {
			k, uses = len(uses), append(uses, profileUse{matrices: t.matricesOf(v.profile()), name: v.profile(), vehicle: document.Element("/vehicles", i)})
		}
		use := &uses[k]
		use.routed = use.routed || geometry || use.Durations == nil || v.pricesDistance(use.matrices) && use.Distances == nil
	}
	return uses
}

type namedMatrix struct {
	pointer string
	rows    [][]float64
}

// given lists the matrices that the request has for the profile.
func (t *translator) given(use profileUse) []namedMatrix {
	pointer := document.Member("/matrices", use.name)
	all := []namedMatrix{{pointer + "/durations", use.Durations}, {pointer + "/distances", use.Distances}, {pointer + "/costs", use.Costs}}
	if t.Matrices == nil {
		all[0].pointer = "/matrix"
	}
	return slices.DeleteFunc(all, func(m namedMatrix) bool { return m.rows == nil })
}

// checkPlaces checks that every location is given in the way that the profiles need.
func (t *translator) checkPlaces() {
	if !t.Intact("/matrices", "/matrix") {
		return
	}
	var smallest namedMatrix
	routed := ""
	for _, use := range t.profileUses() {
		if use.routed {
			routed = use.name
		}
		for _, m := range t.given(use) {
			if i := slices.IndexFunc(m.rows, func(row []float64) bool { return len(row) != len(m.rows) }); i >= 0 {
				t.Add(model.CodeMatrixSize, document.Element(m.pointer, i), "has %d cells, but the matrix has %d rows", len(m.rows[i]), len(m.rows))
			}
			if smallest.rows == nil || len(m.rows) < len(smallest.rows) {
				smallest = m
			}
		}
	}
	for i, v := range t.Vehicles {
		if pointer := document.Element("/vehicles", i); v.Start == nil && v.End == nil && v.StartIndex == nil && v.EndIndex == nil && t.Intact(pointer) {
			t.Add(model.CodeRequired, pointer, "needs a start or an end")
		}
	}
	for _, m := range t.mentions() {
		switch {
		case smallest.rows != nil && m.index == nil:
			t.Add(model.CodeRequired, m.pointer+"_index", "is required with a matrix")
		case smallest.rows != nil && *m.index >= len(smallest.rows):
			t.Add(model.CodeOutOfRange, m.pointer+"_index", "is %d, but %s has %d rows", *m.index, smallest.pointer, len(smallest.rows))
		case m.coordinates == nil && routed != "":
			t.Add(model.CodeRequired, m.pointer, "is required, because the profile %.60q has no matrix for its durations, distances or geometry", routed)
		case len(m.coordinates) == 1:
			t.Add(model.CodeInvalidValue, m.pointer, "must be [longitude, latitude]")
		case routed != "" && !m.coordinates.onGlobe():
			t.Add(model.CodeOutOfRange, m.pointer, "must be [longitude, latitude], from -180 to 180 and from -90 to 90")
		}
	}
}

func (c coordinates) onGlobe() bool {
	return len(c) >= 2 && math.Abs(c[0]) <= 180 && math.Abs(c[1]) <= 90
}

// addTravel adds the locations in use, and the profiles.
func (t *translator) addTravel() {
	uses, mentions := t.profileUses(), t.mentions()
	indexed := slices.ContainsFunc(uses, func(use profileUse) bool { return len(t.given(use)) > 0 })
	located := !slices.ContainsFunc(mentions, func(m mention) bool { return !m.coordinates.onGlobe() })
	if indexed {
		slices.SortStableFunc(mentions, func(a, b mention) int { return *a.index - *b.index })
	}
	var indices []int
	places := map[[2]float64]int{}
	for _, m := range mentions {
		id, key := len(places), [2]float64{}
		if indexed {
			id, key[0] = *m.index, float64(*m.index)
		} else {
			key = [2]float64(m.coordinates)
		}
		place, known := places[key]
		if !known {
			place, indices = len(places), append(indices, id)
			location := model.Location{ID: strconv.Itoa(id)}
			if located {
				location.Lon, location.Lat = &m.coordinates[0], &m.coordinates[1]
			}
			places[key], t.origins[document.Element("/locations", place)] = place, m.pointer
			t.Problem.Locations = append(t.Problem.Locations, location)
		}
		*m.place = place
	}
	for i, use := range uses {
		profile := model.Profile{ID: use.name, Durations: cut(use.Durations, indices), Distances: cut(use.Distances, indices), Costs: cut(use.Costs, indices)}
		if use.routed && !t.options.Estimate {
			profile.Provider = use.name
			profile.SnapRadius = new(float64(snapRadius))
		}
		if !use.routed && use.Distances == nil {
			t.dropDistanceLimits(use.name)
		}
		t.origins[document.Element("/profiles", i)] = use.vehicle + "/profile"
		t.Problem.Profiles = append(t.Problem.Profiles, profile)
	}
}

// dropDistanceLimits does as VROOM does, for which every distance is 0 on a profile that has only durations.
func (t *translator) dropDistanceLimits(profile string) {
	warned := false
	for i := range t.Vehicles {
		v := &t.Vehicles[i]
		if v.profile() != profile || v.MaxDistance == nil {
			continue
		}
		v.MaxDistance = nil
		if !warned {
			t.warn(model.CodeNoEffect, document.Element("/vehicles", i)+"/max_distance",
				"limits no vehicle of this profile, as in VROOM, because its matrices have no distances")
			warned = true
		}
	}
}

// cut returns the rows and columns with these ascending indices.
func cut(matrix [][]float64, indices []int) model.Matrix {
	if matrix == nil || len(matrix) == len(indices) {
		return matrix
	}
	return travel.Between(matrix, indices)
}
