package fleet

import (
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/lns"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

type annealing = search.Annealing[working.Plan]

// minTimelyIterations is how many iterations a task must get for timely neighbours to repay the time to find them.
const minTimelyIterations = 20

// approach is what a search uses beside the general worker. Each part may be missing.
type approach struct {
	linked      *linkedWorker
	partitioner *partitioner
	absences    bool
}

// improve anneals the plan that the worker holds, after making room where jobs lack it or vehicles are dear.
func (w *Worker) improve(run *search.Run, plan working.Plan, draft func(working.Plan) *model.Solution) working.Plan {
	if run.Expired() || run.MaxIterations == 0 {
		return plan
	}
	w.iterationsPerTask = w.expectedIterations(run) / float64(w.in.Tasks)
	if w.iterationsPerTask >= minTimelyIterations {
		w.findTimelyNeighbours()
	}
	w.plannedLeg = min(max(w.meanPlannedLeg(), w.LegCost), 8*w.LegCost)
	a := annealing{Start: plan, Draft: draft}
	a.Hot, a.Cold = w.temperatures(approach{})
	a.Round, a.Enough = search.Effort(w.in.Tasks)
	a.Start = w.serveAll(run, a)
	var way approach
	share := w.fixedShare()
	if len(w.Wanted.Jobs) == 0 && share > 0.1 && len(w.types) == 1 && !w.optional && w.UsedRoutes > 1 {
		a.Start = w.minimise(run, a, 0.5*share*share, true)
		way.absences = w.shipments && !w.small && w.Missing == 0 && share > 0.5
	}
	w.allowOverload()
	divided := w.regionsFor(a.Start, run.Threads) > 1
	if !divided || w.in.Tasks <= instance.MaxStoredNodes { // A large day's regions make their own tables.
		way.linked = w.linkedWorkerFor(a.Start)
	}
	if way.linked == nil && w.suitsPartitioning(way) {
		divided = false // Regions of a few routes can't change the fleet's mix, so each thread searches the whole.
	}
	if divided {
		way.absences = false
		d := newDivider(w, way.linked, run.Threads)
		a.Divide = d.divide
		a.Passes = d.passes()
	} else if !w.small && w.suitsPartitioning(way) {
		way.partitioner = &partitioner{fleet: w.fleet, run: run, expected: run.Expected()}
		a.Recombine = way.partitioner.recombine
		a.Round = w.shortRound(way)
	}
	a.Hot, a.Cold = w.temperatures(way)
	price, routes := w.Eval.OverloadPrice, len(a.Start)
	a.NewWorking = func() search.WorkingSolution[working.Plan] { return w.workerFor(way, price, routes) }
	best, _ := search.Anneal(run, a)
	return best
}

// expectedIterations allows for the slower iterations of routes that need the scheduler.
func (w *Worker) expectedIterations(run *search.Run) float64 {
	const slowdown = 3
	if run.Counted() || !w.windows || w.Eval.CostsLegsOnly(&w.Eval.Vehicles[w.types[0][0]]) {
		return run.Expected()
	}
	return run.Expected() / slowdown
}

// serveAll returns, and loads, a plan that leaves out as few required jobs as a share of the run can find room for.
func (w *Worker) serveAll(run *search.Run, a annealing) working.Plan {
	few := max(lns.MaxRetried, len(w.in.Jobs)/5)
	if len(w.Wanted.Jobs) > few && w.in.Tasks <= instance.MaxStoredNodes {
		// A brief annealing tells a fleet that is too small from one that the first plan has used badly.
		a.NewWorking = func() search.WorkingSolution[working.Plan] { return w.newWorker() }
		a.Goal = func(score search.Score) bool { return score.Missing == 0 }
		a.Start = annealFirst(run, a, 0.04)
		w.Load(a.Start)
	}
	// A fleet that is far too small has no last few jobs to make room for.
	if wanted := len(w.Wanted.Jobs); wanted > 0 && wanted <= few {
		a.Start = w.minimise(run, a, 0.4, false)
		w.Load(a.Start)
	}
	return a.Start
}

func (f *fleet) workerFor(way approach, overloadPrice float64, routes int) search.WorkingSolution[working.Plan] {
	if way.linked != nil {
		l := f.newLinkedWorker(way.linked.Instance)
		if way.partitioner != nil {
			l.collectInto(way.partitioner.newPool())
		}
		return l
	}
	w := f.newWorker()
	w.Eval.OverloadPrice = overloadPrice
	if way.partitioner != nil {
		w.pool = way.partitioner.newPool()
	}
	if way.absences {
		w.allowAbsences(routes)
	}
	return w
}

// maxShortRoundJobs is the size up to which the default time allows many annealing runs.
const maxShortRoundJobs = 260

// suitsPartitioning reports whether several annealing runs and set partitioning do better than one long run.
func (f *fleet) suitsPartitioning(way approach) bool {
	if way.absences || f.coupling != nil || way.linked != nil && len(f.types) == 1 {
		return len(f.in.Jobs) <= maxShortRoundJobs
	}
	return f.in.Tasks <= maxPartitionedTasks || len(f.in.Jobs) <= maxShortRoundJobs
}

// shortRound returns the iterations of an annealing run that suffices for a small problem, and so gives set
// partitioning more to choose from.
func (f *fleet) shortRound(way approach) int64 {
	tasks := float64(f.in.Tasks)
	hundreds := tasks / 100
	perTask := 100 * max(1, hundreds*hundreds*hundreds)
	switch {
	case way.absences:
		perTask = 100
	case f.coupling != nil:
	case way.linked != nil:
		perTask = min(perTask, 2000)
	case f.windows:
		perTask = min(3*tasks, 400)
	default:
		perTask = min(5*tasks, 800)
	}
	return int64(perTask * tasks)
}

// annealFirst spends up to a share of the run on one annealing run.
func annealFirst(run *search.Run, a annealing, share float64) working.Plan {
	a.Enough = int64(share * float64(a.Enough))
	a.Round = a.Enough
	before := run.Iterations()
	plan, _ := search.Anneal(run.Part(share), a)
	if run.Counted() {
		run.MaxIterations -= (run.Iterations() - before) / int64(run.Threads)
	}
	return plan
}

// fixedShare returns the part of the solution's cost that is its vehicles' fixed costs.
func (w *Worker) fixedShare() float64 {
	fixed := 0.0
	for v, routes := range w.UnitsUsed {
		fixed += float64(routes) * w.in.Vehicles[v].Rates.Fixed
	}
	return fixed / max(w.Cost, 1e-300)
}
