package roadmap

import (
	"math"
	"slices"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel"
	"github.com/lastleg/lastleg/internal/travel/osm"
)

// DefaultSnapRadius is how many metres a location may lie from a road.
const DefaultSnapRadius = 500

// Place is where a point meets the roads.
type Place struct {
	// Anchors has one entry or, at a junction, one for each link. It is empty if no road is within the radius.
	Anchors []Anchor
	At      osm.Coord
	// Metres is the distance to the road, even beyond the radius. It is +Inf if the vehicle has no road at all.
	Metres float64
}

// Anchor is a position on a link.
type Anchor struct {
	Link int32
	// Segment counts the straight pieces of the link before it, and Along the metres.
	Segment int
	Along   float64
}

// Snap finds the nearest road on which the vehicle may stop, and from which it can get away and come back. Failing that
// within the radius, or not much beyond the nearest road of any kind, it takes that. Roads less open than worst don't
// count.
func (r *Router) Snap(point orb.Point, radius float64, worst osm.Access) Place {
	at := osm.CoordOf(point)
	usable := func(link int32) bool {
		return min(r.graph.access(courseOf(link, 0)), r.graph.access(courseOf(link, 1))) <= worst
	}
	place := r.nearest(at, usable)
	fit := func(link int32) bool {
		return r.Through[link] && !r.graph.way(courseOf(link, 0)).NoStopping && usable(link)
	}
	if len(place.Anchors) > 0 && place.Metres <= radius && !fit(place.Anchors[0].Link) {
		if better := r.nearest(at, fit); better.Metres <= min(radius, place.Metres+DefaultSnapRadius) {
			place = better
		}
	}
	if len(place.Anchors) == 0 {
		return place
	}
	if place.Metres > radius {
		from := travel.GlobePoint(point.Lat(), point.Lon())
		to := travel.GlobePoint(place.At.Point().Lat(), place.At.Point().Lon())
		return Place{Metres: travel.GreatCircle(&from, &to)}
	}
	r.joinAtJunction(&place, usable)
	return place
}

func (r *Router) nearest(at osm.Coord, counts func(link int32) bool) Place {
	place := Place{Metres: math.Inf(1)}
	var anchor Anchor
	shrink := at.Shrink()
	r.graph.Tree.near(at, func(link int32) float64 {
		if !counts(link) {
			return place.Metres
		}
		shape := r.graph.Shape(link)
		for i := 1; i < len(shape); i++ {
			if fraction, metres := project(at, shape[i-1], shape[i], shrink); metres < place.Metres {
				place = Place{At: shape[i-1].Between(shape[i], fraction), Metres: metres}
				anchor = Anchor{Link: link, Segment: i - 1}
			}
		}
		return place.Metres
	})
	if !math.IsInf(place.Metres, 1) {
		shape := r.graph.Shape(anchor.Link)
		anchor.Along = lengthOf(shape[:anchor.Segment+1]) + shape[anchor.Segment].MetresTo(place.At)
		place.Anchors = []Anchor{anchor}
	}
	return place
}

// project returns how far along a segment its nearest point is, and the metres to that.
func project(at, a, b osm.Coord, shrink float64) (fraction, metres float64) {
	x, y := a.Towards(at, shrink)
	east, north := a.Towards(b, shrink)
	if squared := east*east + north*north; squared > 0 {
		fraction = max(0, min(1, (x*east+y*north)/squared))
	}
	x -= fraction * east
	y -= fraction * north
	return fraction, math.Sqrt(x*x + y*y)
}

// joinAtJunction puts a place that is all but at a junction on each of its links. Else a stop a metre into a one-way
// street would have to drive round the block.
func (r *Router) joinAtJunction(place *Place, usable func(link int32) bool) {
	const closeMetres = 5
	anchor := place.Anchors[0]
	link := r.graph.Links[anchor.Link]
	gaps := []float64{anchor.Along, float64(link.Metres) - anchor.Along}
	side := slices.Index(gaps, slices.Min(gaps))
	junction := link.Ends[side]
	if gaps[side] > closeMetres || r.graph.vehicle.AccessPast(r.graph.Control(junction)) != osm.Public {
		return
	}
	place.At = r.graph.Points[link.Bounds[side]]
	place.Anchors = nil
	for _, exit := range r.graph.exits(junction) {
		if !usable(exit.link()) {
			continue
		}
		anchor := Anchor{Link: exit.link()}
		if exit.side() == 1 {
			anchor.Segment = len(r.graph.Shape(exit.link())) - 2
			anchor.Along = float64(r.graph.Links[exit.link()].Metres)
		}
		place.Anchors = append(place.Anchors, anchor)
	}
}
