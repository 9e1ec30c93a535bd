package samestop

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/assistant"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// The temperatures at which a search begins, in typical moves: from scratch, and on a plan whose routes are good.
const fullHeat, mildHeat = 3, 0.3

// Search plans a problem by ruin and recreate, going on from resume unless that is nil.
// The error is model.Faults, for locks that can't be kept.
func Search(whole *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	run := new(*whole) // Its iterations get spent.
	p, err := newPlanner(run, problem, resume)
	if err != nil {
		return nil, err
	}
	start, _ := p.complete(p.start)
	if p.small {
		return p.finish(p.search(run, start, 1, fullHeat)), nil
	}
	trial := assistant.Trial[plan]{
		VansOnly:  assistant.VansOnly(p.in),
		Plain:     p.initial,
		FromPlain: p.fromPlain,
		Complete:  p.complete,
		Draft:     p.draftUnfinished,
	}
	trial.Consider(start)
	pays, err := trial.Run(run, func(run *search.Run, start plan) plan {
		return p.search(run, start, assistant.TrialShare, mildHeat)
	})
	if err != nil {
		return nil, err
	}
	if pays {
		return p.finish(p.search(run, trial.Best, 1, fullHeat)), nil
	}
	return p.finish(p.search(run, trial.Best, 1, mildHeat)), nil
}

// planner is what the methods have in common: a start, and the finishing of a plan.
type planner struct {
	*robotInstance
	run *search.Run
	// initial is the plan of the problem's initial routes, and start that or the plan to resume.
	initial  working.Plan
	start    plan
	warnings []model.Fault
}

func newPlanner(run *search.Run, problem *model.Problem, resume *model.Solution) (*planner, error) {
	d := newRobotInstance(problem)
	initial, warnings, faults := warmStart(d.in)
	if len(faults) > 0 {
		return nil, faults
	}
	p := &planner{robotInstance: d, run: run, initial: initial, start: d.fromPlain(initial), warnings: warnings}
	if resume != nil {
		resumed, valid := d.resumed(resume)
		if valid {
			p.start = resumed
		}
	}
	return p, nil
}

// load returns a working solution with a plan, for work outside the annealing.
func (p *planner) load(routes plan) *workingSolution {
	s := p.newWorkingSolution()
	s.rng = search.NewRand(p.run.Seed, 1<<32)
	s.scanOptions = scanOptions{rehosts: true, everywhere: p.small}
	s.Load(routes)
	return s
}

// complete inserts the orders that a plan leaves out, and offers the result to the watcher.
func (p *planner) complete(routes plan) (plan, search.Score) {
	s := p.load(routes)
	s.fill(p.run.Grace())
	return p.offer(s), s.Score()
}

// offer tells the watcher of a working solution's plan, and returns that.
func (p *planner) offer(s *workingSolution) plan {
	routes := s.Current()
	p.run.Offer(s.Score(), func() *model.Solution { return p.draftUnfinished(routes) })
	return routes
}

// search anneals for at most a share of the iterations that are worth while.
func (p *planner) search(run *search.Run, start plan, share, heat float64) plan {
	round, enough := search.Effort(p.in.Tasks)
	return p.anneal(run, search.Annealing[plan]{
		Start:      start,
		NewWorking: func() search.WorkingSolution[plan] { return p.newMode() },
		Hot:        heat * p.moveCost,
		Cold:       0.02 * p.moveCost,
		Round:      4 * round,
		Enough:     int64(share * 2 * float64(enough)),
	})
}

func (p *planner) anneal(run *search.Run, a search.Annealing[plan]) plan {
	if p.in.Tasks == 0 || len(p.vans) == 0 {
		return a.Start
	}
	a.Draft = p.draftUnfinished
	best, _ := search.Anneal(run, a)
	return best
}

// finish tries each order that a plan leaves out in every position, and returns the plan as a solution.
func (p *planner) finish(routes plan) *model.Solution {
	s := p.load(routes)
	s.everywhere = true
	insertionCosts := s.fill(p.run.Grace())
	return p.draft(s.Current(), insertionCosts)
}
