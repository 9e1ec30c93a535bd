package main

import (
	"context"
	"fmt"

	"github.com/lastleg/lastleg/internal/render"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

type checkCommand struct {
	Problem  string `arg:"" help:"A problem in any input format, or - for standard input."`
	Solution string `arg:"" help:"A solution in JSON, or - for standard input."`
	Format   string `short:"f" help:"One of ${plan_formats}. With json the verdict is written; with the others, the plan if it is valid."`
	outputFlag
	inputFlags
}

func (c *checkCommand) Run(ctx context.Context, con console) error {
	if c.Problem == standardStream && c.Solution == standardStream {
		return badInput("the problem and the solution can't both come from standard input")
	}
	format, err := c.chooseFormat(con, c.Format, "json", render.Formats)
	if err != nil {
		return err
	}
	in, err := c.read(ctx, con, c.Problem)
	if err != nil {
		return err
	}
	data, err := readFile(ctx, con, c.Solution)
	if err != nil {
		return err
	}
	solution, err := model.ReadSolution(data, model.DefaultLimits())
	if err != nil {
		return inFile(c.Solution, err)
	}
	problem, err := c.providers.Resolve(ctx, in.Problem)
	if err != nil {
		return in.blame(err)
	}
	verdict, err := solver.Evaluate(ctx, problem, solution)
	if err != nil {
		return err
	}
	if verdict.Solution != nil && len(verdict.Solution.Warnings) == 0 {
		verdict.Solution.Warnings = append([]model.Fault{}, in.Warnings...)
	}

	if format == "json" {
		err = c.writeJSON(con, verdict)
	} else if verdict.Valid {
		c.followRoads(ctx, con, format, in.Problem, verdict.Solution)
		err = c.writePlan(con, format, problem, verdict.Solution, c.streets(ctx, con))
	}
	if err != nil || verdict.Valid {
		return err
	}
	con.list(verdict.Violations)
	return fmt.Errorf("the plan breaks %s", counted(len(verdict.Violations), "rule"))
}
