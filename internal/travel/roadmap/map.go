// Package roadmap imports an OpenStreetMap extract once, into a file that answers for road times, addresses and the
// street map.
//
// Roads are cut into links, from junction to junction. A vehicle's graph (turns.go) has a vertex for each way of
// arriving at a junction and an arc for each turn that it may take from there, so that turns can cost time or be
// forbidden. A contraction hierarchy over that graph answers the questions (router.go). The file holds a car's; those
// of other vehicles are built when first asked for, and kept beside it (library.go).
package roadmap

import (
	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/internal/travel/mapfile"
	"github.com/lastleg/lastleg/internal/travel/osm"
)

// version must rise with any change to how tags are read or roads are weighed, since a file holds the results.
const version = 3

// Credit must accompany whatever is drawn from a map.
const Credit = "© OpenStreetMap contributors"

// contents is a map file.
type contents struct {
	// About has one entry.
	About []about
	Roads
	Backdrop  backdrop
	Addresses geocode.Index
	ForCars   routing
}

type about struct {
	// Digest tells this import from any other.
	Digest [16]byte
	// ExtractBytes and ExtractTime show whether the extract has changed since.
	ExtractBytes, ExtractTime int64
	LeftHandTraffic           bool
}

// Roads holds the roads of every mode.
type Roads struct {
	Names mapfile.Texts
	Ways  []Way
	// Links follow one another along each way.
	Links []Link
	// Points are the ways' shapes, and NodeIDs their ids in OpenStreetMap.
	Points  []osm.Coord
	NodeIDs []int64
	Tree    boxTree

	// Junctions has one more entry, to end the last one's exits.
	Junctions []Junction
	Exits     []Course
	// Controls begins with the zero value.
	Controls []osm.Control
	Bans     []ban
	Banned   []Course
	// Limits lists the different limits of size on the map, one measure to an entry.
	Limits []osm.Size
}

// Way is a road with its name.
type Way struct {
	osm.Road
	Name mapfile.Text
}

// Link is a stretch of one way between two junctions.
type Link struct {
	Way int32
	// Ends are the junctions, and Bounds their indices in Points.
	Ends, Bounds [2]int32
	Metres       float32
	// Bearings are the degrees from north in which the link leaves each end.
	Bearings [2]int16
}

// Junction is where links meet or end, or where a barrier or a traffic light stands.
type Junction struct {
	FirstExit int32
	Control   int32
}

// Course is a link in one direction: twice its index, and 1 more against its way.
type Course int32

func courseOf(link int32, side int) Course { return Course(2*link) + Course(side) }

func (c Course) link() int32      { return int32(c >> 1) }
func (c Course) side() int        { return int(c & 1) }
func (c Course) reversed() Course { return c ^ 1 }

func (r *Roads) tail(c Course) int32 { return r.Links[c.link()].Ends[c.side()] }
func (r *Roads) head(c Course) int32 { return r.tail(c.reversed()) }
func (r *Roads) way(c Course) *Way   { return &r.Ways[r.Links[c.link()].Way] }

func (r *Roads) exits(junction int32) []Course {
	return r.Exits[r.Junctions[junction].FirstExit:r.Junctions[junction+1].FirstExit]
}

// Control returns what stands at a junction.
func (r *Roads) Control(junction int32) *osm.Control {
	return &r.Controls[r.Junctions[junction].Control]
}

// Shape returns a link's points, in its way's direction.
func (r *Roads) Shape(link int32) []osm.Coord {
	bounds := r.Links[link].Bounds
	return r.Points[bounds[0] : bounds[1]+1]
}

// Box returns the box around all roads.
func (r *Roads) Box() osm.Box { return r.Tree.root().Box }
