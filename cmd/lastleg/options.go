package main

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/lastleg/lastleg/model"
)

// seconds is a flag that takes a duration ("1m30s") or a plain number of seconds.
type seconds float64

func (s *seconds) UnmarshalText(text []byte) error {
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil {
		duration, err := time.ParseDuration(string(text))
		if err != nil {
			return fmt.Errorf("%q is not a duration such as 10s, 500ms or 2m", text)
		}
		value = duration.Seconds()
	}
	*s = seconds(value)
	return nil
}

// searchFlags replace a problem's options. A flag that is left out leaves its option alone.
type searchFlags struct {
	TimeLimit     *seconds `group:"Search" placeholder:"10s" help:"Time from reading a problem to having its plan."`
	MaxIterations *int64   `group:"Search" placeholder:"N" help:"Search for N iterations, which makes a run repeatable. The time limit is then only a cut-off."`
	Seed          *int64   `group:"Search" placeholder:"1" help:"Seed of the search."`
	Threads       *int     `group:"Search" placeholder:"N" help:"Threads of one solve. By default solve uses every core, and bench and study use one a run."`
	Method        string   `group:"Search" placeholder:"search" help:"One of search, exact, alns, genetic and two_phase, as the variant allows."`
	Compare       *bool    `group:"Search" negatable:"" help:"Add the variant's baselines, which share one more time limit."`
}

var methods = []model.Method{model.MethodSearch, model.MethodExact, model.MethodALNS, model.MethodGenetic, model.MethodTwoPhase}

// Validate holds the flags to the bounds of the options that they replace.
func (f *searchFlags) Validate() error {
	limits := model.DefaultLimits()
	var errs []error
	if f.TimeLimit != nil && !(*f.TimeLimit > 0 && float64(*f.TimeLimit) <= limits.TimeLimit.Seconds()) {
		errs = append(errs, fmt.Errorf("--time-limit must be above 0 and at most %s", limits.TimeLimit))
	}
	if f.MaxIterations != nil && *f.MaxIterations < 0 {
		errs = append(errs, errors.New("--max-iterations can't be negative"))
	}
	if f.Threads != nil && (*f.Threads < 1 || *f.Threads > limits.Threads) {
		errs = append(errs, fmt.Errorf("--threads must be from 1 to %d", limits.Threads))
	}
	if f.Method != "" && !slices.Contains(methods, model.Method(f.Method)) {
		errs = append(errs, fmt.Errorf("--method: %q is not one of %s", f.Method, methods))
	}
	return errors.Join(errs...)
}

func (f *searchFlags) apply(options *model.Options) {
	if f.TimeLimit != nil {
		options.TimeLimit = new(float64(*f.TimeLimit))
	}
	if f.MaxIterations != nil {
		options.MaxIterations = f.MaxIterations
	}
	if f.Seed != nil {
		options.Seed = f.Seed
	}
	if f.Threads != nil {
		options.Threads = f.Threads
	}
	if f.Method != "" {
		options.Method = model.Method(f.Method)
	}
	if f.Compare != nil {
		options.Compare = *f.Compare
	}
}

// seedRange returns count seeds in a row, from --seed on.
func (f *searchFlags) seedRange(count int) ([]int64, error) {
	const mostSeeds = 10_000
	if count < 1 || count > mostSeeds {
		return nil, badInput("--seeds must be from 1 to %d", mostSeeds)
	}
	first := int64(1)
	if f.Seed != nil {
		first = *f.Seed
	}
	seeds := make([]int64, count)
	for i := range seeds {
		seeds[i] = first + int64(i)
	}
	return seeds, nil
}
