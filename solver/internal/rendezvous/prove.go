package rendezvous

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

// maxProved is the most orders for which a proof is tried, and maxCells bounds its tables at about 200 MB.
const (
	maxProved        = 16
	maxProvedParking = 200
	maxCells         = 6 << 20
)

// Prove searches for a plan, and then proves it the best or finds the one that is. If time runs out, or the problem is
// too large, the plan has a lower bound.
func Prove(run *search.Run, problem *model.Problem, resume *model.Solution) (*model.Solution, error) {
	d := newSortieInstance(instance.New(problem))
	first := run
	if d.provable() && !run.Counted() {
		first = run.Part(0.1)
	}
	p := &prover{evaluator: d.newEvaluator(), run: run, bound: d.entryBound(run)}
	best, err := d.search(first, resume)
	if err != nil {
		return nil, err
	}
	p.best, _ = d.complete(run, best)
	p.score = d.trueScore(p.best)
	proved := d.provable() && p.prove()
	solution := d.finish(run, p.best)
	if proved {
		p.bound = solution.Cost
	}
	// Costs compare only among plans that leave out equally much, which is the least possible if it is nothing.
	servesAll := instance.CountRequired(problem, solution.Unassigned) == 0
	if proved || servesAll {
		solution.LowerBound = new(min(p.bound, solution.Cost))
	}
	if servesAll && p.bound >= solution.Cost {
		solution.Status = model.StatusOptimal
	}
	solution.Stats.Counts["nodes"] = float64(p.nodes)
	return solution, nil
}

func (d *sortieInstance) provable() bool {
	orders := d.in.Tasks
	parking := len(d.in.Parking)
	return orders <= maxProved && parking <= maxProvedParking && len(d.vans)*(orders+parking+2)<<orders <= maxCells
}

// trueScore is a plan's score without its tie-breaks.
func (d *sortieInstance) trueScore(p plan) search.Score {
	score := d.load(p).Score()
	for _, r := range p {
		score.Cost -= r.tieBreak
	}
	return score
}

// prover partitions the orders among the vans by the bounds of their routes, and replaces the bounds that the cheapest
// partition rests on by the true costs, until it rests on true costs alone.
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

// tick counts a node, and reports whether there is time for it.
func (p *prover) tick() bool {
	p.nodes++
	if p.nodes%256 == 0 {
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
		p.relaxations = append(p.relaxations, x)
		if !x.bound(p.expired) {
			return false
		}
	}
	for {
		partition, relaxed := p.cheapestPartition()
		if partition == nil && p.expired() {
			return false
		}
		if relaxed.Missing == 0 {
			p.bound = max(p.bound, relaxed.Cost)
		}
		if !relaxed.Less(search.Score{Missing: p.score.Missing, Cost: p.score.Cost - 4*tolerance(p.score.Cost)}) {
			return true
		}
		if p.stopped {
			return false
		}
		open := slices.IndexFunc(partition, p.unsolved)
		if open < 0 {
			p.adoptIfBetter(partition)
			return true
		}
		p.solve(partition[open], relaxed)
		if !slices.ContainsFunc(partition, p.unsolved) {
			p.adoptIfBetter(partition)
		}
	}
}

func (p *prover) unsolved(w workload) bool { return p.solved[w] == nil }

// solve finds the best route of a workload, or raises its bound until its partition can't beat the best plan.
func (p *prover) solve(w workload, ofPartition search.Score) {
	x := p.relaxations[w.van]
	cutoff := infinity
	if ofPartition.Missing >= p.score.Missing {
		cutoff = p.score.Cost - (ofPartition.Cost - x.bounds[w.orders])
	}
	found, lowerBound := p.bestRoute(x, w.orders, cutoff)
	x.bounds[w.orders] = max(x.bounds[w.orders], lowerBound)
	if found != nil {
		p.solved[w] = found
	}
}

// adoptIfBetter considers the plan of a partition whose routes are all known.
func (p *prover) adoptIfBetter(partition []workload) {
	var found plan
	for _, w := range partition {
		found = append(found, p.solved[w])
	}
	if score := p.trueScore(found); score.Less(p.score) {
		p.best = found
		p.score = score
		p.run.Offer(score, func() *model.Solution { return p.draftUnfinished(found) })
	}
}
