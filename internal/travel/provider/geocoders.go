package provider

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/url"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/internal/travel/osm"
	"github.com/lastleg/lastleg/model"
)

// geocoderQueries gives each kind of server's path and query. All three answer in GeoJSON.
var geocoderQueries = map[string]struct{ path, query string }{
	"nominatim": {"/search", "format=geocodejson&addressdetails=1&limit=5&q="},
	"photon":    {"/api", "limit=5&q="},
	"pelias":    {"/v1/search", "size=5&text="},
}

// geocodingServer asks Nominatim, Photon or Pelias.
type geocodingServer struct {
	kind   string
	client *client
	cache  *answerCache
}

// foundPlace has the properties of all three servers' features. Nominatim's lie under geocoding.
type foundPlace struct {
	Label, Name, Street, HouseNumber  string
	Postcode, PostalCode              string
	City, Locality, District, Country string
	// Type and Layer say what it is.
	Type, Layer string
	MatchType   string `json:"match_type"`
	Geocoding   *foundPlace
}

type geocoderReply struct {
	Features *[]struct {
		Properties foundPlace
		Geometry   struct{ Coordinates orb.Point }
	}
}

func (g *geocodingServer) find(ctx context.Context, address model.Address) (geocode.Result, error) {
	text := address.String()
	var answer geocoderReply
	if json.Unmarshal(g.cache.get(text), &answer) != nil || answer.Features == nil {
		request := geocoderQueries[g.kind]
		reply, err := g.client.call(ctx, request.path, request.query+url.QueryEscape(text), nil)
		if err != nil {
			return geocode.Result{}, err
		}
		if !reply.ok {
			return geocode.Result{}, fmt.Errorf("it refused the address %.60q: %.200q", text, reply.body)
		}
		if json.Unmarshal(reply.body, &answer) != nil || answer.Features == nil {
			return geocode.Result{}, errors.New("its reply is not a list of places in GeoJSON")
		}
		g.cache.put(text, reply.body)
	}
	return answer.judge(address), nil
}

// judge holds the houses found against the address as a map's own are, since a server offers its best guess however
// little of the address that fits.
func (r geocoderReply) judge(address model.Address) geocode.Result {
	var found osm.Extract
	var candidates []geocode.Candidate
	for _, feature := range *r.Features {
		at := feature.Geometry.Coordinates
		if at == (orb.Point{}) || math.Abs(at.Lat()) > 90 || math.Abs(at.Lon()) > 180 {
			continue
		}
		place := cmp.Or(feature.Properties.Geocoding, &feature.Properties)
		parts := model.Address{
			Street:      cmp.Or(place.Street, place.Name),
			HouseNumber: place.HouseNumber,
			Postcode:    cmp.Or(place.Postcode, place.PostalCode),
			Town:        cmp.Or(place.City, place.Locality, place.District),
		}
		candidate := geocode.Candidate{
			Address: cmp.Or(place.Label, parts.String()), Lat: at.Lat(), Lon: at.Lon(), Precision: place.precision(),
		}
		candidates = append(candidates, candidate)
		if candidate.Precision == geocode.House {
			found.Houses = append(found.Houses, osm.House{
				Street: parts.Street, Number: parts.HouseNumber, Postcode: parts.Postcode, Town: parts.Town, At: osm.CoordOf(at),
			})
			found.Districts = append(found.Districts, osm.District{Names: []string{place.Country}})
		}
	}
	index := geocode.NewIndex(&found)
	if result := index.Find(address); result.Precision == geocode.House {
		return result
	}
	return geocode.NewResult(address.String(), candidates, geocode.ReasonMismatch)
}

func (p *foundPlace) precision() geocode.Precision {
	kind := cmp.Or(p.Layer, p.Type)
	switch {
	case p.HouseNumber != "" && p.MatchType != "interpolated":
		return geocode.House
	case p.Street != "" || kind == "street" || kind == "house" || kind == "address" || kind == "venue":
		return geocode.Street
	}
	return geocode.Town
}
