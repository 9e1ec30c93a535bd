package main

import "context"

type convertCommand struct {
	File string `arg:"" help:"A problem in any input format, or - for standard input."`
	outputFlag
	inputFlags
}

func (c *convertCommand) Run(ctx context.Context, con console) error {
	problem, warnings, err := c.readProblem(ctx, con, c.File)
	if err != nil {
		return err
	}
	con.warn(warnings)
	return c.write(con, problem.WriteJSON)
}
