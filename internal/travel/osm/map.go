// Package osm turns an OpenStreetMap extract into roads: a problem's road network, or travel times and shapes for a
// car, a bicycle or a walker.
//
// Read keeps the segments between the nodes of every usable way. Each use then snaps its locations to segments, cuts
// the segments there, drops dead ends and joins what is left into links from junction to junction.
package osm

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/osm"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/internal/travel/roads"
)

// Map holds the roads of one extract for one mode. It is read-only and safe to share.
type Map struct {
	mode Mode
	// points and ids describe the vertices.
	points   []orb.Point
	ids      []osm.NodeID
	ways     []way
	segments []segment
	index    grid
}

// segment is a straight piece of a way, from one vertex to the next in the way's direction.
type segment struct {
	from, to, way int32
	// preferred says that a location should stop here rather than on a nearer segment that isn't.
	preferred bool
}

// Read loads the roads of a PBF or XML extract. XML may be packed with gzip or bzip2.
func Read(ctx context.Context, path string, mode Mode) (*Map, error) {
	m := &Map{mode: mode}
	if err := m.read(ctx, path); err != nil {
		return nil, fmt.Errorf("reading the map %s: %w", path, err)
	}
	m.preferThroughRoads()
	m.index = newGrid(m.points, m.segments)
	return m, nil
}

// read makes two passes, ways first, so as to keep only the few nodes that are on roads.
func (m *Map) read(ctx context.Context, path string) error {
	var wayNodes []osm.NodeID
	var wayEnds []int
	err := scan(ctx, path, visitor{way: func(element *osm.Way) {
		if w, usable := m.mode.readWay(element.Tags); usable {
			for _, node := range element.Nodes {
				wayNodes = append(wayNodes, node.ID)
			}
			m.ways, wayEnds = append(m.ways, w), append(wayEnds, len(wayNodes))
		}
	}})
	if err != nil {
		return err
	}

	ids := slices.Clone(slices.Compact(slices.Sorted(slices.Values(wayNodes))))
	m.ids, m.points = ids, slices.Repeat([]orb.Point{{math.NaN(), math.NaN()}}, len(ids))
	barred := make([]bool, len(ids))
	err = scan(ctx, path, visitor{node: func(node *osm.Node) {
		if i, found := slices.BinarySearch(ids, node.ID); found && math.Abs(node.Lat) <= 90 && math.Abs(node.Lon) <= 180 {
			m.points[i], barred[i] = node.Point(), m.mode.isBarred(node.Tags)
		}
	}})
	if err != nil {
		return err
	}

	// Each segment that touches a barrier gets a vertex of its own there, so that it leads up to it and no further.
	end := func(vertex int) int32 {
		if !barred[vertex] {
			return int32(vertex)
		}
		m.ids, m.points = append(m.ids, ids[vertex]), append(m.points, m.points[vertex])
		return int32(len(m.ids) - 1)
	}
	begin := 0
	for w, wayEnd := range wayEnds {
		previous := -1
		for _, id := range wayNodes[begin:wayEnd] {
			vertex, _ := slices.BinarySearch(ids, id)
			if math.IsNaN(m.points[vertex].Lat()) { // The extract's border cuts ways.
				vertex = -1
			} else if previous >= 0 && previous != vertex {
				m.segments = append(m.segments, segment{from: end(previous), to: end(vertex), way: int32(w)})
			}
			previous = vertex
		}
		begin = wayEnd
	}
	if len(m.segments) == 0 {
		return fmt.Errorf("it has no roads for the mode %s, or lacks their nodes", m.mode)
	}
	return nil
}

// smallestRealIsland is the number of vertices from which a part of the map is a network in its own right.
const smallestRealIsland = 1000

// preferThroughRoads marks the segments where one may stop, and from which one can get away and come back. A yard
// behind a gate, or a one-way street that the extract's border cuts, is often the nearest road and leads nowhere.
func (m *Map) preferThroughRoads() {
	arcs := make([]roads.Arc, 0, 2*len(m.segments))
	for _, s := range m.segments {
		if m.ways[s.way].forward > 0 {
			arcs = append(arcs, roads.Arc{From: s.from, To: s.to})
		}
		if m.ways[s.way].backward > 0 {
			arcs = append(arcs, roads.Arc{From: s.to, To: s.from})
		}
	}
	component, sizes := roads.FromArcs(len(m.points), arcs).Components()
	enough := min(smallestRealIsland, slices.Max(sizes))
	for i := range m.segments {
		s := &m.segments[i]
		s.preferred = !m.ways[s.way].noStopping && component[s.from] == component[s.to] && sizes[component[s.from]] >= enough
	}
}

func metresBetween(a, b orb.Point) float64 {
	from, to := travel.GlobePoint(a.Lat(), a.Lon()), travel.GlobePoint(b.Lat(), b.Lon())
	return travel.GreatCircle(&from, &to)
}
