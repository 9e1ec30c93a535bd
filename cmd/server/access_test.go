//go:build unix

package main

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/store"
)

func TestOtherWebsitesCanNeitherSubmitNorRead(t *testing.T) {
	t.Parallel()
	n := start(t, storetest.SQLite(t), "--workers=0", "--allowed-hosts=routes.example", "--allowed-origins=https://dispatch.example")
	id := n.submit(small, "Origin: "+n.url)
	n.submit(small, "Origin: https://routes.example", "Host: routes.example", "Sec-Fetch-Site: same-origin")
	n.expect(200, "GET /v1/jobs/"+id, "", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document") // a link in a mail

	for _, route := range []string{"POST /v1/jobs", "GET /v1/jobs", "GET /v1/jobs/" + id + "/events", "POST /v1/jobs/" + id + "/stop"} {
		for _, header := range []string{"Origin: https://evil.example", "Origin: null", "Origin: http://127.0.0.1:1", "Sec-Fetch-Site: cross-site", "Sec-Fetch-Site: same-site"} {
			got := n.expectRefusal(403, "cross_origin", route, "", header)
			want(t, "CORS", got.header.Get("Access-Control-Allow-Origin"), "")
		}
		n.expectRefusal(403, "unknown_host", route, "", "Host: evil.example", "Origin: http://evil.example", "Sec-Fetch-Site: same-origin")
	}
	n.expectRefusal(403, "cross_origin", "POST /v1/jobs", small, "Sec-Fetch-Site: cross-site", "Sec-Fetch-Dest: document") // a form

	const friend = "https://dispatch.example"
	asked := n.expect(200, "OPTIONS /v1/jobs", "", "Origin: "+friend, "Access-Control-Request-Method: POST", "Access-Control-Request-Headers: prefer")
	sent := n.expect(202, "POST /v1/jobs", small, "Origin: "+friend, "Sec-Fetch-Site: cross-site")
	want(t, "a listed website", asked.header.Get("Access-Control-Allow-Origin")+sent.header.Get("Access-Control-Allow-Origin"), friend+friend)
}

func TestOnlyLoopbackIsServedWithoutKeys(t *testing.T) {
	t.Parallel()
	for _, address := range []string{"0.0.0.0:0", ":0"} {
		wantText(t, "the error", refused(t, storetest.SQLite(t), "--listen", address), "--allow-unauthenticated", "keys create")
	}
}

func TestAKeySeesOnlyWhatIsItsOwn(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		n := start(t, where, "--workers=0")
		before := n.submit(small)
		north, south := n.as(admin(t, where, "keys", "create", "north", "--adopt")), n.as(admin(t, where, "keys", "create", "south"))
		eventually(t, "the keys", func() bool {
			return must(south.try("GET /v1/jobs/"+before, "")).status == 404 && must(n.try("GET /v1/jobs", "")).status == 401
		})
		north.poll(before)
		n.as("llk_guess").expectRefusal(401, "unauthorized", "POST /v1/validate", small)
		n.expect(200, "GET /v1/jobs", "", "X-API-Key: "+north.key, "Host: any.example")
		n.expect(200, "GET /v1/jobs", "", "Authorization: Basic "+base64.StdEncoding.EncodeToString([]byte("anyone:"+north.key)))
		for _, path := range []string{"/healthz", "/readyz", "/metrics", "/openapi.yaml", "/docs"} {
			n.expect(200, "GET "+path, "")
		}

		id := north.submit(small, "Idempotency-Key: monday")
		for _, route := range []string{"GET %s", "GET %s/solution", "GET %s/problem", "GET %s/events", "POST %s/stop", "POST %s/reveal", "DELETE %s"} {
			south.expectRefusal(404, "not_found", fmt.Sprintf(route, "/v1/jobs/"+id), "")
		}
		want(t, "the other's list", south.expect(200, "GET /v1/jobs", "").body, `{"jobs":[],"next_cursor":null}`+"\n")
		want(t, "the other's idempotency key is its own", south.submit(small, "Idempotency-Key: monday") == id, false)

		next := north.events(id)
		rotated := n.as(admin(t, where, "keys", "rotate", "north"))
		want(t, "the old secret's stream ends", next("done"), "")
		north.expectRefusal(401, "unauthorized", "GET /v1/jobs", "")
		rotated.poll(id)

		admin(t, where, "keys", "revoke", "north")
		admin(t, where, "keys", "revoke", "south")
		eventually(t, "the revocation", func() bool { return must(south.try("GET /v1/jobs", "")).status == 401 })
		n.expectRefusal(401, "unauthorized", "GET /v1/jobs", "")
		wantText(t, "the list", admin(t, where, "keys", "list"), "north", "revoked")
		wantText(t, "an unknown key", refused(t, where, "keys", "revoke", "west"), `no key "west"`)

		n.end(syscall.SIGTERM)
		if where.Folder != "" {
			stored := must(os.ReadFile(filepath.Join(where.Folder, "lastleg.db")))
			want(t, "a secret in the database or the log", bytes.Contains(stored, []byte("llk_")) || strings.Contains(fmt.Sprint(n.log), "llk_"), false)
		}
	})
}

func TestOneKeyCantStarveAnother(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		greedyKey, modestKey := admin(t, where, "keys", "create", "greedy", "--share=2"), admin(t, where, "keys", "create", "modest")
		idle := start(t, where, "--workers=0", "--max-queued=9")
		var backlog []string
		for range 6 { // two thirds of nine
			backlog = append(backlog, idle.as(greedyKey).submit(small))
		}
		idle.as(greedyKey).expectRefusal(429, "queue_full", "POST /v1/jobs", small)
		latecomer := idle.as(modestKey).submit(small)
		idle.end(syscall.SIGTERM)

		admin(t, where, "keys", "set", "greedy", "--rate=1")
		n := start(t, where)
		want(t, "the first job", n.awaitLog("job started", "", 0).JobID, backlog[0])
		want(t, "the second", n.awaitLog("job started", "", 1).JobID, latecomer)

		var limited reply
		eventually(t, "the rate limit", func() bool {
			limited = must(n.as(greedyKey).try("GET /v1/jobs", ""))
			return limited.status == 429
		})
		want(t, "code and Retry-After", limited.faults()[0].Code+limited.header.Get("Retry-After"), "rate_limited1")
		n.as(modestKey).ended(latecomer, jobstore.Succeeded)
	})
}
