package occasional

import (
	"slices"
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// search returns a plan for all the scenarios.
func (p *planner) search(run *search.Run, resume *model.Solution) (*plan, error) {
	var best *plan
	if resumed := p.read(resume); resumed != nil {
		best = p.offer(resumed)
	}
	if p.committed != nil {
		start, err := p.afterCommitted(p.scenarios[0].turnout)
		if err != nil {
			return nil, err
		}
		p.offer(start)
		return better(best, p.replan(run, start, p.scenarios)), nil
	}
	share := 0.2
	if p.entrants(run) > 1 {
		share = 0.07 // The race constructs first stages of its own.
	}
	start, withoutDrivers, err := p.construct(run.Spend(share))
	if err != nil {
		return nil, err
	}
	if best != nil {
		start = better(start, p.replan(atOnce(run), best, p.few))
	}
	best = better(best, withoutDrivers)
	best = better(best, p.offer(start))
	return better(best, p.improve(run, start)), nil
}

// construct makes deterministic plans for nobody and for ever larger turnouts. It returns the one whose first stage is
// best for the few scenarios, and the plan without drivers for all.
func (p *planner) construct(run *search.Run) (best, withoutDrivers *plan, err error) {
	assumed := []scenario{{nobody(p.spec), 1}}
	for _, quantile := range []float64{0.15, 0.4, 0.7, 1} {
		assumed = append(assumed, scenario{turnoutAt(p.few, quantile), 1})
	}
	assumed = merged(assumed)
	draft := func(routes working.Plan) *model.Solution {
		return p.quickDraft(p.withoutRecourse(p.assignUnits(nobody(p.spec), routes), p.scenarios))
	}
	initialHasDrivers := slices.ContainsFunc(p.initial, func(r working.PlannedRoute) bool {
		return p.isDriver(&p.in.Vehicles[r.Vehicle])
	})
	routes := p.initial
	for i, s := range assumed {
		part := run.Spend(1 / float64(len(assumed)-i))
		routing := part.Spend(0.7)
		if i > 0 {
			routing = routing.Quiet()
		}
		if p.small { // Annealing both stages soon does better.
			part = atOnce(part)
			if !routing.Counted() {
				routing.MaxIterations, _ = search.Effort(p.in.Tasks)
			}
		}
		routes, err = p.solveDeterministic(routing, s.turnout, routes, draft)
		if err != nil {
			return nil, nil, err
		}
		whole := p.assignUnits(s.turnout, routes)
		if i == 0 {
			withoutDrivers = p.withoutRecourse(whole, p.scenarios)
			if initialHasDrivers {
				routes = p.initial
			}
		}
		best = better(best, p.withRecourse(part, whole))
		if run.Expired() {
			break
		}
	}
	return best, withoutDrivers, nil
}

// improve goes from a plan for the few scenarios to a better one for all.
func (p *planner) improve(run *search.Run, start *plan) *plan {
	// The more scenarios there are beside the few, the more time they need.
	others := 1 - float64(len(p.few))/float64(len(p.scenarios))
	need := 0.45
	if p.entrants(run) > 1 {
		need = 0.2 // The run is long for a problem of this size.
	}
	return p.replan(run, p.race(run.Spend(0.95-need*others), start), p.scenarios)
}

// anneal plans the first stage together with the recourses that start has, from a temperature in legs.
func (p *planner) anneal(run *search.Run, start *plan, hot float64) *plan {
	if p.in.Tasks == 0 {
		return start
	}
	round, enough := search.Effort(p.in.Tasks)
	a := search.Annealing[*plan]{
		Start:      start,
		NewWorking: func() search.WorkingSolution[*plan] { return &twoStageSolution{worker: p.newWorker()} },
		Draft:      p.quickDraft,
		Hot:        hot * p.legCost,
		Cold:       cold * p.legCost,
		Round:      2 * round,
		Enough:     2 * enough,
	}
	if len(start.recourses) < len(p.scenarios) && run.Watcher != nil {
		p.offerSeldom(run, &a)
	}
	best, _ := search.Anneal(run, a)
	return best
}

// offerSeldom stands between an annealing of some scenarios and the watcher. That is owed plans for all the scenarios,
// which take too long to make for each plan that is found.
func (p *planner) offerSeldom(run *search.Run, a *search.Annealing[*plan]) {
	var latest *plan
	a.Draft = func(found *plan) *model.Solution {
		latest = found
		return nil
	}
	due := time.Now().Add(time.Second/4 + 5*p.writingTime())
	run.Watcher = func(_ search.Score, draft func() *model.Solution) {
		began := time.Now()
		if began.After(due) {
			draft()
			p.offer(latest)
			due = began.Add(max(time.Second/4, 50*time.Since(began)))
		}
	}
}
