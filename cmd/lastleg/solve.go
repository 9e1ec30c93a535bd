package main

import (
	"context"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/lastleg/lastleg/internal/render"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

type solveCommand struct {
	File   string `arg:"" help:"A problem in any input format, or - for standard input."`
	Format string `short:"f" help:"One of ${plan_formats} and vroom. By default it follows the output file's name; otherwise it is table on a terminal and json elsewhere."`
	outputFlag
	searchFlags
	inputFlags
	Geometry bool `group:"Road times" help:"Ask the providers for the shape of every leg."`
	Plan     bool `help:"VROOM's plan mode: time the request's own steps, and list the rules that they break."`
}

func (c *solveCommand) Run(ctx context.Context, con console) error {
	began := time.Now()
	format, err := c.chooseFormat(con, c.Format, "json", slices.Concat(render.Formats, []string{vroomFormat}))
	if err != nil {
		return err
	}
	c.vroom.Plan = c.Plan
	if format == vroomFormat {
		return c.answerAsVROOM(ctx, con, began)
	}
	in, err := c.read(ctx, con, c.File)
	if err != nil {
		return err
	}
	if in.Request != nil && in.Request.PlanMode {
		return badInput("plan mode needs --format vroom")
	}
	_, solution, err := c.solve(ctx, con, in, began)
	if err != nil {
		return in.blame(err)
	}
	return c.writePlan(con, format, in.Problem, solution, c.streets(ctx, con))
}

// solve returns the plan, and the problem with its road times.
func (c *solveCommand) solve(ctx context.Context, con console, in input, began time.Time) (*model.Problem, *model.Solution, error) {
	options := &in.Problem.Options
	c.apply(options)
	if options.Threads == nil {
		options.Threads = new(min(runtime.GOMAXPROCS(0), model.DefaultLimits().Threads))
	}
	if options.Geometry = options.Geometry || c.Geometry; c.Geometry && !provider.Needed(in.Problem) {
		return nil, nil, badInput("--geometry needs a profile that has a provider")
	}

	if in.Request == nil {
		c.providers.FollowRoads(in.Problem)
	}

	bar := newProgressBar(con.err)
	defer bar.clear()
	fetching := time.Now()
	if provider.Needed(in.Problem) {
		bar.overwrite("Fetching road times")
	}
	problem, warnings, err := c.providers.Fetch(ctx, in.Problem)
	if err != nil {
		return nil, nil, err
	}
	solution, err := solver.Solve(ctx, problem, solver.Settings{
		Began:      began.Add(time.Since(fetching)), // Fetching doesn't count against the limit.
		Warnings:   slices.Concat(in.Warnings, warnings),
		OnProgress: func(progress model.Progress) { bar.search(*options, progress) },
	})
	if err != nil {
		return nil, nil, err
	}
	if bar.clear(); ctx.Err() != nil {
		con.say("Stopped early: this is the best plan so far.")
	}
	if err := c.providers.AddGeometry(ctx, in.Problem, solution); err != nil {
		solution.Warnings = append(solution.Warnings, model.Fault{
			Code: "no_geometry", Pointer: "/options/geometry", Message: "the legs' shapes could not be fetched: " + err.Error(),
		})
	}
	return problem, solution, nil
}

// writePlan writes a plan, and says on standard error what a reader of that format could miss.
func (f outputFlag) writePlan(
	con console, format string, problem *model.Problem, solution *model.Solution, streets render.Streets,
) error {
	if f.toFile() || format != "json" && format != "table" {
		con.warn(solution.Warnings)
		if solution.Status == model.StatusPartial {
			con.say("warning: the plan is partial: it leaves out required jobs")
		}
	}
	return f.write(con, func(w io.Writer) error {
		return render.WriteOnMap(w, format, problem, solution, render.Case{}, streets)
	})
}
