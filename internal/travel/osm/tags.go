package osm

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/paulmach/osm"
)

// Mode is a way of getting about, which decides the roads that may be used and their speeds.
type Mode string

// The modes.
const (
	Car     Mode = "car"
	Bicycle Mode = "bicycle"
	Foot    Mode = "foot"
)

// way is what the tags of a usable way come to.
type way struct {
	class string
	// forward and backward are speeds in km/h, and 0 where that direction is closed.
	forward, backward float64
	noStopping        bool
}

const (
	walkingKmh = 5
	cyclingKmh = 15
	// guestKmh is a car's speed where it may go only by special leave, as in a pedestrian zone.
	guestKmh = 10
)

// classKmh gives each class of road its usual speed by mode. A class with no speed for a mode is closed to it unless a
// tag for that mode opens it.
var classKmh = map[string]struct{ car, bicycle, foot float64 }{
	"motorway":       {car: 100},
	"motorway_link":  {car: 50},
	"trunk":          {70, cyclingKmh, walkingKmh},
	"trunk_link":     {40, cyclingKmh, walkingKmh},
	"primary":        {50, cyclingKmh, walkingKmh},
	"primary_link":   {30, cyclingKmh, walkingKmh},
	"secondary":      {45, cyclingKmh, walkingKmh},
	"secondary_link": {30, cyclingKmh, walkingKmh},
	"tertiary":       {35, cyclingKmh, walkingKmh},
	"tertiary_link":  {25, cyclingKmh, walkingKmh},
	"unclassified":   {30, cyclingKmh, walkingKmh},
	"residential":    {25, cyclingKmh, walkingKmh},
	"road":           {25, cyclingKmh, walkingKmh},
	"service":        {15, cyclingKmh, walkingKmh},
	"living_street":  {10, 10, walkingKmh},
	"track":          {0, 10, walkingKmh},
	"pedestrian":     {0, walkingKmh, walkingKmh}, // A bicycle is pushed.
	"footway":        {0, walkingKmh, walkingKmh},
	"path":           {0, 10, walkingKmh},
	"cycleway":       {0, cyclingKmh, walkingKmh},
	"steps":          {foot: 2.5},
	"corridor":       {foot: walkingKmh},
	"elevator":       {foot: walkingKmh},
	"platform":       {foot: walkingKmh},
	"bridleway":      {},
	"busway":         {},
}

// accessKeys lists the tags that say whether a mode may pass, from the most specific.
var accessKeys = map[Mode][]string{
	Car:     {"motorcar", "motor_vehicle", "vehicle", "access"},
	Bicycle: {"bicycle", "vehicle", "access"},
	Foot:    {"foot", "access"},
}

type access int

const (
	unstated access = iota
	forbidden
	// open comes from a general tag and invited from one for the mode itself, which also overrides the road's class.
	open
	invited
	dismount
)

func (m Mode) access(tags osm.Tags) access {
	for _, key := range accessKeys[m] {
		result := unstated
		for value := range strings.SplitSeq(tags.Find(key), ";") {
			switch strings.TrimSpace(value) {
			case "", "unknown":
			case "yes", "permissive", "designated", "official", "destination", "delivery", "customers", "discouraged", "optional_sidepath":
				if key == "access" || key == "vehicle" {
					return open
				}
				return invited
			case "dismount":
				return dismount
			default:
				result = forbidden
			}
		}
		if result == forbidden {
			return forbidden
		}
	}
	return unstated
}

func isYes(value string) bool { return value == "yes" || value == "true" || value == "1" }

func (m Mode) readWay(tags osm.Tags) (w way, usable bool) {
	w.class = tags.Find("highway")
	if _, known := classKmh[w.class]; !known || isYes(tags.Find("impassable")) {
		return w, false
	}
	kmh := m.usualKmh(w.class, tags)
	if kmh == 0 {
		return w, false
	}
	forward, backward := m.directions(w.class, tags)
	speed := func(allowed bool, key string) float64 {
		if !allowed {
			return 0
		}
		limit := cmp.Or(readSpeed(tags.Find(key)), readSpeed(tags.Find("maxspeed")), kmh)
		if m == Car {
			return limit
		}
		return min(kmh, limit)
	}
	w.forward, w.backward = speed(forward, "maxspeed:forward"), speed(backward, "maxspeed:backward")
	w.noStopping = strings.HasPrefix(w.class, "motorway") || isYes(tags.Find("motorroad")) || isYes(tags.Find("tunnel"))
	return w, forward || backward
}

// usualKmh returns the mode's speed on a road without a limit, or 0 if it may not use the road.
func (m Mode) usualKmh(class string, tags osm.Tags) float64 {
	usual, allowed := classKmh[class], m.access(tags)
	switch {
	case allowed == forbidden:
		return 0
	case m == Car && (isYes(tags.Find("area")) || class == "steps" || tags.Find("service") == "emergency_access"):
		return 0
	case m == Car && allowed == invited:
		return cmp.Or(usual.car, guestKmh)
	case m == Car:
		return usual.car
	case m == Foot && allowed == invited:
		return cmp.Or(usual.foot, walkingKmh)
	case allowed == invited && class != "steps":
		return max(usual.bicycle, guestKmh)
	case isYes(tags.Find("motorroad")):
		return 0
	case m == Foot:
		return usual.foot
	case allowed == dismount:
		return usual.foot
	}
	return usual.bicycle
}

func (m Mode) directions(class string, tags osm.Tags) (forward, backward bool) {
	rule := tags.Find("oneway")
	if junction := tags.Find("junction"); rule == "" && (junction == "roundabout" || junction == "circular" || class == "motorway") {
		rule = "yes"
	}
	switch m {
	case Car:
		rule = cmp.Or(tags.Find("oneway:motorcar"), tags.Find("oneway:motor_vehicle"), rule)
	case Bicycle:
		if slices.ContainsFunc(tags, func(t osm.Tag) bool {
			return strings.HasPrefix(t.Key, "cycleway") && strings.HasPrefix(t.Value, "opposite")
		}) {
			rule = "no"
		}
		rule = cmp.Or(tags.Find("oneway:bicycle"), rule)
	case Foot:
		rule = tags.Find("oneway:foot")
	}
	switch {
	case isYes(rule):
		return true, false
	case rule == "-1" || rule == "reverse":
		return false, true
	case rule == "reversible": // Its direction changes by the hour, so neither can be relied on.
		return false, false
	}
	return true, true
}

var speedPattern = regexp.MustCompile(`^(?:\w+:zone:?)?(\d+(?:\.\d+)?) ?(mph|km/h|kmh|kph)?$`)

// readSpeed returns a maxspeed in km/h, or 0 for one that names no speed, such as "none" or "FR:rural".
func readSpeed(value string) float64 {
	const kmhPerMph = 1.609344
	if value == "walk" {
		return walkingKmh
	}
	first, _, _ := strings.Cut(value, ";")
	match := speedPattern.FindStringSubmatch(strings.TrimSpace(first))
	if match == nil {
		return 0
	}
	kmh, _ := strconv.ParseFloat(match[1], 64)
	if match[2] == "mph" {
		kmh *= kmhPerMph
	}
	if kmh < 1 || kmh > 200 {
		return 0
	}
	return kmh
}

// isBarred reports whether a node is a barrier that the mode can't pass. A gate is taken to open unless tagged otherwise.
func (m Mode) isBarred(tags osm.Tags) bool {
	barrier := tags.Find("barrier")
	if barrier == "" {
		return false
	}
	if allowed := m.access(tags); allowed != unstated {
		return allowed == forbidden
	}
	switch barrier {
	case "wall", "fence":
		return true
	case "stile", "turnstile", "full-height_turnstile", "kissing_gate":
		return m != Foot
	case "bollard", "block", "chain", "cycle_barrier", "motorcycle_barrier", "jersey_barrier", "planter", "bus_trap", "log", "debris":
		return m == Car && tags.Find("bollard") != "rising"
	}
	return false
}
