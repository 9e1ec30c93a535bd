package api

import (
	"context"
	"errors"
	"net/http"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/travel/geocode"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

// posted is a problem as it arrived: in JSON, or in a form with this boundary.
type posted struct {
	Body     []byte
	IsForm   bool
	Boundary string
}

func (s *server) readPosted(r *http.Request) (in posted, err error) {
	in.Boundary, in.IsForm = formBoundary(r)
	in.Body, err = s.readBody(r)
	return in, err
}

// readProblem returns the problem if it is one that can be planned. An invalid one may have warnings too.
func (b *workbench) readProblem(ctx context.Context, in posted) (problem *model.Problem, warnings []model.Fault, err error) {
	if in.IsForm {
		problem, warnings, err = b.readForm(in.Body, in.Boundary)
	} else {
		problem, warnings, err = model.ReadProblem(in.Body, b.Limits)
	}
	if err == nil {
		warnings, err = b.prepare(ctx, problem, warnings)
	}
	if err != nil {
		return nil, warnings, err
	}
	return problem, warnings, b.admit(problem)
}

// admit refuses a valid problem that this server can't plan.
func (b *workbench) admit(problem *model.Problem) error {
	var faults model.Faults
	if provider.Needed(problem) {
		providers, err := b.providers()
		if err != nil {
			return err
		}
		faults = providers.Admit(problem)
	}
	faults = append(faults, solver.Admit(problem)...)
	if len(faults) > 0 {
		return faults
	}
	return nil
}

var admitTask = newTask("admit", func(b *workbench, ctx context.Context, in posted) (jobstore.Submission, error) {
	problem, warnings, err := b.readProblem(ctx, in)
	if err != nil {
		return jobstore.Submission{}, withWarnings(err, warnings)
	}
	return jobstore.NewSubmission(problem, warnings, "")
})

type validation struct {
	Valid     bool             `json:"valid"`
	Errors    []model.Fault    `json:"errors"`
	Warnings  []model.Fault    `json:"warnings"`
	Addresses []geocode.Result `json:"addresses,omitempty"`
}

var validateTask = newTask("validate", func(b *workbench, ctx context.Context, in posted) ([]byte, error) {
	_, warnings, err := b.readProblem(ctx, in)
	faults, _ := errors.AsType[model.Faults](err)
	if err != nil && (faults == nil || refusalOf(err).status != http.StatusUnprocessableEntity) {
		return nil, err
	}
	return jsonLine(validation{
		Valid: err == nil, Errors: listed(faults), Warnings: listed(warnings), Addresses: doubtfulAddresses(err),
	})
})

func (s *server) validate(w http.ResponseWriter, r *http.Request) error {
	in, err := s.readPosted(r)
	if err != nil {
		return err
	}
	verdict, err := validateTask.run(s, r, in)
	if err != nil {
		return err
	}
	send(w, http.StatusOK, jsonType, verdict)
	return nil
}
