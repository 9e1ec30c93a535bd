//go:build unix

package main

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/store"
)

func TestAWebhookIsSignedAndTriedUntilItArrives(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		var mutex sync.Mutex
		var received []reply
		receiver := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			mutex.Lock()
			defer mutex.Unlock()
			want(t, "path", r.URL.Path, "/hook")
			if received = append(received, reply{header: r.Header, body: string(must(io.ReadAll(r.Body)))}); len(received) == 1 {
				http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
			}
		}))
		defer receiver.Close()
		secret := admin(t, where, "webhooks", "add", receiver.URL+"/hook")
		n := start(t, where, "--webhook-backoff=10ms")
		id := n.solve(small).ID
		want(t, "attempt", n.awaitLog("webhook delivered", id, 0).Attempt, 2)

		mutex.Lock()
		defer mutex.Unlock()
		want(t, "messages", len(received), 2)
		for _, message := range received {
			want(t, "signature", must(standardwebhooks.NewWebhook(secret)).Verify([]byte(message.body), message.header), nil)
			want(t, "message id", message.header.Get("Webhook-Id"), "msg_"+id)
			wantText(t, "the message", message.body, `"type":"job.succeeded"`, id)
			want(t, "as described", spec().Components.Schemas["WebhookMessage"].Value.VisitJSON(decode[any](message.body)), nil)
		}
		listed := strings.Fields(admin(t, where, "webhooks", "list"))
		admin(t, where, "webhooks", "remove", listed[3])
		want(t, "the list afterwards", admin(t, where, "webhooks", "list"), "ID  KEY  URL")
	})
}
