package check

import "github.com/lastleg/lastleg/model"

const (
	secondsAnHour    = 3600
	metresAKilometre = 1000
)

// usage is what a route or a sortie used. An autonomous vehicle's cost factors make the priced figures differ.
type usage struct {
	distance, pricedDistance float64
	driving, pricedDriving   float64
	duration, waiting        float64
	// service is setup and service at jobs; pausing is breaks and reloads.
	service, pausing      float64
	legCost, latenessCost float64
}

// running prices the usage, without fixed costs and lateness.
func (u *usage) running(rates model.Costs) model.CostBreakdown {
	return model.CostBreakdown{
		Distance: rates.PerKm * u.pricedDistance / metresAKilometre,
		Duration: rates.PerHour / secondsAnHour * u.duration,
		Driving:  rates.PerDrivingHour / secondsAnHour * u.pricedDriving,
		Waiting:  rates.PerWaitingHour / secondsAnHour * u.waiting,
		Service:  rates.PerServiceHour / secondsAnHour * u.service,
		Legs:     u.legCost,
	}
}

func (c *Checker) rates(vehicle *model.Vehicle) model.Costs {
	switch {
	case vehicle.Costs != nil:
		return *vehicle.Costs
	case c.network.Profile(vehicle.Profile).HasCosts():
		return model.Costs{}
	}
	return model.Costs{PerDrivingHour: secondsAnHour}
}

type costPart struct {
	name   string
	amount *float64
}

func parts(b *model.CostBreakdown) [12]costPart {
	return [...]costPart{
		{"fixed", &b.Fixed}, {"distance", &b.Distance}, {"duration", &b.Duration}, {"driving", &b.Driving},
		{"waiting", &b.Waiting}, {"lateness", &b.Lateness}, {"penalty", &b.Penalty}, {"service", &b.Service},
		{"legs", &b.Legs}, {"assistants", &b.Assistants}, {"drivers", &b.Drivers}, {"backup", &b.Backup},
	}
}

func sum(b model.CostBreakdown) (total float64) {
	for _, part := range parts(&b) {
		total += *part.amount
	}
	return total
}

func addCosts(total *model.CostBreakdown, more model.CostBreakdown, weight float64) {
	added := parts(&more)
	for i, part := range parts(total) {
		*part.amount += weight * *added[i].amount
	}
}

// outcome is what a plan comes to.
type outcome struct {
	costs model.CostBreakdown
	// missed counts the required jobs left out.
	missed int
	// untimed says that some route lacks times, so that claims about costs can't be judged.
	untimed bool
}

// totals settles the figures of the solution as a whole.
func (j *judgement) totals(s *model.Solution, result outcome) {
	j.untimed = result.untimed
	cost := sum(result.costs)
	j.settle(&s.Cost, cost, at(""), "cost")
	if s.CostBreakdown == (model.CostBreakdown{}) {
		s.CostBreakdown = result.costs
	}
	actual := parts(&result.costs)
	for i, part := range parts(&s.CostBreakdown) {
		j.settle(part.amount, *actual[i].amount, at("/cost_breakdown"), part.name)
	}
	if bound := s.LowerBound; bound != nil && *bound > cost+tolerance(cost) {
		j.mistimed(codeMisreported, at("/lower_bound"), "the lower bound of %v is above the cost of %v", *bound, cost)
		s.LowerBound = nil
	} else if bound != nil && finite(*bound) != *bound {
		s.LowerBound = nil
	} else if bound != nil && !result.untimed && *bound >= cost-1e-9*cost {
		// A bound that was summed in another order must not show above the cost, nor just below.
		s.LowerBound = new(cost)
	}
	if s.Variant != "" && s.Variant != j.variant {
		j.fail(codeMisreported, at("/variant"), "the variant is reported as %q but is %q", s.Variant, j.variant)
	}
	s.Variant = j.variant

	status := model.StatusFeasible
	if result.missed > 0 {
		status = model.StatusPartial
	} else if s.Status == model.StatusOptimal {
		status = model.StatusOptimal
	}
	if s.Status != "" && s.Status != status {
		j.fail(codeMisreported, at("/status"), "the status is reported as %q with %d required jobs left out",
			s.Status, result.missed)
	}
	s.Status = status
	if status == model.StatusOptimal && len(j.violations) > 0 {
		s.Status = model.StatusFeasible
	}
}
