package jobstore

import (
	"context"
	"time"

	"github.com/lastleg/lastleg/internal/database"
)

// Stop ends a queued job at once, and asks the worker of a running one to end it. It leaves a finished job as it is.
func (s *Store) Stop(ctx context.Context, key, id string) (job *Job, err error) {
	err = s.db.Write(ctx, func(ctx context.Context, tx *database.Tx) error {
		job, err = s.lockJob(ctx, tx, key, id)
		switch {
		case err != nil:
		case job.Status == Queued:
			job, err = s.finish(ctx, tx, id, statusWhenStopped(job.PlanVersion), nil)
		case job.Status == Running:
			tx.Signal(id)
			_, err = tx.ExecContext(ctx, `UPDATE jobs SET stop_requested = TRUE WHERE id = $1`, id)
		}
		return err
	})
	return job, err
}

// Delete removes a job and its documents, even on a full disk. A worker that has it finds that out and gives it up.
func (s *Store) Delete(ctx context.Context, key, id string) error {
	return s.db.WriteUrgently(ctx, func(ctx context.Context, tx *database.Tx) error {
		if _, err := s.lockJob(ctx, tx, key, id); err != nil {
			return err
		}
		tx.Signal(id)
		_, err := tx.ExecContext(ctx, `DELETE FROM jobs WHERE id = $1`, id)
		return err
	})
}

// expiryBatch keeps each transaction short, so that other writes get their turn.
const expiryBatch = 200

// Expire removes the jobs that finished longer ago than age, and returns their number.
func (s *Store) Expire(ctx context.Context, age time.Duration) (removed int, err error) {
	for {
		batch := expiryBatch
		if s.db.Disk.Admit(ctx, 0) != nil {
			batch = 1 // a full disk has little room for the journal
		}
		var ids []string
		err := s.db.WriteUrgently(ctx, func(ctx context.Context, tx *database.Tx) (err error) {
			ids, err = database.Collect(ctx, tx, database.ScanText, `DELETE FROM jobs WHERE id IN (
				SELECT id FROM jobs WHERE finished_at < `+s.db.Now+` - $1 ORDER BY finished_at LIMIT $2) RETURNING id`,
				age.Milliseconds(), batch)
			return err
		})
		if err != nil {
			return removed, err
		}
		removed += len(ids)
		if len(ids) < batch {
			return removed, nil
		}
	}
}
