package bench

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/lastleg/lastleg/internal/batch"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

// Settings say how to run the instances.
type Settings struct {
	Seeds    []int64
	Parallel int
	// Adjust changes each problem's options.
	Adjust func(*model.Options)
	// OnProgress hears how many runs are done. It is never called concurrently.
	OnProgress func(done, total int)
}

// result keeps a run's figures, and not its problem or plan, which may be large.
type result struct {
	set      *Set
	instance *Instance
	seed     int64
	// figures is nil for a run that failed or was interrupted.
	figures map[string]float64
}

// Measure solves every instance with every seed. Once ctx ends, it reports the runs that had finished.
func Measure(ctx context.Context, suites []Suite, settings Settings) *Report {
	report := &Report{}
	for s := range suites {
		for i := range suites[s].instances {
			for _, seed := range settings.Seeds {
				report.results = append(report.results, result{
					set: &suites[s].set, instance: &suites[s].instances[i], seed: seed,
				})
			}
		}
	}

	report.Failures = batch.Run(ctx, len(report.results), settings.Parallel, settings.OnProgress,
		func(i int) (func(), error) {
			result := &report.results[i]
			run, err := solve(ctx, result.instance, result.seed, settings.Adjust)
			if err != nil {
				return nil, fmt.Errorf("%s, seed %d: %w", result.instance.Name, result.seed, err)
			}
			return func() { report.record(result, run) }, nil
		})
	report.results = slices.DeleteFunc(report.results, func(r result) bool { return r.figures == nil })
	return report
}

func solve(ctx context.Context, instance *Instance, seed int64, adjust func(*model.Options)) (Run, error) {
	began := time.Now()
	problem, err := instance.Read()
	if err != nil {
		return Run{}, err
	}
	if instance.TimeLimit > 0 {
		problem.Options.TimeLimit = new(instance.TimeLimit.Seconds())
	}
	adjust(&problem.Options)
	problem.Options.Seed = &seed
	solution, err := solver.Solve(ctx, problem, solver.Settings{Began: began})
	return Run{Instance: instance, Problem: problem, Solution: solution, Seconds: time.Since(began).Seconds()}, err
}

func (r *Report) record(result *result, run Run) {
	result.figures = map[string]float64{}
	for _, column := range result.set.columns(run.Solution) {
		if value := column.Value(run); !math.IsNaN(value) && !math.IsInf(value, 0) {
			result.figures[column.Name] = value
		}
		if !slices.ContainsFunc(r.columns, func(known Column) bool { return known.Name == column.Name }) {
			r.columns = append(r.columns, column)
		}
	}
}
