package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"

	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
	"github.com/lastleg/lastleg/store"
)

func (s *server) createJob(w http.ResponseWriter, r *http.Request) error {
	problem, warnings, err := s.readProblem(r)
	if err != nil {
		return withWarnings(err, warnings)
	}
	job, err := s.submit(w, r, problem, warnings, "")
	if err != nil {
		return err
	}
	return s.answerSubmission(w, r, job)
}

// readProblem returns the request's problem if it is one that can be planned. An invalid one may have warnings too.
func (s *server) readProblem(r *http.Request) (problem *model.Problem, warnings []model.Fault, err error) {
	body, err := s.readBody(r)
	if err != nil {
		return nil, nil, err
	}
	if boundary, isForm := formBoundary(r); isForm {
		problem, warnings, err = s.readForm(body, boundary)
	} else {
		problem, warnings, err = model.ReadProblem(body, s.Limits)
	}
	if err != nil {
		return nil, warnings, err
	}
	return problem, warnings, s.admit(problem)
}

// admit refuses a valid problem that this server can't plan.
func (s *server) admit(problem *model.Problem) error {
	if faults := append(s.Providers.Admit(problem), solver.Admit(problem)...); len(faults) > 0 {
		return faults
	}
	return nil
}

const maxIdempotencyKey = 255

func idempotencyKey(r *http.Request) (string, error) {
	values := r.Header.Values("Idempotency-Key")
	if len(values) == 0 {
		return "", nil
	}
	key := values[0]
	if len(values) > 1 || key == "" || len(key) > maxIdempotencyKey || strings.ContainsFunc(key, func(c rune) bool { return c < ' ' || c > '~' }) {
		return "", badParameter("Idempotency-Key must come once, and hold 1 to %d printable ASCII characters", maxIdempotencyKey)
	}
	return key, nil
}

// submit queues an admitted problem for the request's caller.
func (s *server) submit(w http.ResponseWriter, r *http.Request, problem *model.Problem, warnings []model.Fault, revealedFrom string) (*store.Job, error) {
	e := exchangeOf(r)
	defer e.releaseDocuments()
	submission := store.Submission{
		Key: e.caller.key, Room: e.caller.room, Share: e.caller.share,
		Name: problem.Name, Variant: problem.Variant(), Method: problem.Options.ChosenMethod(),
		Orders: len(problem.Orders) + len(problem.Shipments), Budget: problem.Options.Limit(), RevealedFrom: revealedFrom,
	}
	if problem.Options.Compare {
		submission.Budget *= 2
	}
	var err error
	if submission.IdempotencyKey, err = idempotencyKey(r); err != nil {
		return nil, err
	}
	var document bytes.Buffer
	if err := problem.WriteJSON(&document); err != nil {
		return nil, fmt.Errorf("encode the problem: %w", err)
	}
	submission.Documents = store.Documents{store.Problem: document.Bytes()}
	if len(warnings) > 0 {
		submission.Documents[store.Warnings], _ = json.Marshal(warnings) // holds only strings
	}

	job, replayed, err := s.store.Submit(r.Context(), submission)
	if errors.Is(err, store.ErrQueueFull) {
		return nil, refuse(http.StatusTooManyRequests, "queue_full",
			"the queue is full: you may have %d jobs waiting; send this one again when some have started", submission.Room).retryIn(5)
	} else if err != nil {
		return nil, fromStore(err)
	}
	e.jobID = job.ID
	w.Header().Set("Location", "/v1/jobs/"+job.ID)
	if replayed {
		w.Header().Set("Idempotent-Replayed", "true")
	} else {
		s.log.Info("job queued", "job_id", job.ID, "variant", job.Variant, "orders", job.Orders)
	}
	return job, nil
}

// answerSubmission holds the reply for as long as the client prefers. The job is stored, so whatever goes wrong
// from here on, the client must learn its id.
func (s *server) answerSubmission(w http.ResponseWriter, r *http.Request, job *store.Job) error {
	status := http.StatusAccepted
	if wait, asked := s.preferredWait(w, r); asked {
		if job = s.await(r.Context(), job, wait); job.Status.Finished() {
			status = http.StatusOK
		}
	}
	if err := s.sendJob(w, r, status, job); err != nil {
		return sendJSON(w, http.StatusAccepted, job)
	}
	return nil
}

func (s *server) validate(w http.ResponseWriter, r *http.Request) error {
	_, warnings, err := s.readProblem(r)
	faults, _ := errors.AsType[model.Faults](err)
	if err != nil && (faults == nil || refusalOf(err).status != http.StatusUnprocessableEntity) {
		return err
	}
	return sendJSON(w, http.StatusOK, validation{Valid: err == nil, Errors: listed(faults), Warnings: listed(warnings)})
}

type validation struct {
	Valid    bool          `json:"valid"`
	Errors   []model.Fault `json:"errors"`
	Warnings []model.Fault `json:"warnings"`
}

func (s *server) evaluate(w http.ResponseWriter, r *http.Request) error {
	body, err := s.readBody(r)
	if err != nil {
		return err
	}
	request, _, err := model.ReadEvaluationRequest(body, s.Limits)
	if err != nil {
		return err
	}
	var evaluation *model.Evaluation
	problem, err := s.resolve(r, request.Problem)
	if err == nil {
		evaluation, err = solver.Evaluate(r.Context(), problem, request.Solution)
	}
	if faults, ok := errors.AsType[model.Faults](err); ok {
		return under("/problem", faults)
	} else if err != nil {
		return err
	}
	evaluation.Violations = listed(evaluation.Violations)
	return sendJSON(w, http.StatusOK, evaluation)
}

// heavyLocations is the number from which fetched matrices count as a large document, however short the request.
const heavyLocations = 300

// resolve fetches a problem's road times.
func (s *server) resolve(r *http.Request, problem *model.Problem) (*model.Problem, error) {
	if provider.Needed(problem) && len(problem.Locations) > heavyLocations {
		if err := s.takeHeavyTurn(r); err != nil {
			return nil, err
		}
	}
	return s.Providers.Resolve(r.Context(), problem)
}

// under makes pointers into a part of the request lead there from its root.
func under(prefix string, faults model.Faults) model.Faults {
	for i := range faults {
		faults[i].Pointer = prefix + faults[i].Pointer
	}
	return faults
}
