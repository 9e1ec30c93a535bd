//go:build unix

package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"strings"
	"syscall"
	"testing"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/store"
)

// onSmallDisks runs a test on each database, with a disk that holds some dozens of bulky jobs.
func onSmallDisks(t *testing.T, test func(t *testing.T, disk *storetest.SmallDisk, start func(flags ...string) *node)) {
	need := func(t *testing.T, err error) {
		if errors.Is(err, storetest.ErrNoSmallDisk) || errors.Is(err, storetest.ErrNotInstalled) {
			t.Skip(err)
		} else if err != nil {
			t.Fatal(err)
		}
	}
	t.Run("SQLite", func(t *testing.T) {
		disk, err := storetest.NewSmallDisk(8)
		need(t, err)
		t.Cleanup(disk.Close)
		test(t, disk, func(flags ...string) *node {
			command := serverCommand(store.Config{Folder: disk.Folder}, flags...)
			disk.Enter(command)
			return launch(t, command)
		})
	})
	t.Run("PostgreSQL", func(t *testing.T) {
		database, err := storetest.StartPostgres(false) // of its own, since it can't outlive the disk
		need(t, err)
		t.Cleanup(database.Close)
		url, disk, err := database.NewDatabaseOnSmallDisk(15)
		need(t, err)
		t.Cleanup(disk.Close)
		test(t, disk, func(flags ...string) *node { return start(t, store.Config{URL: url}, flags...) })
	})
}

// bulky is the small problem with notes that take about 130 KB when packed.
func bulky() string {
	notes := map[string]string{}
	for i := range 8 {
		var note strings.Builder
		for range 1000 {
			note.WriteString(rand.Text())
		}
		notes[fmt.Sprint(i)] = note.String()
	}
	return strings.Replace(small, `"id":"flour"`, `"id":"flour","notes":`+jsonOf(notes), 1)
}

// submitUntilFull returns the jobs that were accepted.
func (c caller) submitUntilFull() (accepted []string) {
	c.t.Helper()
	for range 500 {
		got := must(c.try("POST /v1/jobs", bulky()))
		if got.status != 202 {
			want(c.t, "the refusal", fmt.Sprint(got.status, got.faults()[0].Code, got.header.Get("Retry-After")), "503storage_full30")
			return accepted
		}
		accepted = append(accepted, got.job().ID)
	}
	c.t.Fatal("the disk never filled")
	return nil
}

func TestADiskFullOfJobsIsMendedByDeletingSome(t *testing.T) {
	t.Parallel()
	onSmallDisks(t, func(t *testing.T, _ *storetest.SmallDisk, start func(...string) *node) {
		n := start()
		finished := n.ended(n.submit(small, "Idempotency-Key: monday"), jobstore.Succeeded)
		accepted := n.submitUntilFull()
		n.expectRefusal(503, "storage_full", "GET /readyz", "")
		wantText(t, "the metrics", n.expect(200, "GET /metrics", "").body, "lastleg_storage_full 1")
		want(t, "an earlier result", jsonOf(n.poll(finished.ID)), jsonOf(finished))
		want(t, "a request sent again", n.submit(small, "Idempotency-Key: monday"), finished.ID)

		half := len(accepted) / 2
		for _, id := range accepted[:half] {
			n.expect(204, "DELETE /v1/jobs/"+id, "")
		}
		n.awaitStatus(200, "GET /readyz", "")
		for _, id := range accepted[half:] {
			n.ended(id, jobstore.Succeeded)
		}
		n.solve(bulky())
	})
}

func TestAServerSitsOutADiskThatAnotherProgramFills(t *testing.T) {
	t.Parallel()
	onSmallDisks(t, func(t *testing.T, disk *storetest.SmallDisk, start func(...string) *node) {
		n := start("--lease=1s")
		var doomed []string
		for range 12 {
			doomed = append(doomed, n.submit(bulky()))
		}
		finished := n.solve(small)
		running := n.submit(endless())
		n.awaitPlan(running)
		accepted := []string{n.submit(small)}
		want(t, "fill", disk.Fill(), nil)
		accepted = append(accepted, n.submitUntilFull()...)

		// The other program takes whatever room appears, and the server is started again both ways.
		nodes := []*node{n}
		for i, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM} {
			n.end(signal)
			want(t, "fill", disk.Fill(), nil)
			n = start("--lease=1s")
			nodes = append(nodes, n)
			want(t, "an earlier result", jsonOf(n.poll(finished.ID)), jsonOf(finished))
			n.expect(200, "GET /v1/jobs/"+finished.ID+"/solution?format=csv", "")
			want(t, "fill", disk.Fill(), nil)
			accepted = append(accepted, n.submitUntilFull()...)
			n.expectRefusal(503, "storage_full", "GET /readyz", "")
			n.expect(204, "DELETE /v1/jobs/"+doomed[i], "")
		}

		want(t, "make room", disk.Free(), nil)
		n.awaitStatus(200, "GET /readyz", "")
		want(t, "the job that was running", n.stop(running).Status, jobstore.Succeeded)
		for _, id := range append(accepted, doomed[2:]...) {
			n.ended(id, jobstore.Succeeded)
			eventually(t, "the log", func() bool { return timesFinished(id, nodes...) > 0 })
			want(t, "times finished", timesFinished(id, nodes...), 1)
		}
		n.solve(small)
	})
}
