package jobstore

import (
	"context"
	"errors"
	"fmt"

	"github.com/lastleg/lastleg/internal/database"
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

// Recover queues again the jobs whose node died or froze, and returns the leases that it ended.
// Any number of nodes may call it at once.
func (s *Store) Recover(ctx context.Context, recovery Recovery) (ended []Lease, err error) {
	scan := func(r database.Row) (lease Lease, err error) {
		err = r.Scan(&lease.JobID, &lease.Attempt)
		return lease, err
	}
	lapsed, err := database.Collect(ctx, s.db.Reader, scan,
		`SELECT id, attempt FROM jobs WHERE status = 'running' AND ($1 OR lease_until < `+s.db.Now+`)`, recovery.All)
	if err != nil {
		return nil, err
	}
	for _, lease := range lapsed {
		if recovery.Busy != nil && recovery.Busy(lease.JobID) {
			continue
		}
		err := s.db.Write(ctx, func(ctx context.Context, tx *database.Tx) error { return s.takeOver(ctx, tx, lease, recovery) })
		if err == nil {
			ended = append(ended, lease)
		} else if !errors.Is(err, ErrNotHeld) {
			return ended, fmt.Errorf("recover job %s: %w", lease.JobID, err)
		}
	}
	return ended, nil
}

// takeOver returns ErrNotHeld if the job has moved on since its lease was seen to lapse.
func (s *Store) takeOver(ctx context.Context, tx *database.Tx, lease Lease, recovery Recovery) error {
	var takeovers int
	var stopRequested bool
	err := tx.QueryRowContext(ctx, `
		UPDATE jobs SET takeovers = takeovers + 1 WHERE `+held+` AND ($3 OR lease_until < `+s.db.Now+`)
		RETURNING takeovers, stop_requested`, lease.JobID, lease.Attempt, recovery.All).Scan(&takeovers, &stopRequested)
	if err != nil {
		return notHeldIfMissing(err)
	}
	if takeovers <= recovery.MaxTakeovers || stopRequested {
		return s.requeue(ctx, tx, lease.JobID)
	}
	_, err = s.finish(ctx, tx, lease.JobID, Failed, &Failure{
		Code:    CodeNodeLost,
		Message: fmt.Sprintf("the node that was solving it died or stopped answering %d times", takeovers),
	})
	return err
}
