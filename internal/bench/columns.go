package bench

import (
	"math"
	"slices"

	"github.com/lastleg/lastleg/model"
)

// Column is one figure of a run. A column that is NaN in every run is not shown.
type Column struct {
	Name     string
	Decimals int
	Value    func(Run) float64
	// Combine makes one figure of several runs', none of them NaN. Left out, it takes their mean.
	Combine func([]float64) float64
}

// recorded returns a column that shows a column of the file of reference values.
func recorded(name, column string, decimals int) Column {
	return Column{
		Name: name, Decimals: decimals, Value: func(r Run) float64 { return r.Instance.Record.Number(column) },
	}
}

func sum(values []float64) float64 {
	total := 0.0
	for _, value := range values {
		total += value
	}
	return total
}

func mean(values []float64) float64 { return sum(values) / float64(len(values)) }

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// comparedCost is NaN for a partial plan, which would look cheaper than it is.
func (s Set) comparedCost(r Run) float64 {
	switch {
	case r.Solution.Status == model.StatusPartial:
		return math.NaN()
	case s.Cost != nil:
		return s.Cost(r)
	}
	return r.Solution.Cost
}

func reference(r Run) float64 {
	if r.Instance.Reference == 0 {
		return math.NaN()
	}
	return r.Instance.Reference
}

// columns returns the figures of one of the set's runs: the common ones, the set's own, and the run's baselines.
func (s Set) columns(solution *model.Solution) []Column {
	runGap := func(r Run) float64 { return gap(s.comparedCost(r), r.Instance.Reference) }
	seconds := func(r Run) float64 { return r.Seconds }
	columns := []Column{
		{Name: "runs", Combine: sum, Value: func(Run) float64 { return 1 }},
		{Name: "reference", Decimals: 2, Value: reference},
		{Name: "cost", Decimals: 2, Value: s.comparedCost},
		{Name: "gap_%", Decimals: 3, Value: runGap},
		{Name: "worst_gap_%", Decimals: 3, Value: runGap, Combine: slices.Max[[]float64]},
		{Name: "reached", Combine: sum, Value: func(r Run) float64 {
			const printedPrecision = 0.01
			if math.IsNaN(reference(r)) {
				return math.NaN()
			}
			return oneIf(s.comparedCost(r) <= reference(r)+printedPrecision)
		}},
		{
			Name:    "not_compared",
			Combine: sum,
			Value:   func(r Run) float64 { return nanUnless(math.IsNaN(s.comparedCost(r)), 1) },
		},
		{
			Name:    "partial",
			Combine: sum,
			Value:   func(r Run) float64 { return nanUnless(r.Solution.Status == model.StatusPartial, 1) },
		},
		{Name: "proved", Combine: sum, Value: func(r Run) float64 {
			return nanUnless(r.Solution.LowerBound != nil, oneIf(r.Solution.Status == model.StatusOptimal))
		}},
		{Name: "lower_bound", Decimals: 2, Value: func(r Run) float64 {
			if r.Solution.LowerBound == nil {
				return math.NaN()
			}
			return *r.Solution.LowerBound
		}},
		{Name: "routes", Decimals: 1, Value: func(r Run) float64 { return float64(len(r.Solution.Routes)) }},
		{Name: "seconds", Decimals: 2, Value: seconds},
		{Name: "most_seconds", Decimals: 2, Value: seconds, Combine: slices.Max[[]float64]},
		{Name: "iterations", Value: func(r Run) float64 {
			if r.Solution.Stats == nil {
				return math.NaN()
			}
			return float64(r.Solution.Stats.Iterations)
		}},
	}
	columns = append(columns, s.Columns...)
	for _, baseline := range solution.Baselines {
		columns = append(columns,
			Column{Name: baseline.Name, Decimals: 2, Value: func(Run) float64 { return baseline.Cost }},
			Column{
				Name:    baseline.Name + "_partial",
				Combine: sum,
				Value:   func(Run) float64 { return nanUnless(baseline.Unassigned > 0, 1) },
			})
	}
	return columns
}

func nanUnless(condition bool, value float64) float64 {
	if !condition {
		return math.NaN()
	}
	return value
}
