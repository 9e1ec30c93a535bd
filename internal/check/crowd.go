package check

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// crowdDay is what the supply of drivers means for one plan.
type crowdDay struct {
	// shortfall holds, for each rank from 0 to one past the last, the chance that fewer drivers come.
	shortfall []float64
	// premium holds, by rank, what the route costs more when a backup van drives it.
	premium []float64
}

// shortfalls returns P(fewer than k drivers come) for k from 0 to most.
func shortfalls(supply model.Supply, maxCount int) []float64 {
	chance := make([]float64, maxCount+1) // At first chance[k+1] is that of exactly k.
	switch {
	case len(supply.History) > 0:
		for _, seen := range supply.History {
			if seen < maxCount {
				chance[seen+1] += 1 / float64(len(supply.History))
			}
		}
	case len(supply.Distribution) > 0:
		copy(chance[1:], supply.Distribution)
	default:
		for k := range maxCount {
			chance[k+1] = binomial(valueOr(supply.Pool, 0), k, valueOr(supply.Probability, 0))
		}
	}
	for k := range maxCount {
		chance[k+1] = min(1, chance[k]+chance[k+1])
	}
	return chance
}

// binomial works in logarithms, since a large pool's terms overflow and underflow.
func binomial(pool, count int, probability float64) float64 {
	switch {
	case probability == 0 && count == 0, probability == 1 && count == pool:
		return 1
	case probability == 0, probability == 1, count > pool:
		return 0
	}
	logFactorial := func(n int) float64 {
		value, _ := math.Lgamma(float64(n) + 1)
		return value
	}
	return math.Exp(logFactorial(pool) - logFactorial(count) - logFactorial(pool-count) +
		float64(count)*math.Log(probability) + float64(pool-count)*math.Log1p(-probability))
}

// crowdRanks checks that the crowd's routes, and only they, are ranked from 1 without gaps.
func (j *judgement) crowdRanks(d *dayPlan) {
	count := 0
	for i := range d.routes {
		if j.isCrowd(d.routes[i].Vehicle) {
			count++
		}
	}
	taken := make([]bool, count+1)
	for i := range d.routes {
		switch rank := d.routes[i].CrowdRank; {
		case !j.isCrowd(d.routes[i].Vehicle):
			if rank != 0 {
				j.fail(codeCrowdRank, d.routeAt(i).field("crowd_rank"),
					"vehicle %q is not the crowd's, so its route has no rank", d.routes[i].Vehicle)
			}
		case rank < 1 || rank > count:
			j.fail(codeCrowdRank, d.routeAt(i).field("crowd_rank"),
				"the rank is %d, but the crowd's routes must be ranked 1 to %d", rank, count)
		case taken[rank]:
			j.fail(codeCrowdRank, d.routeAt(i).field("crowd_rank"), "another crowd route has rank %d", rank)
		default:
			taken[rank] = true
		}
	}
	if j.problem.Crowd != nil {
		d.crowd = crowdDay{shortfall: shortfalls(j.problem.Crowd.Supply, count+1), premium: make([]float64, count+1)}
	}
}

func (r *routeCase) priceCrowdRoute(d *dayPlan, used *usage) model.CostBreakdown {
	van := r.vehicles[r.problem.Crowd.BackupVehicle]
	r.carry(van, "the backup vehicle", func(_ *loadProfile, i int) {
		if r.tasks[i].job != nil {
			r.skilled(van, &r.Stops[i], r.tasks[i], r.stopsAt.item(i))
		}
	})
	rank := max(1, min(r.CrowdRank, len(d.crowd.premium)-1))
	fallback := d.crowd.shortfall[rank]
	r.FallbackProbability = new(valueOr(r.FallbackProbability, fallback))
	r.settleWithin(slack, r.FallbackProbability, fallback, r.where, "fallback_probability")

	pay := sum(r.ownCosts(r.vehicle, used))
	backup := valueOr(r.problem.Crowd.BackupFactor, 1) * sum(r.ownCosts(van, used))
	d.crowd.premium[rank] += backup - pay
	return model.CostBreakdown{Drivers: (1 - fallback) * pay, Backup: fallback * backup}
}

// crowdOutlook settles the distribution of the day's cost, or fills it in.
func (j *judgement) crowdOutlook(s *model.Solution, d *dayPlan) {
	if j.problem.Crowd == nil {
		s.Crowd = nil
		return
	}
	ranks := len(d.crowd.premium) - 1
	costWith := make([]float64, ranks+1)
	costWith[ranks] = sum(d.costs)
	for rank, premium := range d.crowd.premium {
		costWith[ranks] -= d.crowd.shortfall[rank] * premium
	}
	for count := ranks; count > 0; count-- {
		costWith[count-1] = costWith[count] + d.crowd.premium[count]
	}

	if s.Crowd == nil {
		s.Crowd = &model.CrowdOutlook{}
	}
	outcomes := s.Crowd.CostDistribution
	list := at("/crowd/cost_distribution")
	maxCount := ranks + len(outcomes)
	for i, o := range outcomes {
		if o.AvailableCount < 0 || o.AvailableCount > maxCount ||
			i > 0 && o.AvailableCount <= outcomes[i-1].AvailableCount {
			j.fail(codeMalformed, list.item(i).field("available_count"),
				"the counts must rise from 0, and %d is out of place", o.AvailableCount)
			outcomes = nil
			break
		}
	}
	if len(outcomes) == 0 {
		for count := range costWith {
			outcomes = append(outcomes, model.CostOutcome{
				AvailableCount: count, Probability: math.NaN(), Cost: math.NaN(),
			})
		}
	}
	shortfall := shortfalls(j.problem.Crowd.Supply, maxCount+1)
	for i := range outcomes {
		count := outcomes[i].AvailableCount
		probability := shortfall[count+1] - shortfall[count]
		if i == len(outcomes)-1 {
			probability = 1 - shortfall[count]
		}
		j.settleWithin(slack, &outcomes[i].Probability, probability, list.item(i), "probability")
		j.settle(&outcomes[i].Cost, costWith[min(count, ranks)], list.item(i), "cost")
	}
	s.Crowd.CostDistribution = outcomes
}

// plannedVans checks that, once the supply is known, the vans drive the routes that they left on and no others.
func (j *judgement) plannedVans(d *dayPlan) {
	if j.problem.Crowd == nil || len(j.problem.Crowd.Planned) == 0 {
		return
	}
	planned := j.problem.Crowd.Planned
	left := map[unit]*model.Route{}
	for i := range planned {
		if !j.isCrowd(planned[i].Vehicle) {
			left[unitOf(&planned[i])] = &planned[i]
		}
	}
	for i := range d.routes {
		route := &d.routes[i]
		switch before := left[unitOf(route)]; {
		case j.isCrowd(route.Vehicle):
		case before == nil:
			j.fail(codeCommitted, d.routeAt(i),
				"unit %d of vehicle %q had no planned route; only crowd drivers and backup vans can still leave",
				route.Unit, route.Vehicle)
		case !slices.EqualFunc(before.Stops, route.Stops, sameStop):
			j.fail(codeCommitted, d.routeAt(i).field("stops"),
				"unit %d of vehicle %q has left, so its stops and times must stay as planned",
				route.Unit, route.Vehicle)
		}
		delete(left, unitOf(route))
	}
	for i := range planned {
		if left[unitOf(&planned[i])] != nil {
			j.fail(codeCommitted, d.where.field("routes"),
				"unit %d of vehicle %q has left, and its planned route is missing", planned[i].Unit, planned[i].Vehicle)
		}
	}
}

func sameStop(a, b model.Stop) bool {
	return a.Type == b.Type && a.ID == b.ID && a.Location == b.Location &&
		near(a.Arrival, b.Arrival) && near(a.Start, b.Start) && near(a.Departure, b.Departure)
}
