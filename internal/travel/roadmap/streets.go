package roadmap

import (
	"cmp"
	"encoding/json"
	"math"
	"slices"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/clip"
	"github.com/paulmach/orb/simplify"

	"github.com/lastleg/lastleg/internal/travel/mapfile"
	"github.com/lastleg/lastleg/internal/travel/osm"
)

// backdrop is what a street map shows beside the roads.
type backdrop struct {
	Names  mapfile.Texts
	Shapes []backdropShape
	Points []osm.Coord
	Tree   boxTree
}

type backdropShape struct {
	Begin, End int32
	Name       mapfile.Text
	Kind       Kind
}

// Kind says what a Feature is. Features are drawn in this order.
type Kind uint8

// The kinds. Up to Island they are rings, then lines, and from City single points.
const (
	Sea Kind = iota
	Land
	Lake
	Island
	Shore
	Stream
	River
	Path
	Lane
	Street
	MainStreet
	Motorway
	City
	Village
	Quarter
)

// kinds gives each kind's name, and the metres to a pixel beyond which it is left out.
var kinds = [...]struct {
	name     string
	farthest float64
}{
	Sea: {"water", 1e6}, Land: {"land", 1e6}, Lake: {"water", 1e6}, Island: {"land", 1e6}, Shore: {"shore", 1e6},
	Stream: {"stream", 12}, River: {"river", 150},
	Path: {"path", 3}, Lane: {"lane", 6}, Street: {"street", 30}, MainStreet: {"main_road", 250},
	Motorway: {"motorway", 1e6},
	City:     {"city", 1e6}, Village: {"village", 100}, Quarter: {"quarter", 15},
}

func (k Kind) String() string { return kinds[k].name }

// IsArea reports whether a feature's line is a ring to be filled.
func (k Kind) IsArea() bool { return k <= Island }

// IsPlace reports whether a feature is a name at a single point.
func (k Kind) IsPlace() bool { return k >= City }

var (
	waterKinds = map[osm.WaterKind]Kind{
		osm.Sea: Sea, osm.SeaIsland: Land, osm.Lake: Lake, osm.LakeIsland: Island, osm.Coastline: Shore,
		osm.River: River, osm.Stream: Stream,
	}
	settlementKinds = map[string]Kind{"city": City, "town": City, "village": Village, "suburb": Village}
)

func roadKind(class osm.Class) Kind {
	switch {
	case class < osm.Primary:
		return Motorway
	case class < osm.Tertiary:
		return MainStreet
	case class < osm.Service || class == osm.Pedestrian:
		return Street
	case class == osm.Service:
		return Lane
	}
	return Path
}

func newBackdrop(extract *osm.Extract) (b backdrop) {
	type item struct {
		kind Kind
		name string
		line []osm.Coord
	}
	var items []item
	for _, water := range extract.Waters {
		items = append(items, item{waterKinds[water.Kind], water.Name, water.Line})
	}
	for _, s := range extract.Settlements {
		items = append(items, item{cmp.Or(settlementKinds[s.Kind], Quarter), s.Names[0], []osm.Coord{s.At}})
	}
	var names mapfile.TextBuilder
	var boxes []boxNode
	for _, it := range alongHilbertCurve(items, func(it *item) osm.Coord { return it.line[0] }) {
		begin := int32(len(b.Points))
		b.Points = append(b.Points, it.line...)
		b.Shapes = append(b.Shapes, backdropShape{begin, int32(len(b.Points)), names.Add(it.name), it.kind})
		boxes = append(boxes, boxNode{Box: osm.BoxOf(it.line)})
	}
	b.Names = names.Texts
	b.Tree = newBoxTree(boxes)
	return b
}

// Feature is one thing on a street map.
type Feature struct {
	Kind Kind
	Name string
	Line []orb.Point
	// Label is nil where the name has no room.
	Label *Label
}

// MarshalJSON writes a feature of GeoJSON, to a tenth of a metre.
func (f Feature) MarshalJSON() ([]byte, error) {
	line := make([][2]float64, len(f.Line))
	for i, p := range f.Line {
		line[i] = rounded(p)
	}
	type geometry struct {
		Type        string `json:"type"`
		Coordinates any    `json:"coordinates"`
	}
	type properties struct {
		Kind  string    `json:"kind"`
		Name  string    `json:"name,omitempty"`
		Label []float64 `json:"label,omitempty"`
	}
	about := properties{Kind: f.Kind.String(), Name: f.Name}
	if f.Label != nil {
		at := rounded(f.Label.At)
		about.Label = []float64{at[0], at[1], math.Round(f.Label.Slant)}
	}
	shape := geometry{"LineString", line}
	if f.Kind.IsArea() {
		shape = geometry{"Polygon", [][][2]float64{line}}
	} else if f.Kind.IsPlace() {
		shape = geometry{"Point", line[0]}
	}
	return json.Marshal(struct {
		Type       string     `json:"type"`
		Properties properties `json:"properties"`
		Geometry   geometry   `json:"geometry"`
	}{"Feature", about, shape})
}

func rounded(p orb.Point) [2]float64 {
	return [2]float64{math.Round(p.Lon()*1e6) / 1e6, math.Round(p.Lat()*1e6) / 1e6}
}

// InDrawingOrder compares two features.
func InDrawingOrder(a, b Feature) int { return cmp.Compare(a.Kind, b.Kind) }

// mostLinks bounds the roads of one view. Where they lie denser, the least classes are left out.
const mostLinks = 60_000

// leastClassShown returns the rank up to which a view shows roads.
func (m *Map) leastClassShown(v *view, box osm.Box) (rank int32) {
	for class := range osm.Class(len(osm.ClassNames)) {
		if v.shows(roadKind(class)) {
			rank = int32(class)
		}
	}
	links := make([]int, rank+1)
	m.Tree.within(box, rank, func(link int32) { links[m.Tree.Nodes[link].Rank]++ })
	total := 0
	for class, count := range links {
		total += count
		if total > mostLinks {
			return int32(max(0, class-1))
		}
	}
	return rank
}

// Streets returns what a map shows of an area that is some pixels across, in the order of drawing. It leaves out
// whatever would be too small or too crowded at that scale.
func (m *Map) Streets(area orb.Bound, pixels float64) []Feature {
	onGlobe := func(p orb.Point) orb.Point {
		return orb.Point{max(-180, min(180, p.Lon())), max(-90, min(90, p.Lat()))}
	}
	area = orb.Bound{Min: onGlobe(area.Min), Max: onGlobe(area.Max)}
	box := osm.Box{Min: osm.CoordOf(area.Min), Max: osm.CoordOf(area.Max)}
	span := max((area.Right()-area.Left())*box.Centre().Shrink(), area.Top()-area.Bottom())
	v := view{area: area, degreesAPixel: span / pixels, shrink: box.Centre().Shrink()}

	m.Backdrop.Tree.within(box, 0, func(item int32) {
		shape := m.Backdrop.Shapes[item]
		v.add(shape.Kind, m.Backdrop.Names.Get(shape.Name), m.Backdrop.Points[shape.Begin:shape.End])
	})
	var run Link
	flush := func() {
		if run.Bounds[1] > 0 {
			way := m.Ways[run.Way]
			v.add(roadKind(way.Class), m.Names.Get(way.Name), m.Points[run.Bounds[0]:run.Bounds[1]+1])
		}
	}
	m.Tree.within(box, m.leastClassShown(&v, box), func(item int32) {
		link := m.Links[item]
		if link.Bounds[0] == run.Bounds[1] && link.Way == run.Way {
			run.Bounds[1] = link.Bounds[1]
			return
		}
		flush()
		run = link
	})
	flush()
	slices.SortStableFunc(v.features, InDrawingOrder)
	v.placeLabels()
	return v.features
}

type view struct {
	area          orb.Bound
	degreesAPixel float64
	// shrink is the length of a degree of longitude, in degrees of latitude.
	shrink   float64
	features []Feature
}

func (v *view) shows(kind Kind) bool {
	return v.degreesAPixel*osm.UnitsADegree*osm.MetresAUnit <= kinds[kind].farthest
}

func (v *view) add(kind Kind, name string, coords []osm.Coord) {
	if !v.shows(kind) {
		return
	}
	line := make(orb.LineString, len(coords))
	for i, c := range coords {
		line[i] = c.Point()
	}
	if kind.IsArea() {
		bound := line.Bound()
		if math.Max(bound.Right()-bound.Left(), bound.Top()-bound.Bottom()) < 3*v.degreesAPixel {
			return
		}
		line = orb.LineString(clip.Ring(v.area, orb.Ring(line)))
	}
	line = simplify.DouglasPeucker(v.degreesAPixel / 2).LineString(line)
	if len(line) > 3 || !kind.IsArea() {
		v.features = append(v.features, Feature{Kind: kind, Name: name, Line: line})
	}
}
