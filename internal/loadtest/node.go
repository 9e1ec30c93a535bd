//go:build unix

package main

import (
	"bytes"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/lastleg/lastleg/internal/generate"
	"github.com/lastleg/lastleg/internal/storetest"
	"github.com/lastleg/lastleg/model"
)

// database is an empty one for nodes to share, with a connection of our own for seeding and auditing it.
type database struct {
	flag string
	*sql.DB
}

func (t *trial) newDatabase() (db database, err error) {
	var driver, address string
	if t.postgres != nil {
		address, err = t.postgres.NewDatabase()
		driver, db.flag = "pgx", "--database-url="+address
	} else {
		var folder string
		folder, err = os.MkdirTemp("", "lastleg-load-")
		t.cleanups = append(t.cleanups, func() { _ = os.RemoveAll(folder) })
		driver, address, db.flag = "sqlite", filepath.Join(folder, "lastleg.db")+"?_pragma=busy_timeout(30000)", "--data="+folder
	}
	if err == nil {
		db.DB, err = sql.Open(driver, address)
	}
	if err == nil {
		db.SetMaxIdleConns(0) // so that a killed server's journal is recovered as it would be without us
		t.cleanups = append(t.cleanups, func() { _ = db.Close() })
	}
	return db, err
}

// node is a server that keeps its address when it is started again.
type node struct {
	url     string
	command []string
	process *exec.Cmd
}

func (t *trial) startNode(ctx context.Context, db database, flags ...string) (*node, error) {
	port, err := storetest.FreePort()
	if err != nil {
		return nil, err
	}
	address := "127.0.0.1:" + strconv.Itoa(port)
	n := &node{url: "http://" + address, command: append([]string{t.Server, db.flag, "--listen=" + address}, flags...)}
	t.cleanups = append(t.cleanups, n.kill)
	return n, n.start(ctx)
}

const startTimeout = time.Minute

func (n *node) start(ctx context.Context) error {
	process := exec.Command(n.command[0], n.command[1:]...)
	storetest.DieWithParent(process, syscall.SIGKILL)
	if err := process.Start(); err != nil {
		return err
	}
	n.process = process
	ctx, cancel := context.WithTimeout(ctx, startTimeout)
	defer cancel()
	for {
		if _, err := n.call(ctx, "GET /readyz", nil); err == nil {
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

var web = &http.Client{Transport: &http.Transport{MaxIdleConnsPerHost: 200}}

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
	response, err := web.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	reply, err := io.ReadAll(response.Body)
	if err == nil && response.StatusCode/100 != 2 {
		err = fmt.Errorf("%s: %s: %s", route, response.Status, reply)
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
func (n *node) solve(ctx context.Context, problem []byte) (job, error) {
	solved, err := n.submit(ctx, problem, 120)
	if err == nil && solved.Status != "succeeded" {
		err = fmt.Errorf("job %s is %s", solved.ID, solved.Status)
	}
	return solved, err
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

// cityDay panics on an error, since its arguments are ours.
func cityDay(orders int, options model.Options) []byte {
	problem, err := generate.FromArgs([]string{"city", "--orders=" + strconv.Itoa(orders)}, 1)
	var document bytes.Buffer
	if err == nil {
		problem.Options = options
		err = problem.WriteJSON(&document)
	}
	if err != nil {
		panic(err)
	}
	return document.Bytes()
}
