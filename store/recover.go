package store

import (
	"context"
	"errors"
	"fmt"
)

// CodeNodeLost is the failure of a job that lost its node too many times.
const CodeNodeLost = "node_lost"

// Recovery says which running jobs count as abandoned.
type Recovery struct {
	// All takes every one without waiting for its lease to run out, as a lone node may when it starts.
	All bool
	// Busy reports whether this node is working on a job. Such a job's lease ran out only because nobody could write.
	Busy func(id string) bool
	// MaxTakeovers is how many nodes one job may outlive. Past that it fails, in case it is what brings them down.
	MaxTakeovers int
}

// Recover queues again the jobs whose node died or froze, and returns those that had been running.
// Any number of nodes may call it at once.
func (s *Store) Recover(ctx context.Context, recovery Recovery) (abandoned []*Job, err error) {
	// A queued job whose ticket has been taken is either about to be claimed, or its node died in between.
	candidates, err := collect(ctx, s.reader, scanJob, `
		SELECT `+jobColumns+` FROM jobs WHERE status = 'running' AND ($1 OR lease_until < `+s.dialect.now+`)
		UNION ALL
		SELECT `+jobColumns+` FROM jobs WHERE status = 'queued'
			AND coalesce((SELECT state <> 'available' FROM river_job WHERE river_job.id = jobs.ticket), TRUE)`,
		recovery.All)
	if err != nil {
		return nil, err
	}
	for _, seen := range candidates {
		if recovery.Busy != nil && recovery.Busy(seen.ID) {
			continue
		}
		err := s.write(ctx, func(ctx context.Context, tx *transaction) error { return s.recoverOne(ctx, tx, seen, recovery) })
		if err != nil && !errors.Is(err, ErrNotFound) {
			return abandoned, fmt.Errorf("recover job %s: %w", seen.ID, err)
		}
		if err == nil && seen.Status == Running {
			abandoned = append(abandoned, seen)
		}
	}
	return abandoned, nil
}

// recoverOne returns ErrNotFound if the job has moved on since it was seen.
func (s *Store) recoverOne(ctx context.Context, tx *transaction, seen *Job, recovery Recovery) error {
	job, err := scanJob(tx.QueryRowContext(ctx, `
		SELECT `+jobColumns+` FROM jobs WHERE id = $1 AND status = $2 AND ticket = $3
			AND (status = 'queued' OR $4 OR lease_until < `+s.dialect.now+`)`+s.dialect.forUpdate,
		seen.ID, string(seen.Status), seen.ticket, recovery.All))
	if err != nil {
		return err
	}
	if job.Status == Running {
		job.Takeovers++
	}
	if job.Takeovers > recovery.MaxTakeovers && !job.StopRequested {
		return s.finish(ctx, tx, job, Failed, &Failure{
			Code:    CodeNodeLost,
			Message: fmt.Sprintf("the node that was solving it died or stopped answering %d times", job.Takeovers),
		})
	}
	return s.requeue(ctx, tx, job)
}
