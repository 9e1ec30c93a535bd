package api

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/lastleg/lastleg/internal/jobs"
	"github.com/lastleg/lastleg/internal/render"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

func (s *server) getSolution(w http.ResponseWriter, r *http.Request) error {
	format, err := choice(r, "format", render.Formats)
	if err != nil {
		return err
	}
	format = cmp.Or(format, "json")
	job, err := s.jobOf(r)
	switch {
	case err != nil:
		return err
	case job.PlanVersion == 0 && job.Status.Finished():
		return refuse(http.StatusConflict, "no_plan", "the job ended as %s before it had a plan", job.Status)
	case job.PlanVersion == 0:
		return refuse(http.StatusConflict, "no_plan_yet", "the job is %s and has no plan yet", job.Status).retryIn(1)
	}
	// The plan is read after its version, so at worst a client fetches the same plan twice.
	tag := fmt.Sprintf(`"%d-%s"`, job.PlanVersion, format)
	if strings.Contains(r.Header.Get("If-None-Match"), tag) {
		w.Header().Set("ETag", tag)
		w.WriteHeader(http.StatusNotModified)
		return nil
	}
	body, err := s.solutionAs(r, job, format)
	if err != nil {
		return err
	}
	w.Header().Set("ETag", tag)
	w.Header().Set("Content-Disposition", fmt.Sprintf(`inline; filename="plan-%s%s"`, job.ID, render.Extension(format)))
	send(w, http.StatusOK, render.ContentType(format), body)
	return nil
}

func (s *server) solutionAs(r *http.Request, job *store.Job, format string) ([]byte, error) {
	if format == "json" {
		stored, err := s.store.Document(r.Context(), job, store.Plan)
		return stored, fromStore(err)
	}
	problem, plan, err := s.problemAndPlan(r, job)
	if err != nil {
		return nil, err
	}
	var body bytes.Buffer
	err = render.Write(&body, format, problem, plan)
	return body.Bytes(), err
}

func (s *server) getProblem(w http.ResponseWriter, r *http.Request) error {
	resolved, err := choice(r, "resolved", []string{"true", "false"})
	if err != nil {
		return err
	}
	job, err := s.jobOf(r)
	if err != nil {
		return err
	}
	var problem io.ReadCloser
	if resolved == "true" {
		problem, err = s.store.OpenDocument(r.Context(), job, store.Resolved)
	}
	if resolved != "true" || errors.Is(err, store.ErrNotFound) {
		problem, err = s.store.OpenDocument(r.Context(), job, store.Problem)
	}
	if err != nil {
		return fromStore(err)
	}
	defer problem.Close()
	w.Header().Set("Content-Type", jsonType)
	_, _ = io.Copy(w, problem) // if that fails the client has gone
	return nil
}

// problemAndPlan decodes the problem that a job solved, and its best plan.
func (s *server) problemAndPlan(r *http.Request, job *store.Job) (*model.Problem, *model.Solution, error) {
	storedProblem, err := s.store.Document(r.Context(), job, store.Resolved)
	if errors.Is(err, store.ErrNotFound) {
		storedProblem, err = s.store.Document(r.Context(), job, store.Problem)
	}
	if err != nil {
		return nil, nil, fromStore(err)
	}
	storedPlan, err := s.store.Document(r.Context(), job, store.Plan)
	if err != nil {
		return nil, nil, fromStore(err)
	}
	if len(storedProblem)+len(storedPlan) > heavyBytes {
		if err := s.takeHeavyTurn(r); err != nil {
			return nil, nil, err
		}
	}
	problem, err := jobs.DecodeProblem(storedProblem)
	if err != nil {
		return nil, nil, err
	}
	plan, err := jobs.DecodePlan(storedPlan)
	return problem, plan, err
}
