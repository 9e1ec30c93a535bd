package route

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/randomday"
)

func near(a, b float64) bool { return a == b || math.Abs(a-b) < 1e-6 }

// growRoutes inserts each job of some random days into a growing route of each vehicle, now and then removes one, and
// calls try before each insertion. Every other day is metric, and every third allows overload.
func growRoutes(t *testing.T, try func(e *Evaluator, r *Route, job *instance.Job, metric bool)) {
	t.Helper()
	inserted := 0
	for seed := range uint64(1200) {
		metric := seed%2 == 0
		problem := randomday.Recipe{Tasks: 14, Metric: metric}.Draw(seed)
		for i := 0; i < len(problem.Profiles) && metric; i++ {
			problem.Profiles[i].Rounding = "" // Rounding would break the triangle inequality.
		}
		e, rng := NewEvaluator(instance.New(problem)), rand.New(rand.NewPCG(seed, 0))
		if seed%3 == 0 {
			e.OverloadPrice = 20
		}
		for i := range e.Vehicles {
			r := &Route{}
			r.Assign(&e.Vehicles[i], nil)
			e.Rebuild(r)
			for _, j := range rng.Perm(len(e.Instance.Jobs)) {
				job := &e.Instance.Jobs[j]
				try(e, r, job, metric)
				in, found := cheapest(e, r, job, false)
				if !found {
					continue
				}
				next := &Route{}
				e.With(next, r, in)
				if want := r.Cost + in.Cost - e.overloadCost(next.Overload-r.Overload); !near(next.Cost, want) {
					t.Fatalf("day %d: %+v into %v gives %v, not %v", seed, in, r.Stops, next.Cost, want)
				}
				r = removeSometimes(t, e, next, rng)
				inserted++
			}
			if t.Failed() {
				t.Fatalf("on day %d", seed)
			}
		}
	}
	if inserted < 5000 {
		t.Errorf("only %d jobs found a position", inserted)
	}
}

// removeSometimes checks that a route's caches are true, also after a removal.
func removeSometimes(t *testing.T, e *Evaluator, r *Route, rng *rand.Rand) *Route {
	t.Helper()
	matchesScratch(t, e, r)
	stop := r.Inner()[rng.IntN(len(r.Inner()))]
	if rng.IntN(4) > 0 || stop >= e.tasks {
		return r
	}
	gone, job := make([]bool, len(e.nodes)), &e.Instance.Jobs[e.nodes[stop].Job]
	gone[job.First], gone[max(job.First, job.Second)] = true, true
	less := &Route{}
	valid := e.Without(less, r, gone)
	matchesScratch(t, e, less)
	if !valid || len(less.Stops) > 2 && !slices.ContainsFunc(less.Stops, func(stop int32) bool { return stop < e.tasks }) {
		return r
	}
	return less
}

func matchesScratch(t *testing.T, e *Evaluator, r *Route) {
	t.Helper()
	stops := slices.Clone(r.Stops)
	if cost, overload := e.CostOf(r.Vehicle, stops), e.Overload(r.Vehicle, stops); !near(cost, r.Cost) || !near(overload, r.Overload) {
		t.Errorf("%v costs %v with an overload of %v, but from scratch %v and %v", stops, r.Cost, r.Overload, cost, overload)
	}
}

func cheapest(e *Evaluator, r *Route, job *instance.Job, exhaustive bool) (Insertion, bool) {
	e.Exhaustive = exhaustive
	e.Begin(job, infinity)
	e.Scan(r, 0)
	return e.Best()
}

// trueCost prices an insertion from scratch.
func trueCost(e *Evaluator, r *Route, in Insertion) float64 {
	stops := slices.Clone(e.stopsWith(r, e.changeOf(r, &in)))
	return e.CostOf(r.Vehicle, stops) - r.Cost + e.overloadCost(e.Overload(r.Vehicle, stops)-r.Overload)
}

// positionsOf lists every way to put a job into a route, but for a reload that would leave a trip empty.
func positionsOf(e *Evaluator, r *Route, job *instance.Job) (all []Insertion) {
	for at := int32(1); int(at) < len(r.Stops) && r.Vehicle.Serves(job); at++ {
		for second := at; job.Second != instance.None && int(second) < len(r.Stops); second++ {
			all = append(all, Insertion{First: job.First, FirstAt: at, Second: job.Second, SecondAt: second})
		}
		if job.Second != instance.None {
			continue
		}
		all = append(all, Insertion{First: job.First, FirstAt: at, Second: instance.None})
		for _, reload := range r.Vehicle.Reloads {
			if r.Stops[at-1] < e.tasks {
				all = append(all, Insertion{First: reload, FirstAt: at, Second: job.First, SecondAt: at})
			}
			if r.Stops[at] < e.tasks {
				all = append(all, Insertion{First: job.First, FirstAt: at, Second: reload, SecondAt: at})
			}
		}
	}
	return all
}

// passesFirstStage reports whether a position survives the first stage under a bound, and if so at no more than it.
func passesFirstStage(e *Evaluator, r *Route, job *instance.Job, in Insertion, bound float64) bool {
	same := func(other Insertion) bool {
		return other.First == in.First && other.FirstAt == in.FirstAt && other.Second == in.Second && other.SecondAt == in.SecondAt
	}
	e.Exhaustive = false
	e.Begin(job, bound)
	e.Scan(r, 0)
	for i := 0; i < len(e.scan.finalists.heap); i++ { //nolint:intrange // Pairing a pickup adds finalists.
		entry := e.scan.finalists.heap[i]
		if f := &e.scan.finalists.all[entry.index]; f.unpaired && f.FirstAt == in.FirstAt && entry.bound < bound {
			e.pairPickup(r, 0, int(f.FirstAt))
			break
		}
	}
	// Where the first stage is exact it takes positions at once, and one that is no dearer stands for this one.
	return e.scan.found || slices.ContainsFunc(e.scan.finalists.heap, func(entry boundedFinalist) bool {
		return same(e.scan.finalists.all[entry.index].Insertion) && entry.bound < bound
	})
}

func TestTheFirstStageNeverRejectsAFeasiblePositionOrOverstatesItsCost(t *testing.T) {
	feasible := 0
	growRoutes(t, func(e *Evaluator, r *Route, job *instance.Job, metric bool) {
		// A shipment's stops are judged apart, which needs the triangle inequality, and never overload a route.
		if job.Second != instance.None && (!metric || e.OverloadPrice < infinity) {
			return
		}
		for _, in := range positionsOf(e, r, job) {
			cost := trueCost(e, r, in)
			overloads := e.Overload(r.Vehicle, slices.Clone(e.stopsWith(r, e.changeOf(r, &in)))) > r.Overload
			if cost == infinity || overloads && !metric { // An overloaded trip isn't searched for shortcuts.
				continue
			}
			if in.Second != instance.None && job.Second == instance.None && cost < 0 && !metric && e.Metric() {
				continue // A reload isn't tried for what the rounding of straight lines would save.
			}
			feasible++
			if !passesFirstStage(e, r, job, in, cost+1e-6) {
				t.Errorf("%+v into %v costs %v, but the first stage drops it", in, r.Stops, cost)
			}
		}
	})
	if feasible < 20_000 {
		t.Errorf("only %d positions were feasible", feasible)
	}
}

func TestTheTwoStagesFindTheCheapestPosition(t *testing.T) {
	growRoutes(t, func(e *Evaluator, r *Route, job *instance.Job, metric bool) {
		if !metric || job.Second != instance.None && e.OverloadPrice < infinity {
			return
		}
		best := infinity
		for _, in := range positionsOf(e, r, job) {
			best = min(best, trueCost(e, r, in))
		}
		found, _ := cheapest(e, r, job, false)
		if exhaustive, _ := cheapest(e, r, job, true); found.Cost > best+1e-6 || found.Cost < exhaustive.Cost-1e-6 {
			t.Errorf("in %v the scan finds %+v, but the cheapest costs %v", r.Stops, found, best)
		}
	})
}

func TestTheMinCostOnAnotherVehicleIsNeverTooHigh(t *testing.T) {
	tight := 0
	growRoutes(t, func(e *Evaluator, r *Route, _ *instance.Job, _ bool) {
		for i := 0; i < len(e.Vehicles) && r.Trips() == 1; i++ {
			v := &e.Vehicles[i]
			cost := e.CostOf(v, slices.Concat([]int32{v.Start}, r.Inner(), []int32{v.End}))
			bound := r.MinCostOn(v)
			if bound > cost+1e-6 || !near(cost, e.CostOn(v, r)) {
				t.Errorf("%v costs vehicle %d %v, with a bound of %v and quickly %v", r.Stops, i, cost, bound, e.CostOn(v, r))
			} else if v != r.Vehicle && bound > 0 && near(bound, cost) {
				tight++
			}
		}
	})
	if tight < 100 {
		t.Errorf("the bound was met only %d times", tight)
	}
}

func TestTimetableCostsWhatTheSearchCounted(t *testing.T) {
	growRoutes(t, func(e *Evaluator, r *Route, _ *instance.Job, _ bool) {
		if r.Empty() {
			return
		}
		// The search's cost has the tie-break in it.
		if timetable, valid := e.Timetable(r.Vehicle, r.Stops, nil); !valid || math.Abs(timetable.Cost-r.Cost) > 1e-3 {
			t.Errorf("%v costs %v, but its timetable %v, valid %v", r.Stops, r.Cost, timetable.Cost, valid)
		}
	})
}
