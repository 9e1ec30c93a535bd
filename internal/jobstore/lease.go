package jobstore

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"time"

	"github.com/lastleg/lastleg/internal/database"
	"github.com/lastleg/lastleg/model"
)

// Lease is one worker's hold on a job.
type Lease struct {
	JobID string
	// Attempt numbers the claim. Once there is a later one, this lease can write nothing.
	Attempt int
	// Length is how long it lasts after each write.
	Length time.Duration
	// Crashes counts the earlier attempts whose solver died.
	Crashes int
}

// Update is what a worker has learnt since its last write. What it leaves empty stays as it is.
type Update struct {
	Progress       *model.Progress
	Resolved, Plan Packed
	// Warnings may go with Resolved, and replace the job's.
	Warnings Packed
	// Summary goes with Plan.
	Summary *PlanSummary
}

// Merge lays later news over the update.
func (u *Update) Merge(later Update) {
	u.Progress = cmp.Or(later.Progress, u.Progress)
	if len(later.Resolved) > 0 {
		u.Resolved = later.Resolved
		u.Warnings = later.Warnings
	}
	if len(later.Plan) > 0 {
		u.Plan = later.Plan
		u.Summary = later.Summary
	}
}

// Claim gives a queued job to the caller. The error is ErrNotHeld if the job is not there to be claimed.
func (s *Store) Claim(ctx context.Context, id string, length time.Duration) (job *Job, lease Lease, err error) {
	lease = Lease{JobID: id, Length: length}
	err = s.db.Write(ctx, func(ctx context.Context, tx *database.Tx) error {
		err := tx.QueryRowContext(ctx, `
			UPDATE jobs SET status = 'running', attempt = attempt + 1, lease_until = `+s.db.Now+` + $2,
				started_at = coalesce(started_at, `+s.db.Now+`)
			WHERE id = $1 AND status = 'queued' RETURNING attempt, crashes`,
			id, length.Milliseconds()).Scan(&lease.Attempt, &lease.Crashes)
		if err != nil {
			return notHeldIfMissing(err)
		}
		tx.Signal(id)
		job, err = scanJob(tx.QueryRowContext(ctx, `SELECT `+jobColumns+` FROM jobs WHERE id = $1`, id))
		return err
	})
	return job, lease, err
}

// held is the condition that the lease with job $1 and attempt $2 still stands.
const held = `id = $1 AND attempt = $2 AND status = 'running'`

// Check reports whether the job's owner has asked to stop it. Like every use of a lease, it may return ErrNotHeld.
func (s *Store) Check(ctx context.Context, lease Lease) (stopRequested bool, err error) {
	row := s.db.Reader.QueryRowContext(ctx, `SELECT stop_requested FROM jobs WHERE `+held, lease.JobID, lease.Attempt)
	err = row.Scan(&stopRequested)
	return stopRequested, notHeldIfMissing(err)
}

// Renew is Check that also stores an update and extends the lease.
func (s *Store) Renew(ctx context.Context, lease Lease, update Update) (stopRequested bool, err error) {
	err = s.db.Write(ctx, func(ctx context.Context, tx *database.Tx) error {
		stopRequested, err = s.apply(ctx, tx, lease, update)
		return err
	})
	return stopRequested, err
}

// Finish ends a held job with a final status. The failure is nil unless that is Failed.
func (s *Store) Finish(ctx context.Context, lease Lease, update Update, status Status, failure *Failure) error {
	return s.db.Write(ctx, func(ctx context.Context, tx *database.Tx) error {
		if _, err := s.apply(ctx, tx, lease, update); err != nil {
			return err
		}
		_, err := s.finish(ctx, tx, lease.JobID, status, failure)
		return err
	})
}

// Release puts a held job back in the queue, at its old turn. With crashed, the attempt counts against it.
func (s *Store) Release(ctx context.Context, lease Lease, update Update, crashed bool) error {
	crashes := lease.Crashes
	if crashed {
		crashes++
	}
	return s.db.Write(ctx, func(ctx context.Context, tx *database.Tx) error {
		if _, err := s.apply(ctx, tx, lease, update); err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, `UPDATE jobs SET crashes = $2 WHERE id = $1`, lease.JobID, crashes); err != nil {
			return err
		}
		return s.requeue(ctx, tx, lease.JobID)
	})
}

// apply stores an update and locks the job, provided that the lease still stands.
func (s *Store) apply(ctx context.Context, tx *database.Tx, lease Lease, update Update) (stopRequested bool, err error) {
	newPlans := min(1, len(update.Plan))
	err = tx.QueryRowContext(ctx, `
		UPDATE jobs SET lease_until = `+s.db.Now+` + $3, progress = coalesce($4, progress),
			plan_summary = coalesce($5, plan_summary), plan_version = plan_version + $6
		WHERE `+held+` RETURNING stop_requested`,
		lease.JobID, lease.Attempt, lease.Length.Milliseconds(), toColumn(update.Progress), toColumn(update.Summary), newPlans,
	).Scan(&stopRequested)
	if err != nil {
		return false, notHeldIfMissing(err)
	}
	documents := map[Kind]Packed{Resolved: update.Resolved, Warnings: update.Warnings, Plan: update.Plan}
	return stopRequested, putDocuments(ctx, tx, lease.JobID, documents)
}

func notHeldIfMissing(err error) error {
	if errors.Is(err, sql.ErrNoRows) {
		return ErrNotHeld
	}
	return err
}

// requeue returns a locked job to the queue, unless its owner has asked to stop it.
func (s *Store) requeue(ctx context.Context, tx *database.Tx, id string) error {
	var stopRequested bool
	var plans int
	err := tx.QueryRowContext(ctx, `
		UPDATE jobs SET status = 'queued', lease_until = NULL WHERE id = $1 RETURNING stop_requested, plan_version`,
		id).Scan(&stopRequested, &plans)
	if err != nil {
		return err
	}
	if stopRequested {
		_, err := s.finish(ctx, tx, id, statusWhenStopped(plans), nil)
		return err
	}
	tx.Signal(id)
	tx.Signal(queueTopic)
	return nil
}

func statusWhenStopped(plans int) Status {
	if plans > 0 {
		return Succeeded
	}
	return Cancelled
}

// finish is the one way to a final status, so a job's webhooks are queued exactly when it gets one.
func (s *Store) finish(ctx context.Context, tx *database.Tx, id string, status Status, failure *Failure) (*Job, error) {
	job, err := scanJob(tx.QueryRowContext(ctx, `
		UPDATE jobs SET status = $2, failure = $3, lease_until = NULL, finished_at = `+s.db.Now+`
		WHERE id = $1 RETURNING `+jobColumns, id, string(status), toColumn(failure)))
	if err != nil {
		return nil, err
	}
	tx.Signal(id)
	tx.OnCommit(func() { s.onFinish(job) })
	return job, s.queueDeliveries(ctx, tx, job)
}
