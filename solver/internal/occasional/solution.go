package occasional

import (
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// worker holds what the working solutions of one thread share: an evaluator, random numbers and scratch space.
type worker struct {
	*stochasticInstance
	eval    *route.Evaluator
	rng     *search.Rand
	strings lns.Strings
	// hurriedWork counts the positions tried by completeInHaste.
	hurriedWork int

	// tails is by unit, and gone by node. A unit or an order is marked while its entry in marks equals mark.
	tails [][]int32
	gone  []bool
	marks []uint64
	mark  uint64
	stops []int32
	trial route.Route
}

func (s *stochasticInstance) newWorker() *worker {
	return &worker{
		stochasticInstance: s,
		eval:               route.NewEvaluator(s.in),
		rng:                search.NewRand(0, 0),
		strings:            lns.DefaultStrings(),
		tails:              make([][]int32, len(s.units)),
		gone:               make([]bool, len(s.in.Nodes)),
		marks:              make([]uint64, max(len(s.units), s.in.Tasks)),
	}
}

// allows reports whether stops that begin with a prefix keep the rules.
func (w *worker) allows(p *prefixRoute, stops []int32) bool {
	return p.extendable && p.begin(w.eval, &w.trial, stops)
}

// mayCarry reports whether an order may be in the tail of a prefix.
func (w *worker) mayCarry(p *prefixRoute, order int32) bool {
	return p.extendable && w.in.Nodes[order].Release <= p.maxRelease && p.vehicle.Serves(&w.in.Jobs[order])
}

// scenarioSolution is the working solution of one scenario, and an lns.Mode. Each unit has the slot of its own number,
// which is Used only if it has a tail. So UsedRoutes counts the tails, and Infeasible the stranded units.
type scenarioSolution struct {
	*working.Solution[route.Route]
	*worker
	scenario
	stage *firstStage
	// available lists the drivers who come in this scenario, and then the vans.
	available []int32
	loop      lns.Loop
}

// newSolution returns a working solution to load a recourse into.
func (w *worker) newSolution() *scenarioSolution {
	s := &scenarioSolution{Solution: working.New[route.Route](w.in), worker: w}
	for range w.units {
		s.AddSlot()
	}
	s.loop = lns.Loop{Mode: s, Solution: &s.Assignment, Sorter: w.sorter, LegCost: w.legCost, Patient: w.small}
	return s
}

// Score implements lns.Mode.
func (s *scenarioSolution) Score() search.Score { return s.Totals.Score }

// route returns a unit's whole route, which must not be changed.
func (s *scenarioSolution) route(u int32) *route.Route {
	if s.Summaries[u].Used {
		return s.Routes[u]
	}
	return &s.stage.prefixes[u].route
}

// tail returns the stops that a unit makes after its prefix.
func (s *scenarioSolution) tail(u int32) []int32 {
	r := s.route(u)
	return r.Inner()[r.Locked:]
}

// tailStops counts the stops of all tails.
func (s *scenarioSolution) tailStops() int { return s.Served - s.stage.size }

// commit counts a unit's route after an edit. One with a tail must keep the rules.
func (s *scenarioSolution) commit(u int32) {
	p := s.stage.prefixes[u]
	r := s.Routes[u]
	if len(r.Inner()) == len(p.stops) {
		s.Commit(u, working.Summary{Cost: p.cost})
		return
	}
	cost := r.Cost + p.holdCost
	if u >= s.firstDriver {
		cost = s.payOf(r, cost)
	}
	s.Commit(u, working.Summary{Used: true, Vehicle: int32(p.vehicle.Index), Cost: cost})
}

// beginStep starts one of the steps of a change, when no order is pending. Rollback can take it back.
func (s *scenarioSolution) beginStep() working.Savepoint {
	s.Queue = s.Queue[:0]
	return s.Savepoint()
}

// recourse returns a copy of the second stage.
func (s *scenarioSolution) recourse() recourse {
	r := recourse{scenario: s.scenario, score: s.Score(), tails: make([]tail, 0, s.UsedRoutes)}
	stops := make([]int32, 0, s.tailStops())
	for _, u := range s.available {
		if s.Summaries[u].Used {
			first := len(stops)
			stops = append(stops, s.tail(u)...)
			r.tails = append(r.tails, tail{u, stops[first:]})
		}
	}
	return r
}
