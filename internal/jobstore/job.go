package jobstore

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"github.com/lastleg/lastleg/internal/database"
	"github.com/lastleg/lastleg/model"
)

// Status says where a job stands.
type Status string

// The statuses of a job.
const (
	Queued    Status = "queued"
	Running   Status = "running"
	Succeeded Status = "succeeded"
	Failed    Status = "failed"
	Cancelled Status = "cancelled"
)

// Statuses lists them all.
var Statuses = []Status{Queued, Running, Succeeded, Failed, Cancelled}

// Finished reports whether the status is final.
func (s Status) Finished() bool { return s != Queued && s != Running }

// Outline is what a job's record says of its problem.
type Outline struct {
	Name     string
	Metadata map[string]string
	Variant  model.Variant
	Method   model.Method
	// Orders counts orders and shipments.
	Orders  int
	Threads int
	// Budget is how long the solve may take: the time limit, twice over with baselines.
	Budget time.Duration
	// RevealedFrom is the job whose day this one goes on with.
	RevealedFrom string
}

// Job is the record of one solve, without its documents.
type Job struct {
	ID string
	// Key names the API key that owns the job.
	Key string
	Outline
	Status Status
	// The last two are zero until they have happened.
	CreatedAt, StartedAt, FinishedAt time.Time
	// Attempts counts the times that a worker has claimed the job.
	Attempts int
	// PlanVersion counts the plans stored so far, and Plan sums the last one up. Progress may be ahead of it.
	PlanVersion int
	Plan        *PlanSummary
	Progress    *model.Progress
	Failure     *Failure
}

// PlanSummary is what a listing says of a plan.
type PlanSummary struct {
	Cost float64 `json:"cost"`
	// Unassigned counts the required jobs left out, as a mean where there is chance.
	Unassigned float64 `json:"unassigned"`
}

// Failure says why a job failed.
type Failure struct {
	Code    string        `json:"code"`
	Message string        `json:"message"`
	Errors  []model.Fault `json:"errors,omitempty"`
}

const jobColumns = `id, key_name, name, metadata, variant, method, orders, threads, budget, revealed_from, status,
	created_at, started_at, finished_at, attempt, plan_version, plan_summary, progress, failure`

func scanJob(r database.Row) (*Job, error) {
	var (
		job                               Job
		budget                            int64
		created, started, finished        sql.NullInt64
		metadata, plan, progress, failure []byte
	)
	err := r.Scan(&job.ID, &job.Key, &job.Name, &metadata, &job.Variant, &job.Method, &job.Orders, &job.Threads, &budget,
		&job.RevealedFrom, &job.Status, &created, &started, &finished, &job.Attempts, &job.PlanVersion, &plan, &progress,
		&failure)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, ErrNotFound
	} else if err != nil {
		return nil, err
	}
	job.Budget = time.Duration(budget) * time.Millisecond
	job.CreatedAt = moment(created)
	job.StartedAt = moment(started)
	job.FinishedAt = moment(finished)
	if plan == nil && job.PlanVersion > 0 {
		plan = progress // the nearest that schema 1 kept
	}
	err = errors.Join(fromColumn(metadata, &job.Metadata), fromColumn(plan, &job.Plan),
		fromColumn(progress, &job.Progress), fromColumn(failure, &job.Failure))
	if err != nil {
		return nil, fmt.Errorf("read job %s: %w", job.ID, err)
	}
	return &job, nil
}

func moment(milliseconds sql.NullInt64) time.Time {
	if !milliseconds.Valid {
		return time.Time{}
	}
	return time.UnixMilli(milliseconds.Int64).UTC()
}

func fromColumn(column []byte, into any) error {
	if column == nil {
		return nil
	}
	return json.Unmarshal(column, into)
}

// toColumn returns a value as JSON, or NULL for a nil one. Every value that is stored so has come from JSON.
func toColumn(value any) sql.NullString {
	text, _ := json.Marshal(value)
	return sql.NullString{String: string(text), Valid: string(text) != "null"}
}

// Job returns one of a key's jobs.
func (s *Store) Job(ctx context.Context, key, id string) (*Job, error) {
	return findJob(ctx, s.db.Reader, key, id, "")
}

// lockJob is Job, and keeps others from changing the job until the transaction ends.
func (s *Store) lockJob(ctx context.Context, tx *database.Tx, key, id string) (*Job, error) {
	return findJob(ctx, tx, key, id, s.db.ForUpdate)
}

func findJob(ctx context.Context, db database.Querier, key, id, locking string) (*Job, error) {
	job, err := scanJob(db.QueryRowContext(ctx, `SELECT `+jobColumns+` FROM jobs WHERE id = $1`+locking, id))
	if err == nil && job.Key != key {
		return nil, ErrNotFound
	}
	return job, err
}
