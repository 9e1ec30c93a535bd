package occasional

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// compare plans the baselines on the plan's scenarios. Each but perfect information is a valid plan itself, so it
// returns the best of them and the one that was found.
func (p *planner) compare(run *search.Run, found *plan) (best *plan, baselines []model.Baseline, err error) {
	run, best = run.Quiet(), found
	// Plans are compared on their true costs, since the tie-break could hide a difference that the solution shows.
	toBeat := search.Score{Missing: found.score().Missing, Cost: p.expected(found).cost}
	var plain *plan
	var known []afternoon
	add := func(name string, followed *plan, planned float64) {
		expected := p.expected(followed)
		baselines = append(baselines, model.Baseline{Name: name, Cost: expected.cost, PlannedCost: planned, Unassigned: expected.missing})
		if score := (search.Score{Missing: followed.score().Missing, Cost: expected.cost + rounding(expected.cost)}); score.Less(toBeat) {
			best, toBeat = followed, search.Score{Missing: score.Missing, Cost: expected.cost}
		}
	}
	profiles := []struct {
		name    string
		assumed turnout
	}{{"no_risk", p.nobody()}, {"medium_risk", p.likeliest()}, {"high_risk", p.everybody()}}
	for i, profile := range profiles {
		part := run.Spend(1 / float64(len(profiles)+1-i))
		day, err := p.assume(part.Spend(0.3), profile.assumed)
		if err != nil {
			return nil, nil, err
		}
		planned := p.unchanged(day, []scenario{day.scenario})
		if known = append(known, day); i == 0 {
			plain = p.unchanged(day, p.scenarios)
		}
		add(profile.name, p.follow(part, day), p.expected(planned).cost)
	}
	add("without_drivers", plain, baselines[0].PlannedCost)
	perfect := p.withForesight(run, best, known)
	return best, append(baselines, model.Baseline{Name: "perfect_information", Cost: perfect.cost, PlannedCost: perfect.cost, Unassigned: perfect.missing}), nil
}

// rounding is the difference below which two sums of one cost are the same.
func rounding(cost float64) float64 { return 1e-9 * math.Abs(cost) }

// Baselines returns those of a checked solution. One that differs from its cost only by rounding gets that very cost.
func Baselines(_ *search.Run, _ *model.Problem, solution *model.Solution) ([]model.Baseline, error) {
	baselines := slices.Clone(solution.Baselines)
	for i := range baselines {
		// The checker prices times that were rounded to the microsecond.
		if b := &baselines[i]; math.Abs(b.Cost-solution.Cost) <= 100*rounding(solution.Cost) {
			b.Cost = solution.Cost
		}
	}
	return baselines, nil
}

// likeliest returns the turnout of only the likeliest driver, and the first of equals.
func (p *planner) likeliest() turnout {
	chance := chances(p.spec)
	most := slices.Max(chance)
	first := slices.IndexFunc(chance, func(c float64) bool { return c > most-1e-12 })
	return turnoutOf(len(chance), func(driver int) bool { return driver == first })
}

// assume returns the whole routes of a day that is planned as if a turnout were certain.
func (p *planner) assume(run *search.Run, t turnout) (afternoon, error) {
	if p.committed != nil {
		day, err := p.afterCommitted(t)
		if err != nil {
			return day, err
		}
		return p.replan(run, p.committed, []scenario{day.scenario}, []afternoon{day}).afternoons[0], nil
	}
	day, _, err := p.planAsCertain(run, t, p.initial, nil)
	return day, err
}

// mostCombined is the most reversible routes whose directions are tried in every combination.
const mostCombined = 3

// follow keeps a day's morning and replans every scenario at the reveal.
func (p *planner) follow(run *search.Run, day afternoon) *plan {
	best := p.bestDirections(run.Spend(0.4), day)
	return p.replan(run, best.morning, p.scenarios, best.afternoons)
}

// bestDirections plans the few scenarios after a day's morning. Routes that cost the same in both directions get the
// one that does better.
func (p *planner) bestDirections(run *search.Run, day afternoon) *plan {
	eval := route.NewEvaluator(p.in)
	var flips [][]int
	reversible := p.reversible(eval, day)
	for i := range reversible {
		flips = append(flips, reversible[i:i+1])
		for _, earlier := range flips[:len(flips)-1] {
			if len(reversible) <= mostCombined {
				flips = append(flips, append(slices.Clone(earlier), reversible[i]))
			}
		}
	}
	base := day
	try := func(day afternoon, triesLeft int) *plan {
		return p.replan(run.Spend(1/float64(triesLeft)), p.morningOf(eval, day), p.few, []afternoon{day})
	}
	best := try(day, len(flips)+1)
	for i := 0; i < len(flips) && !run.Expired(); i++ {
		flipped := reversed(base, flips[i])
		if tried := try(flipped, len(flips)-i); tried.score().Beats(best.score()) {
			if best = tried; len(reversible) > mostCombined {
				base = flipped
			}
		}
	}
	return best
}

// reversible indexes the vans' whole routes that are valid backward at the same cost, where that can matter.
func (p *planner) reversible(eval *route.Evaluator, day afternoon) (tails []int) {
	for i, t := range day.tails {
		if t.unit >= p.firstDriver || len(t.stops) < 2 || len(p.units[t.unit].locked) > 0 || p.parcels || p.committed != nil {
			continue
		}
		v := p.vehicleOf(t.unit)
		stops := slices.Concat([]int32{v.Start}, t.stops, []int32{v.End})
		forward, _ := eval.Price(v, stops)
		slices.Reverse(stops[1 : len(stops)-1])
		if backward, valid := eval.Price(v, stops); valid && math.Abs(backward-forward) <= 100*rounding(forward) {
			tails = append(tails, i)
		}
	}
	return tails
}

func reversed(day afternoon, tails []int) afternoon {
	day.tails = slices.Clone(day.tails)
	for _, i := range tails {
		day.tails[i].stops = slices.Clone(day.tails[i].stops)
		slices.Reverse(day.tails[i].stops)
	}
	return day
}

// withForesight plans each scenario as if it were known from the start, from the plan's own day among others.
func (p *planner) withForesight(run *search.Run, best *plan, known []afternoon) bill {
	if p.committed != nil {
		return p.expected(best)
	}
	for _, a := range best.afternoons {
		known = append(known, best.whole(a))
	}
	l := p.foresight(route.NewEvaluator(p.in))
	return meanOf(p.bills(l, p.planEach(run, l, p.scenarios, known)))
}
