package osm

import "github.com/paulmach/osm"

// Control is what a node's tags ask of those who pass it. The zero value asks nothing.
type Control struct {
	Limit  Size
	Access [modeCount]Access
	// Gate must be opened, and no tag says that a car may.
	Gate bool
	Toll bool
	// Signal says whether traffic lights face those who go along the node's way, and against it.
	Signal [2]bool
}

// ReadControl reads a node's barrier, access, limits and traffic lights.
func ReadControl(tags osm.Tags) (control Control) {
	barrier := tags.Find("barrier")
	if tags.Find("bollard") == "rising" {
		barrier = "gate"
	}
	for mode := range modeCount {
		allowed := mode.permission(tags, "")
		locked := isYes(tags.Find("locked")) && (!allowed.invited || mode == Car)
		switch {
		case locked || stops(barrier, mode) && !allowed.invited && (!allowed.stated || allowed.Access != Public):
			control.Access[mode] = Closed
		case barrier != "" || !isEntrance(tags):
			control.Access[mode] = allowed.Access
		}
		if mode == Car {
			control.Gate = isGate(barrier) && !allowed.stated
		}
	}
	control.Limit, _ = readLimits(tags)
	control.Toll = barrier == "toll_booth"
	if tags.Find("highway") == "traffic_signals" {
		direction := tags.Find("traffic_signals:direction")
		control.Signal = [2]bool{direction != "backward", direction != "forward"}
	}
	return control
}

// isEntrance reports whether a node's access tags are about what lies beside the road.
func isEntrance(tags osm.Tags) bool {
	return tags.Find("amenity") != "" || tags.Find("entrance") != "" || tags.Find("highway") == "crossing"
}

func isGate(barrier string) bool {
	switch barrier {
	case "gate", "lift_gate", "swing_gate", "sliding_gate", "sliding_beam", "yes":
		return true
	}
	return false
}

// stops reports whether a kind of barrier is in a mode's way.
func stops(barrier string, mode Mode) bool {
	switch barrier {
	case "wall", "fence", "hedge", "ditch", "guard_rail", "retaining_wall":
		return true
	case "stile", "turnstile", "full-height_turnstile", "kissing_gate":
		return mode != Foot
	case "bollard", "block", "chain", "rope", "bar", "barrier_board", "cycle_barrier", "motorcycle_barrier",
		"jersey_barrier", "planter", "bus_trap", "sump_buster", "tank_trap", "log", "debris":
		return mode == Car
	}
	return false
}
