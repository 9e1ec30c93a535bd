package roadplan

import (
	"context"
	"math"
	"slices"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/planio"
	"github.com/lastleg/lastleg/solver/internal/roadnet"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// schedulingTries bounds the orders in which the routes of a given plan get their turn at the operators.
const schedulingTries = 200

// Schedule returns a copy of a solution in which each untimed route has its best ways and times, around the operators
// that the timed routes hold. A route for which there are none gets those that break the rules least.
func Schedule(ctx context.Context, problem *model.Problem, solution *model.Solution) *model.Solution {
	if !slices.ContainsFunc(solution.Routes, planio.Untimed) {
		return solution
	}
	network := roadnet.Surveyed(problem)
	quickest := Reduce(network, roadnet.Quickest)
	s := scheduler{Reduction: quickest, solution: planio.Schedule(ctx, quickest.Instance.Problem, solution)}
	s.solution.OperatorSpans = nil
	s.read(solution)
	best := s.bestTimings()
	for k, request := range s.requests {
		r := &s.solution.Routes[s.routes[k]]
		if best[k] == nil {
			request.Free = Always
			best[k] = s.timetabler.Time(request)
		}
		if best[k] == nil {
			network.Expand(network.Classes[request.Vehicle.Index], roadnet.Quickest, r)
		} else {
			r.Stops = best[k].Route(network, s.Instance, request.Vehicle, request.Stops).Stops
		}
	}
	return s.solution
}

type scheduler struct {
	*Reduction
	solution   *model.Solution
	timetabler *Timetabler
	// requests are for the routes, by their index in the solution, that came without times.
	requests []Request
	routes   []int
	// held are the operators of the routes that came with times.
	held []Span
}

func (s *scheduler) read(given *model.Solution) {
	eval := route.NewEvaluator(s.Instance)
	tasks, vehicles := s.Instance.TaskIndex(), vehiclesByID(eval)
	s.timetabler = NewTimetabler(s.Network, eval)
	timed, next := &model.Solution{}, 0
	for _, r := range given.Routes {
		var stops []int32
		var pins map[int]int
		v, known := vehicles[r.Vehicle]
		known = known && planio.Untimed(r) && len(r.Sorties) == 0
		if known {
			stops, pins, known = eval.Read(v, tasks, r.Stops)
		}
		switch {
		case !known:
			timed.Routes = append(timed.Routes, r)
		case len(stops) == 2:
			continue // An empty route was dropped.
		default:
			s.requests = append(
				s.requests,
				Request{Vehicle: v.Vehicle, Stops: stops, BreakBefore: pins, Budget: math.Inf(1), Thorough: true},
			)
			s.routes = append(s.routes, next)
		}
		next++
	}
	if len(timed.Routes) > 0 {
		for _, span := range check.Judge(s.Network.Problem, timed).Solution.OperatorSpans {
			s.held = append(s.held, Span{span.Start + instant, span.End - instant}) // Its times were rounded.
		}
	}
}

// bestTimings lets the routes take turns at the operators, in random orders until none stands in another's way.
func (s *scheduler) bestTimings() (best []*Timing) {
	rng, bestScore, ideal := search.NewRand(1, 0), search.Worst, search.Score{}
	order := make([]int, len(s.requests))
	for k, request := range s.requests {
		order[k] = k
		request.Free = Always
		ideal = counted(ideal, s.timetabler.Time(request))
	}
	ideal.Cost *= 1 + 1e-7
	for try := 0; best == nil || ideal.Less(bestScore) && try < min(schedulingTries, 20_000/s.Instance.Tasks); try++ {
		operators, timings, score := NewOperators(
			s.Network.Problem.RoadNetwork.RemoteOperators,
		), make(
			[]*Timing,
			len(order),
		), search.Score{}
		operators.Hold(s.held)
		for turn, k := range order {
			request := s.requests[k]
			request.Free = operators.Free()
			if try >= schedulingTries/10 {
				request.Lateness = float64(rng.IntN(3)) / 2
				if turn < len(order)-1 && try%2 == 1 {
					request.Noise = rng.Float64() * ideal.Cost / float64(s.Instance.Tasks)
					request.Rand = rng
				}
			}
			timings[k] = s.timetabler.Time(request)
			if timings[k] != nil {
				operators.Hold(timings[k].Holds)
			}
			score = counted(score, timings[k])
		}
		if (search.Score{Missing: score.Missing, Cost: score.Cost * (1 + 1e-7)}).Less(bestScore) {
			best, bestScore = timings, score
		}
		search.Shuffle(rng, order)
	}
	return best
}

func counted(score search.Score, timing *Timing) search.Score {
	if timing == nil {
		score.Missing++
	} else {
		score.Cost += timing.Cost
	}
	return score
}
