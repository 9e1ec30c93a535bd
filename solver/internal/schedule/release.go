package schedule

import "github.com/lastleg/lastleg/solver/internal/instance"

// Release: a trip may not leave its start or reload before the goods of all its orders have come in. The time is
// therefore a property of the stop that opens the trip, and changes when an order joins or leaves the trip.

// TripRelease returns the latest release among some stops, up to the first that ends their trip, and whether one did.
func TripRelease(nodes []instance.Node, stops []int32) (release float64, ended bool) {
	release = -infinity
	for _, stop := range stops {
		node := &nodes[stop]
		if node.Job == instance.None {
			return release, true
		}
		release = released(release, node.Release)
	}
	return release, false
}

// released returns when a vehicle that is ready at a time may leave. Most stops have no release, so the branch is
// quicker than max.
func released(ready, release float64) float64 {
	if release > ready {
		return release
	}
	return ready
}
