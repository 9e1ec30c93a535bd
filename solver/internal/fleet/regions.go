package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

const (
	// regionTasks is the size of a large problem's regions, whose tables then stay near the processor.
	regionTasks = 1000
	// minRegionTasks is the smallest region that a thread is given. Below it, threads search the whole side by side.
	minRegionTasks = 130
	// passIterations is how many iterations a task should get in one pass, to be worth building the regions' tables.
	passIterations = 10
	maxPasses      = 50
	// sharedPassIterations takes its place when the regions need no tables of their own.
	sharedPassIterations = 5
)

// divider cuts plans into regions. Each is an instance of its own, small enough for stored tables, and is searched by
// a new worker that inherits what the whole worker has learnt.
type divider struct {
	whole *Worker
	// shared, if any, has a linked worker for each region. Those work on the whole instance's tables and numbers.
	shared []*linkedWorker
}

// newDivider has the regions, one for each thread, searched by workers like linked unless that is nil.
func newDivider(whole *Worker, linked *linkedWorker, threads int) *divider {
	d := &divider{whole: whole}
	for linked != nil && len(d.shared) < threads {
		d.shared = append(d.shared, whole.newLinkedWorker(linked.Instance))
	}
	return d
}

// passes returns how often an annealing run should cut the plan afresh.
func (d *divider) passes() int {
	perTask := d.whole.iterationsPerTask
	if d.shared != nil {
		return int(max(2, perTask/sharedPassIterations))
	}
	return int(max(2, min(maxPasses, perTask/passIterations)))
}

// regionsFor returns how many regions a plan is cut into: 1 where that doesn't pay.
func (f *fleet) regionsFor(plan working.Plan, threads int) int {
	regions := 1
	if f.in.Tasks > instance.MaxStoredNodes {
		regions = (f.in.Tasks + regionTasks - 1) / regionTasks
	} else if f.in.Tasks < minRegionTasks*threads {
		return 1
	}
	regions = (regions + threads - 1) / threads * threads
	if f.coupling != nil || len(plan) < 4*threads {
		return 1
	}
	return min(regions, len(plan)/(4*threads)*threads)
}

type division struct {
	*divider
	regions []region
}

type region struct {
	pieces []piece
	units  []int
	// jobs and nodes map the region's numbers to those of the whole.
	jobs, nodes []int32
	last, best  working.Plan
	price       float64
}

func (d *divider) divide(rng *search.Rand, plan working.Plan, threads int) search.Division[working.Plan] {
	f := d.whole.fleet
	count := max(threads, f.regionsFor(plan, threads))
	split := &division{divider: d, regions: make([]region, count)}
	spare := make([]int, len(f.in.Vehicles))
	for v := range spare {
		spare[v] = f.in.Vehicles[v].Count
	}
	for i, pieces := range bisect(rng, f.piecesOf(plan), count) {
		r := region{pieces: pieces, units: make([]int, len(spare)), price: d.whole.Eval.OverloadPrice}
		for _, p := range pieces {
			if p.job == none {
				r.last = append(r.last, p.route)
				r.units[p.route.Vehicle]++
				spare[p.route.Vehicle]--
			}
		}
		r.best = r.last
		split.regions[i] = r
	}
	for v, units := range spare {
		for i, first := 0, rng.IntN(count); i < min(count, units); i++ {
			split.regions[(first+i)%count].units[v] += (units + count - 1 - i) / count
		}
	}
	return split
}

func (d *division) Regions() int { return len(d.regions) }

func (d *division) Open(index int) (search.WorkingSolution[working.Plan], working.Plan) {
	r, whole := &d.regions[index], d.whole
	if d.shared != nil && len(r.last) > 0 {
		d.shared[index].units = r.units
		return d.shared[index], r.last
	}
	for _, p := range r.pieces {
		if p.job != none {
			r.jobs = append(r.jobs, p.job)
		}
		for _, stop := range p.route.Stops {
			if job := whole.in.Nodes[stop].Job; job != none && whole.in.Jobs[job].First == stop {
				r.jobs = append(r.jobs, job)
			}
		}
	}
	if len(r.jobs) == 0 {
		return nil, nil
	}
	slices.Sort(r.jobs)
	part := *whole.fleet
	part.in, r.nodes = whole.in.Subset(r.jobs, r.units)
	part.describeJobs()
	part.findTimelyNeighbours()
	plan := renumber(r.last, func(node int32) int32 {
		at, _ := slices.BinarySearch(r.nodes, node)
		return int32(at)
	})
	if quick := part.linkedWorkerFor(plan); quick != nil {
		return quick, plan
	}
	w := part.newWorker()
	w.Eval.OverloadPrice = r.price
	w.Eval.OverloadWeights = whole.Eval.OverloadWeights
	for i, job := range r.jobs {
		w.loop.Usual[i] = whole.loop.Usual[job]
		w.singletonCosts[i] = whole.singletonCosts[job]
	}
	return w, plan
}

func renumber(plan working.Plan, number func(int32) int32) working.Plan {
	renumbered := slices.Clone(plan)
	for i := range renumbered {
		stops := slices.Clone(plan[i].Stops)
		for j, stop := range stops {
			stops[j] = number(stop)
		}
		renumbered[i].Stops = stops
	}
	return renumbered
}

func (d *division) Close(index int, searched search.WorkingSolution[working.Plan], last, best working.Plan) {
	r := &d.regions[index]
	r.last = last
	r.best = best
	if d.shared == nil {
		inWhole := func(node int32) int32 { return r.nodes[node] }
		r.last = renumber(last, inWhole)
		r.best = renumber(best, inWhole)
	}
	if w, general := searched.(*Worker); general {
		r.price = w.Eval.OverloadPrice
		for i, job := range r.jobs {
			d.whole.loop.Usual[job] = w.loop.Usual[i]
		}
	}
}

func (d *division) Join() (last, best working.Plan, bestScore search.Score) {
	prices := make([]float64, len(d.regions))
	for i, r := range d.regions {
		last = append(last, r.last...)
		best = append(best, r.best...)
		prices[i] = r.price
	}
	slices.Sort(prices)
	d.whole.Eval.OverloadPrice = prices[len(prices)/2]
	d.whole.Load(best)
	bestScore, valid := d.whole.Actual()
	if !valid {
		bestScore = search.Worst
	}
	return last, best, bestScore
}
