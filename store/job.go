package store

import (
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"time"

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

// Job is one solve, without its documents. Its JSON form is the API's.
type Job struct {
	ID      string        `json:"id"`
	Name    string        `json:"name"`
	Status  Status        `json:"status"`
	Variant model.Variant `json:"variant"`
	Method  model.Method  `json:"method"`
	// Orders counts orders and shipments.
	Orders int `json:"orders"`
	// RevealedFrom is the job whose day this one goes on with.
	RevealedFrom string     `json:"revealed_from,omitempty"`
	CreatedAt    time.Time  `json:"created_at"`
	StartedAt    *time.Time `json:"started_at,omitempty"`
	FinishedAt   *time.Time `json:"finished_at,omitempty"`
	// Attempt counts the times that a worker has claimed the job.
	Attempt int `json:"attempts"`
	// PlanVersion counts the plans stored so far.
	PlanVersion int             `json:"plan_version"`
	Progress    *model.Progress `json:"progress,omitempty"`
	Failure     *Failure        `json:"error,omitempty"`

	// Key names the API key that owns the job.
	Key string `json:"-"`
	// Budget is how long the solve may take: the time limit, twice over with baselines.
	Budget time.Duration `json:"-"`
	// Crashes counts the attempts whose solver died, and Takeovers those whose whole node did.
	Crashes       int  `json:"-"`
	Takeovers     int  `json:"-"`
	StopRequested bool `json:"-"`

	turn, ticket int64
}

// Failure says why a job failed.
type Failure struct {
	Code    string        `json:"code"`
	Message string        `json:"message"`
	Errors  []model.Fault `json:"errors,omitempty"`
}

const jobColumns = `id, name, status, variant, method, orders, revealed_from, created_at, started_at, finished_at,
	attempt, plan_version, progress, failure, key_name, budget, crashes, takeovers, stop_requested, turn_start, ticket`

func scanJob(r row) (*Job, error) {
	var (
		job               Job
		created, budget   int64
		started, finished *int64
		progress, failure []byte
	)
	err := r.Scan(&job.ID, &job.Name, &job.Status, &job.Variant, &job.Method, &job.Orders, &job.RevealedFrom,
		&created, &started, &finished, &job.Attempt, &job.PlanVersion, &progress, &failure, &job.Key, &budget,
		&job.Crashes, &job.Takeovers, &job.StopRequested, &job.turn, &job.ticket)
	if errors.Is(err, sql.ErrNoRows) {
		return nil, ErrNotFound
	} else if err != nil {
		return nil, err
	}
	job.CreatedAt, job.StartedAt, job.FinishedAt = *moment(&created), moment(started), moment(finished)
	job.Budget = time.Duration(budget) * time.Millisecond
	if err := errors.Join(fromColumn(progress, &job.Progress), fromColumn(failure, &job.Failure)); err != nil {
		return nil, fmt.Errorf("read job %s: %w", job.ID, err)
	}
	return &job, nil
}

func moment(milliseconds *int64) *time.Time {
	if milliseconds == nil {
		return nil
	}
	return new(time.UnixMilli(*milliseconds).UTC())
}

func fromColumn(column []byte, into any) error {
	if column == nil {
		return nil
	}
	return json.Unmarshal(column, into)
}

// toColumn returns a value as JSON, or NULL for none.
func toColumn[T any](value *T) (*string, error) {
	if value == nil {
		return nil, nil
	}
	text, err := json.Marshal(value)
	return new(string(text)), err
}

// Job returns one of a key's jobs.
func (s *Store) Job(ctx context.Context, key, id string) (*Job, error) {
	job, err := scanJob(s.reader.QueryRowContext(ctx, `SELECT `+jobColumns+` FROM jobs WHERE id = $1`, id))
	if err == nil && job.Key != key {
		return nil, ErrNotFound
	}
	return job, err
}

// lockJob reads a job and keeps others from changing it until the transaction ends.
func (s *Store) lockJob(ctx context.Context, tx *transaction, id string) (*Job, error) {
	return scanJob(tx.QueryRowContext(ctx, `SELECT `+jobColumns+` FROM jobs WHERE id = $1`+s.dialect.forUpdate, id))
}

// Counts returns how many jobs are queued and running, and how long the oldest queued one has been there.
func (s *Store) Counts(ctx context.Context) (queued, running int, longestWait time.Duration, err error) {
	var waited int64
	err = s.reader.QueryRowContext(ctx, `
		SELECT count(*), coalesce(`+s.dialect.now+` - min(created_at), 0),
			(SELECT count(*) FROM jobs WHERE status = 'running')
		FROM jobs WHERE status = 'queued'`).Scan(&queued, &waited, &running)
	return queued, running, time.Duration(waited) * time.Millisecond, err
}
