package main

import (
	"context"
	"errors"
	"io"
	"regexp"

	"github.com/lastleg/lastleg/internal/bench"
)

type benchCommand struct {
	Names     []string       `arg:"" optional:"" name:"set-or-file" help:"Names of sets, or problem files in any input format."`
	Data      string         `env:"LASTLEG_BENCHMARKS" placeholder:"DIR" help:"The folder with the sets' instances and reference values."`
	List      bool           `help:"List the sets."`
	Reference string         `placeholder:"CSV" help:"Reference values for files: a column 'instance' or 'file', and one 'best' or 'optimum'."`
	Filter    *regexp.Regexp `placeholder:"REGEXP" help:"Run only the instances whose names match."`
	Seeds     int            `default:"1" help:"Run each instance with this many seeds, from --seed on."`
	Parallel  int            `default:"1" help:"How many runs go at once. More than one a core distorts the figures."`
	Format    string         `short:"f" help:"One of table, csv and json."`
	outputFlag
	searchFlags
}

func (c *benchCommand) Run(ctx context.Context, con console) error {
	if c.List {
		return c.write(con, bench.Catalogue().WriteText)
	}
	format, err := c.chooseFormat(con, c.Format, "table", bench.Formats)
	if err != nil {
		return err
	}
	seeds, err := c.seedRange(c.Seeds)
	if err != nil {
		return err
	}
	if c.Parallel < 1 {
		return badInput("--parallel must be at least 1")
	}
	suites, err := bench.Selection{Names: c.Names, Folder: c.Data, Reference: c.Reference, Filter: c.Filter}.Load()
	if err != nil {
		return inputError{err}
	}

	bar := newProgressBar(con.err)
	report := bench.Measure(ctx, suites, bench.Settings{
		Seeds: seeds, Parallel: c.Parallel, Adjust: c.apply, OnProgress: bar.runs,
	})
	bar.clear()
	if err := c.write(con, func(w io.Writer) error { return report.Write(w, format) }); err != nil {
		return err
	}
	return con.conclude(ctx, report.Failures)
}

// conclude lists the runs that failed, and returns how a batch of runs ended.
func (c console) conclude(ctx context.Context, failures []error) error {
	for _, failure := range failures {
		c.complain(failure)
	}
	if len(failures) > 0 {
		return errors.New(counted(len(failures), "run") + " failed")
	}
	return ctx.Err()
}
