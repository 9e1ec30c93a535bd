package provider

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/orb"
)

// osrm speaks OSRM's HTTP API, version 1, by GET: only recent servers take a POST.
type osrm struct {
	client *client
	settings
}

// osrmProfiles are the names that a proxy in front of several servers may go by. A server itself ignores them.
var osrmProfiles = map[string]string{"car": "driving", "bicycle": "cycling", "foot": "walking"}

type osrmReply struct {
	Code    string `json:"code"`
	Message string `json:"message"`
	tile
	Routes []struct {
		Geometry struct {
			Coordinates []orb.Point `json:"coordinates"`
		} `json:"geometry"`
	} `json:"routes"`
}

func (o osrm) tile(ctx context.Context, trip trip, sources, targets []orb.Point) (tile, error) {
	query := fmt.Sprintf("annotations=duration,distance&sources=%s&destinations=%s",
		indexList(0, len(sources)), indexList(len(sources), len(targets)))
	answer, err := o.get(ctx, "table", slices.Concat(sources, targets), trip.radius, query)
	answer.metresAUnit = 1
	return answer.tile, err
}

func indexList(first, count int) string {
	indices := make([]string, count)
	for i := range indices {
		indices[i] = strconv.Itoa(first + i)
	}
	return strings.Join(indices, ";")
}

func (o osrm) gaps(ctx context.Context, _ trip, points []orb.Point) ([]float64, error) {
	query := "sources=0&destinations=" + indexList(1, len(points))
	answer, err := o.get(ctx, "table", slices.Concat(points[:1], points), 0, query)
	gaps := make([]float64, len(answer.Destinations))
	for i, destination := range answer.Destinations {
		gaps[i] = destination.Distance
	}
	return gaps, err
}

func (o osrm) route(ctx context.Context, trip trip, from, to orb.Point) (route, error) {
	const query = "overview=full&geometries=geojson&continue_straight=false"
	answer, err := o.get(ctx, "route", []orb.Point{from, to}, trip.radius, query)
	if err != nil {
		return route{}, err
	}
	if len(answer.Routes) == 0 {
		return route{}, errors.New("its reply has no route")
	}
	return route{shape: answer.Routes[0].Geometry.Coordinates}, nil
}

// get snaps within a radius or, for 0, to the nearest road however far, even from another continent.
func (o osrm) get(
	ctx context.Context, service string, points []orb.Point, radius float64, query string,
) (answer osrmReply, err error) {
	coordinates := make([]string, len(points))
	for i, p := range points {
		coordinates[i] = fmt.Sprintf("%.6f,%.6f", p.Lon(), p.Lat())
	}
	query += "&generate_hints=false"
	if radius > 0 {
		query += "&radiuses=" + strings.Join(slices.Repeat([]string{fmt.Sprint(radius)}, len(points)), ";")
	}
	path := "/" + service + "/v1/" + osrmProfiles[o.mode] + "/" + strings.Join(coordinates, ";")
	reply, err := o.client.call(ctx, path, query, nil)
	if err != nil {
		return answer, err
	}
	if json.Unmarshal(reply.body, &answer) != nil || answer.Code == "" {
		return answer, errors.New("its reply is not OSRM's")
	}
	switch answer.Code {
	case "Ok":
		return answer, nil
	case "TooBig":
		return answer, errTooBig
	case "NoSegment":
		return answer, errNoRoad
	case "NoRoute":
		return answer, errUnconnected
	}
	return answer, fmt.Errorf("it answered %.40q: %.200q", answer.Code, answer.Message)
}
