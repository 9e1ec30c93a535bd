package autonomous

import (
	"cmp"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/fleet"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
	"github.com/lastleg/lastleg/solver/internal/roadplan"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// TwoPhase plans a surveyed problem by the paper's heuristic: it routes the fleet as if operators were unlimited, and
// then recovers a valid plan by re-scheduling, by re-routing, and at last by handing jobs to drivers.
func TwoPhase(run *search.Run, network *roadnet.Network, resume *model.Solution) (*model.Solution, error) {
	s := newSolver(run, network)
	if len(s.fleet) > 0 && s.in.Tasks > 0 {
		_, s.warnings, _ = planio.WarmStart(s.in)
		if err := s.twoPhase(s.run, true); err != nil {
			return nil, err
		}
	}
	return roadplan.Better(network.Problem, s.finish(), resume), nil
}

// twoPhase considers the heuristic's plan.
func (s *solver) twoPhase(run *search.Run, withMIP bool) error {
	routes, err := s.routeFreely()
	if err != nil {
		return err
	}
	c := s.worker
	c.Load(nil)
	var vans []van
	for _, t := range routes {
		if !c.try(t.Vehicle, t.Stops) {
			continue
		}
		timing, cost := c.timeTrial(roadplan.Request{Free: roadplan.Always, Thorough: true}, infinity)
		if s.class(t.Vehicle).Autonomous {
			planned := plannedRoute{t.Vehicle, slices.Clone(c.trial.Stops), timing}
			vans = append(vans, van{planned, min(c.driverCost(t.Stops), math.MaxFloat64) - cost})
		} else if cost < infinity {
			c.add(t.Vehicle, t.Stops, timing)
		}
	}
	if withMIP {
		if err := c.reschedule(run.Part(0.5), vans); err != nil {
			return err
		}
	}
	slices.SortStableFunc(vans, func(a, b van) int { return cmp.Compare(b.value, a.value) })
	for _, v := range vans {
		c.reroute(run, v)
	}
	if err := s.handToDrivers(); err != nil {
		return err
	}
	c.complete(grace(run), false)
	s.consider()
	return nil
}

// Up to maxMeteredTasks, a standard search of the heuristic gets meteredPace iterations for each second of the limit.
const maxMeteredTasks, meteredPace = 300, 2500

// phase returns the budget of one standard search. It follows iterations where it can, so that Search goes on from the
// very plan that TwoPhase makes without its MIP.
func (s *solver) phase() *search.Run {
	if s.run.Counted() || s.in.Tasks > maxMeteredTasks {
		return s.run.Quiet().Part(phaseShare)
	}
	part := s.run.Quiet().Part(2.5 * phaseShare)
	_, enough := search.Effort(s.in.Tasks)
	part.MaxIterations = min(enough/4, int64(meteredPace*s.network.Problem.Options.Limit().Seconds()))
	return part
}

// van is an autonomous route of the first phase. Its timing is nil if it can't do without waiting, and may not wait.
type van struct {
	plannedRoute
	// value is what it saves over a driver, which is the paper's eq. 32 where the two kinds differ only by the factors.
	value float64
}

// routeFreely solves the problem on the cheapest paths, without regard to operators.
func (s *solver) routeFreely(edits ...roadplan.Edit) (working.Plan, error) {
	in := roadplan.Reduce(s.network, roadnet.Cheapest, edits...).Instance
	result, err := fleet.Solve(s.phase(), in, fleet.Options{}, nil)
	if err != nil {
		return nil, err
	}
	return planio.PlanOf(s.in, planio.Draft(in, result).Routes, nil), nil
}

// driverCost returns the least that a driver with a spare van would take for these stops, or +Inf.
func (c *worker) driverCost(inner []int32) float64 {
	least := infinity
	for _, vehicle := range c.fleet {
		if !c.class(vehicle).Autonomous && c.hasSpare(vehicle) && c.serves(vehicle, inner) && c.try(vehicle, inner) {
			least = min(least, c.trial.Cost)
		}
	}
	return least
}

// handToDrivers plans the jobs that no route has with the drivers who have none.
func (s *solver) handToDrivers() error {
	c, served := s.worker, map[string]bool{}
	for i := range s.in.Jobs {
		if job := &s.in.Jobs[i]; c.routeOf[job.First] != none {
			served[job.Spec.ID] = true
		}
	}
	if len(served) == len(s.in.Jobs) {
		return nil
	}
	routes, err := s.routeFreely(func(p *model.Problem) {
		p.Orders = slices.DeleteFunc(slices.Clone(p.Orders), func(o model.Order) bool { return served[o.ID] })
		p.Shipments = slices.DeleteFunc(slices.Clone(p.Shipments), func(o model.Shipment) bool { return served[o.ID] })
		for i := range p.Vehicles {
			p.Vehicles[i].Count = new(s.in.Vehicles[i].Count - c.used[i])
		}
		p.InitialRoutes = nil
	}, withoutAutonomous(s.network))
	c.addInTurn(routes)
	return err
}
