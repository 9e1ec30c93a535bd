//go:build unix

package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
	"path/filepath"
	"reflect"

	"github.com/lastleg/lastleg/model"
)

// upgradeJobs is how many jobs the earlier release has finished, and again how many it leaves unfinished.
const upgradeJobs = 100

// upgrade kills an earlier release in the middle of its work, and gives its database and its client to this one.
// The tests of cmd/server do the first with the files that they keep.
func (t *trial) upgrade(ctx context.Context) error {
	if t.Released == "" {
		fmt.Println(t.name, "skipped: it needs --released")
		return nil
	}
	db, err := t.newDatabase()
	if err != nil {
		return err
	}
	old, err := t.startProgram(ctx, filepath.Join(t.Released, "server"), db, "--lease=2s")
	if err != nil {
		return err
	}
	if err := t.startAudit(ctx, db); err != nil {
		return err
	}
	ids, replies, err := old.stock(ctx)
	if err != nil {
		return err
	}
	old.kill()

	n, err := t.startNode(ctx, db)
	if err != nil {
		return err
	}
	if err := n.awaitJobs(ctx, ids); err != nil {
		return err
	}
	kept := 0
	for route, before := range replies {
		now, err := n.read(ctx, route)
		if err != nil {
			return err
		}
		if keeps(now, before) {
			kept++
		}
	}
	once, err := db.succeededOnce(ctx, ids)
	t.report(kept == len(replies) && once == len(ids),
		"after the release was killed: %d of %d replies are as they were, and %d of %d jobs succeeded once",
		kept, len(replies), once, len(ids))
	return cmp.Or(err, t.runReleasedClient(ctx, n))
}

// stock leaves jobs finished, running and queued. It returns them all, and the replies about the finished by route.
func (n *node) stock(ctx context.Context) (ids []string, replies map[string]any, _ error) {
	replies = map[string]any{}
	for i := range upgradeJobs {
		solved, err := n.solve(ctx, cityDay(10+i, model.Options{MaxIterations: new(int64(50))}))
		if err != nil {
			return nil, nil, err
		}
		ids = append(ids, solved.ID)
		for _, path := range []string{"", "/problem", "/solution"} {
			route := "GET /v1/jobs/" + solved.ID + path
			if replies[route], err = n.read(ctx, route); err != nil {
				return nil, nil, err
			}
		}
	}
	options := model.Options{TimeLimit: new(10.0)}
	for i := range upgradeJobs {
		if i == 2 {
			options.MaxIterations = new(int64(50))
		}
		submitted, err := n.submit(ctx, cityDay(200, options), 0)
		if err != nil {
			return nil, nil, err
		}
		ids = append(ids, submitted.ID)
	}
	return ids, replies, nil
}

func (n *node) read(ctx context.Context, route string) (value any, _ error) {
	reply, err := n.call(ctx, route, nil)
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal(reply, &value)
	return value, err
}

// keeps reports whether a JSON object has every field of an earlier one, unchanged.
func keeps(now, before any) bool {
	for name, value := range before.(map[string]any) {
		if !reflect.DeepEqual(now.(map[string]any)[name], value) {
			return false
		}
	}
	return true
}

// runReleasedClient runs a study, which goes through that release's Go client.
func (t *trial) runReleasedClient(ctx context.Context, n *node) error {
	before, err := n.metric(ctx, succeededJobs)
	if err != nil {
		return err
	}
	study := exec.CommandContext(ctx, filepath.Join(t.Released, "lastleg"), "study", "--server="+n.url,
		"--generate=city --orders 30", "--vary=--vans=2,3,4", "--seeds=4", "--max-iterations=200")
	if output, err := study.CombinedOutput(); err != nil {
		return fmt.Errorf("the release's client: %w\n%s", err, output)
	}
	after, err := n.metric(ctx, succeededJobs)
	t.report(after > before, "the release's client ran a study of %.0f jobs", after-before)
	return err
}

const succeededJobs = `lastleg_jobs_total{outcome="succeeded"}`
