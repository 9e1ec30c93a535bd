package osm

import (
	"cmp"
	"slices"
	"strings"

	"github.com/paulmach/osm"
)

// Class is the value of a road's highway tag. The more important classes come first.
type Class uint8

// The classes that are told apart by name. Those of slip roads follow their roads'.
const (
	Motorway Class = 2 * iota
	Trunk
	Primary
	Secondary
	Tertiary
	Unclassified
)

// The classes after Unclassified.
const (
	Residential Class = Unclassified + 1 + iota
	unknownRoad
	LivingStreet
	Service
	Track
	Pedestrian
)

const (
	walkingKmh = 5
	cyclingKmh = 15
	// guestKmh is a car's speed where it may go only by special leave, as in a pedestrian zone.
	guestKmh = 10
)

// classes gives the usual speeds: a car's in the country and in a dense town, a bicycle's and a walker's. A class with
// no speed for a mode is closed to it unless a tag for that mode opens it.
var classes = []struct {
	name                     string
	car, town, bicycle, foot float32
}{
	{"motorway", 105, 90, 0, 0},
	{"motorway_link", 70, 60, 0, 0},
	{"trunk", 90, 70, cyclingKmh, walkingKmh},
	{"trunk_link", 65, 55, cyclingKmh, walkingKmh},
	{"primary", 75, 55, cyclingKmh, walkingKmh},
	{"primary_link", 60, 50, cyclingKmh, walkingKmh},
	{"secondary", 60, 50, cyclingKmh, walkingKmh},
	{"secondary_link", 50, 45, cyclingKmh, walkingKmh},
	{"tertiary", 50, 40, cyclingKmh, walkingKmh},
	{"tertiary_link", 40, 35, cyclingKmh, walkingKmh},
	{"unclassified", 40, 35, cyclingKmh, walkingKmh},
	{"residential", 35, 30, cyclingKmh, walkingKmh},
	{"road", 25, 20, cyclingKmh, walkingKmh},
	{"living_street", 20, 20, 10, walkingKmh},
	{"service", 25, 20, cyclingKmh, walkingKmh},
	{"track", 10, 10, 10, walkingKmh},
	{"pedestrian", 0, 0, walkingKmh, walkingKmh}, // A bicycle is pushed.
	{"footway", 0, 0, walkingKmh, walkingKmh},
	{"path", 0, 0, 10, walkingKmh},
	{"cycleway", 0, 0, cyclingKmh, walkingKmh},
	{"steps", 0, 0, 0, 2.5},
	{"corridor", 0, 0, 0, walkingKmh},
	{"elevator", 0, 0, 0, walkingKmh},
	{"platform", 0, 0, 0, walkingKmh},
	{"bridleway", 0, 0, 0, 0},
	{"busway", 0, 0, 0, 0},
}

// ClassNames names the classes, in order.
var ClassNames = func() (names []string) {
	for _, class := range classes {
		names = append(names, class.name)
	}
	return names
}()

func (c Class) String() string { return classes[c].name }

// IsSlipRoad reports whether the class is one of the links.
func (c Class) IsSlipRoad() bool { return c < Unclassified && c%2 == 1 }

// Road is what the tags of a way come to. Where a field is given twice, it is along the way and then against it.
type Road struct {
	Kmh    [modeCount][2]float32
	Access [modeCount][2]Access
	// TownFactor scales a car's speed in a dense town, where the road has no speed limit of its own.
	TownFactor float32
	Limit      Size
	// LimitsSpareCallers lets a larger vehicle use the road at the ends of a trip.
	LimitsSpareCallers bool

	Class      Class
	Roundabout bool
	Tunnel     bool
	NoStopping bool
}

// ReadRoad returns the road that a way's tags describe, and whether they describe one.
func ReadRoad(tags osm.Tags) (Road, bool) {
	index := slices.Index(ClassNames, tags.Find("highway"))
	if index < 0 {
		return Road{}, false
	}
	class := Class(index)
	road := Road{
		Class:      class,
		TownFactor: 1,
		Roundabout: tags.Find("junction") == "roundabout" || tags.Find("junction") == "circular",
		Tunnel:     isYes(tags.Find("tunnel")),
	}
	road.NoStopping = class < Trunk || road.Tunnel || isYes(tags.Find("motorroad"))
	road.Limit, road.LimitsSpareCallers = readLimits(tags)
	for mode := range modeCount {
		open := road.directions(mode, tags)
		for side, direction := range []string{":forward", ":backward"} {
			road.Access[mode][side] = Closed
			if open[side] && !isYes(tags.Find("impassable")) {
				road.readDirection(mode, side, direction, tags)
			}
		}
	}
	return road, true
}

func (r *Road) readDirection(mode Mode, side int, direction string, tags osm.Tags) {
	allowed := mode.permission(tags, direction)
	kmh := r.usualKmh(mode, allowed, tags)
	if kmh == 0 || allowed.Access == Closed {
		return
	}
	limit := cmp.Or(readSpeed(tags.Find("maxspeed"+direction)), readSpeed(tags.Find("maxspeed")))
	switch {
	case mode != Car:
		kmh = min(kmh, cmp.Or(limit, kmh))
	case limit > 0 && isRough(tags):
		kmh = 0.8 * limit
	case limit > 0:
		kmh = limit
	default:
		kmh = r.unsignedKmh(kmh, tags)
	}
	r.Kmh[mode][side] = kmh
	r.Access[mode][side] = allowed.Access
	if mode == Car && r.leadsOnlySomewhere(allowed, tags) {
		r.Access[mode][side] = max(allowed.Access, Destination)
	}
}

// leadsOnlySomewhere reports whether a road is of a kind that no driver takes as a short cut.
func (r *Road) leadsOnlySomewhere(allowed permission, tags osm.Tags) bool {
	switch r.Class {
	case Service:
		return slices.Contains([]string{"parking_aisle", "driveway", "drive-through"}, tags.Find("service"))
	case Track:
		return !allowed.invited
	}
	return r.Class > Track
}

// usualKmh returns the mode's speed on the class of road, or 0 if it may not use the road.
func (r *Road) usualKmh(mode Mode, allowed permission, tags osm.Tags) float32 {
	usual := classes[r.Class]
	switch {
	case mode == Car && barsCars(tags):
		return 0
	case mode == Car && (allowed.invited || r.Class == Pedestrian && allowed.Access == Destination):
		return cmp.Or(usual.car, guestKmh)
	case mode == Car:
		return usual.car
	case mode == Foot && allowed.invited:
		return cmp.Or(usual.foot, walkingKmh)
	case allowed.dismount:
		return usual.foot
	case allowed.invited && usual.name != "steps":
		return max(usual.bicycle, guestKmh)
	case isYes(tags.Find("motorroad")):
		return 0
	case mode == Foot:
		return usual.foot
	}
	return usual.bicycle
}

func barsCars(tags osm.Tags) bool {
	return isYes(tags.Find("area")) || tags.Find("highway") == "steps" || tags.Find("service") == "emergency_access" ||
		tags.Find("smoothness") == "impassable" || tags.Find("hov") == "designated"
}

// unsignedKmh returns a car's speed on a road without a limit.
func (r *Road) unsignedKmh(kmh float32, tags osm.Tags) float32 {
	service := tags.Find("service")
	switch {
	case service == "driveway" || service == "drive-through":
		kmh = 10
	case service == "parking_aisle":
		kmh = 15
	case r.Class == Track:
		return cmp.Or(trackKmh[tags.Find("tracktype")], kmh)
	case classes[r.Class].car > 0:
		r.TownFactor = classes[r.Class].town / classes[r.Class].car
	}
	if r.Roundabout {
		kmh /= 2
	}
	if isRough(tags) {
		kmh /= 2
	}
	return kmh
}

var trackKmh = map[string]float32{"grade1": 20, "grade2": 15, "grade3": 12, "grade5": 5}

func isRough(tags osm.Tags) bool {
	switch tags.Find("surface") {
	case "cobblestone", "unhewn_cobblestone", "unpaved", "compacted", "gravel", "fine_gravel", "pebblestone", "ground",
		"dirt", "earth", "grass", "grass_paver", "mud", "sand", "wood":
		return true
	case "":
		return tags.Find("sac_scale") != "" // Only a mountain road is graded for hikers.
	}
	return false
}

// directions returns whether the one-way rules let a mode go along the way and against it.
func (r *Road) directions(mode Mode, tags osm.Tags) [2]bool {
	rule := cmp.Or(tags.Find("oneway:vehicle"), tags.Find("oneway"))
	if rule == "" && (r.Roundabout || r.Class == Motorway) {
		rule = "yes"
	}
	switch mode {
	case Car:
		rule = cmp.Or(tags.Find("oneway:motorcar"), tags.Find("oneway:motor_vehicle"), rule)
	case Bicycle:
		if slices.ContainsFunc(tags, isOppositeCycleway) {
			rule = "no"
		}
		rule = cmp.Or(tags.Find("oneway:bicycle"), rule)
	default:
		rule = tags.Find("oneway:foot")
	}
	switch {
	case isYes(rule):
		return [2]bool{true, false}
	case rule == "-1" || rule == "reverse":
		return [2]bool{false, true}
	case rule == "reversible": // Its direction changes by the hour, so neither can be relied on.
		return [2]bool{}
	}
	return [2]bool{true, true}
}

func isOppositeCycleway(tag osm.Tag) bool {
	return strings.HasPrefix(tag.Key, "cycleway") && strings.HasPrefix(tag.Value, "opposite")
}
