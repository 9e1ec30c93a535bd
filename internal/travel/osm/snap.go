package osm

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel"
)

// DefaultSnapRadius is how many metres a location may lie from a road.
const DefaultSnapRadius = 500

const (
	metresADegree = travel.EarthRadius * math.Pi / 180
	cellDegrees   = 0.001
)

// grid lists the segments that pass through each cell, sorted by row and then by column.
type grid []gridEntry

type gridEntry struct{ row, column, segment int32 }

func cellOf(degrees float64) int32 { return int32(math.Floor(degrees / cellDegrees)) }

func compareCells(a, b gridEntry) int {
	return cmp.Or(cmp.Compare(a.row, b.row), cmp.Compare(a.column, b.column))
}

// newGrid samples each segment once a cell, so all of it lies within half a cell of one that lists it.
func newGrid(points []orb.Point, segments []segment) grid {
	g := make(grid, 0, len(segments))
	for i, s := range segments {
		a, b := points[s.from], points[s.to]
		samples := 1 + int(max(math.Abs(a.Lon()-b.Lon()), math.Abs(a.Lat()-b.Lat()))/cellDegrees)
		for k := range samples {
			p := between(a, b, (float64(k)+0.5)/float64(samples))
			g = append(g, gridEntry{cellOf(p.Lat()), cellOf(p.Lon()), int32(i)})
		}
	}
	slices.SortFunc(g, compareCells)
	return g
}

func between(a, b orb.Point, fraction float64) orb.Point {
	return orb.Point{a[0] + (b[0]-a[0])*fraction, a[1] + (b[1]-a[1])*fraction}
}

// around returns a box that holds everything within some metres of a point.
func around(p orb.Point, metres float64) orb.Bound {
	lat := min(180, metres/metresADegree)
	lon := min(360, lat/math.Cos(p.Lat()*math.Pi/180))
	return orb.Bound{Min: orb.Point{p.Lon() - lon, p.Lat() - lat}, Max: orb.Point{p.Lon() + lon, p.Lat() + lat}}
}

// within yields every segment that touches the box, and some more, in no order and perhaps several times.
func (g grid) within(box orb.Bound) iter.Seq[int32] {
	box = box.Pad(cellDegrees / 2)
	return func(yield func(int32) bool) {
		for row := max(g[0].row, cellOf(box.Bottom())); row <= min(g[len(g)-1].row, cellOf(box.Top())); row++ {
			i, _ := slices.BinarySearchFunc(g, gridEntry{row: row, column: cellOf(box.Left())}, compareCells)
			for ; i < len(g) && g[i].row == row && g[i].column <= cellOf(box.Right()); i++ {
				if !yield(g[i].segment) {
					return
				}
			}
		}
	}
}

// snap is a place on a road: some fraction along a segment, and some metres from the point asked for.
type snap struct {
	segment          int32
	fraction, metres float64
}

// NoRoadError lists the points, by their indices, that have no road within the radius.
type NoRoadError struct {
	Points []int
}

func (e *NoRoadError) Error() string {
	return fmt.Sprintf("no road is near %d of the locations", len(e.Points))
}

func (m *Map) snapAll(points []orb.Point, radius float64) ([]snap, error) {
	snaps := make([]snap, len(points))
	var stranded []int
	for i, p := range points {
		if snaps[i] = m.snap(p, radius); snaps[i].metres > radius {
			stranded = append(stranded, i)
		}
	}
	if stranded != nil {
		return nil, &NoRoadError{stranded}
	}
	return snaps, nil
}

// snap returns the nearest place on a preferred segment within the radius, and failing that on any.
func (m *Map) snap(p orb.Point, radius float64) snap {
	preferred, other := snap{metres: math.Inf(1)}, snap{metres: math.Inf(1)}
	for reach := min(50, radius); ; reach = min(4*reach, radius) {
		for segment := range m.index.within(around(p, reach)) {
			best := &other
			if m.segments[segment].preferred {
				best = &preferred
			}
			if s := m.project(p, segment); cmp.Or(cmp.Compare(s.metres, best.metres), cmp.Compare(s.segment, best.segment)) < 0 {
				*best = s
			}
		}
		if preferred.metres <= reach {
			return preferred
		} else if reach >= radius {
			return other
		}
	}
}

// project takes the Earth as flat around the point.
func (m *Map) project(p orb.Point, segment int32) snap {
	a, b, shrink := m.points[m.segments[segment].from], m.points[m.segments[segment].to], math.Cos(p.Lat()*math.Pi/180)
	px, py := (p.Lon()-a.Lon())*shrink, p.Lat()-a.Lat()
	bx, by := (b.Lon()-a.Lon())*shrink, b.Lat()-a.Lat()
	fraction := 0.0
	if squared := bx*bx + by*by; squared > 0 {
		fraction = max(0, min(1, (px*bx+py*by)/squared))
	}
	return snap{segment, fraction, math.Hypot(px-fraction*bx, py-fraction*by) * metresADegree}
}
