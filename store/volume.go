package store

import (
	"context"
	"crypto/rand"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/lastleg/lastleg/internal/database"
)

// volume is the file system under SQLite. Even a deletion needs room there, for the journal, so a file holds some in
// reserve against the day when another program fills it.
type volume struct {
	db     *database.DB
	folder string
	// margin is the size of the reserve, and as much again is kept free for the journal and for results.
	margin int64
	mutex  sync.Mutex // guards the reserve
}

const (
	reserveFile = "lastleg.reserve"
	mostMargin  = 16 << 20
	// reserveSlices is in how many steps the reserve is given up, since whatever filled the disk may take each.
	reserveSlices = 16
	pageSize      = 4096
	checkpoint    = `PRAGMA wal_checkpoint(PASSIVE)`
)

func newVolume(db *database.DB, folder string) *volume {
	v := &volume{db: db, folder: folder, margin: mostMargin}
	if _, total, err := diskSpace(folder); err == nil && total > 0 {
		v.margin = min(mostMargin, total/8)
	}
	return v
}

// journalPages is how long the journal may grow between checkpoints, each of which needs as much room again.
func (v *volume) journalPages() int64 { return max(1, v.margin/4/pageSize) }

func (v *volume) sizeOf(name string) int64 {
	info, err := os.Stat(filepath.Join(v.folder, name))
	if err != nil {
		return 0
	}
	return info.Size()
}

// room is what SQLite can still use, in bytes.
type room struct {
	// forJournal is the disk's free space and the journal's own, which is written over after each checkpoint.
	forJournal int64
	// total adds the database's free pages, and takes off what the reserve lacks.
	total  int64
	margin int64
}

// holds reports whether a new job fits. It is written twice: into the journal, and from there into the database.
func (r room) holds(size int64) bool {
	return r.forJournal >= r.margin/2+size && r.total >= r.margin+2*size
}

func (r room) holdsResults() bool { return r.forJournal >= r.margin/4 && r.total >= r.margin/2 }

func (v *volume) measure(ctx context.Context) (room, error) {
	free, _, err := diskSpace(v.folder)
	if err != nil {
		return room{}, err
	}
	freePages, err := v.freePages(ctx)
	forJournal := free + v.sizeOf(databaseFile+"-wal")
	lacking := max(0, v.margin-v.sizeOf(reserveFile))
	return room{forJournal: forJournal, total: forJournal + freePages*pageSize - lacking, margin: v.margin}, err
}

func (v *volume) freePages(ctx context.Context) (pages int64, err error) {
	err = v.db.Reader.QueryRowContext(ctx, `PRAGMA freelist_count`).Scan(&pages)
	return pages, err
}

// spare gives up a slice of the reserve, and reports whether there was one.
func (v *volume) spare() bool {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	size := v.sizeOf(reserveFile)
	return size > 0 && os.Truncate(filepath.Join(v.folder, reserveFile), max(0, size-v.margin/reserveSlices)) == nil
}

// openingRoom is enough for the journal's index, without which SQLite can't even read.
const openingRoom = 128 << 10

func (v *volume) makeRoomToOpen() {
	for {
		free, _, err := diskSpace(v.folder)
		if err != nil || free >= openingRoom || !v.spare() {
			return
		}
	}
}

// refill makes the reserve whole, if that leaves room to work in. Its bytes are random, so that none is compressed away.
func (v *volume) refill() {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	lacking := v.margin - v.sizeOf(reserveFile)
	free, _, err := diskSpace(v.folder)
	if err != nil || lacking <= 0 || free < lacking+v.margin/2 {
		return
	}
	file, err := os.OpenFile(filepath.Join(v.folder, reserveFile), os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)
	if err != nil {
		return
	}
	defer file.Close()
	_, _ = io.CopyN(file, rand.Reader, lacking) // what is missing shows in the next measure
}

// reclaimSteps bounds one reclaim. Each step moves so few pages that the journal has room for them.
const reclaimSteps = 256

// reclaim hands the pages of deleted jobs back to the file system. A database from before schema 2 can't do that, and
// uses them again itself.
func (v *volume) reclaim(ctx context.Context) {
	before := int64(-1)
	for range reclaimSteps {
		_, _ = v.db.Writer.ExecContext(ctx, checkpoint)
		pages, err := v.freePages(ctx)
		if err != nil || pages == 0 || pages == before {
			return
		}
		before = pages
		// The statement frees a page for each row that is read.
		skip := func(database.Row) (struct{}, error) { return struct{}{}, nil }
		_, _ = database.Collect(ctx, v.db.Writer, skip, `PRAGMA incremental_vacuum(32)`)
	}
}
