package fleet

import (
	"cmp"
	"slices"

	"github.com/lastleg/lastleg/solver/internal/route"
	"github.com/lastleg/lastleg/solver/internal/search"
	"github.com/lastleg/lastleg/solver/internal/working"
)

// The first plan errs toward few and large vehicles. The search splits a route or gives it a smaller vehicle in one
// move, but it seldom merges two.

// build completes the start that the worker holds, but leaves it as it is where adding optional jobs made it worse.
func (w *Worker) build(run *search.Run, start working.Plan) {
	before := w.Score()
	if w.suitsSavings() && !run.Expired() {
		w.Load(w.savings())
	}
	w.construct(run)
	if before.Less(w.Score()) {
		w.Load(start)
	}
}

// construct inserts the jobs that are left out, as far as time allows.
func (w *Worker) construct(run *search.Run) {
	waiting, fromNothing := w.waitingJobs(run), w.UsedRoutes == 0
	for i, job := range waiting {
		if i%16 == 0 && run.Expired() {
			break
		}
		// Optional jobs go in at any price, since they may pay only together. prune takes out those that don't.
		if w.coupling != nil || w.small {
			w.Insert(job, infinity)
		} else {
			w.insertSparingly(job)
		}
		w.Keep()
	}
	for slot := int32(0); int(slot) < len(w.Routes) && fromNothing && len(w.types) > 1 && w.coupling == nil; slot++ {
		w.cheapenVehicle(slot)
		w.Keep()
	}
	w.Recount()
	w.prune(run)
	for _, job := range waiting {
		w.NoteWanted(job)
	}
}

// waitingJobs lists the jobs that are left out: the most important first, and then those that the fewest types of
// vehicle may serve. Among equals the dearest alone go first, so that routes grow from their far ends. With windows
// they go district by district instead, which is the order of the tasks.
func (w *Worker) waitingJobs(run *search.Run) (waiting []int32) {
	typesServing := map[int32]int{}
	for index := range int32(len(w.in.Jobs)) {
		if index%256 == 0 && run.Expired() {
			break
		}
		if w.SlotOfJob(index) != working.Unassigned {
			continue
		}
		w.singletonCost(index)
		waiting = append(waiting, index)
		if job := &w.in.Jobs[index]; typesServing[job.Class] == 0 {
			typesServing[job.Class] = w.countTypesServing(job)
		}
	}
	slices.SortStableFunc(waiting, func(a, b int32) int {
		jobA, jobB := &w.in.Jobs[a], &w.in.Jobs[b]
		order := cmp.Compare(jobB.Weight, jobA.Weight)
		if order == 0 && jobA.Class != jobB.Class {
			order = cmp.Compare(typesServing[jobA.Class], typesServing[jobB.Class])
		}
		if order == 0 && (!w.windows || w.small) {
			order = cmp.Compare(w.singletonCosts[b], w.singletonCosts[a])
		}
		return order
	})
	return waiting
}

// insertSparingly is Insert for a plan that many more jobs will join. Where routes have a fixed cost, it opens one only
// for a job that fits nowhere else, or at several times the cost of its own route.
func (w *Worker) insertSparingly(job int32) {
	const reluctance = 2
	maxRoutes := w.maxRoutes
	if w.fixedCosts {
		w.maxRoutes = 0
	}
	position, found := w.cheapestPosition(job, infinity)
	w.maxRoutes = maxRoutes
	if !found || position.Route < 0 || position.Cost > reluctance*w.singletonCost(job) {
		if singleton, fits := w.cheapestOnceFull(job); fits {
			position, found = singleton, true
		}
	}
	if found {
		w.insert(job, position)
	}
}

// cheapestOnceFull returns a new route for a job, on the type of vehicle that costs least for each job that it has room
// for.
func (w *Worker) cheapestOnceFull(job int32) (best route.Insertion, found bool) {
	minCost := infinity
	for vehicleType := range w.types {
		spare := w.spareVehicle(vehicleType)
		if spare == none {
			continue
		}
		w.look(job, infinity)
		w.scanEmptyRoute(spare)
		singleton, fits := w.Eval.Best()
		if cost := singleton.Cost / w.jobsFitting(spare); fits && cost < minCost {
			best = singleton
			minCost = cost
		}
	}
	return best, minCost < infinity
}

// jobsFitting estimates how many mean jobs one trip of a vehicle has room for.
func (w *Worker) jobsFitting(vehicle int) float64 {
	v := &w.in.Vehicles[vehicle]
	jobs := float64(min(len(w.in.Jobs), v.MaxStops))
	for d, room := range v.Capacity {
		jobs = min(jobs, room*w.Eval.OverloadWeights[d])
	}
	return max(1, jobs)
}
