package travel

import "math"

// EarthRadius is the mean radius in metres.
const EarthRadius = 6_371_008.8

// GlobePoint returns a place's position in metres from the Earth's centre.
func GlobePoint(lat, lon float64) [3]float64 {
	sinLat, cosLat := math.Sincos(lat * (math.Pi / 180))
	sinLon, cosLon := math.Sincos(lon * (math.Pi / 180))
	return [3]float64{EarthRadius * cosLat * cosLon, EarthRadius * cosLat * sinLon, EarthRadius * sinLat}
}

// GreatCircle returns the metres along the surface between two results of GlobePoint.
func GreatCircle(a, b *[3]float64) float64 {
	return arc(squaredDistance(a, b))
}

// squaredDistance rounds each product, which forbids fused multiply-adds: every processor must round a distance alike.
func squaredDistance(a, b *[3]float64) float64 {
	dx, dy, dz := a[0]-b[0], a[1]-b[1], a[2]-b[2]
	return float64(dx*dx) + float64(dy*dy) + float64(dz*dz)
}

// arc turns a squared chord into 2R·asin(chord/2R). Up to 250 km the series is exact to the last bit, and far quicker.
func arc(squaredChord float64) float64 {
	const seriesLimit = 250e3 * 250e3
	chord := math.Sqrt(squaredChord)
	if squaredChord > seriesLimit {
		return 2 * EarthRadius * math.Asin(min(1, chord/(2*EarthRadius)))
	}
	s := squaredChord * (1 / (4 * EarthRadius * EarthRadius))
	return chord * (1 + s*(1.0/6+s*(3.0/40+s*(15.0/336+s*(35.0/1152)))))
}
