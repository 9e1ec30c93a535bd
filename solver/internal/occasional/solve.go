package occasional

import (
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// The first stage is planned for at most fewScenarios, and where there is time refined for at most manyScenarios.
const fewScenarios, manyScenarios = 13, 64

// planner is one solve.
type planner struct {
	*stochasticInstance
	// wholeRun is the run as it was given. Its parts do the work.
	wholeRun *search.Run
	// scenarios are those of the solution, and few those for which the first stage is planned.
	scenarios, few []scenario
	// initial holds the problem's initial routes, and warnings how they were repaired.
	initial  working.Plan
	warnings []model.Fault
}

// Solve plans a problem by the method that it asks for, with its baselines if it asks for those. resume is nil, or a
// valid plan to go on from. The error is model.Faults for locks or committed legs that can't be kept.
func Solve(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	p, faults := newPlanner(run, problem)
	if len(faults) > 0 {
		return nil, faults
	}
	exact := problem.Options.ChosenMethod() == model.MethodExact
	budget := p.budget(run.Deadline)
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
	var proved *proof
	if exact {
		best, proved, err = p.prove(budget, best)
		if err != nil {
			return nil, err
		}
	}
	estimated := p.estimate(budget, best)
	var baselines []model.Baseline
	if problem.Options.Compare {
		budget = p.budget(time.Now().Add(problem.Options.Limit()))
		found := best
		best, baselines, err = p.compare(budget.Spend(0.95), found)
		if err != nil {
			return nil, err
		}
		if best != found {
			estimated = p.estimate(budget, best)
		}
	}
	solution := p.draft(best, estimated)
	solution.Baselines = baselines
	if exact {
		proved.report(solution, best.score().Missing > 0)
	}
	return solution, nil
}

func newPlanner(run *search.Run, problem *model.Problem) (*planner, model.Faults) {
	s, faults := compile(problem)
	if len(faults) > 0 {
		return nil, faults
	}
	p := &planner{stochasticInstance: s, wholeRun: run}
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
	left := time.Until(deadline)
	reserve := p.writingTime() + min(left/100, time.Second/10)
	run := *p.wholeRun
	run.Deadline = deadline.Add(-max(0, min(reserve, left/2)))
	return &run
}

// writingTime is about how long it takes to write out and check every scenario.
func (p *planner) writingTime() time.Duration {
	return time.Duration(len(p.scenarios)*p.in.Tasks) * 8 * time.Microsecond
}

// offer repairs a plan's recourses to suit all the scenarios, and tells the watcher of the result.
func (p *planner) offer(found *plan) *plan {
	all := p.replan(atOnce(p.wholeRun), found, p.scenarios)
	p.wholeRun.Offer(all.score(), func() *model.Solution { return p.quickDraft(all) })
	return all
}
