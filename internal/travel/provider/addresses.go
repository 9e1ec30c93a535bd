package provider

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/model"
)

// The codes of an address that needs a person's choice, and of one for which there is nothing to choose from.
const (
	CodeDoubtfulAddress = "doubtful_address"
	CodeUnknownAddress  = "unknown_address"
)

// Corrections gives the true positions of addresses, by their geocode.Key. They come before any provider's answer.
type Corrections map[string]orb.Point

// geocoderNamed returns a geocoder by name. Unnamed, it is the first geocoding server, or else the first map.
func (s *Set) geocoderNamed(name string) (*provider, error) {
	var names []string
	var chosen *provider
	for _, p := range s.all() {
		if p.geocoder == nil {
			continue
		}
		names = append(names, p.name)
		if p.name == name || name == "" && (chosen == nil || chosen.source != nil && p.source == nil) {
			chosen = p
		}
	}
	switch {
	case chosen != nil:
		return chosen, nil
	case name == "":
		return nil, model.Faults{{Code: model.CodeUnsupported, Message: "there is no map to look addresses up in: " +
			"give lat and lon, or name an OpenStreetMap extract with --map FILE"}}
	}
	return nil, model.Faults{{Code: model.CodeUnknownID, Message: fmt.Sprintf(
		"there is no geocoder %.60q; those configured are: %s", name, cmp.Or(strings.Join(names, ", "), "none"))}}
}

// Geocode looks addresses up with a named geocoder, or with the usual one. The errors are as Fetch's.
func (s *Set) Geocode(
	ctx context.Context, name string, addresses []model.Address, corrections Corrections,
) ([]geocode.Result, error) {
	results := make([]geocode.Result, len(addresses))
	first := map[string]int{}
	var asked []int
	for i, address := range addresses {
		text := address.String()
		at, corrected := corrections[geocode.Key(text)]
		_, repeated := first[text]
		switch {
		case corrected:
			candidate := geocode.Candidate{Address: text, Lat: at.Lat(), Lon: at.Lon(), Precision: geocode.House}
			results[i] = geocode.NewResult(text, []geocode.Candidate{candidate}, "")
			results[i].Corrected = true
		case text == "":
			results[i] = geocode.NewResult(text, nil, "")
		case !repeated:
			first[text] = i
			asked = append(asked, i)
		}
	}
	if len(asked) == 0 {
		return results, nil
	}
	p, err := s.geocoderNamed(name)
	if err != nil {
		return nil, err
	}
	if len(asked) > p.addresses {
		return nil, model.Faults{{Code: model.CodeOutOfRange, Message: fmt.Sprintf(
			"the provider %q looks up at most %d addresses at a time, and there are %d", p.name, p.addresses, len(asked))}}
	}
	err = forEach(ctx, len(asked), p.concurrency, func(ctx context.Context, i int) (err error) {
		results[asked[i]], err = p.geocoder.find(ctx, addresses[asked[i]])
		return err
	})
	if err != nil {
		return nil, cmp.Or(ctx.Err(), error(&Error{Provider: p.name, Cause: err}))
	}
	for i, address := range addresses {
		if earlier, known := first[address.String()]; known {
			results[i] = results[earlier]
		}
	}
	return results, nil
}

// AddressError lists the addresses that keep a problem from being planned.
type AddressError struct {
	model.Faults
	// Results has an entry for each fault.
	Results []geocode.Result
}

func (e *AddressError) Unwrap() error { return e.Faults }

// locate gives the problem's addresses their coordinates, and makes a location of each visit's. It changes nothing if
// any address is unknown, or doubtful and not accepted.
func (s *Set) locate(ctx context.Context, problem *model.Problem, corrections Corrections) ([]model.Fault, error) {
	awaited := problem.AwaitedAddresses()
	addresses := make([]model.Address, len(awaited))
	for i, a := range awaited {
		addresses[i] = a.Address
	}
	results, err := s.Geocode(ctx, problem.Options.Geocoder, addresses, corrections)
	if faults, isFaults := err.(model.Faults); isFaults { //nolint:errorlint // Geocode's own, to be placed
		faults[0].Pointer = awaited[0].Pointer
		if faults[0].Code == model.CodeUnknownID {
			faults[0].Pointer = "/options/geocoder"
		}
	}
	if err != nil {
		return nil, err
	}

	var warnings []model.Fault
	failure := &AddressError{}
	for i, result := range results {
		switch {
		case !result.Doubtful || len(failure.Faults) == model.DefaultLimits().Faults:
		case result.Lat != nil && problem.Options.AcceptDoubtful:
			warnings = append(warnings, doubt(awaited[i], result, "the first of these is used"))
		default:
			failure.Faults = append(failure.Faults, doubt(awaited[i], result, "correct it, or choose among"))
			failure.Results = append(failure.Results, result)
		}
	}
	if failure.Faults != nil {
		return nil, failure
	}
	place(problem, awaited, results)
	return warnings, nil
}

func doubt(awaited model.AwaitedAddress, result geocode.Result, advice string) model.Fault {
	message := fmt.Sprintf("%.120q, the address of %.60q: %s", result.Address, awaited.Owner, result.Reason)
	if result.Lat == nil {
		return model.Fault{
			Code:    CodeUnknownAddress,
			Pointer: awaited.Pointer,
			Message: message + "; correct it, or give lat and lon",
		}
	}
	var candidates []string
	for _, c := range result.Candidates {
		candidates = append(candidates, c.String())
	}
	message += fmt.Sprintf("; %s: %s", advice, strings.Join(candidates, "; "))
	return model.Fault{Code: CodeDoubtfulAddress, Pointer: awaited.Pointer, Message: message}
}

// place names a visit's new location after its address, so that visits to one address share it.
func place(problem *model.Problem, awaited []model.AwaitedAddress, results []geocode.Result) {
	taken := map[string]bool{}
	for _, location := range problem.Locations {
		taken[location.ID] = true
	}
	ids := map[string]string{}
	var added []model.Location
	for i, a := range awaited {
		result := results[i]
		if a.Location != nil {
			a.Location.Lat = result.Lat
			a.Location.Lon = result.Lon
			continue
		}
		if ids[result.Address] == "" {
			id := result.Address
			for taken[id] {
				id += "'"
			}
			taken[id] = true
			ids[result.Address] = id
			added = append(added, model.Location{ID: id, Lat: result.Lat, Lon: result.Lon, Address: a.Visit.Address})
		}
		a.Visit.Location = ids[result.Address]
		a.Visit.Address = nil
	}
	problem.Locations = append(problem.Locations, added...)
}
