//go:build unix

package main

import (
	"bytes"
	"compress/gzip"
	"flag"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/store"
)

// inventory is what a database held, as its server and commands showed it.
type inventory struct {
	// Secret opens a key that exists only in this database.
	Secret, Keys, Webhooks string
	// Unfinished jobs must succeed, and Replies, by route, must be given again.
	Unfinished []string
	Replies    map[string]any
}

// stock gives a database a job in every status, and leaves its server running.
func stock(t *testing.T, where store.Config) (*node, inventory) {
	held := inventory{Secret: admin(t, where, "keys", "create", "north", "--share=2"), Replies: map[string]any{}}
	admin(t, where, "keys", "create", "idle")
	admin(t, where, "webhooks", "add", "http://127.0.0.1/hook", "--key=idle") // never called: that key has no jobs
	held.Keys, held.Webhooks = admin(t, where, "keys", "list"), admin(t, where, "webhooks", "list")
	n := start(t, where, "--max-attempts=1", "--lease=2s")
	north := n.as(held.Secret)

	succeeded := north.ended(north.submit(small, "Idempotency-Key: monday"), jobstore.Succeeded).ID
	failed := north.submit(endless())
	north.awaitPlan(failed)
	want(t, "signal", syscall.Kill(n.awaitLog("job started", failed, 0).PID, syscall.SIGKILL), nil)
	north.ended(failed, jobstore.Failed)
	held.Unfinished = []string{north.submit(endless()), north.submit(small)}
	north.awaitPlan(held.Unfinished[0])
	cancelled := north.stop(north.submit(small)).ID

	for _, path := range []string{succeeded, succeeded + "/problem", failed, failed + "/solution", cancelled, held.Unfinished[0] + "/problem"} {
		held.Replies["GET /v1/jobs/"+path] = decode[any](north.expect(200, "GET /v1/jobs/"+path, "").body)
	}
	return n, held
}

// audit starts a server on a database, which must still hold everything.
func audit(t *testing.T, where store.Config, held inventory) {
	want(t, "keys", admin(t, where, "keys", "list"), held.Keys)
	want(t, "webhooks", admin(t, where, "webhooks", "list"), held.Webhooks)
	n := start(t, where, "--lease=1s", "--workers=2")
	north := n.as(held.Secret)
	for route, before := range held.Replies {
		if now := north.expect(200, route, "").body; !within(before, decode[any](now)) {
			t.Errorf("%s\nwas: %.1000s\nis: %.1000s", route, jsonOf(before), now)
		}
	}
	want(t, "replayed", north.expect(202, "POST /v1/jobs", small, "Idempotency-Key: monday").header.Get("Idempotent-Replayed"), "true")
	eventually(t, "the search to find an old job", func() bool {
		found := north.list("name=SMA&status=succeeded&created_after=2020-01-01")
		return len(found) > 0 && *found[len(found)-1].Cost == 1000
	})
	want(t, "resumed", n.awaitLog("job started", held.Unfinished[0], 0).Resumed, true)
	north.stop(held.Unfinished[0])
	for _, id := range held.Unfinished {
		north.ended(id, jobstore.Succeeded)
		north.expect(200, "GET /v1/jobs/"+id+"/solution?format=csv", "")
	}
}

// within reports whether a JSON value is another, but for fields that were added.
func within(old, now any) bool {
	switch old := old.(type) {
	case map[string]any:
		fields, same := now.(map[string]any)
		for name := range old {
			same = same && within(old[name], fields[name])
		}
		return same
	case []any:
		items, same := now.([]any)
		same = same && len(items) == len(old)
		for i := range old {
			same = same && within(old[i], items[i])
		}
		return same
	}
	return old == now
}

// backUp and restore do what docs/operations.md says.
func backUp(t *testing.T, where store.Config, file string) {
	if where.URL == "" {
		admin(t, where, "backup", file)
	} else {
		runIn(t, "", nil, storetest.Shared(t).Program("pg_dump"), "--format=custom", "--file="+file, where.URL)
	}
}

func restore(t *testing.T, file string, where store.Config) {
	if where.URL == "" {
		admin(t, where, "restore", file)
	} else {
		runIn(t, "", nil, storetest.Shared(t).Program("pg_restore"), "--no-owner", "--exit-on-error", "--dbname="+where.URL, file)
	}
}

func TestABackupOfARunningServerRestoresWhole(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		n, held := stock(t, where)
		file := filepath.Join(t.TempDir(), "it's a backup")
		backUp(t, where, file)
		n.end(syscall.SIGKILL)
		fresh := storetest.SQLite(t)
		if where.URL != "" {
			fresh = storetest.PostgreSQL(t)
		} else {
			wantText(t, "over another backup", refused(t, where, "backup", file), "already exists")
			wantText(t, "of an empty folder", refused(t, fresh, "backup", file+"2"), "find the database")
			wantText(t, "over a database", refused(t, where, "restore", file), "restore into an empty folder")
			wantText(t, "from another kind of file", refused(t, fresh, "restore", "main.go"), "not a sound Lastleg database")
		}
		restore(t, file, fresh)
		audit(t, fresh, held)
	})
}

var addFixture = flag.String("add-fixture", "", "write the fixtures of a release with this name, by the server in -released")

var released = flag.String("released", "", "the program of the release that -add-fixture names")

// Each release has a database in testdata, which its own server wrote. Those files never change.
func TestADatabaseOfEveryReleaseOpensWhole(t *testing.T) {
	t.Parallel()
	if *addFixture != "" {
		storetest.OnEach(t, func(t *testing.T, where store.Config) {
			writeFixture(t, where, fixtureOf("testdata/release-"+*addFixture, where))
		})
		return
	}
	fixtures := must(filepath.Glob("testdata/*.sqlite.gz"))
	want(t, "there are fixtures", len(fixtures) > 0, true)
	for _, fixture := range fixtures {
		storetest.OnEach(t, func(t *testing.T, where store.Config) {
			name := fixtureOf(strings.TrimSuffix(fixture, ".sqlite.gz"), where)
			file := filepath.Join(t.TempDir(), "fixture")
			want(t, "write", os.WriteFile(file, gunzipFile(name+".gz"), 0o600), nil)
			if where.URL == "" {
				restore(t, file, where)
			} else {
				runIn(t, "", nil, storetest.Shared(t).Program("psql"), "--quiet", "--set=ON_ERROR_STOP=1", "--file="+file, where.URL)
			}
			audit(t, where, decode[inventory](string(gunzipFile(name+".json.gz"))))
		})
	}
}

func fixtureOf(release string, where store.Config) string {
	if where.URL != "" {
		return release + ".postgres"
	}
	return release + ".sqlite"
}

func gunzipFile(name string) []byte {
	return must(io.ReadAll(must(gzip.NewReader(bytes.NewReader(must(os.ReadFile(name)))))))
}

// writeFixture keeps PostgreSQL's as plain SQL without psql's own commands, which any version of it can load.
func writeFixture(t *testing.T, where store.Config, name string) {
	n, held := stock(t, where)
	n.end(syscall.SIGKILL)
	var database []byte
	if file := filepath.Join(t.TempDir(), "backup"); where.URL == "" {
		backUp(t, where, file)
		database = must(os.ReadFile(file))
	} else {
		// The running job's lease must have run out, whatever a later machine's clock says.
		runIn(t, "", nil, storetest.Shared(t).Program("psql"), "--command=UPDATE jobs SET lease_until = 0 WHERE status = 'running'", where.URL)
		database = must(exec.Command(storetest.Shared(t).Program("pg_dump"), "--no-owner", "--inserts", where.URL).Output())
		database = regexp.MustCompile(`(?m)^\\.*\n`).ReplaceAll(database, nil)
	}
	want(t, "write", os.WriteFile(name+".gz", []byte(gzipped(string(database))), 0o644), nil)
	want(t, "write", os.WriteFile(name+".json.gz", []byte(gzipped(jsonOf(held))), 0o644), nil)
}

func TestRetentionIsOffUnlessAskedFor(t *testing.T) {
	t.Parallel()
	where := storetest.SQLite(t)
	keeper := start(t, where)
	finished := keeper.solve(small).ID
	keeper.end(syscall.SIGTERM)
	want(t, "the default", must(parse(nil, io.Discard)).Selected().Target.Interface().(serveCommand).Retention, 0)

	n := start(t, where, "--retention=100ms", "--workers=0")
	queued := n.submit(small)
	n.awaitLog("old jobs removed", "", 0)
	n.expectRefusal(404, "not_found", "GET /v1/jobs/"+finished, "")
	want(t, "a job that hasn't finished", strings.Contains(n.expect(200, "GET /v1/jobs", "").body, queued), true)
}
