//go:build unix

package store_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
	"github.com/lastleg/lastleg/store/storetest"
)

func TestAJobsLife(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		ctx := t.Context()
		const name = "Zoë'); DROP TABLE jobs; --\x00"
		job := db.submit(submission("", name))
		want(t, "name", db.reread(job).Name, name)
		want(t, "a name like a number", db.reread(db.submit(submission("", "007"))).Name, "007")
		want(t, "status", job.Status, store.Queued)
		want(t, "problem", db.document(job, store.Problem), `{"problem":1}`)
		if time.Since(job.CreatedAt).Abs() > time.Minute {
			t.Errorf("created at %v", job.CreatedAt)
		}

		claimed := must(db.Claim(ctx, job.ID, time.Minute))
		_, err := db.Claim(ctx, job.ID, time.Minute)
		wantError(t, "a second claim", err, store.ErrNotHeld)
		must(db.Renew(ctx, claimed, time.Minute, plan("first")))
		renewed := must(db.Renew(ctx, claimed, time.Minute, store.Update{}))
		want(t, "plan version", renewed.PlanVersion, 1)
		want(t, "progress kept", renewed.Progress.Cost, 42)
		queued, running, _, err := db.Counts(ctx)
		wantError(t, "counts", err, nil)
		want(t, "queued and running", [2]int{queued, running}, [2]int{1, 1})

		wantError(t, "finish", db.Finish(ctx, claimed, plan("last"), store.Succeeded, nil), nil)
		wantError(t, "a second finish", db.Finish(ctx, claimed, plan("late"), store.Failed, nil), store.ErrNotHeld)
		want(t, "status", db.reread(job).Status, store.Succeeded)
		want(t, "plan", db.document(job, store.Plan), "last")

		wantError(t, "delete", db.Delete(ctx, "", job.ID), nil)
		want(t, "documents left", db.count("documents WHERE job_id = '"+job.ID+"'"), 0)
	})
}

func TestAKeySeesOnlyItsOwnJobs(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		job := db.submit(submission("north", ""))
		_, err := db.Job(t.Context(), "south", job.ID)
		wantError(t, "read", err, store.ErrNotFound)
		_, err = db.Stop(t.Context(), "south", job.ID)
		wantError(t, "stop", err, store.ErrNotFound)
		wantError(t, "delete", db.Delete(t.Context(), "south", job.ID), store.ErrNotFound)
		want(t, "status", db.reread(job).Status, store.Queued)
	})
}

func TestOneIdempotencyKeyMakesOneJob(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		sub := submission("north", "")
		sub.IdempotencyKey, sub.Room = "monday", 1
		var fresh atomic.Int32
		var clients sync.WaitGroup
		for range 10 {
			clients.Go(func() {
				if _, replayed, err := db.Submit(t.Context(), sub); err != nil {
					t.Error(err)
				} else if !replayed {
					fresh.Add(1)
				}
			})
		}
		clients.Wait()
		want(t, "new jobs, rows, documents and tickets",
			[4]int{int(fresh.Load()), db.count("jobs"), db.count("documents"), db.count("river_job")}, [4]int{1, 1, 1, 1})

		sub.Documents = store.Documents{store.Problem: []byte(`{"problem":2}`)}
		_, _, err := db.Submit(t.Context(), sub)
		wantError(t, "another problem", err, store.ErrKeyReused)
		sub.Key = "south"
		want(t, "another key's job", db.document(db.submit(sub), store.Problem), `{"problem":2}`)
	})
}

func TestTheQueueHoldsNoMoreThanAKeysRoom(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		sub := submission("north", "")
		sub.Room = 3
		var clients sync.WaitGroup
		for range 10 {
			clients.Go(func() {
				if _, _, err := db.Submit(t.Context(), sub); err != nil && !errors.Is(err, store.ErrQueueFull) {
					t.Error(err)
				}
			})
		}
		clients.Wait()
		want(t, "jobs", db.count("jobs"), 3)
		sub.Key = "south"
		db.submit(sub)
	})
}

func TestKeysTakeTurnsByTheirShares(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		names := map[string]string{}
		for _, backlog := range []struct {
			key         string
			jobs, share int
		}{{"a", 4, 1}, {"b", 4, 2}, {"c", 1, 1}} {
			for i := range backlog.jobs {
				sub := submission(backlog.key, "")
				sub.Share = backlog.share
				names[db.submit(sub).ID] = fmt.Sprint(backlog.key, i)
			}
		}
		// Jobs of 10 s start at turns 0, 100, 200 and 300 with a share of 1, and at 0, 50, 100 and 150 with 2.
		// This is the order in which River takes them.
		var order []string
		for _, id := range db.texts(`SELECT jobs.id FROM jobs JOIN river_job ON river_job.id = ticket
			WHERE state = 'available' ORDER BY priority, scheduled_at, river_job.id`) {
			order = append(order, names[id])
		}
		want(t, "order", strings.Join(order, " "), "a0 b0 c0 b1 a1 b2 b3 a2 a3")
	})
}

func TestStop(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		ctx := t.Context()
		queued := db.submit(submission("", ""))
		want(t, "a queued job", must(db.Stop(ctx, "", queued.ID)).Status, store.Cancelled)
		want(t, "its ticket", db.count("river_job"), 0)
		want(t, "a finished job", must(db.Stop(ctx, "", queued.ID)).Status, store.Cancelled)

		running := db.running("", time.Minute)
		want(t, "a running job", must(db.Stop(ctx, "", running.ID)).Status, store.Running)
		want(t, "its worker is told", must(db.Renew(ctx, running, time.Minute, store.Update{})).StopRequested, true)
		wantError(t, "release", db.Release(ctx, running, plan("best"), false), nil)
		want(t, "once released", db.reread(running).Status, store.Succeeded)

		between := db.running("", time.Minute)
		wantError(t, "release", db.Release(ctx, between, plan("best"), true), nil)
		want(t, "crashes", db.reread(between).Crashes, 1)
		want(t, "a job with a plan, between two workers", must(db.Stop(ctx, "", between.ID)).Status, store.Succeeded)
	})
}

func TestListingPagesThroughEachFilter(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		db.submit(submission("other", "x"))
		for i := range 7 {
			sub := submission("", fmt.Sprint(i))
			if i%2 == 1 {
				sub.Variant = model.VariantCrowd
			}
			if job := db.submit(sub); i >= 4 {
				must(db.Stop(t.Context(), "", job.ID))
			}
		}
		for filter, wanted := range map[store.Filter]string{
			{Limit: 3}:                                               "654|321|0|",
			{Limit: 2, Status: store.Queued}:                         "32|10|",
			{Limit: 5, Status: store.Failed}:                         "|",
			{Limit: 2, Variant: "crowd"}:                             "53|1|",
			{Limit: 1, Variant: "standard", Status: store.Cancelled}: "6|4|",
		} {
			got := ""
			for more := true; more; more = filter.Cursor != "" {
				jobs, next, err := db.List(t.Context(), filter)
				wantError(t, "list", err, nil)
				for _, job := range jobs {
					got += job.Name
				}
				got, filter.Cursor = got+"|", next
			}
			want(t, fmt.Sprint(filter), got, wanted)
		}
		_, _, err := db.List(t.Context(), store.Filter{Limit: 1, Cursor: "1_\x00"})
		wantError(t, "a made-up cursor", err, store.ErrBadCursor)
	})
}

func TestEveryListingReadsOneRangeOfAnIndex(t *testing.T) {
	db := open(t, storetest.SQLite(t))
	for _, status := range []store.Status{"", store.Failed} {
		for _, variant := range []model.Variant{"", model.VariantCrowd} {
			filter := store.Filter{Status: status, Variant: variant, Limit: 1, Cursor: "1_019b4a1e-7c52-7d0a-9a41-3f6f1c2b8e55"}
			query, args, _ := filter.Query()
			var skip int
			var step string
			wantError(t, "explain", db.Writer().QueryRow("EXPLAIN QUERY PLAN "+query, args...).Scan(&skip, &skip, &skip, &step), nil)
			if !strings.Contains(step, "(created_at,id)<") || strings.Contains(step, "status=") != (status != "") ||
				strings.Contains(step, "variant=") != (variant != "") {
				t.Errorf("%+v: %s", filter, step)
			}
		}
	}
}

func TestExpiryRemovesOnlyOldFinishedJobs(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		old, recent, waiting := db.submit(submission("", "")), db.submit(submission("", "")), db.submit(submission("", ""))
		must(db.Stop(t.Context(), "", old.ID))
		must(db.Stop(t.Context(), "", recent.ID))
		must(db.Writer().Exec(`UPDATE jobs SET created_at = 1, finished_at = finished_at - 7200000 WHERE id <> $1`, recent.ID))
		want(t, "removed", must(db.Expire(t.Context(), time.Hour)), 1)
		if left := db.texts(`SELECT job_id FROM documents ORDER BY job_id`); !slices.Equal(left, []string{recent.ID, waiting.ID}) {
			t.Errorf("left: %v", left)
		}
	})
}
