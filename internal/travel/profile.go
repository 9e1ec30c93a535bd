package travel

import (
	"math"

	"github.com/lastleg/lastleg/model"
)

const (
	defaultGlobeDetour   = 1.3
	defaultGlobeSpeedKmh = 30
	kmhPerMetreASecond   = 3.6
)

// Profile gives the legs of one kind of vehicle. A vehicle's speed factor is for the caller to apply.
type Profile struct {
	points     [][3]float64
	geographic bool
	geometric  bool
	// The rounding is kept as flags, since comparing strings would slow every leg.
	roundsToNearest, roundsDownToTenth bool

	detour, speed float64

	distances, durations, costs model.Matrix
}

func (n *Network) newProfile(given *model.Profile) *Profile {
	p := &Profile{points: n.points, geographic: n.geographic, detour: 1, speed: 1}
	if n.geographic {
		p.detour, p.speed = defaultGlobeDetour, kmhToMetresASecond(defaultGlobeSpeedKmh)
	}
	if given.DetourFactor != nil {
		p.detour = *given.DetourFactor
	}
	if given.SpeedKmh != nil {
		p.speed = kmhToMetresASecond(*given.SpeedKmh)
	}
	p.roundsToNearest = given.Rounding == model.RoundingNearest
	p.roundsDownToTenth = given.Rounding == model.RoundingDownTenth
	p.distances, p.durations, p.costs = orNil(given.Distances), orNil(given.Durations), orNil(given.Costs)
	p.geometric = p.points != nil && p.distances == nil && p.durations == nil && p.costs == nil
	return p
}

func kmhToMetresASecond(kmh float64) float64 { return kmh / kmhPerMetreASecond }

func orNil(m model.Matrix) model.Matrix {
	if len(m) == 0 {
		return nil
	}
	return m
}

// Leg returns the metres and seconds between two location indices. Both are 0 from a location to itself, and +Inf
// where any of the profile's matrices says that there is no way. A distance that is unknown is 0.
func (p *Profile) Leg(from, to int) (distance, duration float64) {
	if p.geometric {
		distance = p.straightLine(from, to)
		return distance, distance / p.speed
	}
	if from == to {
		return 0, 0
	}
	if p.distances != nil {
		distance = p.distances[from][to]
	} else if p.points != nil {
		distance = p.straightLine(from, to)
	}
	if p.durations != nil {
		duration = p.durations[from][to]
	} else {
		duration = distance / p.speed
	}
	if distance > math.MaxFloat64 || duration > math.MaxFloat64 || p.costs != nil && p.costs[from][to] > math.MaxFloat64 {
		return math.Inf(1), math.Inf(1)
	}
	return distance, duration
}

func (p *Profile) straightLine(from, to int) float64 {
	distance := squaredDistance(&p.points[from], &p.points[to])
	if p.geographic {
		distance = arc(distance)
	} else {
		distance = math.Sqrt(distance)
	}
	distance = float64(distance * p.detour)
	switch {
	case p.roundsToNearest:
		return math.Floor(distance + 0.5)
	case p.roundsDownToTenth:
		return math.Floor(distance*10) / 10
	}
	return distance
}

// Cost returns the leg's cell of the costs matrix: +Inf for a null one, and 0 on the diagonal or without the matrix.
func (p *Profile) Cost(from, to int) float64 {
	if p.costs == nil || from == to {
		return 0
	}
	return p.costs[from][to]
}

// HasCosts reports whether the profile has a costs matrix.
func (p *Profile) HasCosts() bool { return p.costs != nil }

// Speed returns the metres a second at which distances become durations.
func (p *Profile) Speed() float64 { return p.speed }

// Geometric reports whether the profile travels by coordinates and uses no matrix, so that its legs are symmetric and
// always have a way.
func (p *Profile) Geometric() bool { return p.geometric }

// DurationFollowsDistance reports whether every duration is the distance over Speed.
func (p *Profile) DurationFollowsDistance() bool { return p.durations == nil }
