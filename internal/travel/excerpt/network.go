package excerpt

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/internal/travel/roadmap"
	"github.com/lastleg/lastleg/internal/travel/roads"
	"github.com/lastleg/lastleg/model"
)

// DefaultMargin is how many metres of the map are kept around a problem's locations.
const DefaultMargin = 3000

// NetworkOptions steer AddNetwork.
type NetworkOptions struct {
	// EnabledClasses lists the values of the highway tag on which autonomous vehicles drive themselves. A class includes
	// its slip roads. EnabledArea is GeoJSON with the polygons in which they do. Given both, a road must meet both.
	EnabledClasses []string
	EnabledArea    []byte
	// SnapRadius and Margin are in metres. Zero means roadmap.DefaultSnapRadius and DefaultMargin.
	SnapRadius, Margin float64
	// KeepShapes makes a location of every bend, for drawing, where otherwise only junctions are.
	KeepShapes bool
	// RemoteOperators replaces the problem's own number.
	RemoteOperators *int
}

// AddNetwork returns a copy of the problem whose road network is the map's roads around its locations. Each location
// becomes a node of the road that it snaps to, and junctions are added as locations. The error is model.Faults when the
// problem is to blame.
func (m *Map) AddNetwork(problem *model.Problem, options NetworkOptions) (*model.Problem, []model.Fault, error) {
	radius, margin := cmp.Or(options.SnapRadius, roadmap.DefaultSnapRadius), cmp.Or(options.Margin, DefaultMargin)
	if !(radius > 0 && margin > 0) {
		return nil, nil, errors.New("the snap radius and the margin must be positive numbers of metres")
	}
	enabled, err := newEnabledRoads(options.EnabledClasses, options.EnabledArea)
	if err != nil {
		return nil, nil, err
	}
	points, err := pointsOf(problem)
	if err != nil {
		return nil, nil, err
	}
	snaps := make([]snap, len(points))
	var stranded model.Faults
	for i, point := range points {
		snaps[i] = m.snap(point, radius)
		if snaps[i].metres > radius && len(stranded) < model.DefaultLimits().Faults {
			stranded = append(stranded, travel.NoRoad(problem, i, radius, snaps[i].metres, "the map"))
		}
	}
	if stranded != nil {
		return nil, nil, stranded
	}

	c := m.cut(snaps)
	router := newRouter(c)
	warnings := router.warnings(problem, snaps)
	c.pieces = router.usefulPieces(margin)
	result := *problem
	result.RoadNetwork = &model.RoadNetwork{RemoteOperators: options.RemoteOperators}
	if problem.RoadNetwork != nil {
		result.RoadNetwork.RemoteOperators = cmp.Or(options.RemoteOperators, problem.RoadNetwork.RemoteOperators)
	}
	c.writeNetwork(&result, enabled, options.KeepShapes)
	if enabled.asked() && !slices.ContainsFunc(result.RoadNetwork.Edges, func(e model.Edge) bool { return e.AVEnabled && e.Length > 0 }) {
		warnings = append(warnings, model.Fault{Code: model.CodeNoEffect, Pointer: "/road_network/edges",
			Message: "no road near the locations is enabled; an area's coordinates are [longitude, latitude]"})
	}
	return &result, warnings, nil
}

func pointsOf(problem *model.Problem) ([]orb.Point, error) {
	for i, profile := range problem.Profiles {
		if len(profile.Distances)+len(profile.Durations)+len(profile.Costs) > 0 || profile.Provider != "" {
			return nil, model.Faults{{Code: model.CodeConflict, Pointer: fmt.Sprintf("/profiles/%d", i),
				Message: "a road network takes the place of matrices and providers; remove them"}}
		}
	}
	points := make([]orb.Point, len(problem.Locations))
	for i, location := range problem.Locations {
		if location.Lat == nil || location.Lon == nil {
			return nil, model.Faults{{Code: model.CodeRequired, Pointer: fmt.Sprintf("/locations/%d", i), Message: "a map needs locations with lat and lon"}}
		}
		points[i] = orb.Point{*location.Lon, *location.Lat}
	}
	if len(points) == 0 {
		return nil, model.Faults{{Code: model.CodeRequired, Pointer: "/locations", Message: "there are no locations to put on the map"}}
	}
	return points, nil
}

// mainStop returns a location in the part of the map where most locations can reach one another, and each node's part.
func (r *router) mainStop() (location int, component []int32) {
	component, sizes := r.graph.Components()
	stops := make([]int, len(sizes))
	for i, node := range r.targets {
		if stops[component[node]]++; stops[component[node]] > stops[component[r.targets[location]]] {
			location = i
		}
	}
	return location, component
}

func (r *router) warnings(problem *model.Problem, snaps []snap) (warnings []model.Fault) {
	main, component := r.mainStop()
	for i, location := range problem.Locations {
		warn := func(code, format string, args ...any) {
			warnings = append(warnings, model.Fault{Code: code, Pointer: fmt.Sprintf("/locations/%d", i), Message: fmt.Sprintf(format, args...)})
		}
		if snaps[i].metres > travel.NoticeableSnap {
			warnings = append(warnings, travel.FarFromRoad(problem, i, snaps[i].metres))
		}
		if component[r.targets[i]] != component[r.targets[main]] {
			warn("unreachable", "the map has no way from %.60q to %.60q and back", problem.Locations[main].ID, location.ID)
		}
	}
	return warnings
}

// usefulPieces returns the roads that lie between locations and within the margin of their bounding box. The quickest
// ways to and from one of them are kept wherever they lead, so that a distant bridge is not lost.
func (r *router) usefulPieces(margin float64) []segment {
	box := around(r.point(int32(r.stops[0])), margin)
	for _, stop := range r.stops {
		box = box.Union(around(r.point(int32(stop)), margin))
	}
	main, _ := r.mainStop()
	reverse, needed := r.graph.Reverse(), make([]bool, len(r.links))
	for _, graph := range []*roads.Graph{r.graph, reverse} {
		search := graph.Weigh(r.seconds).NewSearch()
		search.Run(r.targets[main], r.targets)
		var path []roads.Arc
		for _, target := range r.targets {
			path = search.AppendPath(path[:0], target)
			for _, arc := range path {
				needed[arc.Edge] = true
			}
		}
	}
	inPlay := func(arc roads.Arc) bool {
		from, to := r.links[arc.Edge].ends()
		return needed[arc.Edge] || box.Contains(r.point(from)) && box.Contains(r.point(to))
	}
	fromStops, toStops := reachable(r.graph, r.targets, inPlay), reachable(reverse, r.targets, inPlay)
	var pieces []segment
	taken := make([]bool, len(r.pieces))
	for i, arc := range r.arcs {
		if !fromStops[arc.From] || !toStops[arc.To] || !inPlay(arc) {
			continue
		}
		for _, step := range r.links[i].steps {
			if !taken[step.Edge] {
				taken[step.Edge], pieces = true, append(pieces, r.pieces[step.Edge])
			}
		}
	}
	return pieces
}

func reachable(graph *roads.Graph, sources []int, open func(roads.Arc) bool) []bool {
	reached := make([]bool, graph.Nodes())
	for stack := slices.Clone(sources); len(stack) > 0; {
		node := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; reached[node] {
			continue
		}
		reached[node] = true
		for _, arc := range graph.Out(node) {
			if open(arc) {
				stack = append(stack, int(arc.To))
			}
		}
	}
	return reached
}

func (c *cutMap) writeNetwork(problem *model.Problem, enabled *enabledRoads, keepShapes bool) {
	isEnabled := make([]bool, len(c.pieces))
	for i, piece := range c.pieces {
		isEnabled[i] = enabled.holds(c.ways[piece.way].class, c.point(piece.from), c.point(piece.to))
	}
	given, prefix := problem.Locations, "osm:"
	for slices.ContainsFunc(given, func(l model.Location) bool { return strings.HasPrefix(l.ID, prefix) }) {
		prefix = "_" + prefix
	}
	problem.Locations = slices.Clone(given)
	names := map[int32]string{}
	for i, stop := range slices.Backward(c.stops) {
		names[int32(stop)] = given[i].ID
	}
	name := func(node int32) string {
		if names[node] == "" {
			names[node] = fmt.Sprint(prefix, c.ids[node])
			problem.Locations = append(problem.Locations, model.Location{ID: names[node], Lat: new(c.points[node].Lat()), Lon: new(c.points[node].Lon())})
		}
		return names[node]
	}

	var edges []model.Edge
	onEnabledRoad := map[int32]bool{}
	links := c.links(func(a, b int32) bool { return !keepShapes && isEnabled[a] == isEnabled[b] })
	for i, l := range links {
		if i > 0 && l.reversed && l.steps[0] == links[i-1].steps[0] && l.seconds == links[i-1].seconds {
			edges[len(edges)-1].TwoWay = true
			continue
		}
		from, to := l.ends()
		edge := model.Edge{From: name(from), To: name(to), Length: hundredths(l.metres), Duration: new(hundredths(l.seconds)), AVEnabled: isEnabled[l.steps[0].Edge]}
		if edges = append(edges, edge); edge.AVEnabled {
			onEnabledRoad[from], onEnabledRoad[to] = true, true
		}
	}
	// Locations at the same place on a road hang from the first by an edge of no length. A lone place keeps a loop,
	// since a network needs an edge.
	for i, stop := range c.stops {
		if first := names[int32(stop)]; first != given[i].ID || len(links) == 0 {
			edges = append(edges, model.Edge{From: first, To: given[i].ID, Duration: new(0.0), TwoWay: true, AVEnabled: onEnabledRoad[int32(stop)]})
		}
	}
	problem.RoadNetwork.Edges = edges
}

func hundredths(value float64) float64 { return math.Round(value*100) / 100 }
