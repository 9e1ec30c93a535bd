package occasional

import (
	"slices"
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// The morning is planned for at most fewScenarios, and where there is time refined for at most manyScenarios.
const fewScenarios, manyScenarios = 13, 64

// planner is one solve.
type planner struct {
	*setting
	// whole is the run as it was given. Its parts do the work.
	whole *search.Run
	// scenarios are those of the solution, and few those for which the morning is planned.
	scenarios, few []scenario
	// initial holds the problem's initial routes, and warnings how they were repaired.
	initial  working.Plan
	warnings []model.Fault
}

// Solve plans a problem by the method that it asks for, with its baselines if it asks for those.
// resume is nil, or a valid plan to go on from. The error is model.Faults for locks or committed legs that can't be kept.
func Solve(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	p, faults := newPlanner(run, problem)
	if len(faults) > 0 {
		return nil, faults
	}
	budget, exact := p.budget(run.Deadline), problem.Options.ChosenMethod() == model.MethodExact
	searching := budget
	if exact {
		searching = budget.Part(0.25)
	} else if sampled(p.spec) {
		searching = budget.Spend(0.85)
	}
	best, err := p.search(searching, resume)
	if err != nil {
		return nil, err
	}
	var proved proof
	if exact {
		if best, proved, err = p.prove(budget, best); err != nil {
			return nil, err
		}
	}
	outlook := p.estimate(budget, best)
	var baselines []model.Baseline
	if problem.Options.Compare {
		more, found := p.budget(time.Now().Add(problem.Options.Limit())), best
		if best, baselines, err = p.compare(more.Spend(0.95), found); err != nil {
			return nil, err
		} else if best != found {
			outlook = p.estimate(more, best)
		}
	}
	solution := p.draft(best, outlook)
	solution.Baselines = baselines
	proved.report(solution, best.score().Missing > 0)
	return solution, nil
}

func newPlanner(run *search.Run, problem *model.Problem) (*planner, model.Faults) {
	s, faults := newSetting(problem)
	if len(faults) > 0 {
		return nil, faults
	}
	p := &planner{setting: s, whole: run}
	p.initial, p.warnings, faults = planio.WarmStart(s.in)
	if sampled(s.spec) {
		p.scenarios = sample(s.spec, sampleSize(p.in.Tasks), search.NewRand(run.Seed, 1<<33))
	} else {
		p.scenarios = trueScenarios(s.spec)
	}
	p.few = representatives(p.scenarios, fewScenarios)
	return p, faults
}

// budget returns a fresh run that ends in time to write out and check every scenario by a deadline.
func (p *planner) budget(deadline time.Time) *search.Run {
	run, left := *p.whole, time.Until(deadline)
	run.Deadline = deadline.Add(-max(0, min(p.writingTime()+min(left/100, time.Second/10), left/2)))
	return &run
}

// writingTime is about how long it takes to write out and check every scenario.
func (p *planner) writingTime() time.Duration {
	return time.Duration(len(p.scenarios)*p.in.Tasks) * 8 * time.Microsecond
}

func (p *planner) search(run *search.Run, resume *model.Solution) (*plan, error) {
	var best *plan
	if resume != nil {
		if resumed := p.read(resume); resumed != nil {
			best = p.offer(resumed)
		}
	}
	if p.committed != nil {
		start, err := p.afterCommitted(p.scenarios[0].turnout)
		if err != nil {
			return nil, err
		}
		p.offer(&plan{p.committed, []afternoon{start}})
		return better(best, p.replan(run, p.committed, p.scenarios, []afternoon{start})), nil
	}
	share := 0.2
	if p.entrants(run) > 1 {
		share = 0.07 // The race has first mornings of its own.
	}
	start, plain, err := p.firstMorning(run.Spend(share))
	if err != nil {
		return nil, err
	}
	if best != nil {
		start = better(start, p.replan(atOnce(run), best.morning, p.few, best.afternoons))
	}
	best = better(better(best, plain), p.offer(start))
	return better(best, p.improve(run, start)), nil
}

// improve goes from a plan for the few scenarios to a better one for all.
func (p *planner) improve(run *search.Run, start *plan) *plan {
	// The more scenarios there are beside the few, the more time they need.
	others, need := 1-float64(len(p.few))/float64(len(p.scenarios)), 0.45
	if p.entrants(run) > 1 {
		need = 0.2 // The run is long for a day of this size.
	}
	found := p.race(run.Spend(0.95-need*others), start)
	return p.replan(run, found.morning, p.scenarios, found.afternoons)
}

// firstMorning plans for nobody and for ever larger turnouts as if each were certain. It returns the best of their
// mornings for the few scenarios, and the plan without drivers for all.
func (p *planner) firstMorning(run *search.Run) (best, plain *plan, err error) {
	eval, routes := p.newWorkshop().eval, p.initial
	turnouts := []scenario{{p.nobody(), 1}}
	for _, quantile := range []float64{0.15, 0.4, 0.7, 1} {
		turnouts = append(turnouts, scenario{p.turnoutAt(quantile), 1})
	}
	turnouts = merged(turnouts)
	for i, certain := range turnouts {
		part := run.Spend(1 / float64(len(turnouts)-i))
		planning := p.brief(part.Spend(0.7))
		if i > 0 {
			planning = planning.Quiet()
		}
		var day afternoon
		if day, routes, err = p.planAsCertain(planning, certain.turnout, routes, func(day afternoon) *model.Solution {
			return p.quickDraft(p.unchanged(day, p.scenarios))
		}); err != nil {
			return nil, nil, err
		}
		if i == 0 {
			plain, routes = p.unchanged(day, p.scenarios), withDrivers(p.setting, routes, p.initial)
		}
		if p.small {
			part = atOnce(part)
		}
		best = better(best, p.replan(part, p.morningOf(eval, day), p.few, []afternoon{day}))
		if run.Expired() {
			break
		}
	}
	return best, plain, nil
}

// withDrivers returns the initial routes if they give any driver a route, and otherwise those found.
func withDrivers(s *setting, found, initial working.Plan) working.Plan {
	for _, tour := range initial {
		if s.isDriver(&s.in.Vehicles[tour.Vehicle]) {
			return initial
		}
	}
	return found
}

// brief cuts a small problem's first plans short, since the chain soon does better.
func (p *planner) brief(run *search.Run) *search.Run {
	if p.small && !run.Counted() {
		run.MaxIterations, _ = search.Effort(p.in.Tasks)
	}
	return run
}

// turnoutAt returns the one of the few turnouts at this quantile of size.
func (p *planner) turnoutAt(quantile float64) turnout {
	sorted := slices.SortedStableFunc(slices.Values(p.few), bySize)
	for _, s := range sorted {
		if quantile -= s.probability; quantile < 0 {
			return s.turnout
		}
	}
	return sorted[len(sorted)-1].turnout
}

// anneal plans the morning together with the afternoons that start has, from a temperature in legs.
func (p *planner) anneal(run *search.Run, start *plan, hot float64) *plan {
	if p.in.Tasks == 0 {
		return start
	}
	a := search.Annealing[*plan]{Start: start, Hot: hot * p.legCost, Cold: cold * p.legCost, Draft: p.quickDraft}
	a.NewWorking = func() search.WorkingSolution[*plan] { return &chain{workshop: p.newWorkshop()} }
	a.Round, a.Enough = search.Effort(p.in.Tasks)
	a.Round, a.Enough = 2*a.Round, 2*a.Enough
	if len(start.afternoons) < len(p.scenarios) && run.Watcher != nil {
		// The watcher is owed plans for all the scenarios, which take too long to make for each that the chain finds.
		var latest *plan
		due := time.Now().Add(time.Second/4 + 5*p.writingTime())
		a.Draft = func(found *plan) *model.Solution { latest = found; return nil }
		run.Watcher = func(_ search.Score, draft func() *model.Solution) {
			if began := time.Now(); began.After(due) {
				draft()
				p.offer(latest)
				due = began.Add(max(time.Second/4, 50*time.Since(began)))
			}
		}
	}
	best, _ := search.Anneal(run, a)
	return best
}

// offer mends a plan's afternoons to suit all the scenarios, and tells the watcher of the result.
func (p *planner) offer(found *plan) *plan {
	all := p.replan(atOnce(p.whole), found.morning, p.scenarios, found.afternoons)
	p.whole.Offer(all.score(), func() *model.Solution { return p.quickDraft(all) })
	return all
}

// quickDraft is a draft on the way, whose estimate has had no search.
func (p *planner) quickDraft(found *plan) *model.Solution {
	return p.draft(found, p.estimate(atOnce(p.whole), found))
}
