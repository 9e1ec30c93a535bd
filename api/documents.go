package api

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/render"
	"github.com/lastleg/lastleg/model"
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
	disposition := "inline"
	if format == "xlsx" { // no browser shows it, and /docs offers only an attachment as a file
		disposition = "attachment"
	}
	w.Header().Set("Content-Disposition", fmt.Sprintf(`%s; filename="plan-%s%s"`, disposition, job.ID, render.Extension(format)))
	send(w, http.StatusOK, render.ContentType(format), body)
	return nil
}

func (s *server) solutionAs(r *http.Request, job *jobstore.Job, format string) ([]byte, error) {
	if format == "json" {
		return s.planAsJSON(r, job)
	}
	day, err := s.dayOf(r, job)
	if err != nil {
		return nil, err
	}
	return renderTask.run(s, r, renderInput{Day: day, Format: format})
}

type renderInput struct {
	Day    storedDay
	Format string
}

var renderTask = newTask("render", func(b *workbench, ctx context.Context, in renderInput) ([]byte, error) {
	problem, plan, err := in.Day.decode()
	if err != nil {
		return nil, err
	}
	var body bytes.Buffer
	err = render.WriteOnMap(&body, in.Format, problem, plan, render.Case{}, b.streets(ctx))
	return body.Bytes(), err
})

func (s *server) getProblem(w http.ResponseWriter, r *http.Request) error {
	resolved, err := choice(r, "resolved", []string{"true", "false"})
	if err != nil {
		return err
	}
	job, err := s.jobOf(r)
	if err != nil {
		return err
	}
	kinds := []jobstore.Kind{jobstore.Problem}
	if resolved == "true" {
		kinds = solvedProblem
	}
	stored, err := s.document(r, job.ID, kinds...)
	if err != nil {
		return err
	}
	if err := exchangeOf(r).holdForReply(min(stored.Size(), 2*jobstore.Window)); err != nil {
		return err
	}
	problem, err := stored.Open()
	if err != nil {
		return err
	}
	defer problem.Close()
	w.Header().Set("Content-Type", jsonType)
	_, _ = io.Copy(w, problem) // if that fails the client has gone
	return nil
}

// document returns the first of these kinds that a job has, and counts it against the caller's memory.
func (s *server) document(r *http.Request, id string, kinds ...jobstore.Kind) (stored jobstore.Packed, err error) {
	e := exchangeOf(r)
	err = e.reading(r.Context(), func() error {
		stored, err = s.jobs.Document(r.Context(), id, kinds...)
		return err
	})
	if err != nil {
		return nil, fromStore(err)
	}
	return stored, e.holdForReply(int64(len(stored)))
}

func (s *server) planAsJSON(r *http.Request, job *jobstore.Job) ([]byte, error) {
	stored, err := s.document(r, job.ID, jobstore.Plan)
	if err != nil {
		return nil, err
	}
	if err := exchangeOf(r).holdForReply(stored.Size()); err != nil {
		return nil, err
	}
	return stored.Unpack()
}

// solvedProblem is where to look for the problem that a job solved.
var solvedProblem = []jobstore.Kind{jobstore.Resolved, jobstore.Problem}

// storedDay is the problem that a job solved and its best plan, as a task takes them.
type storedDay struct{ Problem, Plan jobstore.Packed }

func (s *server) dayOf(r *http.Request, job *jobstore.Job) (day storedDay, err error) {
	day.Problem, err = s.document(r, job.ID, solvedProblem...)
	if err != nil {
		return day, err
	}
	day.Plan, err = s.document(r, job.ID, jobstore.Plan)
	return day, err
}

// decode is for a task.
func (day storedDay) decode() (*model.Problem, *model.Solution, error) {
	problem, err := day.Problem.Problem()
	if err != nil {
		return nil, nil, err
	}
	plan, err := day.Plan.Plan()
	return problem, plan, err
}
