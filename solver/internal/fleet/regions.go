package fleet

import (
	"slices"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	// regionTasks is the size of a large problem's regions, whose tables then stay near the processor.
	regionTasks = 1000
	// leastRegionTasks is the smallest region that a thread is given. Below it, threads search the whole side by side.
	leastRegionTasks = 130
	// passIterations is how many iterations a task should get in one pass, to be worth building the regions' tables.
	passIterations = 10
	mostPasses     = 50
	// sharedPassIterations takes its place when the regions need no tables of their own.
	sharedPassIterations = 5
)

// divider cuts plans into regions. Each is an instance of its own, small enough for stored tables, and is searched by
// a new chain that inherits what the whole chain has learnt.
type divider struct {
	whole *chain
	// shared, if any, has a linked chain for each region. Those work on the whole instance's tables and numbers.
	shared []*linkedChain
}

// shareDay has the regions, one for each thread, searched by chains like this one.
func (d *divider) shareDay(first *linkedChain, threads int) {
	for d.shared = append(d.shared, first); len(d.shared) < threads; {
		d.shared = append(d.shared, first.fleet.newLinkedChain(first.Day))
	}
}

// passes returns how often a cooling should cut the plan afresh.
func (d *divider) passes(run *search.Run) int {
	perTask := run.Expected() / float64(d.whole.in.Tasks)
	if d.shared != nil {
		return int(max(2, perTask/sharedPassIterations))
	}
	return int(max(2, min(mostPasses, perTask/passIterations)))
}

// regionsFor returns how many regions a plan is cut into: 1 where that doesn't pay.
func (f *fleet) regionsFor(plan Plan, threads int) int {
	regions := 1
	if f.in.Tasks > instance.MaxStoredNodes {
		regions = (f.in.Tasks + regionTasks - 1) / regionTasks
	} else if f.in.Tasks < leastRegionTasks*threads {
		return 1
	}
	if regions = (regions + threads - 1) / threads * threads; len(f.ladder) > 0 || len(plan) < 4*threads {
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
	last, best  Plan
	price       float64
}

func (d *divider) divide(rng *search.Rand, plan Plan, threads int) search.Division[Plan] {
	f := d.whole.fleet
	count := max(threads, f.regionsFor(plan, threads))
	split := &division{divider: d, regions: make([]region, count)}
	spare := make([]int, len(f.in.Vehicles))
	for v := range spare {
		spare[v] = f.in.Vehicles[v].Count
	}
	for i, pieces := range bisect(rng, f.piecesOf(plan), count) {
		r := region{pieces: pieces, units: make([]int, len(spare)), price: d.whole.eval.OverloadPrice}
		for _, p := range pieces {
			if p.job == none {
				r.last, r.units[p.tour.Vehicle], spare[p.tour.Vehicle] = append(r.last, p.tour), r.units[p.tour.Vehicle]+1, spare[p.tour.Vehicle]-1
			}
		}
		r.best, split.regions[i] = r.last, r
	}
	for v, units := range spare {
		for i, first := 0, rng.IntN(count); i < min(count, units); i++ {
			split.regions[(first+i)%count].units[v] += (units + count - 1 - i) / count
		}
	}
	return split
}

func (d *division) Regions() int { return len(d.regions) }

func (d *division) Open(index int) (search.WorkingSolution[Plan], Plan) {
	r, whole := &d.regions[index], d.whole
	if d.shared != nil && len(r.last) > 0 {
		d.shared[index].units = r.units
		return d.shared[index], r.last
	}
	for _, p := range r.pieces {
		if p.job != none {
			r.jobs = append(r.jobs, p.job)
		}
		for _, stop := range p.tour.Stops {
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
	part.sorter = lns.NewSorter(part.in)
	plan := renumber(r.last, func(node int32) int32 {
		at, _ := slices.BinarySearch(r.nodes, node)
		return int32(at)
	})
	if quick := part.linkedChainFor(plan); quick != nil {
		return quick, plan
	}
	c := part.newChain()
	c.eval.OverloadPrice, c.eval.OverloadWeights = r.price, whole.eval.OverloadWeights
	for i, job := range r.jobs {
		c.usual[i], c.alone[i] = whole.usual[job], whole.alone[job]
	}
	return c, plan
}

func renumber(plan Plan, number func(int32) int32) Plan {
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

func (d *division) Close(index int, searched search.WorkingSolution[Plan], last, best Plan) {
	r := &d.regions[index]
	if r.last, r.best = last, best; d.shared == nil {
		inWhole := func(node int32) int32 { return r.nodes[node] }
		r.last, r.best = renumber(last, inWhole), renumber(best, inWhole)
	}
	if c, general := searched.(*chain); general {
		r.price = c.eval.OverloadPrice
		for i, job := range r.jobs {
			d.whole.usual[job] = c.usual[i]
		}
	}
}

func (d *division) Join() (last, best Plan, bestScore search.Score) {
	prices := make([]float64, len(d.regions))
	for i, r := range d.regions {
		last, best, prices[i] = append(last, r.last...), append(best, r.best...), r.price
	}
	slices.Sort(prices)
	d.whole.eval.OverloadPrice = prices[len(prices)/2]
	d.whole.Load(best)
	bestScore, _ = d.whole.Actual()
	return last, best, bestScore
}
