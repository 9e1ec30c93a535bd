package osm

import (
	"math"

	"github.com/paulmach/orb"

	"github.com/lastleg/lastleg/internal/travel"
)

// Coord is a position in OpenStreetMap's own unit, which is about a centimetre.
type Coord struct{ Lon, Lat int32 }

const (
	// UnitsADegree is the scale of a Coord.
	UnitsADegree = 1e7
	// MetresAUnit is along a meridian.
	MetresAUnit = travel.EarthRadius * math.Pi / 180 / UnitsADegree
)

// CoordOf rounds a longitude and a latitude, which must be in range.
func CoordOf(p orb.Point) Coord {
	return Coord{int32(math.Round(p.Lon() * UnitsADegree)), int32(math.Round(p.Lat() * UnitsADegree))}
}

// Point returns the position in degrees.
func (c Coord) Point() orb.Point {
	return orb.Point{float64(c.Lon) / UnitsADegree, float64(c.Lat) / UnitsADegree}
}

// Shrink is the length of a degree of longitude here, in degrees of latitude.
func (c Coord) Shrink() float64 { return math.Cos(float64(c.Lat) * (math.Pi / 180 / UnitsADegree)) }

// Towards returns the metres east and north to a nearby position, taking the Earth as flat.
func (c Coord) Towards(other Coord, shrink float64) (east, north float64) {
	const fullCircle = 360 * UnitsADegree
	east = float64(other.Lon) - float64(c.Lon)
	if math.Abs(east) > fullCircle/2 {
		east -= math.Copysign(fullCircle, east)
	}
	return east * shrink * MetresAUnit, (float64(other.Lat) - float64(c.Lat)) * MetresAUnit
}

// MetresTo returns the distance to a nearby position.
func (c Coord) MetresTo(other Coord) float64 {
	east, north := c.Towards(other, Coord{Lat: c.Lat/2 + other.Lat/2}.Shrink())
	return math.Sqrt(east*east + north*north)
}

// Between returns the position at a fraction of the way to another.
func (c Coord) Between(other Coord, fraction float64) Coord {
	part := func(from, to int32) int32 {
		return int32(math.Round(float64(from) + (float64(to)-float64(from))*fraction))
	}
	return Coord{part(c.Lon, other.Lon), part(c.Lat, other.Lat)}
}

// Box is the least and the greatest of some positions.
type Box struct{ Min, Max Coord }

// BoxOf returns the box around one or more positions.
func BoxOf(line []Coord) Box {
	box := Box{line[0], line[0]}
	for _, c := range line[1:] {
		box = box.Union(Box{c, c})
	}
	return box
}

// Union returns the box around two.
func (b Box) Union(other Box) Box {
	return Box{
		Coord{min(b.Min.Lon, other.Min.Lon), min(b.Min.Lat, other.Min.Lat)},
		Coord{max(b.Max.Lon, other.Max.Lon), max(b.Max.Lat, other.Max.Lat)},
	}
}

// Meets reports whether two boxes share a position.
func (b Box) Meets(other Box) bool {
	return b.Min.Lon <= other.Max.Lon && other.Min.Lon <= b.Max.Lon &&
		b.Min.Lat <= other.Max.Lat && other.Min.Lat <= b.Max.Lat
}

// Nearest returns the position in the box that is nearest to another.
func (b Box) Nearest(c Coord) Coord {
	return Coord{max(b.Min.Lon, min(b.Max.Lon, c.Lon)), max(b.Min.Lat, min(b.Max.Lat, c.Lat))}
}

// Centre returns the middle of the box.
func (b Box) Centre() Coord { return b.Min.Between(b.Max, 0.5) }
