package main

import (
	"context"
	"encoding/json"
	"errors"
	"reflect"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/document"
	"github.com/lastleg/lastleg/internal/travel/excerpt"
	"github.com/lastleg/lastleg/model"
)

// roadFlags say how to build a road network from a map.
type roadFlags struct {
	Roads           string   `group:"Road network" placeholder:"FILE" help:"Build the road network from this OpenStreetMap extract, in PBF or XML."`
	EnabledClasses  []string `group:"Road network" placeholder:"CLASS" help:"Classes of road on which autonomous vehicles drive themselves, such as primary,secondary."`
	EnabledArea     string   `group:"Road network" placeholder:"FILE" help:"GeoJSON with the area in which they do."`
	RemoteOperators *int     `group:"Road network" placeholder:"N" help:"How many remote operators there are."`
	SnapRadius      float64  `group:"Road network" placeholder:"METRES" help:"How far from a road a location may lie."`
	Margin          float64  `group:"Road network" placeholder:"METRES" help:"How much of the map to keep around the locations."`
	KeepShapes      bool     `group:"Road network" help:"Keep every bend, for drawing, and not only junctions."`
}

// Validate refuses flags that would have no effect. Kong calls it.
func (f *roadFlags) Validate() error {
	if f.Roads == "" && !reflect.ValueOf(*f).IsZero() {
		return errors.New("the flags of a road network need --roads")
	}
	return nil
}

func (f *roadFlags) addRoads(ctx context.Context, con console, in input) (*model.Problem, []model.Fault, error) {
	options := excerpt.NetworkOptions{
		EnabledClasses: f.EnabledClasses, RemoteOperators: f.RemoteOperators, SnapRadius: f.SnapRadius, Margin: f.Margin, KeepShapes: f.KeepShapes,
	}
	var err error
	if f.EnabledArea != "" {
		if options.EnabledArea, err = readFile(ctx, con, f.EnabledArea); err != nil {
			return nil, nil, err
		}
	}
	opened, err := newLibrary(con).Open(ctx, f.Roads)
	if err != nil {
		return nil, nil, badInput("--roads: %w", err)
	}
	problem, warnings, err := excerpt.New(opened).AddNetwork(in.Problem, options)
	if err != nil {
		return nil, nil, inputError{err}
	}
	if _, err := problem.Validate(model.DefaultLimits()); err != nil {
		return nil, nil, err
	}
	noLongerTrue := func(warning model.Fault) bool { return warning.Code == model.CodeEstimatedTravel }
	return problem, append(slices.DeleteFunc(in.Warnings, noLongerTrue), warnings...), nil
}

// withStandInNetwork gives one edge to a problem that is invalid only for want of the roads that it is about to get.
// It returns any other document as it is.
func withStandInNetwork(data []byte) []byte {
	_, _, err := model.ReadProblem(data, model.DefaultLimits())
	faults, _ := errors.AsType[model.Faults](err)
	if len(faults) == 0 || slices.ContainsFunc(faults, func(fault model.Fault) bool {
		return fault.Pointer != "/road_network/edges" && !strings.HasSuffix(fault.Pointer, "/autonomous")
	}) {
		return data
	}

	text := document.UTF8(document.Unzip(data, model.DefaultLimits().Bytes, &document.Report{Most: 1}))
	var fields map[string]json.RawMessage
	var problem struct {
		Locations   []struct{ ID json.RawMessage }
		RoadNetwork map[string]any `json:"road_network"`
	}
	if json.Unmarshal(text, &fields) != nil || json.Unmarshal(text, &problem) != nil || len(problem.Locations) == 0 {
		return data
	}
	edge := map[string]any{"from": problem.Locations[0].ID, "to": problem.Locations[len(problem.Locations)-1].ID, "length": 1}
	fields["road_network"], err = json.Marshal(map[string]any{"edges": []any{edge}, "remote_operators": problem.RoadNetwork["remote_operators"]})
	if patched, patchErr := json.Marshal(fields); err == nil && patchErr == nil {
		return patched
	}
	return data
}
