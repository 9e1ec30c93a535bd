package travel

import (
	"fmt"
	"math"

	"github.com/lastleg/lastleg/model"
)

// The codes for a location that can't be snapped to a road, and for one that is over NoticeableSnap metres from its road.
const (
	CodeNoRoad      = "no_road"
	CodeFarFromRoad = "far_from_road"

	NoticeableSnap = 150
)

// NoRoad names a location, given by index and with lat and lon, near which some source of roads has none. The metres to
// the nearest are +Inf if they are unknown.
func NoRoad(problem *model.Problem, index int, radius, metres float64, source string) model.Fault {
	location := problem.Locations[index]
	nearest := ""
	if !math.IsInf(metres, 1) {
		nearest = ": the nearest is " + length(metres) + " away"
	}
	return model.Fault{Code: CodeNoRoad, Pointer: fmt.Sprintf("/locations/%d", index), Message: fmt.Sprintf(
		"%s has no road within %s of location %.60q at lat %v, lon %v%s; check that the two aren't swapped and that "+
			"the place is covered", source, length(radius), location.ID, *location.Lat, *location.Lon, nearest)}
}

// FarFromRoad warns of a location that is served from a distant road.
func FarFromRoad(problem *model.Problem, index int, metres float64) model.Fault {
	return model.Fault{Code: CodeFarFromRoad, Pointer: fmt.Sprintf("/locations/%d", index), Message: fmt.Sprintf(
		"location %.60q is served from a road %s away", problem.Locations[index].ID, length(metres))}
}

func length(metres float64) string {
	if metres < 2000 {
		return fmt.Sprintf("%.0f m", metres)
	}
	return fmt.Sprintf("%v km", math.Round(metres/100)/10)
}
