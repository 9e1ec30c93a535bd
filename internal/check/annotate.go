package check

import "github.com/lastleg/lastleg/model"

// annotate gives a judged plan what its readers would otherwise look up in the problem: the units' names, each stop's
// lateness, and the times as the problem writes them. What the plan claimed of these is replaced.
func (c *Checker) annotate(s *model.Solution) {
	c.annotateRoutes(s.Routes)
	for i := range s.Scenarios {
		c.annotateRoutes(s.Scenarios[i].Routes)
	}
}

func (c *Checker) annotateRoutes(routes []model.Route) {
	for i := range routes {
		route := &routes[i]
		vehicle := valueOr(c.vehicles[route.Vehicle], model.Vehicle{})
		route.Name = vehicle.NameOf(route.Unit)
		c.annotateStops(route.Stops, &vehicle)
		for k := range route.Sorties {
			c.annotateStops(route.Sorties[k].Stops, &vehicle)
		}
	}
}

func (c *Checker) annotateStops(stops []model.Stop, vehicle *model.Vehicle) {
	for i := range stops {
		stop := &stops[i]
		stop.ArrivalTime = c.clock.show(stop.Arrival)
		stop.StartTime = c.clock.show(stop.Start)
		stop.DepartureTime = c.clock.show(stop.Departure)
		stop.Lateness = 0
		if open, closes, _ := openAt(c.windowsOf(stop, vehicle), stop.Start); !open && stop.Start > closes {
			stop.Lateness = finite(stop.Start - closes)
		}
	}
}

// windowsOf returns the windows that bound a stop's start.
func (c *Checker) windowsOf(stop *model.Stop, vehicle *model.Vehicle) []model.Window {
	if visit := c.task(stop).visit; visit != nil {
		return visit.Windows
	}
	if stop.Type != model.StopBreak {
		return nil
	}
	if rule := breakOf(vehicle, stop.ID); rule != nil {
		return breakWindows(rule)
	}
	return nil
}
