package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/document"
)

const (
	earthRadius = 6_371_008.8
	// On the globe, a location is remote beyond both this distance from the centre and this many times the spread.
	remoteMetres, remoteSpreads = 50_000, 10
	// A plane has no natural scale, and synthetic instances often put the depot well outside their customers.
	remoteSpreadsOnPlane = 1000
	// Among two or three locations there is no spread to speak of.
	remoteMetresAmongFew = 1_000_000
	// lonelinessTests bounds the remote locations that are compared with every other.
	lonelinessTests = 2 * warningsPerCode
)

// point is a place in space. On the globe, chords stand in for distances and the date line is nothing special.
type point [3]float64

func pointOnGlobe(lat, lon float64) point {
	sinLat, cosLat := math.Sincos(lat * math.Pi / 180)
	sinLon, cosLon := math.Sincos(lon * math.Pi / 180)
	return point{earthRadius * cosLat * cosLon, earthRadius * cosLat * sinLon, earthRadius * sinLat}
}

func (a point) to(b point) float64 {
	x, y, z := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return math.Sqrt(x*x + y*y + z*z)
}

// centreOf returns the point that is nearest to the median of every axis.
func centreOf(points []point) point {
	var median point
	values := make([]float64, len(points))
	for axis := range median {
		for i, p := range points {
			values[i] = p[axis]
		}
		slices.Sort(values)
		median[axis] = values[len(values)/2]
	}
	if len(points) == 2 {
		return points[0]
	}
	return slices.MinFunc(points, func(a, b point) int { return cmp.Compare(a.to(median), b.to(median)) })
}

// warnOfFarLocations warns of a remote location if swapping its coordinates would explain it, if it is at 0, 0, or if
// it has hardly any neighbours. A second town's worth of orders is left alone.
func (v *validator) warnOfFarLocations() {
	locations := v.problem.Locations
	var points []point
	var indices []int
	for i := range locations {
		switch l := &locations[i]; {
		case v.coordinates > onPlane || !l.sound(v.coordinates) || l.AwaitsLookup():
		case v.coordinates == onGlobe:
			points, indices = append(points, pointOnGlobe(*l.Lat, *l.Lon)), append(indices, i)
		default:
			points, indices = append(points, point{*l.X, *l.Y}), append(indices, i)
		}
	}
	if len(points) < 2 {
		return
	}
	centre := centreOf(points)
	reach := make([]float64, len(points))
	for k, p := range points {
		reach[k] = p.to(centre)
	}
	spread := slices.Sorted(slices.Values(reach))[(len(reach)-1)*2/3]
	remote := max(remoteSpreads*spread, remoteMetres)
	if v.coordinates == onPlane {
		if remote = remoteSpreadsOnPlane * spread; spread == 0 || len(points) < 4 {
			return
		}
	}
	var unexplained []int
	for k, i := range indices {
		if reach[k] > remote && !v.explainRemote(i, centre, reach[k], remote) && (len(points) > 3 || reach[k] > remoteMetresAmongFew) {
			unexplained = append(unexplained, k)
		}
	}
	slices.SortStableFunc(unexplained, func(a, b int) int { return cmp.Compare(reach[b], reach[a]) })
	for _, k := range unexplained[:min(len(unexplained), lonelinessTests)] {
		if lonely(points, points[k], reach[k]/4) {
			v.warn(CodeFarLocation, v.locations.pointerOf(indices[k]), "%.60q is %s from most other locations: check its coordinates", locations[indices[k]].ID, v.howFar(reach[k]))
		}
	}
}

func (v *validator) explainRemote(index int, centre point, reach, remote float64) bool {
	l := &v.problem.Locations[index]
	switch {
	case v.coordinates != onGlobe:
		return false
	case *l.Lat == 0 && *l.Lon == 0:
		v.warn(CodeFarLocation, v.locations.pointerOf(index), "%.60q is at 0, 0, %s from most other locations: its address may not have been found", l.ID, v.howFar(reach))
	case math.Abs(*l.Lon) <= 90 && pointOnGlobe(*l.Lon, *l.Lat).to(centre) <= min(remote, reach/4):
		v.warn(CodeFarLocation, v.locations.pointerOf(index), "%.60q is %s from most other locations, but among them if latitude and longitude are swapped: lat %s, lon %s",
			l.ID, v.howFar(reach), document.Number(*l.Lon), document.Number(*l.Lat))
	default:
		return false
	}
	return true
}

// lonely reports whether at most one other point is within a distance.
func lonely(points []point, p point, within float64) bool {
	near := 0
	for _, other := range points {
		if p.to(other) <= within {
			near++
		}
	}
	return near <= 2
}

func (v *validator) howFar(chord float64) string {
	if v.coordinates == onPlane {
		return document.Number(math.Round(chord))
	}
	return document.Number(math.Round(2*earthRadius*math.Asin(min(chord/(2*earthRadius), 1))/1000)) + " km"
}
