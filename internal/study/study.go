// Package study answers "what if": it solves the same days under every combination of one or two settings, and
// reports the means of the plans' figures.
package study

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lastleg/lastleg/internal/batch"
	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/model"
)

const mostRuns = 1_000_000

// Day is a problem to study: one that was read, or one that a recipe makes anew for each seed.
type Day struct {
	Name    string
	Problem *model.Problem
	// Recipe holds the arguments of `lastleg generate`, if there is no Problem.
	Recipe []string
}

// Study says what to solve.
type Study struct {
	Days []Day
	// Axes has one or two entries. Fixed has settings with one value each, which apply first.
	Axes, Fixed []Axis
	// Seeds is the number of runs of each day in each cell. They count up from the seed in the problem's options.
	Seeds int
	// Adjust changes each problem's options before the settings apply.
	Adjust func(*model.Options)
}

// Planner solves problems, here or on a server.
type Planner interface {
	// Admit quickly returns why Solve would refuse a problem.
	Admit(context.Context, *model.Problem) error
	Solve(context.Context, *model.Problem) (*model.Solution, error)
}

// cell is one combination of the axes' values.
type cell []Value

func (s *Study) cells() []cell {
	cells := []cell{nil}
	for _, axis := range s.Axes {
		var longer []cell
		for _, c := range cells {
			for _, value := range axis.Values {
				longer = append(longer, append(slices.Clone(c), value))
			}
		}
		cells = longer
	}
	return cells
}

// Check makes the problem of every day in every cell and has it admitted, so that a mistake shows before any time
// is spent. It returns the warnings that the settings cause or keep, each kind once.
func (s *Study) Check(ctx context.Context, planner Planner) ([]model.Fault, error) {
	if err := s.checkSettings(); err != nil {
		return nil, err
	}
	var warnings []model.Fault
	for _, c := range s.cells() {
		for _, day := range s.Days {
			if ctx.Err() != nil {
				return nil, ctx.Err()
			}
			problem, found, err := s.problem(day, c, 0)
			if err == nil {
				err = planner.Admit(ctx, problem)
			}
			if err != nil {
				return nil, fmt.Errorf("%s: %w", s.describe(day, c), err)
			}
			for _, warning := range found {
				if !slices.ContainsFunc(warnings, func(known model.Fault) bool { return known.Code == warning.Code }) {
					warnings = append(warnings, warning)
				}
			}
		}
	}
	return warnings, nil
}

func (s *Study) checkSettings() error {
	switch {
	case len(s.Days) == 0:
		return errors.New("a study needs files, or a recipe as --generate")
	case len(s.Axes) < 1 || len(s.Axes) > 2:
		return errors.New("a study needs --vary once or twice")
	case len(s.Axes) == 2 && s.Axes[0].Target == s.Axes[1].Target:
		return fmt.Errorf("%s is varied twice", s.Axes[0].Target)
	case s.Seeds < 1:
		return errors.New("--seeds must be at least 1")
	case s.Seeds > mostRuns/(len(s.cells())*len(s.Days)):
		return fmt.Errorf("a study may have at most %d runs", mostRuns)
	}
	for _, fixed := range s.Fixed {
		if len(fixed.Values) != 1 {
			return fmt.Errorf("--set gives %s %d values: give it one, or use --vary", fixed.Target, len(fixed.Values))
		}
	}
	for _, axis := range slices.Concat(s.Fixed, s.Axes) {
		if axis.isFlag() && slices.ContainsFunc(s.Days, func(day Day) bool { return day.Problem != nil }) {
			return fmt.Errorf("%s reads as a flag of a recipe, which a file doesn't have; a JSON Pointer begins with /", axis.Target)
		}
	}
	return nil
}

func (s *Study) describe(day Day, c cell) string {
	settings := make([]string, len(c))
	for i, value := range c {
		settings[i] = s.Axes[i].Target + "=" + value.Label
	}
	return day.Name + " with " + strings.Join(settings, " and ")
}

// problem returns a day under the settings of a cell, for the run with this index among the seeds.
func (s *Study) problem(day Day, c cell, run int) (*model.Problem, []model.Fault, error) {
	settings := slices.Clone(s.Fixed)
	for i, value := range c {
		settings = append(settings, Axis{Target: s.Axes[i].Target, Values: []Value{value}})
	}
	base := day.Problem
	if base == nil {
		args := slices.Clone(day.Recipe)
		for _, setting := range settings {
			if setting.isFlag() {
				args = append(args, setting.Target+"="+setting.Values[0].argument())
			}
		}
		var err error
		if base, err = generate.FromArgs(args, *s.options(model.Options{}, run).Seed); err != nil {
			return nil, nil, err
		}
	}

	adjusted := *base
	adjusted.Options = s.options(base.Options, run)
	var buffer bytes.Buffer
	if err := adjusted.WriteJSON(&buffer); err != nil {
		return nil, nil, err
	}
	document := bytes.TrimSpace(buffer.Bytes())
	for _, setting := range settings {
		if setting.isFlag() {
			continue
		}
		var err error
		if document, err = setPointer(document, setting.Target, setting.Values[0].JSON); err != nil {
			return nil, nil, err
		}
	}
	return model.ReadProblem(document, model.DefaultLimits())
}

func (s *Study) options(options model.Options, run int) model.Options {
	s.Adjust(&options)
	first := int64(1)
	if options.Seed != nil {
		first = *options.Seed
	}
	options.Seed = new(first + int64(run))
	return options
}

// Run solves every run of a study that passed Check. Once ctx ends, it reports the runs that had finished.
func (s *Study) Run(ctx context.Context, planner Planner, parallel int, onProgress func(done, total int)) *Result {
	cells := s.cells()
	// The cells change fastest, so that a study that is cut short has covered them evenly.
	runs := make([][]figure, len(cells)*len(s.Days)*s.Seeds)
	failures := batch.Run(ctx, len(runs), parallel, onProgress, func(i int) (func(), error) {
		c, day, seed := cells[i%len(cells)], s.Days[i/len(cells)%len(s.Days)], i/len(cells)/len(s.Days)
		problem, _, err := s.problem(day, c, seed)
		var solution *model.Solution
		if err == nil {
			solution, err = planner.Solve(ctx, problem)
		}
		if err != nil {
			return nil, fmt.Errorf("%s, run %d: %w", s.describe(day, c), seed+1, err)
		}
		return func() { runs[i] = figuresOf(problem, solution) }, nil
	})

	result := &Result{Failures: failures, axes: s.Axes}
	for i, c := range cells {
		var ofCell [][]figure
		for run := i; run < len(runs); run += len(cells) {
			if runs[run] != nil {
				ofCell = append(ofCell, runs[run])
			}
		}
		result.add(c, ofCell)
	}
	return result
}
