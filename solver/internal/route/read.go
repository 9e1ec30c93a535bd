package route

import (
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// Read turns the stops of a solution's route into nodes from the vehicle's start to its end, whether or not the route
// lists those, and says before which of them each of its breaks comes. known is false if a stop is not of this
// instance or vehicle. tasks is the instance's TaskIndex.
func (e *Evaluator) Read(
	v *Vehicle,
	tasks map[model.StopRef]int32,
	given []model.Stop,
) (stops []int32, breakBefore map[int]int, known bool) {
	in := e.Instance
	stops = []int32{v.Start}
	breakBefore = map[int]int{}
	for i, stop := range given {
		switch stop.Type {
		case model.StopStart:
			known = i == 0 && v.Start != in.Open && (stop.Location == "" || stop.Location == v.Spec.Start)
		case model.StopEnd:
			known = i == len(given)-1 && v.End != in.Open && (stop.Location == "" || stop.Location == v.Spec.End)
		case model.StopBreak:
			b := slices.IndexFunc(v.Breaks, func(rule instance.Break) bool { return rule.Spec.ID == stop.ID })
			_, again := breakBefore[b]
			breakBefore[b] = len(stops)
			known = b >= 0 && !again && stops[len(stops)-1] != in.Open
		case model.StopReload:
			at := slices.IndexFunc(v.Reloads, func(reload int32) bool {
				return in.LocationID(reload) == stop.Location || stop.Location == "" && len(v.Reloads) == 1
			})
			known = at >= 0
			if known {
				stops = append(stops, v.Reloads[at])
			}
		default:
			node, isTask := tasks[model.StopRef{Type: stop.Type, ID: stop.ID}]
			known = isTask && (stop.Location == "" || stop.Location == in.LocationID(node))
			stops = append(stops, node)
		}
		if !known {
			return nil, nil, false
		}
	}
	for _, before := range breakBefore {
		if before == len(stops) && v.End == in.Open {
			return nil, nil, false
		}
	}
	return append(stops, v.End), breakBefore, true
}
