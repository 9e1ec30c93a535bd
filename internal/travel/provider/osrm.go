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

func (o osrm) tile(ctx context.Context, sources, targets []orb.Point) (tile, error) {
	query := "annotations=duration,distance&sources=" + indexList(0, len(sources)) + "&destinations=" + indexList(len(sources), len(targets))
	answer, err := o.get(ctx, "table", slices.Concat(sources, targets), query)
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

func (o osrm) shape(ctx context.Context, from, to orb.Point) ([]orb.Point, error) {
	answer, err := o.get(ctx, "route", []orb.Point{from, to}, "overview=full&geometries=geojson&continue_straight=false")
	if err != nil {
		return nil, err
	}
	if len(answer.Routes) == 0 {
		return nil, errors.New("its reply has no route")
	}
	return answer.Routes[0].Geometry.Coordinates, nil
}

func (o osrm) get(ctx context.Context, service string, points []orb.Point, query string) (answer osrmReply, err error) {
	coordinates := make([]string, len(points))
	for i, p := range points {
		coordinates[i] = fmt.Sprintf("%.6f,%.6f", p.Lon(), p.Lat())
	}
	// Without radiuses a point snaps to the nearest road however far, even from another continent.
	query += "&generate_hints=false&radiuses=" + strings.Join(slices.Repeat([]string{strconv.Itoa(o.radius)}, len(points)), ";")
	reply, err := o.client.call(ctx, "/"+service+"/v1/"+osrmProfiles[o.mode]+"/"+strings.Join(coordinates, ";"), query, nil)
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
