// Package solver plans a problem with the variant and method that it asks for.
package solver

import (
	"context"
	"time"

	"github.com/lastleg/lastleg/model"
)

// Settings are what a caller decides about a solve, beside the problem's own options.
type Settings struct {
	// Began is when the time limit started to run: when reading the problem began. Zero means now.
	Began time.Time
	// Warnings, such as those from reading the problem, are put first among the solution's.
	Warnings []model.Fault
	// Resume is a plan from an interrupted solve of the same problem, to go on from.
	Resume *model.Solution
	// OnProgress hears of the best plan's cost about ten times a second.
	OnProgress func(model.Progress)
	// OnPlan receives the first plan, and then a better one at most once every PlanInterval. Each is checked.
	// Neither callback is called concurrently with itself, or after Solve has returned.
	OnPlan func(*model.Solution)
	// PlanInterval defaults to one second.
	PlanInterval time.Duration
}

// CheckError reports that the solver made a plan that breaks a rule. The plan is withheld.
type CheckError struct {
	Violations []model.Fault
}

func (e *CheckError) Error() string {
	return "the plan failed its check:\n" + model.Faults(e.Violations).Error()
}

// Solve returns the best plan found for a valid problem, checked from scratch. Cancelling ctx ends the search early
// with the best plan so far. The error is model.Faults when the problem is to blame.
func Solve(_ context.Context, problem *model.Problem, _ Settings) (*model.Solution, error) {
	return nil, Admit(problem)
}

// Admit returns every reason for which Solve would refuse a valid problem: features that its variant or method can't
// honour, and locked stops that can't be kept. It is quick, and skips what needs a provider's travel times.
func Admit(*model.Problem) model.Faults {
	return model.Faults{{Code: model.CodeUnsupported, Message: "no variant can be planned yet"}}
}

// Evaluate judges a plan and prices it. A route that gives only the order of its stops gets its best timetable first.
func Evaluate(_ context.Context, problem *model.Problem, _ *model.Solution) (*model.Evaluation, error) {
	return nil, Admit(problem)
}

// Reveal returns the problem of the rest of the day, once it is known who turned up for a planned one.
// The error is model.Faults, with pointers into the turnout.
func Reveal(problem *model.Problem, _ *model.Solution, _ model.Turnout) (*model.Problem, error) {
	return nil, Admit(problem)
}
