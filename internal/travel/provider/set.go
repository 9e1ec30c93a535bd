// Package provider gets road times and addresses from the sources that an operator has named: OpenStreetMap extracts on
// disk, OSRM and Valhalla servers, and Nominatim, Photon and Pelias servers.
//
// A problem only ever names a provider, and no other address is called. Nothing falls back to straight lines.
package provider

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/internal/travel/roadmap"
	"github.com/lastleg/lastleg/model"
)

// Set holds the providers by name. It is safe for concurrent use, and its bounds on concurrency hold across all calls.
// A nil Set has no providers.
type Set struct {
	// Library is where maps and cached answers are kept. It may be changed until the first question.
	Library roadmap.Library
	// providers are in the order in which they were given.
	providers []*provider
	offMap    bool
}

// provider has a source, a geocoder or both.
type provider struct {
	name string
	settings
	source   source
	geocoder geocoder
}

// source gives road times. Its error is a *tooWideError where points are to blame.
type source interface {
	table(ctx context.Context, trip trip, points []orb.Point) (table, error)
	// shapes returns the line of each leg, or nil for one that has no way.
	shapes(ctx context.Context, trip trip, points []orb.Point, legs []leg) ([][]orb.Point, error)
}

type geocoder interface {
	find(ctx context.Context, address model.Address) (geocode.Result, error)
}

// table has the metres and seconds of the way between every two points, +Inf where there is none.
type table struct {
	distances, durations model.Matrix
	// classes has each leg's class of road. Only a map gives them.
	classes [][]roadmap.TrafficClass
	// gaps has each point's metres from a road: 0 if it has one that wasn't measured, and +Inf if none was found.
	gaps []float64
	// askedAlone counts the legs that took a request of their own.
	askedAlone int
}

func newTable(side int) table {
	return table{distances: travel.NewMatrix(side), durations: travel.NewMatrix(side), gaps: make([]float64, side)}
}

// leg joins two points, by their indices.
type leg struct{ from, to int }

// Error says that a provider is down, misconfigured or answering nonsense. The problem is not to blame.
type Error struct {
	Provider string
	Cause    error
}

func (e *Error) Error() string { return fmt.Sprintf("the provider %q failed: %v", e.Provider, e.Cause) }

func (e *Error) Unwrap() error { return e.Cause }

// Parse reads providers as Help describes them. It checks that files exist, but reads none and calls no server.
func Parse(specs []string) (*Set, error) { return ParseIn("", specs) }

// ParseIn is Parse with a folder for the library, in place of the default one.
func ParseIn(folder string, specs []string) (*Set, error) {
	set := &Set{Library: roadmap.Library{Folder: cmp.Or(folder, roadmap.DefaultFolder())}}
	var faults []error
	for _, spec := range specs {
		if strings.TrimSpace(spec) == "" {
			continue
		}
		p, err := parse(spec, &set.Library)
		switch {
		case err != nil:
			faults = append(faults, err)
		case slices.ContainsFunc(set.providers, func(other *provider) bool { return other.name == p.name }):
			faults = append(faults, fmt.Errorf("provider %q: the name is used twice", p.name))
		default:
			set.providers = append(set.providers, p)
		}
	}
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	return set, nil
}

func (s *Set) all() []*provider {
	if s == nil {
		return nil
	}
	return s.providers
}

// Names returns the names of the providers of road times, in order.
func (s *Set) Names() (names []string) {
	for _, p := range s.all() {
		if p.source != nil {
			names = append(names, p.name)
		}
	}
	slices.Sort(names)
	return names
}

// find returns a provider of road times, or nil. The default map also goes by its mode's name, unless that is taken:
// VROOM's requests ask for "car".
func (s *Set) find(name string) (found *provider) {
	for _, p := range s.all() {
		if p.name == name && p.source != nil {
			return p
		}
		if found == nil && p.isDefault && p.mode == name {
			found = p
		}
	}
	return found
}

// Needed reports whether any of the problem's profiles names a provider.
func Needed(problem *model.Problem) bool {
	return slices.ContainsFunc(problem.Profiles, func(p model.Profile) bool { return p.Provider != "" })
}

// Admit returns the reasons, known without asking a provider, for which Resolve would refuse a valid problem.
func (s *Set) Admit(problem *model.Problem) (faults model.Faults) {
	for i := range problem.Profiles {
		profile, pointer := &problem.Profiles[i], fmt.Sprintf("/profiles/%d/provider", i)
		switch p := s.find(profile.Provider); {
		case profile.Provider == "":
		case p == nil:
			faults = append(faults, model.Fault{Code: model.CodeUnknownID, Pointer: pointer, Message: fmt.Sprintf(
				"there is no provider %.60q; those configured with --provider are: %s",
				profile.Provider,
				cmp.Or(strings.Join(s.Names(), ", "), "none"),
			)})
		case lacksMatrices(problem, profile) && len(problem.Locations) > p.locations:
			faults = append(faults, model.Fault{Code: model.CodeOutOfRange, Pointer: pointer, Message: fmt.Sprintf(
				"the provider %q takes at most %d locations, and the problem has %d", p.name, p.locations, len(problem.Locations))})
		}
	}
	return faults
}
