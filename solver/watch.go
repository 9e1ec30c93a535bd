package solver

import (
	"cmp"
	"math"
	"slices"
	"sync"
	"time"

	"github.com/lastleg/lastleg/internal/check"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver/internal/instance"
	"github.com/lastleg/lastleg/solver/internal/search"
)

const (
	progressInterval = 100 * time.Millisecond
	// maxHistory bounds the points of the cost over time.
	maxHistory = 200
)

// watch follows a run's best plan, and passes checked copies to the caller from a goroutine of its own, so that a slow
// caller doesn't slow the search.
type watch struct {
	problem  *model.Problem
	settings Settings
	run      *search.Run
	checker  *check.Checker

	mutex   sync.Mutex
	best    search.Score
	unsent  func() *model.Solution
	history []model.Progress

	first, stopping, stopped chan struct{}
	// err is from a plan that failed its check on the way.
	err error
}

func startWatching(problem *model.Problem, settings Settings, run *search.Run) *watch {
	w := &watch{
		problem: problem, settings: settings, run: run, checker: check.New(problem), best: search.Worst,
		first: make(chan struct{}), stopping: make(chan struct{}), stopped: make(chan struct{}),
	}
	run.Watcher = w.offer
	go w.report()
	return w
}

func (w *watch) offer(score search.Score, draft func() *model.Solution) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	if !score.Less(w.best) {
		return
	}
	if len(w.history) == 0 {
		close(w.first)
	}
	w.best = score
	w.unsent = draft
	w.record(score.Cost, math.Mod(score.Missing, instance.PriorityUnit(w.problem)))
}

// record adds a point to the history, of which it drops every other one when it is full.
func (w *watch) record(cost, unassigned float64) {
	if len(w.history) == maxHistory {
		for i := range maxHistory / 2 {
			w.history[i] = w.history[2*i]
		}
		w.history = w.history[:maxHistory/2]
	}
	w.history = append(w.history, model.Progress{
		Seconds: w.seconds(), Iterations: w.run.Iterations(), Cost: cost, Unassigned: unassigned,
	})
}

func (w *watch) seconds() float64 { return time.Since(w.settings.Began).Seconds() }

func (w *watch) report() {
	defer close(w.stopped)
	select {
	case <-w.first:
	case <-w.stopping:
		return
	}
	ticker := time.NewTicker(progressInterval)
	defer ticker.Stop()
	var nextPlan time.Time
	for w.err == nil {
		w.mutex.Lock()
		progress := w.history[len(w.history)-1]
		draft := w.unsent
		due := w.settings.OnPlan != nil && draft != nil && time.Now().After(nextPlan)
		if due {
			w.unsent = nil
		}
		w.mutex.Unlock()
		progress.Seconds = w.seconds()
		progress.Iterations = w.run.Iterations()
		if w.settings.OnProgress != nil {
			w.settings.OnProgress(progress)
		}
		if due {
			nextPlan = w.send(draft)
		}
		select {
		case <-ticker.C:
		case <-w.stopping:
			return
		}
	}
}

// send passes a plan on, and returns when the next is due. Large plans go seldom enough to take a tenth of a core.
func (w *watch) send(draft func() *model.Solution) time.Time {
	began := time.Now()
	var solution *model.Solution
	solution, w.err = w.checked(draft())
	if w.err == nil {
		w.settings.OnPlan(solution)
	}
	return began.Add(max(cmp.Or(w.settings.PlanInterval, time.Second), 10*time.Since(began)))
}

func (w *watch) stop() error {
	close(w.stopping)
	<-w.stopped
	return w.err
}

// checked returns a draft with its true figures, its warnings and its statistics.
func (w *watch) checked(draft *model.Solution) (*model.Solution, error) {
	verdict := w.checker.Judge(draft)
	if !verdict.Valid {
		return nil, &CheckError{verdict.Violations}
	}
	solution := verdict.Solution
	stats := instance.Or(draft.Stats, model.Stats{})
	solution.Warnings = append(append([]model.Fault{}, w.settings.Warnings...), draft.Warnings...)
	stats.Method = w.problem.Options.ChosenMethod()
	stats.Seed = int64(w.run.Seed)
	stats.Threads = w.run.Threads
	stats.Iterations = w.run.Iterations()
	stats.Seconds = w.seconds()
	stats.Counts = withCapital(stats.Counts, w.problem, solution)
	w.mutex.Lock()
	defer w.mutex.Unlock()
	stats.History = slices.Clone(w.history)
	solution.Stats = &stats
	return solution, nil
}

// complete checks the final draft, whose cost ends the history.
func (w *watch) complete(draft *model.Solution) (*model.Solution, error) {
	solution, err := w.checked(draft)
	if err == nil {
		w.record(solution.Cost, requiredLeftOut(w.problem, solution))
		solution.Stats.History = w.history
	}
	return solution, err
}

// requiredLeftOut counts the required jobs that a solution leaves out, as a mean where there is chance.
func requiredLeftOut(problem *model.Problem, solution *model.Solution) (count float64) {
	if solution.Status != model.StatusPartial {
		return 0
	}
	if len(solution.Scenarios) == 0 {
		return instance.CountRequired(problem, solution.Unassigned)
	}
	for _, scenario := range solution.Scenarios {
		count += scenario.Probability * instance.CountRequired(problem, scenario.Unassigned)
	}
	return count
}
