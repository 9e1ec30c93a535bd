package osm

import (
	"strings"

	"github.com/paulmach/osm"
)

// Mode is a way of getting about, which decides the roads that may be used and their speeds.
type Mode uint8

// The modes.
const (
	Car Mode = iota
	Bicycle
	Foot
	modeCount
)

// ModeNames names the modes, in order.
var ModeNames = [modeCount]string{"car", "bicycle", "foot"}

func (m Mode) String() string { return ModeNames[m] }

// Access says who may use a road or pass a point, from the most open.
type Access uint8

// The kinds of access. Destination and Private roads serve only the ends of a trip.
const (
	Public Access = iota
	Destination
	Private
	Closed
)

// accessKeys lists the tags that say whether a mode may pass, from the most specific.
var accessKeys = [modeCount][]string{
	Car:     {"motorcar", "motor_vehicle", "vehicle", "access"},
	Bicycle: {"bicycle", "vehicle", "access"},
	Foot:    {"foot", "access"},
}

// permission is what the access tags say to one mode.
type permission struct {
	Access
	stated bool
	// invited comes from a tag for the mode itself, which overrides the road's class.
	invited  bool
	dismount bool
}

// permission reads the tags for a direction: ":forward", ":backward", or "" for a point.
func (m Mode) permission(tags osm.Tags, direction string) permission {
	for _, key := range accessKeys[m] {
		value := tags.Find(key + direction)
		if value == "" {
			value = tags.Find(key)
		}
		if access, stated := readAccess(value); stated {
			general := key == "access" || key == "vehicle" && access == Public
			return permission{access, true, !general && access != Closed, value == "dismount"}
		}
	}
	return permission{}
}

// readAccess returns the most open of a tag's values.
func readAccess(values string) (access Access, stated bool) {
	access = Closed
	for value := range strings.SplitSeq(values, ";") {
		switch strings.TrimSpace(value) {
		case "", "unknown":
			continue
		case "yes", "permissive", "designated", "official", "public", "allowed", "optional_sidepath", "dismount":
			access = Public
		case "destination", "delivery", "customers", "discouraged":
			access = min(access, Destination)
		case "private", "permit", "residents", "restricted":
			access = min(access, Private)
		}
		stated = true
	}
	return access, stated
}

func isYes(value string) bool { return value == "yes" || value == "true" || value == "1" }
