package main

import (
	"context"
	"io"

	"github.com/lastleg/lastleg/internal/npm"
)

type installCommand struct {
	npm.Source `embed:""`
}

func (c *installCommand) Run(ctx context.Context, out io.Writer) error {
	return npm.Install(ctx, c.Source, out, npm.HiGHS)
}
