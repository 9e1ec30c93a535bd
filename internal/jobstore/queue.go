package jobstore

import (
	"context"
	"time"

	"github.com/lastleg/lastleg/internal/database"
)

// queueTopic is signalled when a job joins the queue.
const queueTopic = "queue"

// WatchQueue signals when a job is queued, on any node. A signal may be lost.
func (s *Store) WatchQueue() (changed <-chan struct{}, cancel func()) { return s.db.Watch(queueTopic) }

// Waiting is the next queued job of one key.
type Waiting struct {
	JobID, Key string
	// Share is the key's.
	Share   int
	Threads int
}

// Next returns the next queued job of each key, in the order of their turns.
func (s *Store) Next(ctx context.Context) ([]Waiting, error) {
	scan := func(r database.Row) (w Waiting, err error) {
		err = r.Scan(&w.JobID, &w.Key, &w.Share, &w.Threads)
		return w, err
	}
	return database.Collect(ctx, s.db.Reader, scan, `
		SELECT jobs.id, jobs.key_name, owners.share, jobs.threads
		FROM (SELECT name, share FROM api_keys UNION ALL SELECT '', 1) AS owners
		JOIN jobs ON jobs.id = (
			SELECT id FROM jobs WHERE key_name = owners.name AND status = 'queued' ORDER BY turn_end LIMIT 1)
		ORDER BY jobs.turn_start, jobs.id`)
}

// turnUnit is the time of one thread that a turn stands for, at a share of 1.
const turnUnit = 100 * time.Millisecond

// nextTurn places a job by start-time fair queueing (Goyal, Vin and Cheng): it starts where its key's last queued job
// ends, or at the head of the queue if the key has none, and lasts for its budget and threads over the key's share. So
// one key's jobs keep their order, and a backlog delays other keys by no more than their shares say.
func nextTurn(ctx context.Context, tx *database.Tx, owner Owner, outline Outline) (start, end int64, err error) {
	var queued int
	var head, last int64
	err = tx.QueryRowContext(ctx, `
		SELECT count(*), coalesce(max(turn_end), 0),
			coalesce((SELECT min(turn_start) FROM jobs WHERE status = 'queued'), 0)
		FROM jobs WHERE key_name = $1 AND status = 'queued'`, owner.Key).Scan(&queued, &last, &head)
	if err != nil {
		return 0, 0, err
	}
	if queued >= owner.Room {
		return 0, 0, ErrQueueFull
	}
	start = max(head, last)
	work := int64(outline.Budget/turnUnit) * int64(outline.Threads)
	return start, start + max(1, work/int64(max(1, owner.Share))), nil
}

// Counts returns how many jobs are queued and running, and how long the oldest queued one has been there.
func (s *Store) Counts(ctx context.Context) (queued, running int, longestWait time.Duration, err error) {
	var waited int64
	err = s.db.Reader.QueryRowContext(ctx, `
		SELECT count(*), coalesce(`+s.db.Now+` - min(created_at), 0),
			(SELECT count(*) FROM jobs WHERE status = 'running')
		FROM jobs WHERE status = 'queued'`).Scan(&queued, &waited, &running)
	return queued, running, time.Duration(waited) * time.Millisecond, err
}
