package crowd

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/exact"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// reduction is a crowd problem as a standard one. Its vehicles are the company's, then one for each rankRun, and last
// two without units that price a crowd route with a driver and with a backup van. All but the first share the crowd's
// id.
type reduction struct {
	in     *instance.Instance
	ranked []int
	ranks  exact.Ranks
	// rounded says that rankRuns hold ranks of different chances.
	rounded   bool
	maxPaying *int
}

// newReduction provides for every rank that can pay, and for those of the routes that the search starts from.
func newReduction(p *model.Problem, start []model.Route) *reduction {
	maxPaying, given := maxPayingRoutes(p), 0
	for _, r := range start {
		given = max(given, r.CrowdRank)
	}
	initial := len(p.InitialRoutes) - len(withoutCrowdRoutes(p))
	d := newReductionOfRanks(p, min(jobCount(p), max(instance.Or(maxPaying, math.MaxInt), given, initial)))
	d.maxPaying = maxPaying
	return d
}

func newReductionOfRanks(p *model.Problem, ranks int) *reduction {
	d := &reduction{ranks: exact.Ranks{Fallbacks: fallbackChances(p.Crowd.Supply, ranks)}}
	rankRuns := groupRanks(d.ranks.Fallbacks, sameChance)
	d.rounded = len(rankRuns) > maxRungs && p.Options.Method != model.MethodExact
	if d.rounded {
		rankRuns = groupRanks(d.ranks.Fallbacks, closeChance)
	}
	t, standard, vans := termsOf(p), *p, len(p.Vehicles)
	standard.Crowd = nil
	standard.Vehicles = slices.Clone(p.Vehicles)
	for i, r := range rankRuns {
		d.ranked = append(d.ranked, vans+i)
		d.ranks.Vehicles = append(d.ranks.Vehicles, slices.Repeat([]int{vans + i}, r.ranks)...)
	}
	d.ranks.Driver = vans + len(rankRuns)
	d.ranks.Backup = vans + len(rankRuns) + 1
	rankRuns = append(rankRuns, rankRun{fallback: 0}, rankRun{fallback: 1})
	for _, r := range rankRuns {
		standard.Vehicles = append(standard.Vehicles, t.vehicle(r))
	}
	d.in = instance.New(&standard)
	for i, r := range rankRuns {
		d.in.WeighLegCosts(&d.in.Vehicles[vans+i], t.blend(r.fallback, 1, 1))
	}
	return d
}

// withoutCrowdRoutes returns the initial routes of the company's vehicles.
func withoutCrowdRoutes(p *model.Problem) []model.InitialRoute {
	return slices.DeleteFunc(
		slices.Clone(p.InitialRoutes),
		func(r model.InitialRoute) bool { return r.Vehicle == p.Crowd.Vehicle.ID },
	)
}

// startFrom returns the plan of some valid routes or, failing that, of the initial routes.
func (d *reduction) startFrom(routes []model.Route) (plan working.Plan, warnings []model.Fault, err error) {
	plan = planio.PlanOf(d.in, routes, nil)
	if plan == nil {
		var faults model.Faults
		plan, warnings, faults = planio.WarmStart(d.in)
		if len(faults) > 0 {
			return nil, nil, faults
		}
	}
	// Both put every crowd route on the first rankRun.
	return d.rankedByLoss(route.NewEvaluator(d.in), plan), warnings, nil
}

func (d *reduction) isCrowd(planned working.PlannedRoute) bool {
	return planned.Vehicle >= d.ranks.Driver-len(d.ranked)
}

func price(eval *route.Evaluator, vehicle int, stops []int32) float64 {
	v := &eval.Vehicles[vehicle]
	cost, _ := eval.Price(v, slices.Concat([]int32{v.Start}, stops, []int32{v.End}))
	return cost
}

// rankedByLoss returns a plan with its crowd routes last, in order of what they lose by falling back, and on their
// rankRuns. It is never nil.
func (d *reduction) rankedByLoss(eval *route.Evaluator, plan working.Plan) working.Plan {
	losses := map[int32]float64{}
	for _, planned := range plan {
		losses[planned.Stops[0]] = math.Inf(1)
		if d.isCrowd(planned) {
			losses[planned.Stops[0]] = price(eval, d.ranks.Backup, planned.Stops) - price(eval, d.ranks.Driver, planned.Stops)
		}
	}
	ranked, rank := append(working.Plan{}, plan...), 0
	slices.SortStableFunc(
		ranked,
		func(a, b working.PlannedRoute) int { return cmp.Compare(losses[b.Stops[0]], losses[a.Stops[0]]) },
	)
	for i := range ranked {
		if d.isCrowd(ranked[i]) {
			ranked[i].Vehicle = d.ranks.Vehicles[rank]
			rank++
		}
	}
	return ranked
}

// bestRanking is by loss, unless the search's own is cheaper. That can be where a route's timetable trades waiting for
// lateness differently at each rank, so that it has no one loss.
func (d *reduction) bestRanking(plan working.Plan) working.Plan {
	eval := route.NewEvaluator(d.in)
	cost := func(plan working.Plan) (total float64) {
		for _, planned := range plan {
			total += price(eval, planned.Vehicle, planned.Stops)
		}
		return total
	}
	if ranked := d.rankedByLoss(eval, plan); cost(ranked) <= cost(plan)*(1+1e-9) {
		return ranked
	}
	return slices.SortedStableFunc(
		slices.Values(plan),
		func(a, b working.PlannedRoute) int { return a.Vehicle - b.Vehicle },
	)
}

// draft returns a result as a solution, with the crowd's routes last and by rank.
func (d *reduction) draft(result planio.Result) *model.Solution {
	result.Plan = d.bestRanking(result.Plan)
	rankOf, count := map[string]int{}, 0
	for _, planned := range result.Plan {
		if d.isCrowd(planned) {
			count++
			for _, stop := range planned.Stops {
				rankOf[d.in.Stop(stop).ID] = count
			}
		}
	}
	solution := planio.Draft(d.in, result)
	for i := range solution.Routes {
		r := &solution.Routes[i]
		r.CrowdRank = rankOf[r.Stops[slices.IndexFunc(r.Stops, servesJob)].ID]
		if r.CrowdRank > 0 {
			r.Unit = r.CrowdRank - 1
		}
	}
	slices.SortStableFunc(solution.Routes, func(a, b model.Route) int { return a.CrowdRank - b.CrowdRank })
	if d.rounded {
		solution = unpriced(solution)
	}
	solution.Crowd = &model.CrowdOutlook{MostPayingRoutes: d.maxPaying}
	return solution
}

func servesJob(stop model.Stop) bool {
	return stop.Type == model.StopOrder || stop.Type == model.StopPickup || stop.Type == model.StopDelivery
}

// unpriced returns the routes and omissions of a solution with no claim about its costs, for the checker to fill in.
func unpriced(solution *model.Solution) *model.Solution {
	nan := math.NaN()
	bare := &model.Solution{
		Cost:       nan,
		Distance:   nan,
		Duration:   nan,
		Routes:     slices.Clone(solution.Routes),
		Unassigned: solution.Unassigned,
		Warnings:   solution.Warnings,
	}
	for i := range bare.Routes {
		bare.Routes[i].Cost = nan
		bare.Routes[i].FallbackProbability = nil
	}
	return bare
}
