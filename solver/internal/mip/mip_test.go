package mip

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"time"
)

func newModel(t *testing.T, options Options) *Model {
	t.Helper()
	if err := Available(); err != nil {
		t.Skip(err)
	}
	m, err := New(options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(m.Close)
	return m
}

func solved(t *testing.T, m *Model, status Status, objective float64) Result {
	t.Helper()
	result, err := m.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != status || math.Abs(result.Objective-objective) > 1e-6 {
		t.Fatalf("got %s at %v, want %s at %v", result.Status, result.Objective, status, objective)
	}
	return result
}

func wantValues(t *testing.T, name string, got []float64, want ...float64) {
	t.Helper()
	if len(got) != len(want) {
		t.Fatalf("%s are %v, want %v", name, got, want)
	}
	for i := range want {
		if math.Abs(got[i]-want[i]) > 1e-6 {
			t.Fatalf("%s are %v, want %v", name, got, want)
		}
	}
}

// diet minimises 2x + 3y with x + y ≥ 4 and x + 3y ≥ 6. The rows cross at (3, 1), which costs 9.
func diet(t *testing.T) *Model {
	m := newModel(t, Options{})
	x := m.AddContinuous(2, 0, Inf)
	y := m.AddContinuous(3, 0, Inf)
	m.AddRow(4, Inf, Term{x, 1}, Term{y, 1})
	m.AddRow(6, Inf, Term{x, 1}, Term{y, 3})
	return m
}

// knapsack packs weights 5, 4, 3 worth 10, 7, 5 into 7. The last two are best; in fractions, the first and half the
// second.
func knapsack(t *testing.T) *Model {
	m := newModel(t, Options{})
	m.AddRow(-Inf, 7, Term{m.AddBinary(-10), 5}, Term{m.AddBinary(-7), 4}, Term{m.AddBinary(-5), 3})
	return m
}

// marketSplit is a small model that branch and bound can't finish. Slack makes any choice feasible.
func marketSplit(t *testing.T) *Model {
	m := newModel(t, Options{})
	random := rand.New(rand.NewPCG(1, 1))
	const items = 60
	for range items {
		m.AddBinary(0)
	}
	for range 7 {
		var terms []Term
		half := 0.0
		for item := range items {
			terms = append(terms, Term{item, float64(2 * random.IntN(100))})
			half += terms[item].Value / 2
		}
		under := m.AddContinuous(1, 0, Inf)
		over := m.AddContinuous(1, 0, Inf)
		m.AddRow(half, half, append(terms, Term{under, 1}, Term{over, -1})...)
	}
	return m
}

func TestLinearProgramHasDuals(t *testing.T) {
	result := solved(t, diet(t), Optimal, 9)
	wantValues(t, "values", result.Values, 3, 1)
	// u + v = 2 and u + 3v = 3.
	wantValues(t, "duals", result.Duals, 1.5, 0.5)
	wantValues(t, "reduced costs", result.ReducedCosts, 0, 0)
	wantValues(t, "bound", []float64{result.Bound}, 9)
}

func TestChangesStartWarm(t *testing.T) {
	m := diet(t)
	solved(t, m, Optimal, 9)
	dear := m.AddColumn(Column{Cost: 5, Upper: Inf, Terms: []Term{{0, 1}, {1, 1}}})
	result := solved(t, m, Optimal, 9)
	if result.Iterations != 0 {
		t.Errorf("a useless column took %d pivots", result.Iterations)
	}
	wantValues(t, "reduced costs", result.ReducedCosts, 0, 0, 3)
	m.SetCost(dear, 1) // Six of it cover both rows.
	solved(t, m, Optimal, 6)
	m.SetBounds(0, 0, dear, 1, dear) // Only x is left.
	solved(t, m, Optimal, 12)
	m.SetRowBounds(1, 5, Inf)
	solved(t, m, Optimal, 10)
	m.DeleteRows(1)
	m.DeleteColumns(2, 1)
	wantValues(t, "values", solved(t, m, Optimal, 8).Values, 4)
}

func TestColumnsAndRowsInAnyOrder(t *testing.T) {
	m := diet(t)
	solved(t, m, Optimal, 9)
	atMostOne := m.AddRow(-Inf, 1)
	// The terms add up to (1, 3, 1): a y at a third of the price, but only one. Then 3x remain.
	m.AddColumn(Column{Cost: 1, Upper: Inf, Terms: []Term{{1, 1}, {atMostOne, 0.5}, {0, 1}, {1, 2}, {atMostOne, 0.5}}})
	wantValues(t, "values", solved(t, m, Optimal, 7).Values, 3, 0, 1)
}

func TestIntegerProgramAndItsRelaxation(t *testing.T) {
	m := knapsack(t)
	for range 2 {
		result := solved(t, m, Optimal, -12)
		wantValues(t, "values and bound", append(result.Values, result.Bound), 0, 1, 1, -12)
		relaxed, err := m.SolveRelaxation(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		wantValues(t, "relaxed values and dual", append(relaxed.Values, relaxed.Duals...), 1, 0.5, 0, -1.75)
	}
}

func TestCutoff(t *testing.T) {
	m := knapsack(t)
	m.SetCutoff(-11)
	solved(t, m, Optimal, -12)
	m.SetCutoff(-12.5)
	if result := solved(t, m, Infeasible, Inf); result.Bound != -12.5 || result.Values != nil {
		t.Errorf("got %+v", result)
	}
}

func TestInfeasibleAndUnbounded(t *testing.T) {
	m := diet(t)
	limit := m.AddRow(-Inf, 3, Term{0, 1}, Term{1, 1})
	if result := solved(t, m, Infeasible, Inf); result.Bound != Inf {
		t.Errorf("the bound is %v", result.Bound)
	}
	m.SetRowBounds(limit, -Inf, Inf)
	m.SetCost(0, -1)
	solved(t, m, Unbounded, Inf)
	m.AddBinary(0) // An integer program is unbounded too.
	solved(t, m, Unbounded, Inf)
	m.SetBounds(0, 10, 0)
	solved(t, m, Optimal, -10)

	odd := newModel(t, Options{})
	odd.AddRow(1, 1, Term{odd.AddBinary(1), 2}, Term{odd.AddBinary(1), 2})
	solved(t, odd, Infeasible, Inf)
}

func TestModelWithoutColumns(t *testing.T) {
	m := newModel(t, Options{})
	solved(t, m, Optimal, 0)
	m.AddRow(1, 1)
	solved(t, m, Infeasible, Inf)
}

func TestDeadlineKeepsABound(t *testing.T) {
	m := marketSplit(t)
	ctx, cancel := context.WithTimeout(t.Context(), 500*time.Millisecond)
	defer cancel()
	result, err := m.Solve(ctx)
	if err != nil || result.Status != Stopped || result.Bound > 1e-6 {
		t.Fatalf("got %+v, %v", result, err)
	}
	// The model works again after a stop.
	if relaxed, err := m.SolveRelaxation(t.Context()); err != nil || relaxed.Status != Optimal {
		t.Fatalf("got %+v, %v", relaxed, err)
	}
}

// cancelAfter is a context that ends once it has been asked a number of times, which is in the middle of a solve.
type cancelAfter struct {
	context.Context
	asks int
}

func (c *cancelAfter) Err() error {
	c.asks--
	if c.asks < 0 {
		return context.Canceled
	}
	return nil
}

func TestCancelAtAnyMomentLeavesAValidBound(t *testing.T) {
	for _, asks := range []int{0, 1, 2, 5, 10, 30, 100, 1000} {
		m := marketSplit(t)
		m.AddContinuous(-1, 0, 1e6) // The optimum is far below 0, so that a bound left at 0 would show.
		result, err := m.Solve(&cancelAfter{t.Context(), asks})
		if err != nil || result.Status != Stopped || result.Bound > -1e6+1e-3 {
			t.Errorf("after %d readings of the clock: %+v, %v", asks, result, err)
		}
		if m.highs.err != nil {
			t.Errorf("after %d readings of the clock: %v", asks, m.highs.err)
		}
	}
}

func TestMemoryLimit(t *testing.T) {
	m := newModel(t, Options{MemoryLimit: 24 << 20})
	for range 300_000 {
		m.AddRow(1, 2, Term{m.AddBinary(1), 1})
	}
	if _, err := m.Solve(t.Context()); !errors.Is(err, ErrMemory) || !strings.Contains(err.Error(), "24 MB") {
		t.Fatalf("got %v", err)
	}
	solved(t, diet(t), Optimal, 9)
}

func TestFaultyModelsAreReported(t *testing.T) {
	for want, spoil := range map[string]func(*Model){
		"no column 2":         func(m *Model) { m.AddRow(0, 1, Term{2, 1}) },
		"no row 5":            func(m *Model) { m.AddColumn(Column{Terms: []Term{{5, 1}}}) },
		"NaN":                 func(m *Model) { m.AddBinary(math.NaN()) },
		"+Inf":                func(m *Model) { m.AddRow(0, 1, Term{0, Inf}) },
		"changeColsBounds":    func(m *Model) { m.SetBounds(0, 1, 9) },
		`no option "presolv"`: func(m *Model) { m.SetOption("presolv", "off") },
		"closed":              (*Model).Close,
	} {
		m := diet(t)
		spoil(m)
		if _, err := m.Solve(t.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestModelsSolveSideBySide(t *testing.T) {
	var group sync.WaitGroup
	for range 4 {
		m := knapsack(t)
		group.Go(func() {
			if result, err := m.Solve(t.Context()); err != nil || math.Abs(result.Objective+12) > 1e-6 {
				t.Errorf("got %+v, %v", result, err)
			}
		})
	}
	group.Wait()
}
