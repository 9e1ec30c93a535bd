//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"

	"github.com/lastleg/lastleg"
	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/model"
)

var spec = sync.OnceValue(func() *openapi3.T {
	loaded := must(openapi3.NewLoader().LoadFromData([]byte(lastleg.OpenAPI)))
	loaded.Servers = nil
	return loaded
})

var specRouter = sync.OnceValue(func() routers.Router { return must(legacy.NewRouter(spec())) })

// caller makes requests, and holds each reply, and each request that succeeded, against openapi.yaml.
type caller struct {
	t        *testing.T
	url, key string
}

func (c caller) as(key string) caller { c.key = key; return c }

type reply struct {
	status int
	header http.Header
	body   string
}

// job is a job as the API shows it.
type job struct {
	ID, Name         string
	Status           jobstore.Status
	Metadata         map[string]string
	Orders           int
	RevealedFrom     string     `json:"revealed_from"`
	CreatedAt        time.Time  `json:"created_at"`
	StartedAt        *time.Time `json:"started_at"`
	FinishedAt       *time.Time `json:"finished_at"`
	Attempt          int        `json:"attempts"`
	PlanVersion      int        `json:"plan_version"`
	Cost, Unassigned *float64
	Progress         *model.Progress
	Failure          *jobstore.Failure `json:"error"`
	Solution         *model.Solution   `json:"solution"`
}

func decode[T any](text string) (value T) {
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		panic(err.Error() + ": " + text)
	}
	return value
}

func jsonOf(value any) string { return string(must(json.Marshal(value))) }

func (r reply) job() job { return decode[job](r.body) }

func (r reply) faults() []model.Fault { return decode[struct{ Errors []model.Fault }](r.body).Errors }

// request takes headers as "Name: value".
func (c caller) request(route, body string, headers ...string) *http.Request {
	method, path, _ := strings.Cut(route, " ")
	request := must(http.NewRequestWithContext(c.t.Context(), method, c.url+path, strings.NewReader(body)))
	if body != "" {
		request.Header.Set("Content-Type", "application/json")
	}
	if c.key != "" {
		request.Header.Set("Authorization", "Bearer "+c.key)
	}
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		if request.Header.Set(name, value); name == "Host" {
			request.Host = value
		}
	}
	return request
}

// try returns the error of a request that got no reply.
func (c caller) try(route, body string, headers ...string) (reply, error) {
	c.t.Helper()
	response, err := (&http.Client{Timeout: 2 * patience}).Do(c.request(route, body, headers...))
	if err != nil {
		return reply{}, err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	if err == nil {
		c.holdToSpec(c.request(route, body, headers...), json.Valid([]byte(body)), response, text)
	}
	return reply{response.StatusCode, response.Header, string(text)}, err
}

func (c caller) holdToSpec(request *http.Request, plainJSON bool, response *http.Response, text []byte) {
	c.t.Helper()
	route, parameters, err := specRouter().FindRoute(request)
	if err != nil {
		return // a test of an unknown route
	}
	options := &openapi3filter.Options{
		AuthenticationFunc: openapi3filter.NoopAuthenticationFunc, IncludeResponseStatus: true, SkipSettingDefaults: true,
		ExcludeRequestBody:  !plainJSON || request.Header.Get("Content-Type") != "application/json",
		ExcludeResponseBody: !strings.Contains(response.Header.Get("Content-Type"), "json") || strings.Contains(response.Header.Get("Content-Type"), "geo"),
	}
	input := &openapi3filter.RequestValidationInput{Request: request, PathParams: parameters, Route: route, Options: options}
	if response.StatusCode < http.StatusBadRequest && !bytes.HasPrefix(text, []byte(`{"valid":false,"errors"`)) {
		if err := openapi3filter.ValidateRequest(c.t.Context(), input); err != nil {
			c.t.Errorf("%s %s was accepted, against the description: %.1000v", request.Method, request.URL, err)
		}
	}
	err = openapi3filter.ValidateResponse(c.t.Context(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: input, Status: response.StatusCode, Header: response.Header, Body: io.NopCloser(bytes.NewReader(text)), Options: options,
	})
	if err != nil {
		c.t.Errorf("the reply to %s %s is not as described: %.1000v", request.Method, request.URL, err)
	}
	if described := route.Operation.Responses.Status(response.StatusCode); described != nil && len(text) > 0 &&
		described.Value.Content.Get(response.Header.Get("Content-Type")) == nil {
		c.t.Errorf("the reply to %s %s has the type %s, which is not described", request.Method, request.URL, response.Header.Get("Content-Type"))
	}
}

// expect makes a request that must get a status.
func (c caller) expect(status int, route, body string, headers ...string) reply {
	c.t.Helper()
	got, err := c.try(route, body, headers...)
	if err != nil || got.status != status {
		c.t.Fatalf("%s: got %d, want %d: %v %.2000s", route, got.status, status, err, got.body)
	}
	return got
}

// expectRefusal makes a request that must be refused with a code.
func (c caller) expectRefusal(status int, code, route, body string, headers ...string) reply {
	c.t.Helper()
	got := c.expect(status, route, body, headers...)
	want(c.t, route, got.faults()[0].Code, code)
	return got
}

// dial returns a connection to the server. Closing it is how a client leaves.
func (c caller) dial() net.Conn {
	conn := must(net.Dial("tcp", strings.TrimPrefix(c.url, "http://")))
	c.t.Cleanup(func() { conn.Close() })
	return conn
}

// begin sends a request, and doesn't wait for the reply.
func (c caller) begin(route, body string, headers ...string) net.Conn {
	c.t.Helper()
	conn := c.dial()
	want(c.t, "send", c.request(route, body, headers...).Write(conn), nil)
	return conn
}

func (c caller) awaitMetric(line string) {
	c.t.Helper()
	eventually(c.t, line, func() bool { return strings.Contains(c.expect(200, "GET /metrics", "").body, line+"\n") })
}

func (c caller) awaitStatus(status int, route, body string) {
	c.t.Helper()
	eventually(c.t, route+" to get "+jsonOf(status), func() bool { return must(c.try(route, body)).status == status })
}

const waitLong = "Prefer: wait=90"

func (c caller) submit(problem string, headers ...string) string {
	c.t.Helper()
	return c.expect(202, "POST /v1/jobs", problem, headers...).job().ID
}

func (c caller) poll(id string) job {
	c.t.Helper()
	return c.expect(200, "GET /v1/jobs/"+id, "").job()
}

func (c caller) list(query string) []job {
	c.t.Helper()
	return decode[struct{ Jobs []job }](c.expect(200, "GET /v1/jobs?"+query, "").body).Jobs
}

// ended waits for a job, which must end with a status.
func (c caller) ended(id string, status jobstore.Status) job {
	c.t.Helper()
	got := c.expect(200, "GET /v1/jobs/"+id, "", waitLong).job()
	if got.Status != status {
		c.t.Fatalf("the job is %s and not %s: %+v", got.Status, status, got.Failure)
	}
	return got
}

func (c caller) solve(problem string) job {
	c.t.Helper()
	return c.ended(c.submit(problem), jobstore.Succeeded)
}

// awaitPlan returns a running job once it has stored a plan.
func (c caller) awaitPlan(id string) (current job) {
	c.t.Helper()
	eventually(c.t, "a plan", func() bool {
		current = c.poll(id)
		return current.PlanVersion > 0 && current.Progress != nil || current.Status.Finished()
	})
	if current.Status.Finished() {
		c.t.Fatalf("the job has ended as %s: %+v", current.Status, current.Failure)
	}
	return current
}

func (c caller) stop(id string) job {
	c.t.Helper()
	return c.expect(200, "POST /v1/jobs/"+id+"/stop", "", waitLong).job()
}

// events opens a job's stream. Its function reads up to an event and returns the data, or "" if the stream ends first.
func (c caller) events(id string) func(event string) string {
	c.t.Helper()
	response := must((&http.Client{Timeout: patience}).Do(c.request("GET /v1/jobs/"+id+"/events", ""))) //nolint:bodyclose // at cleanup
	c.t.Cleanup(func() { response.Body.Close() })
	want(c.t, "the stream's type", response.Header.Get("Content-Type"), "text/event-stream")
	lines := bufio.NewScanner(response.Body)
	return func(event string) string {
		for lines.Scan() {
			if lines.Text() == "event: "+event && lines.Scan() {
				return strings.TrimPrefix(lines.Text(), "data: ")
			}
		}
		want(c.t, "the stream's error", lines.Err(), nil)
		return ""
	}
}

// small has one plan: 500 m out and 500 m back at one metre a second, which costs 1000.
const small = `{"name":"small","locations":[{"id":"depot","x":0,"y":0},{"id":"shop","x":300,"y":400}],
"vehicles":[{"id":"van","start":"depot","end":"depot"}],"orders":[{"id":"flour","location":"shop"}],"options":{"max_iterations":10}}`

// searching returns a problem that keeps its solver busy for so many seconds.
func searching(seconds float64) string {
	problem := must(generate.FromArgs([]string{"city", "--orders=80"}, 1))
	problem.Options.TimeLimit, problem.Options.MaxIterations = &seconds, new(int64(1e15))
	return jsonOf(problem)
}

// endless outlasts any test.
func endless() string { return searching(3600) }
