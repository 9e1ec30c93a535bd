package api

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strconv"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/google/uuid"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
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
func (s *server) jobOf(r *http.Request) (*store.Job, error) {
	id, err := jobID(r)
	if err != nil {
		return nil, err
	}
	job, err := s.store.Job(r.Context(), exchangeOf(r).caller.key, id)
	return job, fromStore(err)
}

func (s *server) getJob(w http.ResponseWriter, r *http.Request) error {
	job, err := s.jobOf(r)
	if err != nil {
		return err
	}
	if wait, asked := s.preferredWait(w, r); asked && !job.Status.Finished() {
		s.await(r.Context(), job, wait)
		if job, err = s.jobOf(r); err != nil { // it may have been deleted meanwhile
			return err
		}
	}
	return s.sendJob(w, r, http.StatusOK, job)
}

// sendJob sets the stored solution into the job as it is, without decoding it.
func (s *server) sendJob(w http.ResponseWriter, r *http.Request, status int, job *store.Job) error {
	if job.Status != store.Succeeded {
		return sendJSON(w, status, job)
	}
	solution, err := s.store.Document(r.Context(), job, store.Plan)
	if err != nil {
		return fromStore(err)
	}
	fields, err := json.Marshal(job)
	if err != nil {
		return fmt.Errorf("encode the job: %w", err)
	}
	send(w, status, jsonType, fields[:len(fields)-1], []byte(`,"solution":`), solution, []byte("}\n"))
	return nil
}

const (
	defaultPage = 50
	maxPage     = 1000
)

var variants = []model.Variant{
	model.VariantStandard, model.VariantCrowd, model.VariantOccasional,
	model.VariantSameStop, model.VariantRendezvous, model.VariantAutonomous,
}

type jobList struct {
	Jobs       []*store.Job `json:"jobs"`
	NextCursor *string      `json:"next_cursor"`
}

func (s *server) listJobs(w http.ResponseWriter, r *http.Request) (err error) {
	filter := store.Filter{Key: exchangeOf(r).caller.key, Cursor: r.URL.Query().Get("cursor"), Limit: defaultPage}
	if filter.Status, err = choice(r, "status", store.Statuses); err != nil {
		return err
	}
	if filter.Variant, err = choice(r, "variant", variants); err != nil {
		return err
	}
	if limit := r.URL.Query().Get("limit"); limit != "" {
		if filter.Limit, err = strconv.Atoi(limit); err != nil || filter.Limit < 1 || filter.Limit > maxPage {
			return badParameter("limit can't be %q: give a whole number from 1 to %d", limit, maxPage)
		}
	}
	jobs, next, err := s.store.List(r.Context(), filter)
	if err != nil {
		return fromStore(err)
	}
	page := jobList{Jobs: append([]*store.Job{}, jobs...)}
	if next != "" {
		page.NextCursor = &next
	}
	return sendJSON(w, http.StatusOK, page)
}

// stopWait is how long a stop waits for the worker, unless the client prefers otherwise. It mostly takes milliseconds.
const stopWait = 10 * time.Second

func (s *server) stopJob(w http.ResponseWriter, r *http.Request) error {
	id, err := jobID(r)
	if err != nil {
		return err
	}
	job, err := s.store.Stop(r.Context(), exchangeOf(r).caller.key, id)
	if err != nil {
		return fromStore(err)
	}
	wait, asked := s.preferredWait(w, r)
	if !asked {
		wait = stopWait
	}
	if job = s.await(r.Context(), job, wait); !job.Status.Finished() {
		return sendJSON(w, http.StatusAccepted, job)
	}
	return s.sendJob(w, r, http.StatusOK, job)
}

func (s *server) deleteJob(w http.ResponseWriter, r *http.Request) error {
	id, err := jobID(r)
	if err != nil {
		return err
	}
	if err := s.store.Delete(r.Context(), exchangeOf(r).caller.key, id); err != nil {
		return fromStore(err)
	}
	w.WriteHeader(http.StatusNoContent)
	return nil
}
