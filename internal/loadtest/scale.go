//go:build unix

package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"time"

	"github.com/lastleg/lastleg/model"
)

const (
	fewJobs      = 100
	scaleSamples = 500
	// Medians count as equal up to this ratio.
	asQuick = 1.25
)

// seed copies the one job that there is. The rare statuses and variants go to the oldest copies, so that a listing
// without the right index would have to pass all the others.
const seed = `
	WITH RECURSIVE copies (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < %d)
	INSERT INTO jobs (id, key_name, name, status, variant, method, orders, budget, revealed_from, created_at, started_at,
		finished_at, turn_start, turn_end, ticket, attempt, plan_version, progress)
	SELECT '00000000-0000-7000-8000-' || CAST(100000000000 + n AS TEXT), key_name, name,
		CASE WHEN n <= 25 THEN 'cancelled' ELSE status END, CASE WHEN n <= 50 THEN 'crowd' ELSE variant END,
		method, orders, budget, revealed_from, n, started_at, finished_at, 0, 0, 0, 1, 1, progress
	FROM jobs, copies;
	INSERT INTO documents (job_id, kind, body) SELECT id, kind, body FROM jobs, documents WHERE id <> job_id`

func copyID(n int) string { return fmt.Sprint("00000000-0000-7000-8000-", 100000000000+n) }

// scale asks a server with few jobs and one with many the same things in turn, so that both meet the same noise.
func (t *trial) scale(ctx context.Context) error {
	sizes := [2]int{fewJobs, t.Stored}
	var nodes [2]*node
	for i, size := range sizes {
		n, db, err := t.startAlone(ctx)
		if err != nil {
			return err
		}
		if _, err := n.solve(ctx, cityDay(10, model.Options{MaxIterations: new(int64(10))})); err != nil {
			return err
		}
		if _, err := db.ExecContext(ctx, fmt.Sprintf(seed, size-1)); err != nil {
			return fmt.Errorf("seed: %w", err)
		}
		if t.postgres != nil { // as autovacuum soon would
			if _, err := db.ExecContext(ctx, "ANALYZE"); err != nil {
				return err
			}
		}
		nodes[i] = n
	}

	list := func(query string) func(int) string {
		return func(int) string { return "GET /v1/jobs?limit=20" + query }
	}
	for _, question := range []struct {
		name  string
		route func(size int) string
	}{
		{"poll any job", func(size int) string { return "GET /v1/jobs/" + copyID(26+rand.IntN(size-26)) }},
		{"list the newest", list("")},
		{"list from the middle", func(size int) string { return list(fmt.Sprintf("&cursor=%d_%s", size/2, copyID(size/2)))(size) }},
		{"list a rare status", list("&status=cancelled")},
		{"list a rare variant", list("&variant=crowd")},
		{"list by both", list("&status=succeeded&variant=crowd")},
	} {
		var samples [2][]time.Duration
		for i := range 2 * scaleSamples {
			route, began := question.route(sizes[i%2]), time.Now()
			if _, err := nodes[i%2].call(ctx, route, nil); err != nil {
				return err
			}
			samples[i%2] = append(samples[i%2], time.Since(began))
		}
		few, many := percentile(samples[0], 0.5), percentile(samples[1], 0.5)
		t.report(many <= asQuick*few, "%s: median %.2f ms with %d jobs, %.2f ms with %d (bound %.2f times)", question.name, few, fewJobs, many, t.Stored, asQuick)
	}
	return nil
}
