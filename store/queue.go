package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"time"

	"github.com/riverqueue/river"
	"github.com/riverqueue/river/riverdriver"
	"github.com/riverqueue/river/rivertype"
)

// River's queues.
const (
	SolveQueue   = "solves"
	WebhookQueue = "webhooks"
)

// Ticket is River's job for a solve. A spare one does no harm, because only one worker can claim the job.
type Ticket struct {
	JobID  string        `json:"job_id"`
	Budget time.Duration `json:"budget"`

	turn int64
}

// Kind implements river.JobArgs.
func (Ticket) Kind() string { return "solve" }

// InsertOpts implements river.JobArgsWithInsertOpts. A job's retries are counted on its own row, each with a new ticket.
func (Ticket) InsertOpts() river.InsertOpts {
	return river.InsertOpts{Queue: SolveQueue, MaxAttempts: 1}
}

// virtualEpoch is the moment that stands for turn 0. A turn is a millisecond, and they start again from 0 whenever the
// queue empties, so they stay in the past.
var virtualEpoch = time.Date(1990, time.January, 1, 0, 0, 0, 0, time.UTC)

// placeInTurn makes River serve tickets in the order of their turns: it takes those available by their scheduled time.
// InsertOpts.ScheduledAt won't do, because a ticket with it waits for River's scheduler, which runs every 5 seconds.
func placeInTurn(_ context.Context, params *rivertype.JobInsertParams) error {
	if ticket, ok := params.Args.(Ticket); ok {
		params.ScheduledAt = new(virtualEpoch.Add(time.Duration(ticket.turn) * time.Millisecond))
	}
	return nil
}

func newInserter(driver riverdriver.Driver[*sql.Tx], logger *slog.Logger) (*river.Client[*sql.Tx], error) {
	return river.NewClient(driver, &river.Config{
		FetchCooldown: river.FetchCooldownMin, // also the least time between two announcements of new tickets
		Hooks:         []rivertype.Hook{river.HookInsertBeginFunc(placeInTurn)},
		Logger:        logger,
	})
}

// issueTicket puts the job in River's queue, at its turn.
func (s *Store) issueTicket(ctx context.Context, tx *transaction, job *Job) error {
	inserted, err := s.queue.InsertTx(ctx, tx.Tx, Ticket{JobID: job.ID, Budget: job.Budget, turn: job.turn}, nil)
	if err != nil {
		return fmt.Errorf("enqueue: %w", err)
	}
	job.ticket, tx.queues = inserted.Job.ID, append(tx.queues, SolveQueue)
	return nil
}

// withdrawTicket takes a queued job out of River's queue, unless a worker is already on its way to it.
func (s *Store) withdrawTicket(ctx context.Context, tx *transaction, job *Job) error {
	if job.Status != Queued {
		return nil
	}
	_, err := s.queue.JobDeleteTx(ctx, tx.Tx, job.ticket)
	if errors.Is(err, rivertype.ErrNotFound) || errors.Is(err, rivertype.ErrJobRunning) {
		return nil
	}
	return err
}

// QueueLogger returns the log for River, which keeps only its warnings and errors.
func (s *Store) QueueLogger() *slog.Logger {
	return slog.New(warningsOnly{s.config.Logger.With("part", "queue").Handler()})
}

type warningsOnly struct{ slog.Handler }

func (h warningsOnly) Enabled(ctx context.Context, level slog.Level) bool {
	return level >= slog.LevelWarn && h.Handler.Enabled(ctx, level)
}
