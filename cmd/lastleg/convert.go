package main

import (
	"context"
	"slices"
)

type convertCommand struct {
	File string `arg:"" help:"A problem in any input format, or - for standard input."`
	outputFlag
	inputFlags
	Matrices bool `group:"Road times" help:"Fetch the providers' road times into the problem."`

	roadFlags
}

func (c *convertCommand) Run(ctx context.Context, con console) error {
	if err := c.probe(); err != nil {
		return err
	}
	data, err := readFile(ctx, con, c.File)
	if err != nil {
		return err
	}
	if c.Roads != "" {
		data = withStandInNetwork(data)
		c.providers.KeepOffMap()
	}
	in, err := c.parse(ctx, con, c.File, data)
	if err != nil {
		return err
	}
	problem, warnings := in.Problem, in.Warnings
	if c.Roads != "" {
		problem, warnings, err = c.addRoads(ctx, con, in)
	} else if c.Matrices {
		problem, warnings, err = c.providers.Fetch(ctx, problem)
		warnings = slices.Concat(in.Warnings, warnings)
	}
	if err != nil {
		return in.blame(err)
	}
	con.warn(warnings)
	return c.writeProblem(con, problem)
}
