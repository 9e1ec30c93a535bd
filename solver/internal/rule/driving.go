package rule

import (
	"fmt"
	"math"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
)

// maxDriving limits the seconds that a route spends driving. Service, waiting and breaks don't count.
type maxDriving struct{}

func (maxDriving) Applies(_ *instance.Instance, v *instance.Vehicle) bool {
	return !math.IsInf(v.MaxDriving, 1)
}

func (maxDriving) Check(r Route) (Usage, bool) {
	return checkLegs(r.Vehicle.Travel, r.Stops, r.Vehicle.MaxDriving)
}

func (maxDriving) Allows(r Route, usage Usage, c Change) bool {
	return allowsLegs(r.Vehicle.Travel, r.Stops, r.Vehicle.MaxDriving, usage, c)
}

func (maxDriving) Explain(vehicle string, usage Usage) model.Reason {
	const format = "needs %s s of driving; %s drives at most %s s"
	message := fmt.Sprintf(format, Number(usage.Needed), vehicle, Number(usage.Allowed))
	return model.Reason{Code: "max_driving", Message: message}
}
