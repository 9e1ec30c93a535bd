//go:build unix

package jobstore_test

import (
	"sync"
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
)

// expired is a lease that has run out as soon as it is given.
const expired = -time.Second

func TestATakeoverFencesTheOldWorkerOff(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		ctx := t.Context()
		alive, old := db.running(time.Hour), db.running(expired)
		must(db.Renew(ctx, old, plan("saved")))

		mine := jobstore.Recovery{MaxTakeovers: 1, Busy: func(string) bool { return true }}
		want(t, "taken from this node", len(must(db.Recover(ctx, mine))), 0)
		want(t, "recovered", len(must(db.Recover(ctx, jobstore.Recovery{MaxTakeovers: 1}))), 1)
		want(t, "a job with a live lease", db.reread(alive.JobID).Status, jobstore.Running)
		wantError(t, "a write while it is queued", db.Finish(ctx, old, plan("stale"), jobstore.Succeeded, nil), jobstore.ErrNotHeld)

		db.claim(old.JobID, expired)
		_, err := db.Renew(ctx, old, plan("stale"))
		wantError(t, "renew", err, jobstore.ErrNotHeld)
		_, err = db.Check(ctx, old)
		wantError(t, "check", err, jobstore.ErrNotHeld)
		wantError(t, "release", db.Release(ctx, old, plan("stale"), false), jobstore.ErrNotHeld)
		wantError(t, "finish", db.Finish(ctx, old, plan("stale"), jobstore.Succeeded, nil), jobstore.ErrNotHeld)
		want(t, "plan", db.document(old.JobID, jobstore.Plan), "saved")

		must(db.Recover(ctx, jobstore.Recovery{MaxTakeovers: 1}))
		want(t, "after one takeover too many", db.reread(old.JobID).Failure.Code, jobstore.CodeNodeLost)
		want(t, "plan kept", db.document(old.JobID, jobstore.Plan), "saved")

		must(db.Recover(ctx, jobstore.Recovery{All: true, MaxTakeovers: 1}))
		want(t, "at a lone node's start", db.reread(alive.JobID).Status, jobstore.Queued)
	})
}

func TestNodesRecoverAJobOnce(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		db.running(expired)
		var nodes sync.WaitGroup
		for range 4 {
			nodes.Go(func() { must(db.Recover(t.Context(), jobstore.Recovery{MaxTakeovers: 9})) })
		}
		nodes.Wait()
		want(t, "jobs taken over once", db.count("jobs WHERE takeovers = 1 AND status = 'queued'"), 1)
	})
}

func TestAStopOutlivesTheNodeThatShouldHaveObeyedIt(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		id := db.running(expired).JobID
		must(db.Stop(t.Context(), "", id))
		must(db.Recover(t.Context(), jobstore.Recovery{MaxTakeovers: 1}))
		want(t, "status", db.reread(id).Status, jobstore.Cancelled)
	})
}

func TestNodesStartTogetherAndHearEachOther(t *testing.T) {
	config := storetest.PostgreSQL(t)
	config.Serving = true
	nodes := make([]fixture, 4)
	var starting sync.WaitGroup
	for i := range nodes {
		starting.Go(func() { nodes[i] = open(t, config) })
	}
	starting.Wait()

	// The first signal may be the one that a node gives when it begins to listen. The second can't be.
	for range 2 {
		queued, unwatchQueue := nodes[1].WatchQueue()
		job := nodes[0].queued()
		changed, unwatch := nodes[1].Watch(job.ID)
		must(nodes[0].Stop(t.Context(), "", job.ID))
		for _, signal := range []<-chan struct{}{queued, changed} {
			select {
			case <-signal:
			case <-time.After(time.Minute):
				t.Fatal("the other node heard nothing")
			}
		}
		unwatchQueue()
		unwatch()
	}
}
