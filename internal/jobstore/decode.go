package jobstore

import (
	"errors"
	"time"

	"github.com/lastleg/lastleg/model"
)

// storedLimits reads back whatever was once accepted, even if the server's limits have been lowered since.
var storedLimits = func() model.Limits {
	const many = 1 << 30
	return model.Limits{
		Bytes: 1 << 35, Text: many, Locations: many, MatrixSide: many, Profiles: many, Vehicles: many, Jobs: many,
		Windows: many, Breaks: many, Loads: many, Skills: many, Assistants: many, Edges: many, Drivers: many,
		Scenarios: many, CrowdSupply: many, Items: many, TimeLimit: 100 * 365 * 24 * time.Hour, Threads: many,
	}
}()

// Problem decodes a stored problem. The error is never model.Faults, since no request is to blame.
func (p Packed) Problem() (problem *model.Problem, err error) {
	document, err := p.Unpack()
	if err == nil {
		problem, _, err = model.ReadProblem(document, storedLimits)
	}
	if err != nil {
		return nil, errors.New("read the stored problem: " + err.Error())
	}
	return problem, nil
}

// Plan decodes a stored plan, likewise.
func (p Packed) Plan() (plan *model.Solution, err error) {
	document, err := p.Unpack()
	if err == nil {
		plan, err = model.ReadSolution(document, storedLimits)
	}
	if err != nil {
		return nil, errors.New("read the stored plan: " + err.Error())
	}
	return plan, nil
}
