package rule

import (
	"fmt"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// maxStops limits the orders, pickups and deliveries of a route. Reloads and breaks don't count.
type maxStops struct{}

func (maxStops) Applies(in *instance.Instance, v *instance.Vehicle) bool {
	return v.MaxStops < in.Tasks
}

func (maxStops) Check(r Route) (Usage, bool) {
	usage := Usage{Needed: countTasks(r.Instance, r.Stops), Allowed: float64(r.Vehicle.MaxStops)}
	return usage, usage.Needed <= usage.Allowed
}

func (maxStops) Allows(r Route, usage Usage, c Change) bool {
	added := countTasks(r.Instance, c.Nodes) - countTasks(r.Instance, r.Stops[c.From:c.To])
	return usage.Needed+added <= float64(r.Vehicle.MaxStops)
}

func (maxStops) Explain(vehicle string, usage Usage) model.Reason {
	const format = "needs %s stops; %s makes at most %s"
	message := fmt.Sprintf(format, Number(usage.Needed), vehicle, Number(usage.Allowed))
	return model.Reason{Code: "max_stops", Message: message}
}

func countTasks(in *instance.Instance, stops []int32) (tasks float64) {
	for _, stop := range stops {
		if int(stop) < in.Tasks {
			tasks++
		}
	}
	return tasks
}
