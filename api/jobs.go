package api

import (
	"net/http"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/google/uuid"

	"github.com/lastleg/lastleg/internal/jobstore"
)

// jobID returns the id in the path, in the form in which it is stored.
func jobID(r *http.Request) (string, error) {
	id, err := uuid.Parse(chi.URLParam(r, "id"))
	if err != nil {
		return "", errNoSuchJob
	}
	exchangeOf(r).jobID = id.String()
	return id.String(), nil
}

// jobOf returns the job in the path, if it is the caller's.
func (s *server) jobOf(r *http.Request) (*jobstore.Job, error) {
	id, err := jobID(r)
	if err != nil {
		return nil, err
	}
	e := exchangeOf(r)
	job, err := s.readJob(r.Context(), e, e.caller.key, id)
	return job, fromStore(err)
}

func (s *server) getJob(w http.ResponseWriter, r *http.Request) error {
	job, err := s.jobOf(r)
	if err != nil {
		return err
	}
	if wait, asked := s.preferredWait(w, r); asked && !job.Status.Finished() {
		if err := s.securePlace(r); err != nil {
			return err
		}
		s.await(r, job, wait)
		if job, err = s.jobOf(r); err != nil { // it may have been deleted meanwhile
			return err
		}
	}
	return s.sendJob(w, r, http.StatusOK, job)
}

// stopWait is how long a stop waits for the worker, unless the client prefers otherwise. It mostly takes milliseconds.
const stopWait = 10 * time.Second

func (s *server) stopJob(w http.ResponseWriter, r *http.Request) error {
	id, err := jobID(r)
	if err != nil {
		return err
	}
	e := exchangeOf(r)
	var job *jobstore.Job
	err = e.writing(r.Context(), func() error {
		job, err = s.jobs.Stop(r.Context(), e.caller.key, id)
		return err
	})
	if err != nil {
		return fromStore(err)
	}
	wait, asked := s.preferredWait(w, r)
	if !asked {
		wait = stopWait
	}
	job = s.await(r, job, wait)
	if !job.Status.Finished() {
		return sendJSON(w, http.StatusAccepted, replyOf(job))
	}
	return s.sendJob(w, r, http.StatusOK, job)
}

func (s *server) deleteJob(w http.ResponseWriter, r *http.Request) error {
	id, err := jobID(r)
	if err != nil {
		return err
	}
	e := exchangeOf(r)
	if err := e.writing(r.Context(), func() error { return s.jobs.Delete(r.Context(), e.caller.key, id) }); err != nil {
		return fromStore(err)
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}
