package roadmap

import (
	"math"

	"github.com/lastleg/lastleg/internal/travel/hierarchy"
	"github.com/lastleg/lastleg/internal/travel/osm"
)

// A way is chosen by its weight: its seconds, and as many more as a driver would spend to avoid something on it. Only
// the true seconds reach a table. The weights are fitted so that the same ways are chosen as by Valhalla.
const (
	weightASecond = 100
	timeASecond   = 1000
	lengthAMetre  = 100
)

// What takes time, in seconds.
const (
	sharpTurnSeconds = 7.5
	uTurnSeconds     = 20
	signalSeconds    = 6
	gateSeconds      = 30
	tollSeconds      = 15
)

// What a driver avoids, in seconds of weight.
const (
	roundaboutWeight   = 2
	newStreetWeight    = 10
	serviceRoadWeight  = 75
	livingStreetWeight = 200
	gateWeight         = 300
	// endsOnlyWeight is for each step from public to destination-only to private roads. No short cut is worth it, so
	// they are used only where a trip begins or ends on or beyond them.
	endsOnlyWeight = 2 * 3600
)

// TrafficClass is a kind of road whose speed changes alike through the day.
type TrafficClass uint8

// The traffic classes.
const (
	LocalRoad TrafficClass = iota
	// MainRoad is a primary or secondary road.
	MainRoad
	// Highway is a motorway or a trunk road.
	Highway
)

func trafficClassOf(class osm.Class) TrafficClass {
	switch {
	case class < osm.Primary:
		return Highway
	case class < osm.Tertiary:
		return MainRoad
	}
	return LocalRoad
}

func costOf(class osm.Class, metres, seconds, reluctance float64) hierarchy.Cost {
	cost := hierarchy.Cost{
		Weight: uint32((seconds+reluctance)*weightASecond + 0.5),
		Length: uint32(metres*lengthAMetre + 0.5),
	}
	cost.Time[trafficClassOf(class)] = uint32(seconds*timeASecond + 0.5)
	return cost
}

// drivingCost is for some metres of a course.
func (g *turnGraph) drivingCost(c Course, metres float64) hierarchy.Cost {
	const kmhPerMetreASecond = 3.6
	way := g.way(c)
	seconds := metres * kmhPerMetreASecond / float64(way.Kmh[g.vehicle.Mode][c.side()])
	if g.vehicle.Mode != osm.Car {
		return costOf(way.Class, metres, seconds, 0)
	}
	return costOf(way.Class, metres, seconds, seconds*dislike(way.Class))
}

// dislike is the share by which a minor road must be quicker before a driver leaves the main roads for it.
func dislike(class osm.Class) float64 {
	switch {
	case class < osm.Secondary:
		return 0
	case class < osm.Tertiary:
		return 0.05
	case class < osm.Unclassified:
		return 0.1
	}
	return 0.35
}

// entryCost is for taking a course after a public one, where turning costs nothing.
func (g *turnGraph) entryCost(onto Course) hierarchy.Cost {
	return costOf(g.way(onto).Class, 0, 0, endsOnlyWeight*float64(g.access(onto)))
}

func (g *turnGraph) turnCost(came, onto Course) hierarchy.Cost {
	from, to := g.way(came), g.way(onto)
	control := g.Control(g.head(came))
	if onto == came.reversed() {
		control = &g.Controls[0]
	}
	stricter := max(g.access(onto), g.vehicle.AccessPast(control), g.access(came)) - g.access(came)
	reluctance := endsOnlyWeight * float64(stricter)
	if g.vehicle.Mode != osm.Car {
		return costOf(to.Class, 0, 0, reluctance)
	}

	seconds, effort := g.manoeuvre(came, onto)
	reluctance += effort - seconds
	if control.Signal[came.side()] {
		seconds += signalSeconds
	}
	if control.Toll {
		seconds += tollSeconds
	}
	if control.Gate {
		seconds += gateSeconds
		reluctance += gateWeight
	}
	if to.Name != from.Name && !to.Class.IsSlipRoad() && !to.Roundabout {
		reluctance += newStreetWeight
	}
	if to.Roundabout && !from.Roundabout {
		reluctance += roundaboutWeight
	}
	if to.Class == osm.Service && from.Class != osm.Service {
		reluctance += serviceRoadWeight
	}
	if to.Class == osm.LivingStreet && from.Class != osm.LivingStreet {
		reluctance += livingStreetWeight
	}
	return costOf(to.Class, 0, seconds, reluctance)
}

// manoeuvre returns the seconds lost in slowing for a turn, and the weight of having to give way.
func (g *turnGraph) manoeuvre(came, onto Course) (seconds, effort float64) {
	if onto == came.reversed() {
		return sharpTurnSeconds + uTurnSeconds, uTurnSeconds
	}
	exits := g.exits(g.head(came))
	if len(exits) == 2 {
		return 0, 0
	}
	angle := angleBetween(g.Links[came.link()].Bearings[1-came.side()]+180, g.Links[onto.link()].Bearings[onto.side()])
	if g.leftHand {
		angle = -angle
	}
	return turnSeconds[angle+180], g.givingWay(came, onto, exits) * exposure(angle)
}

// turnSeconds is by the angle, from -180 across the oncoming traffic to 180 on the near side. It is an S-curve that
// reaches half of sharpTurnSeconds at about 80 degrees across, and at 105 on the near side.
var turnSeconds = func() (seconds [361]float64) {
	for i := range seconds {
		angle := float64(i - 180)
		half, spread := 104.0, 15.0
		if angle < 0 {
			half, spread = 78, 13
		}
		seconds[i] = sharpTurnSeconds / (1 + math.Exp((half-math.Abs(angle))/spread))
	}
	return seconds
}()

// givingWay is 0 where no traffic of note crosses, 3 between equals, and more where it is on a greater road.
func (g *turnGraph) givingWay(came, onto Course, exits []Course) float64 {
	if g.way(came).Roundabout && g.way(onto).Roundabout {
		return 0
	}
	rank := func(c Course) int { return int(min(g.way(c).Class, osm.Unclassified) / 2) }
	greatest := int(osm.Unclassified / 2)
	crossed := false
	for _, exit := range exits {
		if exit == onto || exit == came.reversed() {
			continue
		}
		crossed = crossed || g.open(exit) || g.open(exit.reversed())
		if g.open(exit.reversed()) {
			greatest = min(greatest, rank(exit))
		}
	}
	if !crossed {
		return 0
	}
	return float64(max(0, 3+rank(came)-greatest))
}

// exposure says how much a turn is at the mercy of other traffic.
func exposure(angle int) float64 {
	switch {
	case angle < -45:
		return 1.75
	case angle > 45:
		return 1.25
	}
	return 0.5
}
