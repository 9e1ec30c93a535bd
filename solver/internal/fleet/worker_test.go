package fleet

import (
	"math"
	"slices"
	"testing"
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/randomday"
	"github.com/lastleg/lastleg/solver/internal/search"
)

func workerOfDay(seed uint64) (*Worker, *search.Rand) {
	problem := randomday.Recipe{Tasks: 40}.Draw(seed)
	for i := range problem.Vehicles {
		problem.Vehicles[i].Count = new(6)
	}
	w := newFleet(instance.New(problem), nil).newWorker()
	w.Load(nil)
	return w, search.NewRand(seed, 0)
}

func iterate(w *Worker, rng *search.Rand) {
	limit := w.Score()
	limit.Cost += w.LegCost
	if w.Change(rng, limit) {
		w.Keep()
	} else {
		w.Undo()
	}
}

func TestTheRunningTotalsMatchAPlanLoadedAfresh(t *testing.T) {
	for seed := range uint64(30) {
		w, rng := workerOfDay(seed)
		for range 500 {
			iterate(w, rng)
		}
		fresh := w.newWorker()
		fresh.Load(w.Current())
		if fresh.Missing != w.Missing || fresh.Served != w.Served || !(math.Abs(fresh.Cost-w.Cost) < 1e-6) {
			t.Errorf("day %d: the totals are %+v, but afresh %+v", seed, w.Totals, fresh.Totals)
		}
	}
}

func TestIterationsAllocateNothingOnceWarm(t *testing.T) {
	for seed := range uint64(6) {
		w, rng := workerOfDay(seed)
		for range 3000 {
			iterate(w, rng)
		}
		// A buffer may still grow now and then, which the mean over a hundred iterations rounds away.
		if allocations := testing.AllocsPerRun(20, func() {
			for range 100 {
				iterate(w, rng)
			}
		}); allocations > 2 {
			t.Errorf("day %d: a hundred iterations allocate %v times", seed, allocations)
		}
	}
}

func TestAbsencesEndWithTheAnnealingRun(t *testing.T) {
	strayed := 0
	for seed := range uint64(30) {
		w, rng := workerOfDay(seed)
		run := search.NewRun(t.Context(), model.Options{}, time.Now().Add(time.Hour))
		w.Rand = rng
		w.construct(run)
		if w.optional {
			continue
		}
		// Only the jobs that have a place are kept, so that the plan is complete.
		var jobs []int32
		for job := range int32(len(w.in.Jobs)) {
			if w.SlotOfJob(job) >= 0 {
				jobs = append(jobs, job)
			}
		}
		part, nodes := w.in.Subset(jobs, w.UnitsUsed)
		plan := renumber(w.Current(), func(node int32) int32 { return int32(slices.Index(nodes, node)) })
		w = newFleet(part, nil).newWorker()
		w.allowAbsences(len(plan))
		w.Load(plan)
		ends := 0
		for step := range 150 {
			w.Adapt(float64(step) / 75)
			for range 10 {
				iterate(w, rng)
			}
			if w.Missing > 0 {
				strayed++
			} else if step > 75 {
				ends++
			}
		}
		if ends == 0 {
			t.Errorf("day %d: the plan was never complete again", seed)
		}
	}
	if strayed == 0 {
		t.Error("no job was ever left out")
	}
}
