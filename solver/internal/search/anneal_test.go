package search

import (
	"context"
	"math"
	"testing"
	"time"

	"github.com/lastleg/lastleg/model"
)

// hills is a walk along a line of valleys that deepen toward 200. Odd places break a rule, though they are cheaper.
type hills struct{ at, before, best int }

func (h *hills) Score() Score {
	return Score{Cost: math.Abs(float64(h.at-200))/10 + 3*math.Abs(math.Sin(float64(h.at)*math.Pi/20)) - float64(h.at&1)}
}

func (h *hills) Change(rng *Rand, limit Score) bool {
	h.before, h.at = h.at, h.at+rng.IntN(7)-3
	return h.Score().Less(limit)
}

func (h *hills) Keep()                 {}
func (h *hills) Undo()                 { h.at = h.before }
func (h *hills) Actual() (Score, bool) { return h.Score(), h.at&1 == 0 }
func (h *hills) Remember()             { h.best = h.at }
func (h *hills) Best() int             { return h.best }
func (h *hills) Load(at int)           { h.at = at }

func climb(hot float64) Annealing[int] {
	return Annealing[int]{NewWorking: func() WorkingSolution[int] { return &hills{} }, Hot: hot, Cold: hot / 100, Round: 5000, Enough: 20_000}
}

func runOf(ctx context.Context, options model.Options) *Run {
	return NewRun(ctx, options, time.Now().Add(time.Hour))
}

func TestHeatCrossesHillsAndOnlyValidPlansCount(t *testing.T) {
	if best, _ := Anneal(runOf(t.Context(), model.Options{}), climb(3)); best != 200 {
		t.Errorf("annealing ends at %d, want 200", best)
	}
	if best, _ := Anneal(runOf(t.Context(), model.Options{}), climb(0)); best != 0 {
		t.Errorf("without heat the walk ends at %d, want 0", best)
	}
}

func TestEveryThreadDoesExactlyMaxIterations(t *testing.T) {
	for _, iterations := range []int64{0, 1, 99, 7777, 31_000} {
		run := runOf(t.Context(), model.Options{MaxIterations: &iterations, Threads: new(3)})
		if Anneal(run, climb(3)); run.Iterations() != 3*iterations {
			t.Errorf("three threads did %d iterations, want 3 × %d", run.Iterations(), iterations)
		}
	}
}

func TestACancelledRunReturnsItsStart(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	run, a := runOf(ctx, model.Options{}), climb(3)
	a.Start = 40
	if best, score := Anneal(run, a); best != 40 || run.Iterations() != 0 || math.Abs(score.Cost-16) > 1e-9 {
		t.Errorf("got %d at %v after %d iterations, want 40 at 16 after none", best, score, run.Iterations())
	}
}

func TestFewerMissingJobsBeatAnyCost(t *testing.T) {
	if !(Score{0, 1e12}).Less(Score{1, 0}) || (Score{1, 5}).Less(Score{1, 5}) || !(Score{1, 4}).Less(Score{1 - 1e-12, 5}) {
		t.Error("scores must rank by Missing, up to rounding error, and then by Cost")
	}
}
