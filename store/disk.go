package store

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jackc/pgx/v5/pgconn"
	"modernc.org/sqlite"
	sqlitelib "modernc.org/sqlite/lib"

	"github.com/lastleg/lastleg/internal/database"
)

// disk implements database.Disk. It learns that the disk is full in two ways. A write fails, on either database, and
// then only a trial write says that there is room again. Or SQLite's volume is measured, so that new jobs are refused
// while there is still room to finish and delete the old ones.
type disk struct {
	db  *database.DB
	log *slog.Logger
	// volume is nil on PostgreSQL.
	volume *volume

	failed atomic.Bool
	// tight refuses new jobs, and exhausted also leaves the queued ones waiting.
	tight, exhausted atomic.Bool
	// wanted is the size of the job that made it tight.
	wanted atomic.Int64

	looking sync.Mutex
	// reported is whether the log last said that the disk is full. It is guarded by looking.
	reported bool
}

func (d *disk) Admit(ctx context.Context, size int64) error {
	if d.failed.Load() || d.tight.Load() {
		return database.ErrFull
	}
	if d.volume == nil || size == 0 {
		return nil
	}
	room, err := d.volume.measure(ctx)
	if err != nil || room.holds(size) {
		return nil // if it can't be measured, the write will tell
	}
	// A huge job that doesn't fit must not close the server to small ones.
	if wanted := min(size, d.volume.margin); !room.holds(wanted) {
		d.wanted.Store(wanted)
		d.tight.Store(true)
	}
	return database.ErrFull
}

func (d *disk) CanWork() bool { return !d.failed.Load() && !d.exhausted.Load() }

func (d *disk) Explain(err error) error {
	if !isFull(err) {
		return err
	}
	d.failed.Store(true)
	return fmt.Errorf("%w: %w", database.ErrFull, err)
}

func (d *disk) Spare() bool { return d.volume != nil && d.volume.spare() }

func isFull(err error) bool {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		// A quota or a limit on a file's size shows only as a failed write.
		code := failure.Code()
		return code == sqlitelib.SQLITE_FULL || code == sqlitelib.SQLITE_IOERR_WRITE || code == sqlitelib.SQLITE_IOERR_SHMSIZE
	}
	failure, ok := errors.AsType[*pgconn.PgError](err)
	return ok && failure.Code == "53100" // disk_full
}

const lookInterval = time.Second

// watch looks at the disk until ctx ends, for at most a fifth of the time.
func (d *disk) watch(ctx context.Context) {
	for pause := lookInterval; ; {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		began := time.Now()
		d.look(ctx)
		pause = max(lookInterval, 4*time.Since(began))
	}
}

func (d *disk) look(ctx context.Context) {
	d.looking.Lock()
	defer d.looking.Unlock()
	d.report(d.failed.Load() || d.tight.Load())
	if d.volume != nil {
		d.lookAtVolume(ctx)
	}
	if d.failed.Load() && !d.exhausted.Load() && d.tryWriting(ctx) == nil {
		d.failed.Store(false)
	}
	d.report(d.failed.Load() || d.tight.Load())
}

func (d *disk) report(full bool) {
	switch {
	case full && !d.reported:
		d.log.Error("the disk is full: new jobs are refused until some are deleted or room is made")
	case !full && d.reported:
		d.log.Info("the disk has room again")
	}
	d.reported = full
}

func (d *disk) lookAtVolume(ctx context.Context) {
	if d.failed.Load() || d.tight.Load() {
		d.volume.reclaim(ctx)
	}
	d.volume.refill()
	room, err := d.volume.measure(ctx)
	if err != nil {
		return
	}
	d.exhausted.Store(!room.holdsResults())
	tight := !room.holds(d.wanted.Load())
	if !tight {
		d.wanted.Store(0)
	}
	d.tight.Store(tight)
}

// trialBytes is more than a disk that is still full has to spare.
const trialBytes = 256 << 10

// tryWriting stores a document and removes it. It uses the real table, since PostgreSQL's free pages belong to one.
func (d *disk) tryWriting(ctx context.Context) error {
	d.settle(ctx)
	defer d.settle(ctx)
	body := make([]byte, trialBytes)
	_, _ = rand.Read(body) // never fails
	return d.db.Write(ctx, func(ctx context.Context, tx *database.Tx) error {
		_, err := tx.ExecContext(ctx, `INSERT INTO documents (job_id, kind, body) VALUES ('trial', 'trial', $1)`, body)
		if err != nil {
			return err
		}
		_, err = tx.ExecContext(ctx, `DELETE FROM documents WHERE job_id = 'trial'`)
		return err
	})
}

// settle makes the room of deleted rows usable, as far as the disk lets it.
func (d *disk) settle(ctx context.Context) {
	if d.volume != nil {
		_, _ = d.db.Writer.ExecContext(ctx, checkpoint)
		return
	}
	_, err := d.db.Writer.ExecContext(ctx, `VACUUM (SKIP_LOCKED) documents, jobs, job_labels`)
	if isFull(err) {
		_, _ = d.db.Writer.ExecContext(ctx, `DROP TABLE IF EXISTS disk_reserve`)
	}
}

// reserveOnPostgres keeps a megabyte for settle to give up: VACUUM itself needs a few new pages. Nodes that start
// together may collide, and a full disk may refuse; neither matters.
func (d *disk) reserveOnPostgres(ctx context.Context) {
	_, _ = d.db.Writer.ExecContext(ctx, `CREATE UNLOGGED TABLE IF NOT EXISTS disk_reserve AS SELECT generate_series(1, 30000)`)
}
