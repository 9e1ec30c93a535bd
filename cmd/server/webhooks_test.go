//go:build unix

package main

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"

	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/store"
)

// message is a webhook as it arrived.
type message struct {
	request *http.Request
	body    string
	arrived time.Time
}

func (m message) signedWith(secret string) bool {
	return must(standardwebhooks.NewWebhook(secret)).Verify([]byte(m.body), m.request.Header) == nil
}

// receiver is an endpoint that keeps its messages.
type receiver struct {
	url      string
	mutex    sync.Mutex
	messages []message
}

// startReceiver gives these answers in turn, and 200 from then on.
func startReceiver(t *testing.T, answers ...http.HandlerFunc) *receiver {
	r := &receiver{}
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		if turn := len(r.messages); turn < len(answers) {
			defer answers[turn](w, request)
		}
		r.messages = append(r.messages, message{request, string(must(io.ReadAll(request.Body))), time.Now()})
	}))
	t.Cleanup(server.Close)
	r.url = server.URL + "/hook"
	return r
}

func (r *receiver) received() []message {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return slices.Clone(r.messages)
}

func answer(status int, header, value string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set(header, value)
		w.WriteHeader(status)
	}
}

func onlyWebhook(t *testing.T, where store.Config) (id string) {
	const headings = 3
	return strings.Fields(admin(t, where, "webhooks", "list"))[headings]
}

func TestAWebhookIsSignedAndTriedUntilItArrives(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		endpoint := startReceiver(t, answer(http.StatusTemporaryRedirect, "Location", "/elsewhere"))
		secret := admin(t, where, "webhooks", "add", endpoint.url)
		n := start(t, where, "--webhook-backoff=10ms")
		id := n.solve(small).ID
		want(t, "attempt", n.awaitLog("webhook delivered", id, 0).Attempt, 2)

		want(t, "messages", len(endpoint.received()), 2)
		for _, m := range endpoint.received() {
			want(t, "path", m.request.URL.Path, "/hook")
			want(t, "signed", m.signedWith(secret), true)
			want(t, "message id", m.request.Header.Get("Webhook-Id"), "msg_"+id)
			wantText(t, "the message", m.body, `"type":"job.succeeded"`, id)
			described := spec().Components.Schemas["WebhookMessage"].Value
			want(t, "as described", described.VisitJSON(decode[any](m.body)), nil)
		}
		admin(t, where, "webhooks", "remove", onlyWebhook(t, where))
		want(t, "the list afterwards", admin(t, where, "webhooks", "list"), "ID  KEY  URL")
	})
}

func TestAnEndpointThatIsGoneHearsNothingUntilItIsEnabled(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		endpoint := startReceiver(t, answer(http.StatusGone, "Retry-After", "0"))
		admin(t, where, "webhooks", "add", endpoint.url)
		n := start(t, where, "--webhook-backoff=1ms")
		n.awaitLog("webhook disabled", n.solve(small).ID, 0)
		wantText(t, "the list", admin(t, where, "webhooks", "list"), "disabled: it answered 410 Gone")
		n.solve(small)

		admin(t, where, "webhooks", "enable", onlyWebhook(t, where))
		last := n.solve(small).ID
		n.awaitLog("webhook delivered", last, 0)
		messages := endpoint.received()
		want(t, "messages", len(messages), 2)
		wantText(t, "the second", messages[1].body, last)
	})
}

func TestAWebhookWaitsAsLongAsItsEndpointAsks(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		// Without the header a retry would come within River's next poll, a second later.
		const asked = 2 * time.Second
		untilDate := func(w http.ResponseWriter, r *http.Request) {
			date := time.Now().Add(asked + time.Second).UTC().Format(http.TimeFormat) // which drops the fraction
			answer(http.StatusServiceUnavailable, "Retry-After", date)(w, r)
		}
		endpoint := startReceiver(t, answer(http.StatusTooManyRequests, "Retry-After", "2"), untilDate)
		admin(t, where, "webhooks", "add", endpoint.url)
		n := start(t, where, "--webhook-backoff=1ms")
		want(t, "attempt", n.awaitLog("webhook delivered", n.solve(small).ID, 0).Attempt, 3)

		messages := endpoint.received()
		for i, form := range []string{"seconds", "a date"} {
			if waited := messages[i+1].arrived.Sub(messages[i].arrived); waited < asked-10*time.Millisecond {
				t.Errorf("asked by %s to wait %v, it came again after %v", form, asked, waited)
			}
		}
	})
}

func TestBothSecretsSignDuringARotation(t *testing.T) {
	t.Parallel()
	storetest.OnEach(t, func(t *testing.T, where store.Config) {
		endpoint := startReceiver(t)
		secrets := []string{admin(t, where, "webhooks", "add", endpoint.url)}
		n := start(t, where)
		for i, rotation := range []struct{ overlap, signers string }{
			{"1h", "[true true]"},
			{"0", "[false false true]"},
		} {
			id := onlyWebhook(t, where)
			secrets = append(secrets, admin(t, where, "webhooks", "rotate", id, "--overlap="+rotation.overlap))
			n.awaitLog("webhook delivered", n.solve(small).ID, 0)
			var signers []bool
			for _, secret := range secrets {
				signers = append(signers, endpoint.received()[i].signedWith(secret))
			}
			want(t, "the secrets that sign, from the oldest", fmt.Sprint(signers), rotation.signers)
		}
	})
}

func TestNoReplyLogOrListingShowsAPassword(t *testing.T) {
	t.Parallel()
	const password = "hunter2"
	withPassword := func(url string) string { return strings.Replace(url, "://", "://ops:"+password+"@", 1) }
	hangUp := func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }
	routing := httptest.NewServer(http.HandlerFunc(hangUp))
	defer routing.Close()
	endpoint := startReceiver(t, hangUp, answer(http.StatusUnauthorized, "WWW-Authenticate", "Basic"))
	hook := withPassword(endpoint.url) + "?token=" + password
	where := storetest.SQLite(t)
	admin(t, where, "webhooks", "add", hook)

	n := start(t, where, "--log-level=debug", "--webhook-backoff=1ms",
		"--provider=car=osrm:"+withPassword(routing.URL)+",retries=0")
	failed := n.expect(200, "POST /v1/jobs", byRoad, waitLong)
	want(t, "the job's failure", failed.job().Failure.Code, "travel_failed")
	n.awaitLog("webhook delivered", failed.job().ID, 0)
	_, sent, _ := endpoint.received()[2].request.BasicAuth()
	want(t, "the password that the endpoint gets", sent, password)

	shown := map[string]string{
		"the list":         admin(t, where, "webhooks", "list"),
		"a job":            failed.body,
		"an evaluation":    n.expect(502, "POST /v1/evaluate", evaluationOf(byRoad)).body,
		"the metrics":      n.expect(200, "GET /metrics", "").body,
		"a mistyped URL":   refused(t, where, "webhooks", "add", strings.Replace(hook, "://", ":/", 1)),
		"a stray URL":      refused(t, where, "webhooks", "list", hook),
		"a URL for an id":  refused(t, where, "webhooks", "remove", hook),
		"a bad provider":   refused(t, storetest.SQLite(t), "--provider=car=osrn:"+withPassword(routing.URL)),
		"a bad database":   refused(t, store.Config{URL: "postgres://ops:" + password + "@127.0.0.1:port/db"}),
		"a mistyped flag":  refused(t, where, "--databse-url=postgres://ops:"+password+"@127.0.0.1/db"),
		"a bad connection": refused(t, store.Config{URL: "host=127.0.0.1 port=none password=" + password}),
	}
	n.end(syscall.SIGTERM)
	shown["the log"] = fmt.Sprint(n.log)
	wantText(t, "the list", shown["the list"], "http://ops:xxxxx@127.0.0.1")
	for what, text := range shown {
		if strings.Contains(text, password) {
			t.Errorf("%s shows the password: %.2000s", what, text)
		}
	}
}
