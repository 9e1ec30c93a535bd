package api

import (
	"context"
	"net/http"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/solver"
)

type revealInput struct {
	Turnout []byte
	JobID   string
	Status  jobstore.Status
	// Day is empty unless the job has succeeded.
	Day storedDay
}

func (s *server) reveal(w http.ResponseWriter, r *http.Request) error {
	planned, err := s.jobOf(r)
	if err != nil {
		return err
	}
	if err := s.securePlace(r); err != nil {
		return err
	}
	in := revealInput{JobID: planned.ID, Status: planned.Status}
	in.Turnout, err = s.readBody(r)
	if err == nil && planned.Status == jobstore.Succeeded {
		in.Day, err = s.dayOf(r, planned)
	}
	if err != nil {
		return err
	}
	submission, err := revealTask.run(s, r, in)
	if err != nil {
		return err
	}
	job, err := s.submit(w, r, submission)
	if err != nil {
		return err
	}
	return s.answerSubmission(w, r, job)
}

var revealTask = newTask("reveal", func(b *workbench, _ context.Context, in revealInput) (none jobstore.Submission, _ error) {
	turnout, err := model.ReadTurnout(in.Turnout)
	if err != nil {
		return none, err
	}
	if in.Status != jobstore.Succeeded {
		return none, refuse(http.StatusConflict, "not_succeeded",
			"the job is %s: only the plan of one that has succeeded can be gone on with", in.Status)
	}
	problem, plan, err := in.Day.decode()
	if err != nil {
		return none, err
	}
	rest, err := solver.Reveal(problem, plan, turnout)
	if err != nil {
		return none, err
	}
	if err := b.restoreProviders(in.JobID, rest); err != nil {
		return none, err
	}
	warnings, err := rest.Validate(b.Limits)
	if err == nil {
		err = b.admit(rest)
	}
	if err != nil {
		return none, err
	}
	return jobstore.NewSubmission(rest, warnings, in.JobID)
})

var submittedProblem = newQuestion("submitted problem", func(s *server, r *http.Request, id string) (jobstore.Packed, error) {
	return s.document(r, id, jobstore.Problem)
})

// restoreProviders names the planned job's providers again where they are needed for geometry. The rest of the day
// keeps that job's travel times all the same, because a profile's own matrices come before its provider's.
func (b *workbench) restoreProviders(planned string, rest *model.Problem) error {
	if !rest.Options.Geometry {
		return nil
	}
	stored, err := submittedProblem.ask(b, planned)
	if err != nil {
		return err
	}
	submitted, err := stored.Problem()
	if err != nil {
		return err
	}
	for i := range submitted.Profiles {
		rest.Profiles[i].Provider = submitted.Profiles[i].Provider
	}
	return nil
}
