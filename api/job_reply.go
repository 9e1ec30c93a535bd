package api

import (
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/model"
)

// jobReply is a job as the API shows it, but for its solution.
type jobReply struct {
	ID           string            `json:"id"`
	Name         string            `json:"name"`
	Metadata     map[string]string `json:"metadata,omitempty"`
	Status       jobstore.Status   `json:"status"`
	Variant      model.Variant     `json:"variant"`
	Method       model.Method      `json:"method"`
	Orders       int               `json:"orders"`
	RevealedFrom string            `json:"revealed_from,omitempty"`
	CreatedAt    time.Time         `json:"created_at"`
	StartedAt    time.Time         `json:"started_at,omitzero"`
	FinishedAt   time.Time         `json:"finished_at,omitzero"`
	Attempts     int               `json:"attempts"`
	PlanVersion  int               `json:"plan_version"`
	Cost         *float64          `json:"cost,omitempty"`
	Unassigned   *float64          `json:"unassigned,omitempty"`
	Progress     *model.Progress   `json:"progress,omitempty"`
	Error        *jobError         `json:"error,omitempty"`
}

type jobError struct {
	Code    string        `json:"code"`
	Message string        `json:"message"`
	Errors  []model.Fault `json:"errors,omitempty"`
}

func replyOf(job *jobstore.Job) jobReply {
	reply := jobReply{
		ID: job.ID, Name: job.Name, Metadata: job.Metadata, Status: job.Status, Variant: job.Variant, Method: job.Method,
		Orders: job.Orders, RevealedFrom: job.RevealedFrom, CreatedAt: job.CreatedAt, StartedAt: job.StartedAt,
		FinishedAt: job.FinishedAt, Attempts: job.Attempts, PlanVersion: job.PlanVersion, Progress: job.Progress,
		Error: (*jobError)(job.Failure),
	}
	if job.Plan != nil {
		reply.Cost = &job.Plan.Cost
		reply.Unassigned = &job.Plan.Unassigned
	}
	return reply
}

// sendJob sets the stored solution into the job as it is, without decoding it.
func (s *server) sendJob(w http.ResponseWriter, r *http.Request, status int, job *jobstore.Job) error {
	if job.Status != jobstore.Succeeded {
		return sendJSON(w, status, replyOf(job))
	}
	solution, err := s.planAsJSON(r, job)
	if err != nil {
		return err
	}
	fields, err := json.Marshal(replyOf(job))
	if err != nil {
		return fmt.Errorf("encode the job: %w", err)
	}
	send(w, status, jsonType, fields[:len(fields)-1], []byte(`,"solution":`), solution, []byte("}\n"))
	return nil
}
