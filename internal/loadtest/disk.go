//go:build unix

package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/http"
	"os"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/lastleg/lastleg/internal/storetest"
)

const (
	diskMebibytes = 96
	diskRounds    = 3
	diskClients   = 8
	// beforeFilling is how long jobs come in before another program takes all the room.
	beforeFilling = time.Second
)

// disk fills the disk under a busy server, kills it and starts it again on the full disk, and then makes room.
func (t *trial) disk(ctx context.Context) error {
	db, err := t.newDatabaseOnSmallDisk(ctx)
	if err != nil {
		return err
	}
	n, err := t.startNode(ctx, db, "--lease=2s")
	if err != nil {
		return err
	}
	finished, err := n.solve(ctx, bulkyDay())
	if err != nil {
		return err
	}
	accepted := []string{finished.ID}
	var recoveries []time.Duration
	for range diskRounds {
		ids, err := n.submitWhileFilling(ctx, db.disk)
		if err != nil {
			return err
		}
		more, err := n.restartOnFullDisk(ctx, db.disk)
		if err != nil {
			return err
		}
		accepted = slices.Concat(accepted, ids[1:], more)
		if err := cmp.Or(n.servesWhileFull(ctx, finished.ID, ids[0]), db.disk.Free()); err != nil {
			return err
		}
		took, err := n.awaitReady(ctx)
		if err != nil {
			return err
		}
		recoveries = append(recoveries, took)
	}
	if err := n.awaitJobs(ctx, accepted); err != nil {
		return err
	}
	n.kill()
	if db.folder != "" {
		if err := cmp.Or(os.RemoveAll(db.folder), os.CopyFS(db.folder, os.DirFS(db.disk.Outside()))); err != nil {
			return err
		}
	}
	once, err := db.succeededOnce(ctx, accepted)
	t.report(once == len(accepted),
		"%d full disks, with a kill on each: %d jobs accepted, %d succeeded once; "+
			"ready again within %.1f s of there being room",
		diskRounds, len(accepted), once, percentile(recoveries, 1)/1000)
	return err
}

// newDatabaseOnSmallDisk returns one that has its tables and the audit. SQLite can't open a file in another mount
// namespace, so its own connection is to a copy.
func (t *trial) newDatabaseOnSmallDisk(ctx context.Context) (db database, err error) {
	var disk *storetest.SmallDisk
	var url string
	if t.postgres != nil {
		url, disk, err = t.postgres.NewDatabaseOnSmallDisk(diskMebibytes)
	} else {
		disk, err = storetest.NewSmallDisk(diskMebibytes)
	}
	if err != nil {
		return db, err
	}
	t.cleanups = append(t.cleanups, disk.Close)
	if t.postgres != nil {
		db, err = t.connect(database{flag: "--database-url=" + url}, "pgx", url)
	} else {
		db, err = t.newDatabase()
	}
	if err != nil {
		return db, err
	}
	db.disk = disk
	_, err = db.runServer(ctx, t.Server, "keys", "list")
	if err := cmp.Or(err, t.startAudit(ctx, db)); err != nil || t.postgres != nil {
		return db, err
	}
	db.flag = "--data=" + disk.Folder
	return db, os.CopyFS(disk.Outside(), os.DirFS(db.folder))
}

// submitWhileFilling returns the jobs that were accepted until every client had been told that the disk is full.
func (n *node) submitWhileFilling(ctx context.Context, disk *storetest.SmallDisk) ([]string, error) {
	accepted := make([][]string, diskClients)
	var group errgroup.Group
	for client := range accepted {
		group.Go(func() (err error) {
			accepted[client], err = n.submitUntilFull(ctx)
			return err
		})
	}
	pause(ctx, beforeFilling)
	err := cmp.Or(disk.Fill(), group.Wait())
	ids := slices.Concat(accepted...)
	if err == nil && len(ids) == 0 {
		err = errors.New("no job was accepted before the disk was full")
	}
	return ids, err
}

func (n *node) submitUntilFull(ctx context.Context) (ids []string, _ error) {
	for {
		submitted, err := n.submit(ctx, bulkyDay(), 0)
		if isFull(err) {
			return ids, nil
		} else if err != nil {
			return nil, err
		}
		ids = append(ids, submitted.ID)
	}
}

// restartOnFullDisk returns the jobs for which the database still had room within its files.
func (n *node) restartOnFullDisk(ctx context.Context, disk *storetest.SmallDisk) ([]string, error) {
	n.kill()
	if err := cmp.Or(disk.Fill(), n.start(ctx), disk.Fill()); err != nil {
		return nil, err
	}
	return n.submitUntilFull(ctx)
}

// servesWhileFull requires of a node that it is unready, serves a result and deletes a job.
func (n *node) servesWhileFull(ctx context.Context, finished, unwanted string) error {
	if _, err := n.call(ctx, "GET /readyz", nil); !isFull(err) {
		return errors.Join(errors.New("/readyz doesn't say that the disk is full"), err)
	}
	_, readErr := n.call(ctx, "GET /v1/jobs/"+finished+"/solution?format=csv", nil)
	_, deleteErr := n.call(ctx, "DELETE /v1/jobs/"+unwanted, nil)
	if err := errors.Join(readErr, deleteErr); err != nil {
		return fmt.Errorf("on a full disk: %w", err)
	}
	return nil
}

func isFull(err error) bool {
	return refusedAs(http.StatusServiceUnavailable, err) && strings.Contains(err.Error(), "storage_full")
}
