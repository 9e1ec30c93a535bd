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
		Code: model.CodeConflict, Pointer: fmt.Sprintf("/occasional_drivers/committed/%d", index),
		Message: fmt.Sprintf("these legs can't be kept: %v", why),
	}
}

// commit reads the problem's committed legs into a morning.
func (s *setting) commit(eval *route.Evaluator) (faults model.Faults) {
	if len(s.spec.Committed) == 0 {
		return nil
	}
	s.committed = make([]outing, len(s.units))
	tasks, taken := s.in.TaskIndex(), make([]bool, s.in.Tasks)
	for i, given := range s.spec.Committed {
		u := s.unitOf(&given)
		if u == none || u >= s.firstDriver || given.Unit < 0 || given.Unit >= s.vehicleOf(u).Count || len(s.committed[u].stops) > 0 {
			faults = append(faults, committedFault(i, "only the units of the company's vehicles can have any, on one route each"))
			continue
		}
		o, err := s.outingOf(eval, u, given.Stops, tasks)
		for _, stop := range o.stops {
			if taken[stop] {
				err = fmt.Errorf("order %q is committed twice", s.in.Jobs[stop].Spec.ID)
			}
			taken[stop] = true
		}
		if s.committed[u] = o; err != nil {
			faults = append(faults, committedFault(i, err))
		}
	}
	return faults
}

func (s *setting) unitOf(r *model.Route) int32 {
	return int32(slices.IndexFunc(s.units, func(u unit) bool { return u.number == r.Unit && s.anyTime[u.vehicle].Spec.ID == r.Vehicle }))
}

// outingOf reads timed stops. With parcels, they are all that the van has aboard.
func (s *setting) outingOf(eval *route.Evaluator, u int32, given []model.Stop, tasks map[model.StopRef]int32) (outing, error) {
	v := s.vehicleOf(u)
	stops, _, known := eval.Read(v, tasks, given)
	if !known || len(stops) == 2 || (v.Start != s.in.Open) != (given[0].Type == model.StopStart) {
		return outing{}, errors.New("they must lead from the vehicle's start to at least one order, and then at most to its end")
	}
	o := outing{stops: stops[1 : len(stops)-1], begins: given[0].Arrival, closed: s.parcels || given[len(given)-1].Type == model.StopEnd}
	for _, stop := range given[:len(given)-1] {
		if stop.Type == model.StopStart {
			o.begins = stop.Departure
		} else {
			o.leaves = append(o.leaves, stop.Departure)
		}
	}
	if math.IsNaN(o.begins) || slices.ContainsFunc(o.leaves, math.IsNaN) {
		return outing{}, errors.New("each needs the time at which it begins")
	}
	if s.parcels && given[len(given)-1].Type != model.StopEnd && v.End != s.in.Open {
		o.leaves = append(o.leaves, s.reveal) // It had not set off for its end by then.
	}
	for _, earlier := range []float64{0, givenPrecision} {
		o.begins = max(o.begins-earlier, min(o.begins, s.soonest(v, o.stops)))
		if s.keeps(eval, u, o) {
			return o, nil
		}
	}
	if why := reason.Against(eval, v, o.stops); slices.ContainsFunc(o.stops, func(stop int32) bool { return !v.Serves(&s.in.Jobs[stop]) }) ||
		eval.Breach(v, stops).Rule != route.NoRule {
		return outing{}, errors.New(why.Message)
	}
	return outing{}, errors.New("their times break the shift, a window or a release, or leave too little time to drive and serve")
}

// keeps reports whether a unit can make an outing at the times that it gives.
func (s *setting) keeps(eval *route.Evaluator, u int32, o outing) bool {
	p := s.postOf(eval, u, o)
	if p == nil || p.bare.Overload > 0 || slices.ContainsFunc(o.stops, func(stop int32) bool { return !p.vehicle.Serves(&s.in.Jobs[stop]) }) {
		return false
	}
	_, legs := s.starts(&p.vehicle, o.stops, o.begins)
	for i, leaves := range o.leaves {
		if legs[i+1] > leaves+2*givenPrecision && leaves < s.reveal {
			return false
		}
	}
	// Only a shortcut could save a van that can't finish from where it is.
	return p.bareCost < infinity || s.in.Tasks > len(o.stops)
}

// afterCommitted returns a valid afternoon for a turnout, from the initial routes.
func (p *planner) afterCommitted(t turnout) (afternoon, error) {
	w, start := p.newWorkshop(), p.wholeDay(t, p.initial)
	d := w.open(nil, p.lineupOf(w, p.committed), &start)
	for tries := 0; d.stranded > 0 && tries < 2000; tries++ {
		stranded, m := d.stranded, w.begin(d)
		if w.rework(d, w.seedOf(d), search.Worst); d.stranded >= stranded {
			w.undo(m)
		}
		w.keep()
	}
	var faults model.Faults
	for i := range p.spec.Committed {
		if d.slots[p.unitOf(&p.spec.Committed[i])].cost == infinity {
			faults = append(faults, committedFault(i, "no way was found from their last stop to the vehicle's end that keeps its shift and limits"))
		}
	}
	if len(faults) > 0 {
		return afternoon{}, faults
	}
	return d.afternoon(), nil
}

// read returns a valid solution of the same problem as a plan, or nil if it isn't one that the search could have made.
func (s *setting) read(solution *model.Solution) *plan {
	eval, tasks := route.NewEvaluator(s.in), s.in.TaskIndex()
	found := &plan{morning: make([]outing, len(s.units))}
	for _, r := range departed(s.in.Problem, solution) {
		u := s.unitOf(&r)
		if u == none {
			return nil
		}
		var err error
		if found.morning[u], err = s.outingOf(eval, u, r.Stops, tasks); err != nil {
			return nil
		}
	}
	for u := range s.units {
		if len(found.morning[u].stops) < len(s.units[u].locked) {
			return nil
		}
	}
	for _, day := range solution.Scenarios {
		a := afternoon{scenario: scenario{turnoutNamed(s.spec, day.Available), day.Probability}}
		for i := range day.Routes {
			u := s.unitOf(&day.Routes[i])
			if u == none {
				return nil
			}
			if stops, _, known := eval.Read(s.vehicleOf(u), tasks, day.Routes[i].Stops); known {
				a.tails = append(a.tails, tail{u, stops[1 : len(stops)-1]})
			}
		}
		found.afternoons = append(found.afternoons, a)
	}
	return found
}
