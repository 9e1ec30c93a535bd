package api

import (
	"context"
	"errors"
	"math"
	"net/http"
	"slices"

	"github.com/lastleg/lastleg/internal/formats/vroom"
	"github.com/lastleg/lastleg/internal/jobs"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

// solveAsVROOM answers as vroom-express does. Behind the reply is an ordinary job, so it takes its turn in the queue
// and any worker may solve it.
func (s *server) solveAsVROOM(w http.ResponseWriter, r *http.Request) error {
	body, err := s.readBody(r)
	if err != nil {
		return err
	}
	request, err := vroom.Read(body, s.VROOM, s.Limits)
	if err != nil {
		return err
	}
	var problem *model.Problem
	plan := request.Routes()
	if !request.PlanMode {
		problem, plan, err = s.solveAndWait(w, r, request)
	} else if problem, err = s.resolve(r, request.Problem); err == nil {
		err = s.Providers.AddGeometry(r.Context(), request.Problem, plan)
	}
	if err != nil {
		return request.Blame(err)
	}
	reply, err := request.Reply(problem, plan)
	if err != nil {
		return err
	}
	return sendJSON(w, http.StatusOK, reply)
}

func (s *server) solveAndWait(w http.ResponseWriter, r *http.Request, request *vroom.Request) (*model.Problem, *model.Solution, error) {
	if err := s.admit(request.Problem); err != nil {
		return nil, nil, err
	}
	job, err := s.submit(w, r, request.Problem, request.Warnings, "")
	if err != nil {
		return nil, nil, err
	}
	job = s.await(r.Context(), job, math.MaxInt64)
	switch {
	case job.Status == store.Failed && job.Failure.Code == jobs.CodeInvalidProblem:
		return nil, nil, model.Faults(job.Failure.Errors)
	case job.Status == store.Failed:
		return nil, nil, refuse(http.StatusInternalServerError, job.Failure.Code, "%s", job.Failure.Message)
	case job.Status != store.Succeeded:
		if r.Header.Get("Idempotency-Key") == "" { // then nobody will come back for the plan
			_, _ = s.store.Stop(context.WithoutCancel(r.Context()), job.Key, job.ID)
		}
		return nil, nil, refuse(http.StatusServiceUnavailable, "interrupted",
			"there is no plan: the job was cancelled, or this node is stopping or holds too many requests").retryIn(1)
	}
	problem, plan, err := s.problemAndPlan(r, job)
	if err != nil {
		return nil, nil, err
	}
	// VROOM's reply has no warnings, and its clients count on the geometry that they asked for.
	if i := slices.IndexFunc(plan.Warnings, func(warning model.Fault) bool { return warning.Code == jobs.CodeNoGeometry }); i >= 0 {
		return nil, nil, refuse(http.StatusInternalServerError, jobs.CodeTravelFailed, "%s", plan.Warnings[i].Message)
	}
	return problem, plan, nil
}

// asVROOM puts a refusal in VROOM's terms. Statuses that vroom-express has no use for, such as 429, are kept.
func asVROOM(e *refusal) (status int, failure vroom.Failure) {
	failure = vroom.FailureOf(e.faults)
	switch {
	case errors.Is(e.faults, model.ErrTooLarge) || e.status == http.StatusUnprocessableEntity:
	case e.faults[0].Code == jobs.CodeTravelFailed:
		failure.Code = vroom.CodeRouting
	case e.status >= http.StatusInternalServerError || e.status == http.StatusTooManyRequests:
		failure.Code = vroom.CodeInternal
		return e.status, failure
	default:
		return e.status, failure
	}
	return failure.Code.HTTPStatus(), failure
}

// speakVROOM has a route's errors, those of its guards included, sent in VROOM's form.
func speakVROOM(_ http.ResponseWriter, r *http.Request) error {
	exchangeOf(r).vroom = true
	return nil
}

func (s *server) vroomHealth(w http.ResponseWriter, r *http.Request) error {
	status := http.StatusOK
	if s.unready(r) != nil {
		status = http.StatusInternalServerError
	}
	w.WriteHeader(status)
	return nil
}
