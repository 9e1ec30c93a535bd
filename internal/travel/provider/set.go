// Package provider gets road times from the sources that an operator has named: OSRM and Valhalla servers, and
// OpenStreetMap extracts on disk.
//
// A problem only ever names a provider, and no other address is called. Nothing falls back to straight lines.
package provider

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/model"
)

// Set holds the providers by name. It is safe for concurrent use, and its bounds on concurrency hold across all calls.
// A nil Set has no providers.
type Set struct {
	providers map[string]*provider
}

type provider struct {
	name string
	settings
	source source
}

// source is a kind of provider. Its errors are an *osm.NoRoadError or a *tooWideError where points are to blame.
type source interface {
	// table returns the metres and seconds of the quickest way between every two points, +Inf where there is none.
	table(ctx context.Context, points []orb.Point) (table, error)
	// shapes returns the line of each leg, or nil for one that has no way.
	shapes(ctx context.Context, points []orb.Point, legs []leg) ([][]orb.Point, error)
}

type table struct{ distances, durations model.Matrix }

func newTable(side int) table { return table{travel.NewMatrix(side), travel.NewMatrix(side)} }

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
func Parse(specs []string) (*Set, error) {
	set := &Set{providers: map[string]*provider{}}
	var faults []error
	for _, spec := range specs {
		if strings.TrimSpace(spec) == "" {
			continue
		}
		switch p, err := parse(spec); {
		case err != nil:
			faults = append(faults, err)
		case set.providers[p.name] != nil:
			faults = append(faults, fmt.Errorf("provider %q: the name is used twice", p.name))
		default:
			set.providers[p.name] = p
		}
	}
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	return set, nil
}

// Names returns the providers' names in order.
func (s *Set) Names() []string {
	if s == nil {
		return nil
	}
	return slices.Sorted(maps.Keys(s.providers))
}

func (s *Set) find(name string) *provider {
	if s == nil {
		return nil
	}
	return s.providers[name]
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
				"there is no provider %.60q; those configured with --provider are: %s", profile.Provider, cmp.Or(strings.Join(s.Names(), ", "), "none"))})
		case lacksMatrices(problem, profile) && len(problem.Locations) > p.locations:
			faults = append(faults, model.Fault{Code: model.CodeOutOfRange, Pointer: pointer, Message: fmt.Sprintf(
				"the provider %q takes at most %d locations, and the problem has %d", p.name, p.locations, len(problem.Locations))})
		}
	}
	return faults
}
