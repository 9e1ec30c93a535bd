package samestop

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/feature"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// Refused lists the features that no method honours.
var Refused = []feature.Feature{
	feature.Shipments, feature.Breaks, feature.Reloads, feature.SeveralWindows, feature.Lateness, feature.Setup,
}

// Search plans a problem by ruin and recreate, going on from resume unless that is nil.
// The error is model.Faults, for locks that can't be kept.
func Search(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	s, err := newSolver(run, problem, resume)
	if err != nil {
		return nil, err
	}
	return s.finish(s.search(run, 1)), nil
}

// solver is what the methods have in common: a start, and the finishing of a plan.
type solver struct {
	*day
	run      *search.Run
	start    plan
	warnings []model.Fault
}

func newSolver(run *search.Run, problem *model.Problem, resume *model.Solution) (*solver, error) {
	s := &solver{day: newDay(problem), run: run}
	var faults model.Faults
	if s.start, s.warnings, faults = s.warmStart(); len(faults) > 0 {
		return nil, faults
	}
	if resume != nil {
		if resumed, valid := s.resumed(resume); valid {
			s.start = resumed
		}
	}
	return s, nil
}

// boardOf returns a board with a plan, for work outside the annealing.
func (s *solver) boardOf(p plan) *board {
	b := s.newBoard()
	b.rng, b.manner = search.NewRand(s.run.Seed, 1<<32), manner{rehosts: true, everywhere: s.small}
	b.Load(p)
	return b
}

// search anneals for at most a share of the iterations that are worth while.
func (s *solver) search(run *search.Run, effort float64) plan {
	b := s.boardOf(s.start)
	b.fill(s.run.Grace())
	a := search.Annealing[plan]{
		NewWorking: func() search.WorkingSolution[plan] { return s.newChain() },
		Hot:        3 * s.unit, Cold: 0.02 * s.unit,
	}
	a.Round, a.Enough = search.Effort(s.in.Tasks)
	a.Round, a.Enough = 4*a.Round, int64(effort*2*float64(a.Enough))
	return s.anneal(run, b, a)
}

// anneal improves the plan on a board.
func (s *solver) anneal(run *search.Run, b *board, a search.Annealing[plan]) plan {
	start := b.current()
	a.Start, a.Draft = start, func(p plan) *model.Solution { return s.draft(p, nil) }
	if run.Offer(b.score, func() *model.Solution { return s.draft(start, nil) }); s.in.Tasks == 0 || len(s.vans) == 0 {
		return start
	}
	best, _ := search.Anneal(run, a)
	return best
}

// finish tries each order that a plan leaves out in every place, and returns the plan as a solution.
func (s *solver) finish(p plan) *model.Solution {
	b, grace := s.boardOf(p), s.run.Grace()
	b.everywhere = true
	for left := len(b.omitted) + 1; len(b.omitted) < left && !grace.Expired(); {
		left = len(b.omitted)
		b.fill(grace)
	}
	return s.draft(b.current(), b.cheapestPlaces(grace))
}
