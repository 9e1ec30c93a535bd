package rule

import (
	"fmt"
	"math"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// maxDistance limits the metres of a route, from its start to its end.
type maxDistance struct{}

func (maxDistance) Applies(_ *instance.Instance, v *instance.Vehicle) bool {
	return !math.IsInf(v.MaxDistance, 1)
}

func (maxDistance) Check(r Route) (Usage, bool) {
	return checkLegs(r.Vehicle.Distance, r.Stops, r.Vehicle.MaxDistance)
}

func (maxDistance) Allows(r Route, usage Usage, c Change) bool {
	return allowsLegs(r.Vehicle.Distance, r.Stops, r.Vehicle.MaxDistance, usage, c)
}

func (maxDistance) Explain(vehicle string, usage Usage) model.Reason {
	const format = "needs a route of %s m; %s drives at most %s m"
	message := fmt.Sprintf(format, Number(usage.Needed), vehicle, Number(usage.Allowed))
	return model.Reason{Code: "max_distance", Message: message}
}
