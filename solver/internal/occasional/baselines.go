package occasional

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// roundingError is the share by which two sums of one cost may differ.
const roundingError = 1e-9

// sameCost forgives the prices of times that were rounded to the microsecond, too.
func sameCost(a, b float64) bool { return math.Abs(a-b) <= 100*roundingError*math.Abs(a) }

// Baselines returns those of a checked solution. One that differs from its cost only by rounding gets that very cost.
func Baselines(_ *search.Run, _ *model.Problem, solution *model.Solution) ([]model.Baseline, error) {
	baselines := slices.Clone(solution.Baselines)
	for i := range baselines {
		if sameCost(solution.Cost, baselines[i].Cost) {
			baselines[i].Cost = solution.Cost
		}
	}
	return baselines, nil
}

// compare plans the baselines on the plan's scenarios. Each but perfect information is a valid plan itself, so it
// returns the best of them and the one that was found.
func (p *planner) compare(run *search.Run, found *plan) (best *plan, baselines []model.Baseline, err error) {
	run = run.Quiet()
	best = found
	// Plans are compared on their true costs, since the tie-break could hide a difference that the solution shows.
	bestCost := p.expected(found).cost
	add := func(name string, followed *plan, plannedCost float64) {
		expected := p.expected(followed)
		baselines = append(baselines, expected.baseline(name, plannedCost))
		score := search.Score{Missing: followed.score().Missing, Cost: expected.cost * (1 + roundingError)}
		if score.Less(search.Score{Missing: best.score().Missing, Cost: bestCost}) {
			best = followed
			bestCost = expected.cost
		}
	}
	profiles := []struct {
		name    string
		assumed turnout
	}{{"no_risk", nobody(p.spec)}, {"medium_risk", likeliest(p.spec)}, {"high_risk", everybody(p.spec)}}
	var known []recourse
	for i, profile := range profiles {
		part := run.Spend(1 / float64(len(profiles)+1-i))
		whole, err := p.assume(part.Spend(0.3), profile.assumed)
		if err != nil {
			return nil, nil, err
		}
		known = append(known, whole)
		planned := p.withoutRecourse(whole, []scenario{whole.scenario})
		followed := p.replan(part, p.bestDirections(part.Spend(0.4), whole), p.scenarios)
		add(profile.name, followed, p.expected(planned).cost)
	}
	add("without_drivers", p.withoutRecourse(known[0], p.scenarios), baselines[0].PlannedCost)
	perfect := p.waitAndSee(run, best, known)
	return best, append(baselines, perfect.baseline("perfect_information", perfect.cost)), nil
}

func (o outcome) baseline(name string, plannedCost float64) model.Baseline {
	return model.Baseline{Name: name, Cost: o.cost, PlannedCost: plannedCost, Unassigned: o.missing}
}

// assume returns the deterministic plan for a turnout, which keeps any committed legs.
func (p *planner) assume(run *search.Run, t turnout) (recourse, error) {
	if p.committed == nil {
		routes, err := p.solveDeterministic(run, t, p.initial, nil)
		return p.assignUnits(t, routes), err
	}
	start, err := p.afterCommitted(t)
	if err != nil {
		return recourse{}, err
	}
	return p.replan(run, start, []scenario{{t, 1}}).recourses[0], nil
}

// maxCombined bounds the reversible routes whose directions are tried in every combination. More are tried one by one.
const maxCombined = 3

// bestDirections is withRecourse, but routes that cost the same in both directions get the one that does better.
func (p *planner) bestDirections(run *search.Run, whole recourse) *plan {
	reversible := p.reversible(whole)
	combined := len(reversible) <= maxCombined
	var flips [][]int
	for _, index := range reversible {
		earlier := flips
		flips = append(flips, []int{index})
		for i := 0; combined && i < len(earlier); i++ {
			flips = append(flips, append(slices.Clone(earlier[i]), index))
		}
	}
	best := p.withRecourse(run.Spend(1/float64(len(flips)+1)), whole)
	for i := 0; i < len(flips) && !run.Expired(); i++ {
		flipped := reversed(whole, flips[i])
		tried := p.withRecourse(run.Spend(1/float64(len(flips)-i)), flipped)
		best = better(best, tried)
		if best == tried && !combined {
			whole = flipped
		}
	}
	return best
}

// waitAndSee plans each scenario with perfect information, from its routes in the best plan among others.
func (p *planner) waitAndSee(run *search.Run, best *plan, known []recourse) outcome {
	if p.committed != nil {
		return p.expected(best)
	}
	for _, r := range best.recourses {
		known = append(known, best.withWholeRoutes(r))
	}
	w := p.newWorker()
	stage := w.perfectInformation()
	return meanOf(w.outcomes(stage, p.planRecourses(run, stage, p.scenarios, known)))
}
