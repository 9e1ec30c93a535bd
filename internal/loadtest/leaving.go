//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/lastleg/lastleg/model"
)

const (
	leavingBound   = time.Second
	leavingSamples = 5
	// atWork is how much processor time a process has spent on the request when its client leaves.
	atWork = 100 * time.Millisecond
)

// leaving has clients hang up on each kind of work that they wait for, and times how long its process lives on.
func (t *trial) leaving(ctx context.Context) error {
	n, _, err := t.startAlone(ctx, "--vroom-estimate")
	if err != nil {
		return err
	}
	planned, err := n.solve(ctx, cityDay(30_000, model.Options{TimeLimit: new(10.0)}))
	if err != nil {
		return err
	}
	largeDay := cityDay(50_000, model.Options{})
	for _, work := range []struct {
		name, route string
		body        []byte
	}{
		{"an evaluation", "POST /v1/evaluate", slowEvaluation(50_000)},
		{"a validation", "POST /v1/validate", largeDay},
		{"a submission", "POST /v1/jobs", largeDay},
		{"a workbook", "GET /v1/jobs/" + planned.ID + "/solution?format=xlsx", nil},
		{"a solve for VROOM", "POST /vroom", slowVROOMRequest()},
	} {
		var samples []time.Duration
		for range leavingSamples {
			took, err := n.leaveDuring(ctx, work.route, work.body)
			if err != nil {
				return fmt.Errorf("%s: %w", work.name, err)
			}
			samples = append(samples, took)
		}
		slowest := percentile(samples, 1)
		t.report(slowest < float64(leavingBound.Milliseconds()),
			"the process of %s ends after its client has left: slowest of %d %.0f ms (bound %d)",
			work.name, len(samples), slowest, leavingBound.Milliseconds())
	}
	return nil
}

// leaveDuring hangs up once a child process is at work, and returns how long that then lives, up to five bounds.
func (n *node) leaveDuring(ctx context.Context, route string, body []byte) (time.Duration, error) {
	const look = 5 * time.Millisecond
	before := n.children()
	staying, leave := context.WithCancel(ctx)
	defer leave()
	answered := make(chan error, 1)
	go func() {
		_, err := n.call(staying, route, body)
		answered <- err
	}()
	worker := 0
	for worker == 0 {
		select {
		case err := <-answered:
			return 0, errors.Join(errors.New("the reply came before the client could leave"), err)
		case <-time.After(look):
		}
		for pid, used := range n.children() {
			if used-before[pid] >= atWork {
				worker = pid
			}
		}
	}
	leave()
	left := time.Now()
	for time.Since(left) < 5*leavingBound && mebibytesOf(worker, residentNow) > 0 {
		time.Sleep(look)
	}
	return time.Since(left), nil
}
