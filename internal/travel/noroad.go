package travel

import (
	"fmt"

	"github.com/lastleg/lastleg/model"
)

// CodeNoRoad marks a location that can't be snapped to a road.
const CodeNoRoad = "no_road"

// NoRoadFaults names the locations, given by index and with lat and lon, near which some source of roads has none.
func NoRoadFaults(problem *model.Problem, locations []int, radius float64, source string) model.Faults {
	locations = locations[:min(len(locations), model.DefaultLimits().Faults)]
	faults := make(model.Faults, len(locations))
	for k, i := range locations {
		location := problem.Locations[i]
		faults[k] = model.Fault{Code: CodeNoRoad, Pointer: fmt.Sprintf("/locations/%d", i), Message: fmt.Sprintf(
			"%s has no road within %.0f m of location %.60q at lat %v, lon %v; check that the two aren't swapped and that the place is covered",
			source, radius, location.ID, *location.Lat, *location.Lon)}
	}
	return faults
}
