package jobstore

import (
	"bytes"
	"context"
	"crypto/sha256"
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/google/uuid"

	"github.com/lastleg/lastleg/internal/database"
	"github.com/lastleg/lastleg/model"
)

// Submission is a problem that is ready to be queued.
type Submission struct {
	Outline
	Problem, Warnings Packed
	// Fingerprint tells whether two submissions are the same.
	Fingerprint []byte
}

// NewSubmission encodes and packs an admitted problem. revealedFrom is empty, or the job whose day it goes on with.
func NewSubmission(problem *model.Problem, warnings []model.Fault, revealedFrom string) (Submission, error) {
	sub := Submission{Outline: Outline{
		Name: problem.Name, Metadata: problem.Metadata, Variant: problem.Variant(), Method: problem.Options.ChosenMethod(),
		Orders: len(problem.Orders) + len(problem.Shipments), Threads: 1, Budget: problem.Options.Limit(),
		RevealedFrom: revealedFrom,
	}}
	if problem.Options.Threads != nil {
		sub.Threads = *problem.Options.Threads
	}
	if problem.Options.Compare {
		sub.Budget *= 2
	}
	var document bytes.Buffer
	if err := problem.WriteJSON(&document); err != nil {
		return sub, fmt.Errorf("encode the problem: %w", err)
	}
	sub.Problem = Pack(document.Bytes())
	if len(warnings) > 0 {
		text, _ := json.Marshal(warnings) // holds only strings
		sub.Warnings = Pack(text)
	}
	hash := sha256.New()
	hash.Write([]byte(revealedFrom))
	hash.Write(document.Bytes())
	sub.Fingerprint = hash.Sum(nil)
	return sub, nil
}

// Owner is who submits a job.
type Owner struct {
	Key string
	// Room is how many jobs the key may have queued.
	Room int
	// Share is the key's weight when several have jobs queued. The least is 1.
	Share int
	// IdempotencyKey, if not empty, makes a second submission of the same problem return the first job.
	IdempotencyKey string
}

// errReplayed rolls back a submission that was made before.
var errReplayed = errors.New("nothing was stored")

// Submit stores a job and queues it, or returns the job that the same submission made before.
func (s *Store) Submit(ctx context.Context, owner Owner, sub Submission) (job *Job, replayed bool, err error) {
	// This first look needs no room on the disk.
	job, err = earlierJob(ctx, s.db.Reader, owner, sub)
	if !errors.Is(err, ErrNotFound) {
		return job, err == nil, err
	}
	if err := s.db.Disk.Admit(ctx, int64(len(sub.Problem)+len(sub.Warnings))); err != nil {
		return nil, false, err
	}
	err = s.db.Write(ctx, func(ctx context.Context, tx *database.Tx) error {
		job, err = s.insert(ctx, tx, owner, sub)
		return err
	})
	if errors.Is(err, errReplayed) {
		return job, true, nil
	} else if err != nil {
		return nil, false, err
	}
	return job, false, nil
}

func (s *Store) insert(ctx context.Context, tx *database.Tx, owner Owner, sub Submission) (*Job, error) {
	id, err := uuid.NewV7()
	if err != nil {
		return nil, err
	}
	// The documents go first, so that a large one doesn't hold the key's lock while it travels.
	if err := putDocuments(ctx, tx, id.String(), map[Kind]Packed{Problem: sub.Problem, Warnings: sub.Warnings}); err != nil {
		return nil, err
	}
	if err := tx.ExecIfAny(ctx, s.db.LockKey, owner.Key); err != nil {
		return nil, err
	}
	if earlier, err := earlierJob(ctx, tx, owner, sub); err == nil {
		return earlier, errReplayed
	} else if !errors.Is(err, ErrNotFound) {
		return nil, err
	}
	start, end, err := nextTurn(ctx, tx, owner, sub.Outline)
	if err != nil {
		return nil, err
	}
	job, err := scanJob(tx.QueryRowContext(ctx, `
		INSERT INTO jobs (id, key_name, name, folded_name, metadata, variant, method, orders, threads, budget,
			revealed_from, idempotency_key, fingerprint, turn_start, turn_end, status, ticket, created_at)
		VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, nullif($12, ''), $13, $14, $15, 'queued', 0, `+s.db.Now+`)
		RETURNING `+jobColumns,
		id.String(), owner.Key, []byte(sub.Name), fold(sub.Name), toColumn(sub.Metadata), string(sub.Variant),
		string(sub.Method), sub.Orders, sub.Threads, sub.Budget.Milliseconds(), sub.RevealedFrom, owner.IdempotencyKey,
		sub.Fingerprint, start, end))
	if err != nil {
		return nil, err
	}
	tx.Signal(queueTopic)
	return job, putLabels(ctx, tx, job)
}

// earlierJob returns the job that the owner's idempotency key stands for, or ErrNotFound.
func earlierJob(ctx context.Context, db database.Querier, owner Owner, sub Submission) (*Job, error) {
	if owner.IdempotencyKey == "" {
		return nil, ErrNotFound
	}
	var id string
	var fingerprint []byte
	err := db.QueryRowContext(ctx, `SELECT id, fingerprint FROM jobs WHERE key_name = $1 AND idempotency_key = $2`,
		owner.Key, owner.IdempotencyKey).Scan(&id, &fingerprint)
	switch {
	case errors.Is(err, sql.ErrNoRows):
		return nil, ErrNotFound
	case err != nil:
		return nil, err
	case !bytes.Equal(fingerprint, sub.Fingerprint):
		return nil, ErrKeyReused
	}
	return findJob(ctx, db, owner.Key, id, "")
}
