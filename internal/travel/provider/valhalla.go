package provider

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/internal/travel/osm"
)

// valhalla speaks Valhalla's own JSON API.
type valhalla struct {
	client *client
	settings
}

var valhallaCostings = map[string]string{
	"car":           "auto",
	"bicycle":       "bicycle",
	"foot":          "pedestrian",
	"truck":         "truck",
	"motor_scooter": "motor_scooter",
	"motorcycle":    "motorcycle",
}

var valhallaRefusals = map[int]error{
	150: errTooBig,
	154: errTooWide,
	170: errUnconnected,
	171: errNoRoad,
	442: errUnconnected,
}

var errNotValhalla = errors.New("its reply is not Valhalla's")

// farthestSearch is the metres beyond which Valhalla doesn't look for a road, whatever it is asked.
const farthestSearch = 35_000

func locationsWithin(radius float64, points ...orb.Point) []map[string]any {
	locations := make([]map[string]any, len(points))
	for i, p := range points {
		locations[i] = map[string]any{"lat": p.Lat(), "lon": p.Lon(), "search_cutoff": math.Ceil(radius)}
	}
	return locations
}

func (v valhalla) tile(ctx context.Context, trip trip, sources, targets []orb.Point) (tile, error) {
	var answer struct {
		Cells json.RawMessage `json:"sources_to_targets"`
	}
	request := map[string]any{
		"sources": locationsWithin(trip.radius, sources...),
		"targets": locationsWithin(trip.radius, targets...),
		"verbose": false,
	}
	if err := v.post(ctx, "/sources_to_targets", trip, request, &answer); err != nil {
		return tile{}, err
	}
	result := tile{metresAUnit: 1000}
	if json.Unmarshal(answer.Cells, &result) == nil {
		return result, nil
	}
	// Older servers know only the long form.
	var rows [][]struct{ Distance, Time *float64 }
	if json.Unmarshal(answer.Cells, &rows) != nil {
		return tile{}, errNotValhalla
	}
	result.Distances, result.Durations = make([][]*float64, len(rows)), make([][]*float64, len(rows))
	for i, row := range rows {
		for _, cell := range row {
			result.Distances[i] = append(result.Distances[i], cell.Distance)
			result.Durations[i] = append(result.Durations[i], cell.Time)
		}
	}
	return result, nil
}

func (v valhalla) gaps(ctx context.Context, trip trip, points []orb.Point) ([]float64, error) {
	var answer []struct {
		Edges []struct {
			Lat float64 `json:"correlated_lat"`
			Lon float64 `json:"correlated_lon"`
		}
	}
	request := map[string]any{"locations": locationsWithin(farthestSearch, points...)}
	if err := v.post(ctx, "/locate", trip, request, &answer); err != nil {
		return nil, err
	}
	if len(answer) != len(points) {
		return nil, errNotValhalla
	}
	gaps := slices.Repeat([]float64{math.Inf(1)}, len(points))
	for i, p := range points {
		asked := travel.GlobePoint(p.Lat(), p.Lon())
		for _, edge := range answer[i].Edges {
			found := travel.GlobePoint(edge.Lat, edge.Lon)
			gaps[i] = min(gaps[i], travel.GreatCircle(&asked, &found))
		}
	}
	return gaps, nil
}

func (v valhalla) route(ctx context.Context, trip trip, from, to orb.Point) (route, error) {
	var answer struct {
		Trip struct {
			Legs    []struct{ Shape string }
			Summary struct{ Length, Time *float64 }
		}
	}
	request := map[string]any{"locations": locationsWithin(trip.radius, from, to), "directions_type": "none"}
	if err := v.post(ctx, "/route", trip, request, &answer); err != nil {
		return route{}, err
	}
	if len(answer.Trip.Legs) != 1 {
		return route{}, errNotValhalla
	}
	shape, err := decodePolyline(answer.Trip.Legs[0].Shape)
	way := route{shape: shape, seconds: answer.Trip.Summary.Time}
	if kilometres := answer.Trip.Summary.Length; kilometres != nil {
		way.metres = new(*kilometres * 1000)
	}
	return way, err
}

// costing returns Valhalla's name for the vehicle, and its size. A heavy car is a lorry, which has bans of its own.
func (v valhalla) costing(size osm.Size) (name string, options map[string]float32) {
	name = valhallaCostings[v.mode]
	if v.mode == "car" && size[osm.Weight] > osm.HeavyTonnes {
		name = valhallaCostings["truck"]
	}
	options = map[string]float32{}
	for measure, value := range size {
		if value > 0 {
			options[sizeOptions[measure]] = value
		}
	}
	return name, options
}

func (v valhalla) post(ctx context.Context, path string, trip trip, request map[string]any, answer any) error {
	costing, options := v.costing(trip.size)
	request["costing"] = costing
	request["units"] = "kilometers"
	if len(options) > 0 {
		request["costing_options"] = map[string]any{costing: options}
	}
	body, err := json.Marshal(request)
	if err != nil {
		return err
	}
	reply, err := v.client.call(ctx, path, "", body)
	if err != nil {
		return err
	}
	var refusal struct {
		Code    int    `json:"error_code"`
		Message string `json:"error"`
	}
	switch {
	case reply.ok && json.Unmarshal(reply.body, answer) == nil:
		return nil
	case reply.ok || json.Unmarshal(reply.body, &refusal) != nil || refusal.Code == 0:
		return errNotValhalla
	case valhallaRefusals[refusal.Code] != nil:
		return fmt.Errorf("%w (%.200q)", valhallaRefusals[refusal.Code], refusal.Message)
	}
	return fmt.Errorf("it answered error %d: %.200q", refusal.Code, refusal.Message)
}

// decodePolyline reads differences of latitude and longitude in millionths of a degree. Each is a zigzag number,
// written five bits a character from the lowest, with a sixth bit that says that more follow.
func decodePolyline(text string) (points []orb.Point, err error) {
	const offset, more = 63, 0x20
	var position [2]int64
	var value int64
	axis, shift := 0, 0
	for _, character := range []byte(text) {
		bits := int64(character) - offset
		if bits < 0 || bits >= 2*more || shift > 30 {
			return nil, errNotValhalla
		}
		if value, shift = value|bits%more<<shift, shift+5; bits >= more {
			continue
		}
		position[axis] += value>>1 ^ -(value & 1)
		if axis, value, shift = 1-axis, 0, 0; axis == 0 {
			points = append(points, orb.Point{float64(position[1]) / 1e6, float64(position[0]) / 1e6})
		}
	}
	if axis != 0 || shift != 0 {
		return nil, errNotValhalla
	}
	return points, nil
}
