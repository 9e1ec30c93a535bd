// Package jobstore keeps jobs and their documents. Their table is also the queue.
//
// A job's row is the truth about it. A worker picks a job from among each key's next (queue.go), claims it, and holds
// it under a lease; every write of its own is fenced by the number of that claim (lease.go). River could neither pick
// by key and by threads nor renew a lease, so it carries only the webhooks, which are queued in the transaction that
// finishes a job (delivery.go).
package jobstore

import (
	"database/sql"
	"errors"
	"fmt"

	"github.com/riverqueue/river"

	"github.com/lastleg/lastleg/internal/database"
)

// Errors that callers tell apart.
var (
	ErrNotFound  = database.ErrNotFound
	ErrQueueFull = errors.New("the queue is full")
	// ErrKeyReused means that an idempotency key came before with another request.
	ErrKeyReused = errors.New("the idempotency key belongs to another request")
	// ErrNotHeld means that a job is gone, finished or in another worker's hands.
	ErrNotHeld = errors.New("the job is not held by this worker")
	// ErrBadCursor means that a cursor is not one that List gave out.
	ErrBadCursor = errors.New("the cursor is not one that a listing gave")
)

// Store is safe for concurrent use, and any number may share a database.
type Store struct {
	db         *database.DB
	deliveries *river.Client[*sql.Tx]
	onFinish   func(*Job)
}

// New returns the jobs of a database. onFinish hears of each job that this Store finishes, after the commit.
func New(db *database.DB, onFinish func(*Job)) (*Store, error) {
	deliveries, err := river.NewClient(db.RiverDriver, &river.Config{Logger: db.RiverLog})
	if err != nil {
		return nil, fmt.Errorf("set up the queue of webhooks: %w", err)
	}
	return &Store{db: db, deliveries: deliveries, onFinish: onFinish}, nil
}

// Watch signals when a job starts, ends, is asked to stop or is deleted, on any node. Progress is not signalled.
// A signal may be lost, so a watcher also reads the job now and then.
func (s *Store) Watch(id string) (changed <-chan struct{}, cancel func()) { return s.db.Watch(id) }
