package store

import (
	"context"
	"time"
)

// Stop ends a queued job at once, and asks the worker of a running one to end it. It leaves a finished job as it is.
func (s *Store) Stop(ctx context.Context, key, id string) (job *Job, err error) {
	err = s.changeOwn(ctx, key, id, func(ctx context.Context, tx *transaction, locked *Job) error {
		job = locked
		switch job.Status {
		case Queued:
			return s.finishAsItIs(ctx, tx, job)
		case Running:
			job.StopRequested = true
			_, err := tx.ExecContext(ctx, `UPDATE jobs SET stop_requested = TRUE WHERE id = $1`, id)
			return err
		default:
			return nil
		}
	})
	return job, err
}

// Delete removes a job and its documents. A worker that has it finds that out and gives it up.
func (s *Store) Delete(ctx context.Context, key, id string) error {
	return s.changeOwn(ctx, key, id, func(ctx context.Context, tx *transaction, _ *Job) error {
		_, err := tx.ExecContext(ctx, `DELETE FROM jobs WHERE id = $1`, id)
		return err
	})
}

// changeOwn locks one of a key's jobs, takes it out of the queue, and runs change.
func (s *Store) changeOwn(ctx context.Context, key, id string, change func(context.Context, *transaction, *Job) error) error {
	return s.write(ctx, func(ctx context.Context, tx *transaction) error {
		job, err := s.lockJob(ctx, tx, id)
		if err != nil {
			return err
		}
		if job.Key != key {
			return ErrNotFound
		}
		if err := s.withdrawTicket(ctx, tx, job); err != nil {
			return err
		}
		tx.changed = append(tx.changed, id)
		return change(ctx, tx, job)
	})
}

// expiryBatch keeps each transaction short, so that other writes get their turn.
const expiryBatch = 200

// Expire removes the jobs that finished longer ago than age, and returns their number.
func (s *Store) Expire(ctx context.Context, age time.Duration) (removed int64, err error) {
	for {
		result, err := s.writer.ExecContext(ctx, `DELETE FROM jobs WHERE id IN (
			SELECT id FROM jobs WHERE finished_at < `+s.dialect.now+` - $1 ORDER BY finished_at LIMIT $2)`,
			age.Milliseconds(), expiryBatch)
		if err != nil {
			return removed, err
		}
		rows, err := result.RowsAffected()
		removed += rows
		if err != nil || rows < expiryBatch {
			return removed, err
		}
	}
}
