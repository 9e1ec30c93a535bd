package store

import (
	"bytes"
	"context"
	"crypto/sha256"
	"database/sql"
	"errors"
	"time"

	"github.com/google/uuid"

	"github.com/lastleg/lastleg/model"
)

// Submission is a job to be queued.
type Submission struct {
	Key          string
	Name         string
	Variant      model.Variant
	Method       model.Method
	Orders       int
	Budget       time.Duration
	RevealedFrom string
	Documents    Documents
	// IdempotencyKey, if not empty, makes a second submission of the same problem return the first job.
	IdempotencyKey string
	// Room is how many jobs the key may have queued.
	Room int
	// Share is the key's weight when several have jobs queued. The least is 1.
	Share int
}

// Submit stores a job and queues it, or returns the job that the same submission made before.
func (s *Store) Submit(ctx context.Context, sub Submission) (job *Job, replayed bool, err error) {
	id, err := uuid.NewV7()
	if err != nil {
		return nil, false, err
	}
	var idempotencyKey *string
	var fingerprint []byte
	if sub.IdempotencyKey != "" {
		hash := sha256.New()
		hash.Write([]byte(sub.RevealedFrom))
		hash.Write(sub.Documents[Problem])
		idempotencyKey, fingerprint = &sub.IdempotencyKey, hash.Sum(nil)
	}
	documents := sub.Documents.pack()

	err = s.write(ctx, func(ctx context.Context, tx *transaction) error {
		// The documents go first, so that a large one doesn't hold the key's lock while it travels.
		if err := documents.put(ctx, tx, id.String()); err != nil {
			return err
		}
		if err := tx.execIfAny(ctx, s.dialect.lockKey, sub.Key); err != nil {
			return err
		}
		if job, err = earlierJob(ctx, tx, sub, fingerprint); !errors.Is(err, ErrNotFound) {
			replayed = err == nil
			return errors.Join(err, errRollBack)
		}
		start, end, err := nextTurn(ctx, tx, sub)
		if err != nil {
			return err
		}
		job = &Job{ID: id.String(), Budget: sub.Budget, turn: start}
		if err := s.issueTicket(ctx, tx, job); err != nil {
			return err
		}
		job, err = scanJob(tx.QueryRowContext(ctx, `
			INSERT INTO jobs (id, key_name, name, status, variant, method, orders, budget, revealed_from,
				idempotency_key, fingerprint, created_at, turn_start, turn_end, ticket)
			VALUES ($1, $2, $3, 'queued', $4, $5, $6, $7, $8, $9, $10, `+s.dialect.now+`, $11, $12, $13)
			RETURNING `+jobColumns,
			job.ID, sub.Key, []byte(sub.Name), string(sub.Variant), string(sub.Method), sub.Orders,
			sub.Budget.Milliseconds(), sub.RevealedFrom, idempotencyKey, fingerprint, start, end, job.ticket))
		return err
	})
	if err != nil && !replayed {
		return nil, false, err
	}
	return job, replayed, nil
}

var errRollBack = errors.New("nothing was stored")

// earlierJob returns the job that the submission's idempotency key stands for, or ErrNotFound.
func earlierJob(ctx context.Context, tx *transaction, sub Submission, fingerprint []byte) (*Job, error) {
	if sub.IdempotencyKey == "" {
		return nil, ErrNotFound
	}
	var id string
	var stored []byte
	err := tx.QueryRowContext(ctx, `SELECT id, fingerprint FROM jobs WHERE key_name = $1 AND idempotency_key = $2`,
		sub.Key, sub.IdempotencyKey).Scan(&id, &stored)
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return nil, ErrNotFound
	case err != nil:
		return nil, err
	case !bytes.Equal(stored, fingerprint):
		return nil, ErrKeyReused
	}
	return scanJob(tx.QueryRowContext(ctx, `SELECT `+jobColumns+` FROM jobs WHERE id = $1`, id))
}

// turnUnit is the solver's time that one turn stands for, at a share of 1.
const turnUnit = 100 * time.Millisecond

// nextTurn places a job by start-time fair queueing (Goyal, Vin and Cheng): it starts where its key's last queued job
// ends, or at the head of the queue if the key has none, and lasts for its budget over the key's share. So one key's
// jobs keep their order, and a backlog delays other keys by no more than their shares say.
func nextTurn(ctx context.Context, tx *transaction, sub Submission) (start, end int64, err error) {
	var queued int
	var head, last int64
	err = tx.QueryRowContext(ctx, `
		SELECT count(*), coalesce(max(turn_end), 0),
			coalesce((SELECT min(turn_start) FROM jobs WHERE status = 'queued'), 0)
		FROM jobs WHERE key_name = $1 AND status = 'queued'`, sub.Key).Scan(&queued, &last, &head)
	if err != nil {
		return 0, 0, err
	}
	if queued >= sub.Room {
		return 0, 0, ErrQueueFull
	}
	start = max(head, last)
	return start, start + max(1, int64(sub.Budget/turnUnit)/int64(max(1, sub.Share))), nil
}
