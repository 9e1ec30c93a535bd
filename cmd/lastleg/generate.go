package main

import (
	"github.com/alecthomas/kong"

	"github.com/lastleg/lastleg/internal/generate"
)

// generateCommand has one subcommand for each recipe of the package generate.
type generateCommand struct {
	Seed int64 `default:"1" help:"The same seed and flags give the same problem."`
	outputFlag
	kong.Plugins
}

func (c *generateCommand) Run(command *kong.Context, con console) error {
	problem, err := generate.Selected(command, c.Seed)
	if err != nil {
		return inputError{err}
	}
	return c.writeProblem(con, problem)
}
