//go:build unix

package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os/exec"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/lastleg/lastleg/internal/storetest"
)

// node is a server that keeps its address when it is started again.
type node struct {
	url     string
	command []string
	process *exec.Cmd
	// disk is set where the server must enter its namespace.
	disk *storetest.SmallDisk
}

func (t *trial) startNode(ctx context.Context, db database, flags ...string) (*node, error) {
	return t.startProgram(ctx, t.Server, db, flags...)
}

func (t *trial) startProgram(ctx context.Context, program string, db database, flags ...string) (*node, error) {
	port, err := storetest.FreePort()
	if err != nil {
		return nil, err
	}
	address := "127.0.0.1:" + strconv.Itoa(port)
	n := &node{url: "http://" + address, command: append([]string{program, db.flag, "--listen=" + address}, flags...)}
	if t.postgres == nil {
		n.disk = db.disk
	}
	t.cleanups = append(t.cleanups, n.kill)
	return n, n.start(ctx)
}

const startTimeout = time.Minute

func (n *node) start(ctx context.Context) error {
	process := exec.Command(n.command[0], n.command[1:]...)
	if n.disk != nil {
		n.disk.Enter(process)
	}
	storetest.DieWithParent(process, syscall.SIGKILL)
	if err := process.Start(); err != nil {
		return err
	}
	n.process = process
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	for {
		if _, err := n.call(ctx, "GET /healthz", nil); err == nil {
			return nil
		} else if !pause(ctx, 20*time.Millisecond) {
			return fmt.Errorf("%v didn't start: %w", n.command, err)
		}
	}
}

func (n *node) kill() {
	if n.process != nil {
		_, _ = n.process.Process.Kill(), n.process.Wait()
		n.process = nil
	}
}

// pause reports false if ctx ended first.
func pause(ctx context.Context, wait time.Duration) bool {
	select {
	case <-ctx.Done():
		return false
	case <-time.After(wait):
		return true
	}
}

// clientByKey holds an *http.Client for each API key, since tenants don't share their connections.
var clientByKey sync.Map

func clientOf(key string) *http.Client {
	client, known := clientByKey.Load(key)
	if !known {
		client, _ = clientByKey.LoadOrStore(key, &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 200}})
	}
	return client.(*http.Client)
}

// refusal is a reply other than a success.
type refusal struct {
	route, body, retryAfter string
	status                  int
}

func (r *refusal) Error() string { return fmt.Sprintf("%s: %d: %s", r.route, r.status, r.body) }

// refusedAs reports whether an error is a refusal with this status that says when to try again.
func refusedAs(status int, err error) bool {
	refused, ok := errors.AsType[*refusal](err)
	return ok && refused.status == status && refused.retryAfter != ""
}

// call returns an error for any reply but a success. Headers are "Name: value".
func (n *node) call(ctx context.Context, route string, body []byte, headers ...string) ([]byte, error) {
	method, path, _ := strings.Cut(route, " ")
	request, err := http.NewRequestWithContext(ctx, method, n.url+path, bytes.NewReader(body))
	if err != nil {
		return nil, err
	}
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		request.Header.Set(name, value)
	}
	response, err := clientOf(request.Header.Get("X-API-Key")).Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	reply, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode/100 != 2 {
		err = &refusal{route, string(reply), response.Header.Get("Retry-After"), response.StatusCode}
	}
	return reply, err
}

type job struct {
	ID, Status string
	Started    time.Time `json:"started_at"`
	Finished   time.Time `json:"finished_at"`
}

// submit posts a problem, and waits so many seconds for it.
func (n *node) submit(ctx context.Context, problem []byte, wait int, headers ...string) (submitted job, err error) {
	reply, err := n.call(ctx, "POST /v1/jobs", problem, append(headers, "Prefer: wait="+strconv.Itoa(wait))...)
	if err == nil {
		err = json.Unmarshal(reply, &submitted)
	}
	return submitted, err
}

// solve returns an error unless the job succeeds.
func (n *node) solve(ctx context.Context, problem []byte, headers ...string) (job, error) {
	solved, err := n.submit(ctx, problem, 120, headers...)
	if err == nil && solved.Status != "succeeded" {
		err = fmt.Errorf("job %s is %s", solved.ID, solved.Status)
	}
	return solved, err
}

// awaitReady returns how long the node took to say that it is.
func (n *node) awaitReady(ctx context.Context) (time.Duration, error) {
	began := time.Now()
	for {
		_, err := n.call(ctx, "GET /readyz", nil)
		if err == nil || time.Since(began) > startTimeout || !pause(ctx, 20*time.Millisecond) {
			return time.Since(began), err
		}
	}
}

// awaitJobs returns once each of the jobs has ended.
func (n *node) awaitJobs(ctx context.Context, ids []string) error {
	for _, id := range ids {
		if _, err := n.call(ctx, "GET /v1/jobs/"+id, nil, "Prefer: wait=300"); err != nil {
			return err
		}
	}
	return nil
}

// metric reads one of the node's own figures.
func (n *node) metric(ctx context.Context, name string) (value float64, err error) {
	page, err := n.call(ctx, "GET /metrics", nil)
	if err == nil {
		_, rest, _ := strings.Cut(string(page), "\n"+name+" ")
		_, err = fmt.Sscan(rest, &value)
	}
	return value, err
}
