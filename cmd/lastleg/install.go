package main

import (
	"context"

	"github.com/lastleg/lastleg/internal/npm"
)

type installCommand struct {
	npm.Source `embed:""`
}

func (c *installCommand) Run(ctx context.Context, con console) error {
	return npm.Install(ctx, c.Source, con.out, npm.HiGHS)
}
