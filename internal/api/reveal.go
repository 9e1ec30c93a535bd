package api

import (
	"net/http"

	"github.com/lastleg/lastleg/internal/store"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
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
