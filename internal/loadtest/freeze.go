//go:build unix

package main

import (
	"context"
	"fmt"
	"syscall"
	"time"

	"github.com/lastleg/lastleg/model"
)

const takeoverBound = time.Minute

// freeze times a takeover under the default lease, which the tests shorten. It needs two nodes, and so PostgreSQL.
func (t *trial) freeze(ctx context.Context) error {
	if t.postgres == nil {
		return nil
	}
	first, db, err := t.startAlone(ctx)
	if err != nil {
		return err
	}
	if _, err := first.submit(ctx, cityDay(200, model.Options{TimeLimit: new(120.0)}), 2); err != nil {
		return err
	}
	second, err := t.startNode(ctx, db)
	if err != nil {
		return err
	}
	if err := first.process.Process.Signal(syscall.SIGSTOP); err != nil {
		return err
	}
	for began := time.Now(); time.Since(began) < 2*takeoverBound && pause(ctx, 100*time.Millisecond); {
		if busy, err := second.metric(ctx, "lastleg_workers_busy"); err != nil || busy > 0 {
			t.report(time.Since(began) < takeoverBound, "a frozen node's job runs on another after %.1f s (bound 60)", time.Since(began).Seconds())
			return err
		}
	}
	return fmt.Errorf("no takeover within %v", 2*takeoverBound)
}
