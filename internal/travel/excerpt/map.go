// Package excerpt makes a problem's road network out of a map.
//
// It snaps the locations to the map's segments, cuts the segments there, drops dead ends and joins what is left into
// links from junction to junction. A network has no turns, so it leaves out what a map knows of those.
package excerpt

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/internal/travel/osm"
	"github.com/lastleg/lastleg/internal/travel/roadmap"
)

// Map holds the roads that are open to every car. It is read-only and safe to share.
type Map struct {
	whole *roadmap.Map
	// points and ids describe the vertices.
	points   []orb.Point
	ids      []int64
	ways     []way
	segments []segment
	// firstSegment is by the whole map's links.
	firstSegment []int32
}

type way struct {
	class string
	// forward and backward are speeds in km/h, and 0 where that direction is closed.
	forward, backward float64
}

// segment is a straight piece of a way, from one vertex to the next in the way's direction.
type segment struct{ from, to, way int32 }

// leastOpen leaves private roads out: a network couldn't keep through traffic off them.
const leastOpen = osm.Destination

// New takes the roads from a map.
func New(whole *roadmap.Map) *Map {
	m := &Map{whole: whole, firstSegment: make([]int32, len(whole.Links))}
	car := whole.Car().Vehicle()
	for _, w := range whole.Ways {
		var kmh [2]float64
		for side := range kmh {
			if car.AccessTo(&w.Road, side) <= leastOpen {
				kmh[side] = float64(w.Kmh[osm.Car][side])
			}
		}
		m.ways = append(m.ways, way{w.Class.String(), kmh[0], kmh[1]})
	}
	addVertex := func(point int32) int32 {
		m.points = append(m.points, whole.Points[point].Point())
		m.ids = append(m.ids, whole.NodeIDs[point])
		return int32(len(m.points) - 1)
	}
	// Each link that touches a barrier gets a vertex of its own there, so that it leads up to it and no further.
	vertexAt := map[int32]int32{}
	end := func(link roadmap.Link, side int) int32 {
		junction := link.Ends[side]
		if _, known := vertexAt[junction]; !known || car.AccessPast(whole.Control(junction)) > leastOpen {
			vertexAt[junction] = addVertex(link.Bounds[side])
		}
		return vertexAt[junction]
	}
	for i, link := range whole.Links {
		m.firstSegment[i] = int32(len(m.segments))
		if w := m.ways[link.Way]; w.forward+w.backward == 0 {
			continue
		}
		from := end(link, 0)
		for point := link.Bounds[0] + 1; point < link.Bounds[1]; point++ {
			to := addVertex(point)
			m.segments = append(m.segments, segment{from, to, link.Way})
			from = to
		}
		m.segments = append(m.segments, segment{from, end(link, 1), link.Way})
	}
	return m
}

// snap is a place on a road: some fraction along a segment, and some metres from the point asked for.
type snap struct {
	segment          int32
	fraction, metres float64
}

// snap has only its metres if they are beyond the radius.
func (m *Map) snap(point orb.Point, radius float64) snap {
	place := m.whole.Car().Snap(point, radius, leastOpen)
	if len(place.Anchors) == 0 {
		return snap{metres: place.Metres}
	}
	anchor := place.Anchors[0]
	s := snap{segment: m.firstSegment[anchor.Link] + int32(anchor.Segment), metres: place.Metres}
	from := m.points[m.segments[s.segment].from]
	if length := metresBetween(from, m.points[m.segments[s.segment].to]); length > 0 {
		s.fraction = min(1, metresBetween(from, place.At.Point())/length)
	}
	return s
}

func metresBetween(a, b orb.Point) float64 {
	from := travel.GlobePoint(a.Lat(), a.Lon())
	to := travel.GlobePoint(b.Lat(), b.Lon())
	return travel.GreatCircle(&from, &to)
}

func between(a, b orb.Point, fraction float64) orb.Point {
	return orb.Point{a[0] + (b[0]-a[0])*fraction, a[1] + (b[1]-a[1])*fraction}
}

// around returns a box that holds everything within some metres of a point.
func around(p orb.Point, metres float64) orb.Bound {
	lat := min(180, metres/(osm.MetresAUnit*osm.UnitsADegree))
	lon := min(360, lat/math.Cos(p.Lat()*math.Pi/180))
	return orb.Bound{Min: orb.Point{p.Lon() - lon, p.Lat() - lat}, Max: orb.Point{p.Lon() + lon, p.Lat() + lat}}
}
