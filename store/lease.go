package store

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"time"

	"github.com/lastleg/lastleg/model"
)

// Update is what a worker has learnt since its last write. What it leaves empty stays as it is.
type Update struct {
	Progress  *model.Progress
	Documents Documents
}

// Merge lays later news over the update.
func (u *Update) Merge(later Update) {
	u.Progress = cmp.Or(later.Progress, u.Progress)
	if u.Documents == nil {
		u.Documents = Documents{}
	}
	maps.Copy(u.Documents, later.Documents)
}

// Claim gives a queued job to the caller for the length of a lease. The job that it returns is the proof of that
// claim in later calls. The error is ErrNotHeld if the job is not there to be claimed.
func (s *Store) Claim(ctx context.Context, id string, lease time.Duration) (job *Job, err error) {
	err = s.write(ctx, func(ctx context.Context, tx *transaction) error {
		tx.changed = append(tx.changed, id)
		job, err = scanJob(tx.QueryRowContext(ctx, `
			UPDATE jobs SET status = 'running', attempt = attempt + 1, lease_until = `+s.dialect.now+` + $2,
				started_at = coalesce(started_at, `+s.dialect.now+`)
			WHERE id = $1 AND status = 'queued' RETURNING `+jobColumns, id, lease.Milliseconds()))
		return err
	})
	return job, notHeldIfMissing(err)
}

// Renew stores an update and extends the lease. It returns the job as it now stands.
func (s *Store) Renew(ctx context.Context, claimed *Job, lease time.Duration, update Update) (job *Job, err error) {
	err = s.writeHeld(ctx, claimed, lease, update, func(_ context.Context, _ *transaction, current *Job) error {
		job = current
		return nil
	})
	return job, err
}

// Finish ends a claimed job with a final status. The failure is nil unless that is Failed.
func (s *Store) Finish(ctx context.Context, claimed *Job, update Update, status Status, failure *Failure) error {
	return s.writeHeld(ctx, claimed, 0, update, func(ctx context.Context, tx *transaction, job *Job) error {
		return s.finish(ctx, tx, job, status, failure)
	})
}

// Release puts a claimed job back in the queue, at its old turn. With crashed, the attempt counts against it.
func (s *Store) Release(ctx context.Context, claimed *Job, update Update, crashed bool) error {
	return s.writeHeld(ctx, claimed, 0, update, func(ctx context.Context, tx *transaction, job *Job) error {
		if crashed {
			job.Crashes++
		}
		return s.requeue(ctx, tx, job)
	})
}

// writeHeld stores an update and then runs more, provided that no later claim has replaced this one.
func (s *Store) writeHeld(ctx context.Context, claimed *Job, lease time.Duration, update Update,
	more func(context.Context, *transaction, *Job) error,
) error {
	progress, err := toColumn(update.Progress)
	if err != nil {
		return err
	}
	documents := update.Documents.pack()
	newPlans := min(1, len(documents[Plan]))
	return notHeldIfMissing(s.write(ctx, func(ctx context.Context, tx *transaction) error {
		job, err := scanJob(tx.QueryRowContext(ctx, `
			UPDATE jobs SET lease_until = `+s.dialect.now+` + $3, progress = coalesce($4, progress),
				plan_version = plan_version + $5
			WHERE id = $1 AND attempt = $2 AND status = 'running' RETURNING `+jobColumns,
			claimed.ID, claimed.Attempt, lease.Milliseconds(), progress, newPlans))
		if err != nil {
			return err
		}
		if err := documents.put(ctx, tx, job.ID); err != nil {
			return err
		}
		return more(ctx, tx, job)
	}))
}

func notHeldIfMissing(err error) error {
	if errors.Is(err, ErrNotFound) {
		return ErrNotHeld
	}
	return err
}

// requeue returns a locked job to the queue, unless its owner has asked to stop it.
func (s *Store) requeue(ctx context.Context, tx *transaction, job *Job) error {
	if job.StopRequested {
		return s.finishAsItIs(ctx, tx, job)
	}
	if err := s.issueTicket(ctx, tx, job); err != nil {
		return err
	}
	tx.changed = append(tx.changed, job.ID)
	_, err := tx.ExecContext(ctx, `
		UPDATE jobs SET status = 'queued', lease_until = NULL, ticket = $2, crashes = $3, takeovers = $4 WHERE id = $1`,
		job.ID, job.ticket, job.Crashes, job.Takeovers)
	return err
}

// finishAsItIs ends a locked job that was stopped: it succeeds if it has a plan.
func (s *Store) finishAsItIs(ctx context.Context, tx *transaction, job *Job) error {
	if job.PlanVersion > 0 {
		return s.finish(ctx, tx, job, Succeeded, nil)
	}
	return s.finish(ctx, tx, job, Cancelled, nil)
}

// finish is the one way to a final status, so a job's webhooks are queued exactly when it gets one.
// It brings job up to date.
func (s *Store) finish(ctx context.Context, tx *transaction, job *Job, status Status, failure *Failure) error {
	failureColumn, err := toColumn(failure)
	if err != nil {
		return err
	}
	finished, err := scanJob(tx.QueryRowContext(ctx, `
		UPDATE jobs SET status = $2, failure = $3, lease_until = NULL, finished_at = `+s.dialect.now+`
		WHERE id = $1 RETURNING `+jobColumns, job.ID, string(status), failureColumn))
	if err != nil {
		return err
	}
	*job = *finished
	tx.changed, tx.finished = append(tx.changed, job.ID), append(tx.finished, job)
	return s.queueDeliveries(ctx, tx, job)
}
