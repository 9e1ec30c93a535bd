package occasional

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/reason"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// BrokenCommitments names the locked stops and committed legs that no plan can keep.
func BrokenCommitments(problem *model.Problem) model.Faults {
	if len(problem.OccasionalDrivers.Committed) == 0 && len(problem.InitialRoutes) == 0 {
		return nil
	}
	_, faults := newPlanner(&search.Run{}, problem)
	return faults
}

func committedFault(index int, why any) model.Fault {
	return model.Fault{
		Code:    model.CodeConflict,
		Pointer: fmt.Sprintf("/occasional_drivers/committed/%d", index),
		Message: fmt.Sprintf("these legs can't be kept: %v", why),
	}
}

// readCommitted reads the problem's committed legs as a first stage.
func (s *stochasticInstance) readCommitted(eval *route.Evaluator) (faults model.Faults) {
	if len(s.spec.Committed) == 0 {
		return nil
	}
	s.committed = make([]prefix, len(s.units))
	tasks := s.in.TaskIndex()
	taken := make([]bool, s.in.Tasks)
	for i, given := range s.spec.Committed {
		u := s.unitOf(&given)
		isVan := u != none && u < s.firstDriver && given.Unit >= 0 && given.Unit < s.vehicleOf(u).Count
		if !isVan || len(s.committed[u].stops) > 0 {
			const why = "only the units of the company's vehicles can have any, on one route each"
			faults = append(faults, committedFault(i, why))
			continue
		}
		p, err := s.readPrefix(eval, u, given.Stops, tasks)
		for _, order := range p.stops {
			if taken[order] {
				err = fmt.Errorf("order %q is committed twice", s.in.Jobs[order].Spec.ID)
			}
			taken[order] = true
		}
		if err != nil {
			faults = append(faults, committedFault(i, err))
		}
		s.committed[u] = p
	}
	return faults
}

// readPrefix reads timed stops. With parcels, they are all that the van has aboard.
func (s *stochasticInstance) readPrefix(
	eval *route.Evaluator, u int32, given []model.Stop, tasks map[model.StopRef]int32,
) (prefix, error) {
	v := s.vehicleOf(u)
	stops, _, known := eval.Read(v, tasks, given)
	if !known || len(stops) == 2 || (v.Start != s.in.Open) != (given[0].Type == model.StopStart) {
		return prefix{}, errors.New(
			"they must lead from the vehicle's start to at least one order, and then at most to its end")
	}
	reachesEnd := given[len(given)-1].Type == model.StopEnd
	p := prefix{stops: stops[1 : len(stops)-1], begins: given[0].Arrival, closed: s.parcels || reachesEnd}
	for _, stop := range given[:len(given)-1] {
		if stop.Type == model.StopStart {
			p.begins = stop.Departure
		} else {
			p.departures = append(p.departures, stop.Departure)
		}
	}
	if math.IsNaN(p.begins) || slices.ContainsFunc(p.departures, math.IsNaN) {
		return prefix{}, errors.New("each needs the time at which it begins")
	}
	if s.parcels && !reachesEnd && v.End != s.in.Open {
		p.departures = append(p.departures, s.reveal) // It had not set off for its end by then.
	}
	mayServe := !slices.ContainsFunc(p.stops, func(order int32) bool { return !v.Serves(&s.in.Jobs[order]) })
	for _, earlier := range []float64{0, givenPrecision} {
		p.begins = max(p.begins-earlier, min(p.begins, s.earliestBeginning(v, p.stops)))
		if mayServe && s.canKeep(eval, u, p) {
			return p, nil
		}
	}
	if !mayServe || eval.Breach(v, stops).Rule != route.NoRule {
		return prefix{}, errors.New(reason.Against(eval, v, p.stops).Message)
	}
	return prefix{}, errors.New(
		"their times break the shift, a window or a release, or leave too little time to drive and serve")
}

// canKeep reports whether a unit can drive a prefix at the times that it gives.
func (s *stochasticInstance) canKeep(eval *route.Evaluator, u int32, given prefix) bool {
	p := s.routeOf(eval, u, given)
	if p == nil || p.route.Overload > 0 {
		return false
	}
	times := s.earliestTimes(s.vehicleOf(u), given)
	for i, departure := range given.departures {
		if times[i].end > departure+2*givenPrecision && departure < s.reveal {
			return false
		}
	}
	// Only a shortcut could save a van that can't finish from where it is.
	return p.cost < infinity || s.in.Tasks > len(given.stops)
}

// maxRescues bounds the steps that look for a way home for stranded vans.
const maxRescues = 2000

// afterCommitted returns a valid plan for one turnout, from the committed legs and the initial routes.
func (p *planner) afterCommitted(t turnout) (*plan, error) {
	s := p.newWorker().newSolution()
	s.load(s.firstStageOf(p.committed), new(p.assignUnits(t, p.initial)))
	for tries := 0; s.Infeasible > 0 && tries < maxRescues; tries++ {
		s.changeAround(s.drawSeed(), meanRemoved, search.Worst)
		if s.Infeasible < s.Before().Infeasible {
			s.Keep()
		} else {
			s.Undo()
		}
	}
	var faults model.Faults
	for i := range p.spec.Committed {
		if s.Summaries[p.unitOf(&p.spec.Committed[i])].Cost == infinity {
			const why = "no way was found from their last stop to the vehicle's end that keeps its shift and limits"
			faults = append(faults, committedFault(i, why))
		}
	}
	if len(faults) > 0 {
		return nil, faults
	}
	return &plan{p.committed, []recourse{s.recourse()}}, nil
}
