package api

import (
	"bytes"
	"context"
	"mime/multipart"
	"net/http"

	"github.com/lastleg/lastleg/internal/formats/sheet"
	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/model"
)

func (s *server) geocode(w http.ResponseWriter, r *http.Request) error {
	in, err := s.readPosted(r)
	if err != nil {
		return err
	}
	results, err := geocodeTask.run(s, r, in)
	if err != nil {
		return err
	}
	send(w, http.StatusOK, jsonType, results)
	return nil
}

var geocodeTask = newTask("geocode", func(b *workbench, ctx context.Context, in posted) ([]byte, error) {
	request, err := b.readGeocodeRequest(in)
	if err != nil {
		return nil, err
	}
	providers, err := b.providers()
	if err != nil {
		return nil, err
	}
	corrections, err := b.corrections(request.Addresses)
	if err != nil {
		return nil, err
	}
	results, err := providers.Geocode(ctx, request.Geocoder, request.Addresses, corrections)
	if err != nil {
		return nil, err
	}
	return jsonLine(map[string][]geocode.Result{"results": results})
})

// geocodeFormFields are those of a problem's form that bear on its addresses.
var geocodeFormFields = map[string]formField{
	"orders": formFields["orders"], "encoding": formFields["encoding"], "geocoder": formFields["geocoder"],
}

func (b *workbench) readGeocodeRequest(in posted) (request model.GeocodeRequest, _ error) {
	if !in.IsForm {
		return model.ReadGeocodeRequest(in.Body, b.Limits)
	}
	f, err := parseForm(multipart.NewReader(bytes.NewReader(in.Body), in.Boundary), geocodeFormFields)
	if err != nil {
		return request, err
	}
	var asked model.Problem
	for _, change := range f.changes {
		change(&asked)
	}
	request.Geocoder = asked.Options.Geocoder
	rows, err := sheet.ReadAddresses(*f.orders, f.sheet, b.Limits)
	for _, row := range rows {
		request.Addresses = append(request.Addresses, *row.Address)
	}
	return request, err
}

// prepare looks a valid problem's addresses up, and puts it on the server's map. It returns the warnings as they are
// then.
func (b *workbench) prepare(
	ctx context.Context, problem *model.Problem, warnings []model.Fault,
) ([]model.Fault, error) {
	var addresses []model.Address
	for _, awaited := range problem.AwaitedAddresses() {
		addresses = append(addresses, awaited.Address)
	}
	providers, err := b.providers()
	if err != nil && len(addresses) == 0 {
		return warnings, nil // A problem that names a provider is refused later, and any other says that it estimates.
	} else if err != nil {
		return warnings, err
	}
	corrections, err := b.corrections(addresses)
	if err != nil {
		return warnings, err
	}
	warnings, err = providers.Prepare(ctx, problem, warnings, b.Limits, corrections)
	providers.FollowRoads(problem)
	return warnings, err
}
