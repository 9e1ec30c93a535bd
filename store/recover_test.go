//go:build unix

package store_test

import (
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/lastleg/lastleg/store"
	"github.com/lastleg/lastleg/store/storetest"
)

// expired is a lease that has run out as soon as it is given.
const expired = -time.Second

func TestATakeoverFencesTheOldWorkerOff(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		ctx := t.Context()
		alive, old := db.running("", time.Hour), db.running("", time.Hour)
		must(db.Renew(ctx, old, expired, plan("saved")))

		mine := store.Recovery{MaxTakeovers: 1, Busy: func(string) bool { return true }}
		want(t, "taken from this node", len(must(db.Recover(ctx, mine))), 0)
		want(t, "recovered", len(must(db.Recover(ctx, store.Recovery{MaxTakeovers: 1}))), 1)
		want(t, "a job with a live lease", db.reread(alive).Status, store.Running)
		wantError(t, "a write while it is queued", db.Finish(ctx, old, plan("stale"), store.Succeeded, nil), store.ErrNotHeld)

		successor := must(db.Claim(ctx, old.ID, expired))
		_, err := db.Renew(ctx, old, time.Hour, plan("stale"))
		wantError(t, "renew", err, store.ErrNotHeld)
		wantError(t, "release", db.Release(ctx, old, plan("stale"), false), store.ErrNotHeld)
		wantError(t, "finish", db.Finish(ctx, old, plan("stale"), store.Succeeded, nil), store.ErrNotHeld)
		want(t, "plan", db.document(successor, store.Plan), "saved")

		must(db.Recover(ctx, store.Recovery{MaxTakeovers: 1}))
		want(t, "after one takeover too many", db.reread(old).Failure.Code, store.CodeNodeLost)
		want(t, "plan kept", db.document(successor, store.Plan), "saved")

		must(db.Recover(ctx, store.Recovery{All: true, MaxTakeovers: 1}))
		want(t, "at a lone node's start", db.reread(alive).Status, store.Queued)
	})
}

func TestNodesRecoverAJobOnce(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		job := db.running("", expired)
		var nodes sync.WaitGroup
		for range 4 {
			nodes.Go(func() { must(db.Recover(t.Context(), store.Recovery{MaxTakeovers: 9})) })
		}
		nodes.Wait()
		want(t, "takeovers", db.reread(job).Takeovers, 1)
		want(t, "tickets, with the first", db.count("river_job"), 2)
	})
}

func TestAJobWhoseTicketWasTakenByADeadNodeGetsAnother(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		db.submit(submission("", ""))
		must(db.Writer().Exec(`UPDATE river_job SET state = 'running'`))
		db.submit(submission("", ""))
		for range 2 {
			must(db.Recover(t.Context(), store.Recovery{MaxTakeovers: 1}))
		}
		want(t, "tickets", db.count("river_job WHERE state = 'available'"), 2)
	})
}

func TestAStopOutlivesTheNodeThatShouldHaveObeyedIt(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		job := db.running("", expired)
		must(db.Stop(t.Context(), "", job.ID))
		must(db.Recover(t.Context(), store.Recovery{MaxTakeovers: 1}))
		want(t, "status", db.reread(job).Status, store.Cancelled)
	})
}

func TestNodesStartTogetherAndHearEachOther(t *testing.T) {
	config := storetest.PostgreSQL(t)
	config.Serving = true
	nodes := make([]fixture, 4)
	var starting sync.WaitGroup
	for i := range nodes {
		starting.Go(func() { nodes[i] = fixture{must(store.Open(t.Context(), config)), t} })
	}
	starting.Wait()
	for _, node := range nodes {
		defer node.Close()
	}

	// The first signal may be the one that a node gives when it begins to listen. The second can't be.
	for range 2 {
		job := nodes[0].submit(submission("", ""))
		changed, unwatch := nodes[1].Watch(job.ID)
		must(nodes[0].Stop(t.Context(), "", job.ID))
		select {
		case <-changed:
		case <-time.After(time.Minute):
			t.Fatal("the other node heard nothing")
		}
		unwatch()
	}
}

func TestALaterReleasesDatabaseIsRefused(t *testing.T) {
	storetest.OnEach(t, func(t *testing.T, config store.Config) {
		must(open(t, config).Writer().Exec(`INSERT INTO schema_versions (version_id, is_applied) VALUES (9999, TRUE)`))
		if _, err := store.Open(t.Context(), config); err == nil || !strings.Contains(err.Error(), "schema version 9999") {
			t.Errorf("got %v", err)
		}
	})
}
