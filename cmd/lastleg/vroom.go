package main

import (
	"context"
	"errors"
	"time"

	"github.com/lastleg/lastleg/internal/formats/vroom"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
)

const vroomFormat = "vroom"

// answerAsVROOM writes VROOM's reply, which also reports an error.
func (c *solveCommand) answerAsVROOM(ctx context.Context, con console, began time.Time) error {
	reply, err := c.vroomReply(ctx, con, began)
	if err == nil {
		return c.writeJSON(con, reply)
	}
	failure := vroom.FailureOf(err)
	if errors.As(err, new(*provider.Error)) {
		failure.Code = vroom.CodeRouting
	} else if errors.As(err, new(inputError)) {
		failure.Code = vroom.CodeInput
	}
	if writeErr := c.writeJSON(con, failure); writeErr != nil {
		con.complain(writeErr)
	}
	return err
}

func (c *solveCommand) vroomReply(ctx context.Context, con console, began time.Time) (*vroom.Reply, error) {
	c.vroom.Geometry = c.Geometry
	in, err := c.read(ctx, con, c.File)
	if err != nil {
		return nil, err
	}
	if in.Request == nil {
		return nil, badInput("--format vroom answers only VROOM's requests, and this is %s", in.Format)
	}
	con.warn(in.Warnings)

	var problem *model.Problem
	var solution *model.Solution
	if in.Request.PlanMode {
		solution = in.Request.Routes()
		if problem, solution.Warnings, err = c.providers.Fetch(ctx, in.Problem); err == nil {
			err = c.providers.AddGeometry(ctx, in.Problem, solution)
		}
	} else {
		problem, solution, err = c.solve(ctx, con, in, began)
	}
	if err != nil {
		return nil, in.blame(err)
	}
	con.warn(in.Request.InRequest(provider.WarningsAmong(solution.Warnings)))
	reply, err := in.Request.Reply(problem, solution)
	return reply, inFile(in.path, err)
}
