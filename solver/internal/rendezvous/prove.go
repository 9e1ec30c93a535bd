package rendezvous

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// mostProved is the most orders for which a proof is tried, and mostCells bounds its tables at about 200 MB.
const (
	mostProved = 16
	mostCells  = 6 << 20
)

// Prove searches for a plan, and then proves it the best or finds the one that is. If time runs out, or the problem is
// too large, the plan has a lower bound.
func Prove(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	d, first := newDay(instance.New(problem)), run
	provable := d.in.Tasks <= mostProved && len(d.vans)*(d.in.Tasks+len(d.in.Parking)+2)<<d.in.Tasks <= mostCells && len(d.in.Parking) <= 200
	if provable && !run.Counted() {
		first = run.Part(0.1)
	}
	p := &prover{evaluator: &evaluator{day: d}, run: run, bound: d.entryBound(run)}
	best, err := d.search(first, resume)
	if err != nil {
		return nil, err
	}
	p.adopt(d.complete(run, best))
	proved := provable && p.prove()
	solution := d.finish(run, p.best)
	if proved {
		p.bound = solution.Cost
	}
	// Costs compare only among plans that leave out equally much, which is the least possible if it is nothing.
	if whole := instance.CountRequired(problem, solution.Unassigned) == 0; proved || whole {
		if solution.LowerBound = new(min(p.bound, solution.Cost)); whole && p.bound >= solution.Cost {
			solution.Status = model.StatusOptimal
		}
	}
	solution.Stats.Counts["nodes"] = float64(p.nodes)
	return solution, nil
}

// prover shares the orders among the vans by the bounds of their routes, and replaces the bounds that the cheapest
// sharing rests on by the true costs, until it rests on true costs alone.
type prover struct {
	*evaluator
	run   *search.Run
	best  plan
	score search.Score
	bound float64
	nodes int64
	// stopped says that time has run out.
	stopped bool

	relaxations []*relaxation
	// solved holds the best route of each van and set of orders, where it is known.
	solved map[workload]*route
}

type workload struct {
	van    int
	orders set
}

// tolerance is by how much a plan must be cheaper than this cost to count as better.
func tolerance(cost float64) float64 {
	if math.IsInf(cost, 1) {
		return 0
	}
	return 1e-9 * math.Abs(cost)
}

func (p *prover) adopt(best plan) {
	p.best, p.score = best, p.scoreOf(best)
	for _, r := range best {
		p.score.Cost -= r.tieBreak
	}
}

// tick counts a node, and reports whether there is time for it.
func (p *prover) tick() bool {
	if p.nodes++; p.nodes%256 == 0 {
		p.expired()
	}
	return !p.stopped
}

func (p *prover) expired() bool {
	p.stopped = p.stopped || p.run.Expired()
	return p.stopped
}

func (p *prover) prove() bool {
	p.solved = map[workload]*route{}
	for _, v := range p.vans {
		x := p.newRelaxation(v)
		if p.relaxations = append(p.relaxations, x); !x.bound(p.expired) {
			return false
		}
	}
	for {
		loads, least := p.cheapestSharing()
		if loads == nil && p.expired() {
			return false
		}
		if least.Missing == 0 {
			p.bound = max(p.bound, least.Cost)
		}
		if !least.Less(search.Score{Missing: p.score.Missing, Cost: p.score.Cost - 4*tolerance(p.score.Cost)}) {
			return true
		}
		if p.stopped {
			return false
		}
		open := slices.IndexFunc(loads, func(w workload) bool { return p.solved[w] == nil })
		if open < 0 {
			p.adoptSharing(loads)
			return true
		}
		w, cutoff := loads[open], infinity
		bound := &p.relaxations[w.van].bounds[w.orders]
		if least.Missing >= p.score.Missing {
			cutoff = p.score.Cost - (least.Cost - *bound)
		}
		found, floor := p.bestRoute(p.relaxations[w.van], w.orders, cutoff)
		if *bound = max(*bound, floor); found != nil {
			p.solved[w] = found
			if !slices.ContainsFunc(loads, func(w workload) bool { return p.solved[w] == nil }) {
				p.adoptSharing(loads)
			}
		}
	}
}

// adoptSharing takes the plan of routes that are all known, if it is better.
func (p *prover) adoptSharing(loads []workload) {
	var found plan
	for _, w := range loads {
		found = append(found, p.solved[w])
	}
	old, oldScore := p.best, p.score
	if p.adopt(found); !p.score.Less(oldScore) {
		p.best, p.score = old, oldScore
		return
	}
	p.run.Offer(p.score, func() *model.Solution { return p.draft(found, nil) })
}

// cheapestSharing is a dynamic program over the vans' units and the sets of orders. Past the deadline it gives up on
// large problems, and returns nil.
func (p *prover) cheapestSharing() (loads []workload, least search.Score) {
	everything := set(1)<<p.in.Tasks - 1
	costs := slices.Repeat([]float64{infinity}, int(everything)+1)
	costs[0] = 0
	var units []int
	var taken [][]set
	for index, x := range p.relaxations {
		for unit, helped := 0, true; unit < x.van.Count && helped; unit++ {
			if p.in.Tasks > smallOrders && len(units) > 0 && p.expired() {
				return nil, least
			}
			var takes []set
			takes, helped = addUnit(costs, x.bounds, len(units) == 0)
			units, taken = append(units, index), append(taken, takes)
		}
	}
	least, served := search.Worst, set(0)
	for orders := range everything + 1 {
		score := search.Score{Cost: costs[orders]}
		for rest := everything ^ orders; rest != 0; rest &= rest - 1 {
			left := p.leftOut(int32(lowest(rest)))
			score.Missing, score.Cost = score.Missing+left.Missing, score.Cost+left.Cost
		}
		if score.Cost < infinity && score.Less(least) {
			least, served = score, orders
		}
	}
	loads = []workload{}
	for unit := len(units) - 1; unit >= 0; unit-- {
		if orders := taken[unit][served]; orders != 0 {
			loads, served = append(loads, workload{units[unit], orders}), served^orders
		}
	}
	return loads, least
}

// addUnit lowers the cost of each set by letting one more van take a part of it, and returns those parts.
func addUnit(costs, bounds []float64, first bool) (takes []set, helped bool) {
	takes = make([]set, len(costs))
	for whole := set(len(costs) - 1); whole > 0; whole-- {
		for part := whole; part != 0; part = (part - 1) & whole {
			if cost := costs[whole^part] + bounds[part]; cost < costs[whole] {
				costs[whole], takes[whole], helped = cost, part, true
			}
			if first {
				break
			}
		}
	}
	return takes, helped
}
