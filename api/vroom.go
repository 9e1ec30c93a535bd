package api

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/http"
	"slices"
	"strconv"

	"github.com/lastleg/lastleg/internal/formats/vroom"
	"github.com/lastleg/lastleg/internal/jobs"
	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
)

// solveAsVROOM answers as vroom-express does. Behind the reply is an ordinary job, so it takes its turn in the queue
// and any worker may solve it.
func (s *server) solveAsVROOM(w http.ResponseWriter, r *http.Request) error {
	body, err := s.readBody(r)
	if err != nil {
		return err
	}
	read, err := readVROOMTask.run(s, r, body)
	if err != nil {
		return err
	}
	if read.Answer.Reply == nil {
		read.Answer, err = s.solveAndWait(w, r, body, read.Submission)
	}
	if err != nil {
		return err
	}
	for _, warning := range read.Answer.Warnings {
		w.Header().Add(warningHeader, warning)
	}
	send(w, http.StatusOK, jsonType, read.Answer.Reply)
	return nil
}

// warningHeader carries what VROOM's reply has no place for. Proxies take only a few kilobytes of headers.
const warningHeader, mostWarningHeaders, longestWarningHeader = "Lastleg-Warning", 8, 300

type vroomAnswer struct {
	Reply    []byte
	Warnings []string
}

// vroomReading is what becomes of a request: its reply in plan mode, and otherwise a job.
type vroomReading struct {
	Answer     vroomAnswer
	Submission jobstore.Submission
}

var readVROOMTask = newTask("read vroom", func(b *workbench, ctx context.Context, body []byte) (read vroomReading, _ error) {
	request, err := vroom.Read(body, b.VROOM, b.Limits)
	if err != nil {
		return read, err
	}
	if request.PlanMode {
		read.Answer, err = b.replyInPlanMode(ctx, request)
		return read, err
	}
	if err := b.admit(request.Problem); err != nil {
		return read, request.Blame(err)
	}
	read.Submission, err = jobstore.NewSubmission(request.Problem, request.Warnings, "")
	return read, err
})

func (b *workbench) replyInPlanMode(ctx context.Context, request *vroom.Request) (vroomAnswer, error) {
	plan := request.Routes()
	if !provider.Needed(request.Problem) {
		return vroomReply(request, request.Problem, plan)
	}
	providers, err := b.providers()
	if err != nil {
		return vroomAnswer{}, err
	}
	problem, warnings, err := providers.Fetch(ctx, request.Problem)
	if err == nil {
		plan.Warnings = warnings
		err = providers.AddGeometry(ctx, request.Problem, plan)
	}
	if err != nil {
		return vroomAnswer{}, request.Blame(err)
	}
	return vroomReply(request, problem, plan)
}

func vroomReply(request *vroom.Request, problem *model.Problem, plan *model.Solution) (answer vroomAnswer, _ error) {
	reply, err := request.Reply(problem, plan)
	if err != nil {
		return answer, err
	}
	warnings := slices.Concat(request.InRequest(provider.WarningsAmong(plan.Warnings)), request.Warnings)
	for _, warning := range warnings[:min(len(warnings), mostWarningHeaders)] {
		text := strconv.QuoteToASCII(warning.Pointer + ": " + warning.Message)
		answer.Warnings = append(answer.Warnings, fmt.Sprintf("%s; %.*s", warning.Code, longestWarningHeader, text))
	}
	answer.Reply, err = jsonLine(reply)
	return answer, err
}

func (s *server) solveAndWait(
	w http.ResponseWriter, r *http.Request, body []byte, submission jobstore.Submission,
) (vroomAnswer, error) {
	if err := exchangeOf(r).takePlace(); err != nil {
		return vroomAnswer{}, err
	}
	job, err := s.submit(w, r, submission)
	if err != nil {
		return vroomAnswer{}, err
	}
	job = s.await(r, job, math.MaxInt64)
	result := vroomResult{Request: body}
	switch {
	case job.Status == jobstore.Succeeded:
		result.Day, err = s.dayOf(r, job)
	case job.Status == jobstore.Failed && job.Failure.Code == jobs.CodeInvalidProblem:
		result.Faults = job.Failure.Errors
	case job.Status == jobstore.Failed:
		err = refuse(http.StatusInternalServerError, job.Failure.Code, "%s", job.Failure.Message)
	default:
		if r.Header.Get("Idempotency-Key") == "" { // then nobody will come back for the plan
			_, _ = s.jobs.Stop(context.WithoutCancel(r.Context()), job.Key, job.ID)
		}
		err = refuse(http.StatusServiceUnavailable, "interrupted",
			"there is no plan: the job was cancelled, or this node is stopping").retryIn(1)
	}
	if err != nil {
		return vroomAnswer{}, err
	}
	return replyVROOMTask.run(s, r, result)
}

// vroomResult is a request with its job's day, or with the faults that the job found in it.
type vroomResult struct {
	Request []byte
	Day     storedDay
	Faults  model.Faults
}

var replyVROOMTask = newTask("reply as vroom", (*workbench).replyAsVROOM)

func (b *workbench) replyAsVROOM(_ context.Context, result vroomResult) (vroomAnswer, error) {
	request, err := vroom.Read(result.Request, b.VROOM, b.Limits)
	if err != nil {
		return vroomAnswer{}, err
	}
	if len(result.Faults) > 0 {
		return vroomAnswer{}, request.Blame(result.Faults)
	}
	problem, plan, err := result.Day.decode()
	if err != nil {
		return vroomAnswer{}, err
	}
	// VROOM's reply has no warnings, and its clients count on the geometry that they asked for.
	i := slices.IndexFunc(plan.Warnings, func(warning model.Fault) bool { return warning.Code == jobs.CodeNoGeometry })
	if i >= 0 {
		return vroomAnswer{}, refuse(http.StatusInternalServerError, jobs.CodeTravelFailed, "%s", plan.Warnings[i].Message)
	}
	return vroomReply(request, problem, plan)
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
