package autonomous

import (
	"context"
	"slices"
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
	"github.com/lastleg/lastleg/solver/internal/roadplan"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// The shares of a run: for the plan of drivers alone, for each standard search of the paper's heuristic, and for the
// search up to the point where it is clear whether autonomous vans are of any use.
const (
	driversShare = 0.06
	phaseShare   = 0.1
	probeShare   = 0.25
)

// Search plans a surveyed problem. It starts from the best of the plan of drivers alone, the paper's heuristic without
// its MIP, the initial routes and resume.
func Search(run *search.Run, network *roadnet.Network, resume *model.Solution) (*model.Solution, error) {
	s := newSolver(run, network)
	if err := s.search(resume); err != nil {
		return nil, err
	}
	return roadplan.Better(network.Problem, s.finish(), resume), nil
}

// solver keeps the best plan of a run.
type solver struct {
	*roadInstance
	run    *search.Run
	worker *worker
	best   plan
	score  search.Score
}

func newSolver(run *search.Run, network *roadnet.Network) *solver {
	budget := *run // Its iterations get spent.
	s := &solver{roadInstance: newRoadInstance(network), run: &budget, score: search.Worst}
	s.worker = s.newWorker(search.NewRand(run.Seed, 1<<33))
	return s
}

func (s *solver) search(resume *model.Solution) error {
	if len(s.fleet) == 0 || s.in.Tasks == 0 {
		return nil
	}
	var given working.Plan
	given, s.warnings, _ = planio.WarmStart(s.in)
	if len(given) > 0 {
		s.start(given)
	}
	if resume != nil {
		s.start(planio.PlanOf(s.in, resume.Routes, nil))
	}
	if err := s.twoPhase(s.run.Part(4*phaseShare), false); err != nil {
		return err
	}
	drivers, err := s.driversAlone(s.run.Spend(driversShare), nil)
	if err != nil {
		return err
	}
	if drivers != nil && s.in.Tasks > 4*smallTasks && !s.usesAutonomous() {
		s.anneal(s.run.Spend(probeShare))
		if !s.usesAutonomous() { // The standard search is the quicker one for drivers.
			_, err = s.driversAlone(s.run, roadplan.Better(s.network.Problem, drivers, s.draft(s.best, verdict{})))
			return err
		}
	}
	s.anneal(s.run)
	return nil
}

func (s *solver) usesAutonomous() bool {
	return slices.ContainsFunc(s.best, func(t plannedRoute) bool { return s.class(t.vehicle).Autonomous })
}

// withoutAutonomous takes the autonomous vehicles out of a reduced problem.
func withoutAutonomous(network *roadnet.Network) roadplan.Edit {
	return func(p *model.Problem) {
		gone := map[string]bool{}
		for i, class := range network.Classes {
			if class.Autonomous {
				p.Vehicles[i].Count = new(0)
				gone[p.Vehicles[i].ID] = true
			}
		}
		p.InitialRoutes = slices.DeleteFunc(
			slices.Clone(p.InitialRoutes),
			func(r model.InitialRoute) bool { return gone[r.Vehicle] },
		)
	}
}

// driversAlone considers the plan without autonomous vans, and returns it. It is nil without drivers.
func (s *solver) driversAlone(run *search.Run, resume *model.Solution) (*model.Solution, error) {
	if !slices.ContainsFunc(s.fleet, func(vehicle int) bool { return !s.class(vehicle).Autonomous }) {
		return nil, nil
	}
	solution, err := roadplan.Solve(run.Quiet(), s.network, resume, withoutAutonomous(s.network))
	if err == nil {
		s.start(planio.PlanOf(s.in, solution.Routes, nil))
	}
	return solution, err
}

// start considers the plan that keeps those of the routes that can be timed in turn, and places the other jobs.
func (s *solver) start(routes working.Plan) {
	c := s.worker
	c.Load(nil)
	c.addInTurn(routes)
	s.consider()
	c.complete(grace(s.run.Part(phaseShare)), false)
	s.consider()
}

// addInTurn adds those of the routes that can be timed around the ones before them.
func (c *worker) addInTurn(routes working.Plan) {
	for _, t := range routes {
		if c.try(t.Vehicle, t.Stops) {
			if timing, cost := c.timeTrial(roadplan.Request{Thorough: true}, infinity); cost < infinity {
				c.add(t.Vehicle, t.Stops, timing)
			}
		}
	}
}

// add puts a timed route into the plan.
func (c *worker) add(vehicle int, inner []int32, timing *roadplan.Timing) {
	k := c.open(vehicle)
	c.assign(k, vehicle, inner)
	c.adopt(c.routes[k], timing)
	c.Keep()
}

// consider keeps the worker's plan if it is the best so far.
func (s *solver) consider() {
	if s.worker.score.Less(s.score) {
		best := s.worker.current()
		s.best = best
		s.score = s.worker.score
		s.run.Offer(s.score, func() *model.Solution { return s.draft(best, verdict{}) })
	}
}

// grace returns a run for work that a plan shouldn't lack even when its time is up or it is stopped.
func grace(run *search.Run) *search.Run {
	const extra = 100 * time.Millisecond
	patient := *run
	patient.Context = context.WithoutCancel(run.Context)
	if run.Expired() {
		patient.Deadline = time.Now()
	}
	patient.Deadline = patient.Deadline.Add(extra)
	return &patient
}

func (s *solver) anneal(run *search.Run) {
	a := search.Annealing[plan]{
		Start: s.best, NewWorking: func() search.WorkingSolution[plan] { return s.newWorker(nil) },
		Draft: func(p plan) *model.Solution { return s.draft(p, verdict{}) }, Hot: s.legCost, Cold: 0.05 * s.legCost,
	}
	a.Round, a.Enough = search.Effort(s.in.Tasks)
	a.Round *= 2
	if s.small {
		a.Hot = 4 * a.Hot
		a.Round /= 4
		a.Enough /= 2
	} else {
		a.Enough *= 10 // Operators make a day far harder than its size says.
	}
	best, _ := search.Anneal(run, a)
	s.worker.Load(best)
	s.consider()
}

// finish gives each job that is left out a last try everywhere, and returns the best plan as a solution.
func (s *solver) finish() *model.Solution {
	s.worker.Load(s.best)
	left := s.worker.complete(grace(s.run), true)
	s.worker.tidy(grace(s.run))
	s.best = s.worker.current()
	s.score = s.worker.score
	return s.draft(s.best, left)
}
