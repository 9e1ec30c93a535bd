package api

import (
	"net/http"

	"github.com/lastleg/lastleg/internal/jobs"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
	"github.com/lastleg/lastleg/store"
)

func (s *server) reveal(w http.ResponseWriter, r *http.Request) error {
	planned, err := s.jobOf(r)
	if err != nil {
		return err
	}
	body, err := s.readBody(r)
	if err != nil {
		return err
	}
	turnout, err := model.ReadTurnout(body)
	if err != nil {
		return err
	}
	if planned.Status != store.Succeeded {
		return refuse(http.StatusConflict, "not_succeeded", "the job is %s: only the plan of one that has succeeded can be gone on with", planned.Status)
	}
	problem, plan, err := s.problemAndPlan(r, planned)
	if err != nil {
		return err
	}
	rest, err := solver.Reveal(problem, plan, turnout)
	if err != nil {
		return err
	}
	if err := s.restoreProviders(r, planned, rest); err != nil {
		return err
	}
	warnings, err := rest.Validate(s.Limits)
	if err == nil {
		err = s.admit(rest)
	}
	if err != nil {
		return err
	}
	job, err := s.submit(w, r, rest, warnings, planned.ID)
	if err != nil {
		return err
	}
	return s.answerSubmission(w, r, job)
}

// restoreProviders names the planned job's providers again where they are needed for geometry. The rest of the day
// keeps that job's travel times all the same, because a profile's own matrices come before its provider's.
func (s *server) restoreProviders(r *http.Request, planned *store.Job, rest *model.Problem) error {
	if !rest.Options.Geometry {
		return nil
	}
	stored, err := s.store.Document(r.Context(), planned, store.Problem)
	if err != nil {
		return fromStore(err)
	}
	submitted, err := jobs.DecodeProblem(stored)
	if err != nil {
		return err
	}
	for i := range submitted.Profiles {
		rest.Profiles[i].Provider = submitted.Profiles[i].Provider
	}
	return nil
}
