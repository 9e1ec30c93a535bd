package main

import (
	"context"
	"io"
	"runtime"
	"time"

	"github.com/lastleg/lastleg/internal/render"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

type solveCommand struct {
	File   string `arg:"" help:"A problem in any input format, or - for standard input."`
	Format string `short:"f" help:"One of ${plan_formats}. By default it follows the output file's name; otherwise it is table on a terminal and json elsewhere."`
	outputFlag
	searchFlags
	inputFlags
}

func (c *solveCommand) Run(ctx context.Context, con console) error {
	began := time.Now()
	format, err := c.chooseFormat(con, c.Format, "json", render.Formats)
	if err != nil {
		return err
	}
	problem, warnings, err := c.readProblem(ctx, con, c.File)
	if err != nil {
		return err
	}
	c.apply(&problem.Options)
	if problem.Options.Threads == nil {
		problem.Options.Threads = new(min(runtime.GOMAXPROCS(0), model.DefaultLimits().Threads))
	}

	bar := newProgressBar(con.err)
	solution, err := solver.Solve(ctx, problem, solver.Settings{
		Began:      began,
		Warnings:   warnings,
		OnProgress: func(progress model.Progress) { bar.search(problem.Options, progress) },
	})
	bar.clear()
	if err != nil {
		return inFile(c.File, err)
	}
	if ctx.Err() != nil {
		con.say("Stopped early: this is the best plan so far.")
	}
	return c.writePlan(con, format, problem, solution)
}

// writePlan writes a plan, and says on standard error what a reader of that format could miss.
func (f outputFlag) writePlan(con console, format string, problem *model.Problem, solution *model.Solution) error {
	if f.toFile() || format != "json" && format != "table" {
		con.warn(solution.Warnings)
		if solution.Status == model.StatusPartial {
			con.say("warning: the plan is partial: it leaves out required jobs")
		}
	}
	return f.write(con, func(w io.Writer) error { return render.Write(w, format, problem, solution) })
}
