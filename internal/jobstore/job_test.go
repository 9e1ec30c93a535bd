//go:build unix

package jobstore_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

func TestAJobsLife(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		ctx := t.Context()
		const name = "Zoë'); DROP TABLE jobs; --\x00"
		job := db.submit(owner(""), named(name))
		want(t, "name", db.reread(job.ID).Name, name)
		want(t, "a name like a number", db.reread(db.submit(owner(""), named("007")).ID).Name, "007")
		want(t, "status", job.Status, jobstore.Queued)
		want(t, "problem", strings.Contains(db.document(job.ID, jobstore.Problem), "DROP TABLE"), true)
		if time.Since(job.CreatedAt).Abs() > time.Minute {
			t.Errorf("created at %v", job.CreatedAt)
		}

		lease := db.claim(job.ID, time.Minute)
		_, _, err := db.Claim(ctx, job.ID, time.Minute)
		wantError(t, "a second claim", err, jobstore.ErrNotHeld)
		must(db.Renew(ctx, lease, plan("first")))
		must(db.Renew(ctx, lease, jobstore.Update{}))
		renewed := db.reread(job.ID)
		want(t, "plan version", renewed.PlanVersion, 1)
		want(t, "progress and summary kept", [2]float64{renewed.Progress.Cost, renewed.Plan.Cost}, [2]float64{42, 43})
		queued, running, _, err := db.Counts(ctx)
		wantError(t, "counts", err, nil)
		want(t, "queued and running", [2]int{queued, running}, [2]int{1, 1})

		wantError(t, "finish", db.Finish(ctx, lease, plan("last"), jobstore.Succeeded, nil), nil)
		wantError(t, "a second finish", db.Finish(ctx, lease, plan("late"), jobstore.Failed, nil), jobstore.ErrNotHeld)
		want(t, "status", db.reread(job.ID).Status, jobstore.Succeeded)
		want(t, "plan", db.document(job.ID, jobstore.Plan), "last")

		wantError(t, "delete", db.Delete(ctx, "", job.ID), nil)
		want(t, "documents left", db.count("documents WHERE job_id = '"+job.ID+"'"), 0)
	})
}

func TestAKeySeesOnlyItsOwnJobs(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		job := db.submit(owner("north"), named(""))
		_, err := db.Job(t.Context(), "south", job.ID)
		wantError(t, "read", err, jobstore.ErrNotFound)
		_, err = db.Stop(t.Context(), "south", job.ID)
		wantError(t, "stop", err, jobstore.ErrNotFound)
		wantError(t, "delete", db.Delete(t.Context(), "south", job.ID), jobstore.ErrNotFound)
		want(t, "status", must(db.Job(t.Context(), "north", job.ID)).Status, jobstore.Queued)
	})
}

func TestOneIdempotencyKeyMakesOneJob(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		who := jobstore.Owner{Key: "north", Room: 1, IdempotencyKey: "monday"}
		var fresh atomic.Int32
		var clients sync.WaitGroup
		for range 10 {
			clients.Go(func() {
				if _, replayed, err := db.Submit(t.Context(), who, named("")); err != nil {
					t.Error(err)
				} else if !replayed {
					fresh.Add(1)
				}
			})
		}
		clients.Wait()
		want(t, "new jobs, rows and documents", [3]int{int(fresh.Load()), db.count("jobs"), db.count("documents")}, [3]int{1, 1, 1})

		_, _, err := db.Submit(t.Context(), who, named("other"))
		wantError(t, "another problem", err, jobstore.ErrKeyReused)
		who.Key = "south"
		want(t, "another key's job", db.submit(who, named("other")).Name, "other")
	})
}

func TestTheQueueHoldsNoMoreThanAKeysRoom(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		who := jobstore.Owner{Key: "north", Room: 3}
		var clients sync.WaitGroup
		for range 10 {
			clients.Go(func() {
				if _, _, err := db.Submit(t.Context(), who, named("")); err != nil && !errors.Is(err, jobstore.ErrQueueFull) {
					t.Error(err)
				}
			})
		}
		clients.Wait()
		want(t, "jobs", db.count("jobs"), 3)
		who.Key = "south"
		db.submit(who, named(""))
	})
}

func TestKeysTakeTurnsByTheirSharesAndThreads(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		names := map[string]string{}
		for _, backlog := range []struct {
			key                  string
			jobs, share, threads int
		}{{"a", 4, 1, 1}, {"b", 4, 2, 1}, {"c", 2, 1, 4}} {
			must(db.data.CreateKey(t.Context(), store.Key{Name: backlog.key, Rate: 1, Share: backlog.share}, false))
			for i := range backlog.jobs {
				sub := named("")
				sub.Threads = backlog.threads
				names[db.submit(jobstore.Owner{Key: backlog.key, Room: 9, Share: backlog.share}, sub).ID] = fmt.Sprint(backlog.key, i)
			}
		}
		// Jobs of 10 s start at turns 0, 100, 200 and 300 with a share of 1, at 0, 50, 100 and 150 with 2, and at
		// 0 and 400 with four threads.
		var order []string
		for range names {
			next := must(db.Next(t.Context()))[0].JobID
			db.claim(next, time.Minute)
			order = append(order, names[next])
		}
		want(t, "order", strings.Join(order, " "), "a0 b0 c0 b1 a1 b2 b3 a2 a3 c1")
	})
}

func TestStop(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		ctx := t.Context()
		queued := db.queued()
		want(t, "a queued job", must(db.Stop(ctx, "", queued.ID)).Status, jobstore.Cancelled)
		want(t, "the queue", len(must(db.Next(ctx))), 0)
		want(t, "a finished job", must(db.Stop(ctx, "", queued.ID)).Status, jobstore.Cancelled)

		running := db.running(time.Minute)
		want(t, "a running job", must(db.Stop(ctx, "", running.JobID)).Status, jobstore.Running)
		want(t, "its worker is told", must(db.Renew(ctx, running, jobstore.Update{})) && must(db.Check(ctx, running)), true)
		wantError(t, "release", db.Release(ctx, running, plan("best"), false), nil)
		want(t, "once released", db.reread(running.JobID).Status, jobstore.Succeeded)

		between := db.running(time.Minute)
		wantError(t, "release", db.Release(ctx, between, plan("best"), true), nil)
		want(t, "crashes", db.count("jobs WHERE crashes = 1"), 1)
		want(t, "a job with a plan, between two workers", must(db.Stop(ctx, "", between.JobID)).Status, jobstore.Succeeded)
	})
}

func TestListingPagesThroughEachFilter(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		db.submit(owner("other"), named("x Zürich"))
		for i, name := range []string{"0", "1 ZÜRICH", "2 100%", "3 Zurich Straße", "4", "5", "6 zu\u0308rich"} {
			sub := named(name)
			sub.Metadata = map[string]string{"half": fmt.Sprint(i / 4), "third": fmt.Sprint("=", i%3)}
			if i%2 == 1 {
				sub.Variant = model.VariantCrowd
			}
			job := db.submit(owner(""), sub)
			if i >= 4 {
				must(db.Stop(t.Context(), "", job.ID))
			}
			must(db.data.Database().Writer.Exec(`UPDATE jobs SET created_at = $2 WHERE id = $1`, job.ID, 1000*i))
		}
		for wanted, filter := range map[string]jobstore.Filter{
			"654|321|0|": {Limit: 3},
			"32|10|":     {Limit: 2, Status: jobstore.Queued},
			"|":          {Limit: 5, Status: jobstore.Failed},
			"53|1|":      {Limit: 2, Variant: "crowd"},
			"6|4|":       {Limit: 1, Variant: "standard", Status: jobstore.Cancelled},
			"63|1|":      {Limit: 2, Name: "zürich"},
			"3|":         {Limit: 9, Name: "STRASSE"},
			"2|":         {Limit: 9, Name: "%"},
			"630|":       {Limit: 9, Metadata: map[string]string{"third": "=0"}},
			"3|0|":       {Limit: 1, Metadata: map[string]string{"third": "=0", "half": "0"}},
			"432|":       {Limit: 9, CreatedFrom: time.Unix(2, 0), CreatedBefore: time.Unix(5, 0)},
			"543|":       {Limit: 9, CreatedFrom: time.Unix(2, 1), CreatedBefore: time.Unix(5, 1)},
		} {
			got := ""
			for more := true; more; more = filter.Cursor != "" {
				jobs, next, err := db.List(t.Context(), filter)
				wantError(t, "list", err, nil)
				for _, job := range jobs {
					got += job.Name[:1]
				}
				got += "|"
				filter.Cursor = next
			}
			want(t, fmt.Sprint(filter), got, wanted)
		}
		_, _, err := db.List(t.Context(), jobstore.Filter{Limit: 1, Cursor: "1_\x00"})
		wantError(t, "a made-up cursor", err, jobstore.ErrBadCursor)
	})
}

func TestEveryListingReadsOneRangeOfAnIndex(t *testing.T) {
	db := open(t, storetest.SQLite(t))
	for _, status := range []jobstore.Status{"", jobstore.Failed} {
		for _, variant := range []model.Variant{"", model.VariantCrowd} {
			filter := jobstore.Filter{Status: status, Variant: variant, Limit: 1, Cursor: "1_019b4a1e-7c52-7d0a-9a41-3f6f1c2b8e55"}
			query, args, _ := filter.Query(db.data.Database().Dialect)
			var skip int
			var step string
			wantError(t, "explain", db.data.Database().Writer.QueryRow("EXPLAIN QUERY PLAN "+query, args...).Scan(&skip, &skip, &skip, &step), nil)
			if !strings.Contains(step, "(created_at,id)<") || strings.Contains(step, "status=") != (status != "") ||
				strings.Contains(step, "variant=") != (variant != "") {
				t.Errorf("%+v: %s", filter, step)
			}
		}
	}
}

func TestExpiryRemovesOnlyOldFinishedJobs(t *testing.T) {
	onEach(t, func(t *testing.T, db fixture) {
		old, recent, waiting := db.queued(), db.queued(), db.queued()
		must(db.Stop(t.Context(), "", old.ID))
		must(db.Stop(t.Context(), "", recent.ID))
		must(db.data.Database().Writer.Exec(`UPDATE jobs SET created_at = 1, finished_at = finished_at - 7200000 WHERE id <> $1`, recent.ID))
		want(t, "removed", must(db.Expire(t.Context(), time.Hour)), 1)
		if left := db.texts(`SELECT job_id FROM documents ORDER BY job_id`); !slices.Equal(left, []string{recent.ID, waiting.ID}) {
			t.Errorf("left: %v", left)
		}
	})
}
