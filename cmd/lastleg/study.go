package main

import (
	"context"
	"errors"
	"io"
	"runtime"
	"strings"

	"github.com/lastleg/lastleg/internal/formats"
	"github.com/lastleg/lastleg/internal/study"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

type studyCommand struct {
	Files    []string `arg:"" optional:"" name:"file" help:"Problems in any input format. @FILE stands for the flags in that file, one a line."`
	Generate []string `sep:"none" placeholder:"RECIPE" help:"Study generated problems, one a seed: 'city --orders 50'."`
	Vary     settings `placeholder:"TARGET=V1,V2" help:"A JSON Pointer, where * is every element, or a flag of the recipe; and its values, in JSON or as FROM..TO:STEP. Once or twice."`
	Set      settings `placeholder:"TARGET=VALUE" help:"A setting for every run."`
	Seeds    int      `default:"1" help:"Take means over this many seeds, from --seed on."`
	Parallel *int     `placeholder:"N" help:"How many runs go at once. By default, as many as fill the cores."`

	Format string   `short:"f" help:"One of json, table, csv and svg. By default it follows the output file's name; otherwise it is table on a terminal and json elsewhere."`
	Plot   []string `placeholder:"FIGURE" help:"The figures to draw or tabulate, such as cost, routes or saving/BASELINE."`
	Title  string   `help:"The title of the plot or table."`
	Label  []string `sep:"none" placeholder:"TEXT" help:"What the plot calls an axis, in the order of --vary."`

	Server   string `group:"On a server" placeholder:"URL" help:"Solve on this Lastleg server."`
	Key      string `group:"On a server" env:"LASTLEG_API_KEY" help:"Its API key."`
	KeepJobs bool   `group:"On a server" help:"Leave the finished jobs there."`
	outputFlag
	searchFlags
	inputFlags
}

func (c *studyCommand) Run(ctx context.Context, con console) error {
	format, err := c.chooseFormat(con, c.Format, "json", study.Formats)
	if err != nil {
		return err
	}
	parallel := runtime.GOMAXPROCS(0)
	if c.Parallel != nil {
		parallel = *c.Parallel
	} else if c.Threads != nil {
		parallel = max(1, parallel / *c.Threads)
	}
	if parallel < 1 {
		return badInput("--parallel must be at least 1")
	}
	plan, err := c.design(ctx, con)
	if err != nil {
		return err
	}
	planner, err := c.planner()
	if err != nil {
		return err
	}
	warnings, err := plan.Check(ctx, planner)
	if errors.Is(err, study.ErrServer) {
		return err
	} else if err != nil {
		return inputError{err}
	}
	con.warn(warnings)

	bar := newProgressBar(con.err)
	result := plan.Run(ctx, planner, parallel, bar.runs)
	bar.clear()
	if err := c.report(con, format, result); err != nil {
		return err
	}
	return con.conclude(ctx, result.Failures)
}

func (c *studyCommand) planner() (study.Planner, error) {
	if c.Server == "" {
		return localPlanner{c.providers}, nil
	}
	server, err := study.NewServer(c.Server, c.Key, c.KeepJobs)
	if err != nil {
		return nil, badInput("--server: %w", err)
	}
	return server, nil
}

type localPlanner struct{ providers *provider.Set }

func (l localPlanner) Admit(_ context.Context, problem *model.Problem) error {
	if faults := append(l.providers.Admit(problem), solver.Admit(problem)...); len(faults) > 0 {
		return faults
	}
	return nil
}

func (l localPlanner) Solve(ctx context.Context, problem *model.Problem) (*model.Solution, error) {
	problem, err := l.providers.Resolve(ctx, problem)
	if err != nil {
		return nil, err
	}
	return solver.Solve(ctx, problem, solver.Settings{})
}

func (c *studyCommand) design(ctx context.Context, con console) (*study.Study, error) {
	plan := &study.Study{Axes: c.Vary, Fixed: c.Set, Seeds: c.Seeds, Adjust: c.apply}
	for _, file := range c.Files {
		in, err := c.read(ctx, con, file)
		if err != nil {
			return nil, err
		}
		if in.Format == formats.Spreadsheet {
			con.warn(in.Warnings)
		}
		if c.Server == "" { // Road times are fetched once, and not for every run.
			if in.Problem, err = c.providers.Resolve(ctx, in.Problem); err != nil {
				return nil, in.blame(err)
			}
		}
		plan.Days = append(plan.Days, study.Day{Name: file, Problem: in.Problem})
	}
	for _, recipe := range c.Generate {
		plan.Days = append(plan.Days, study.Day{Name: recipe, Recipe: splitWords(recipe)})
	}
	return plan, nil
}

// report falls back to the usual figures if those of --plot don't exist, so that the runs aren't lost.
func (c *studyCommand) report(con console, format string, result *study.Result) error {
	figures := c.Plot
	unknown, known := result.Unknown(figures)
	if len(unknown) > 0 {
		figures = nil
	}
	err := c.write(con, func(w io.Writer) error {
		switch format {
		case "table":
			return result.WriteTable(w, c.Title, figures)
		case "csv":
			return result.WriteCSV(w)
		case "svg":
			return result.WriteSVG(w, study.Plot{Title: c.Title, Labels: c.Label, Figures: figures})
		}
		return result.WriteJSON(w)
	})
	if err == nil && len(unknown) > 0 && len(known) > 0 {
		return badInput("--plot: no run has %s, so the usual figures were written; the runs have %s", strings.Join(unknown, ", "), strings.Join(known, ", "))
	}
	return err
}
