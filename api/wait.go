package api

import (
	"context"
	"errors"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/lastleg/lastleg/store"
)

// preferredWait reads Prefer: wait=N, and tells the client how much of it is granted. RFC 7240 has a server ignore
// the preferences that it doesn't understand.
func (s *server) preferredWait(w http.ResponseWriter, r *http.Request) (wait time.Duration, asked bool) {
	for preference := range strings.SplitSeq(strings.Join(r.Header.Values("Prefer"), ","), ",") {
		preference, _, _ = strings.Cut(preference, ";")
		name, value, _ := strings.Cut(preference, "=")
		seconds, err := strconv.ParseFloat(strings.Trim(value, "\" \t"), 64)
		if strings.EqualFold(strings.TrimSpace(name), "wait") && err == nil && seconds >= 0 {
			seconds = min(seconds, s.MaxWait.Seconds())
			w.Header().Set("Preference-Applied", "wait="+strconv.FormatFloat(seconds, 'f', -1, 64))
			return time.Duration(seconds * float64(time.Second)), true
		}
	}
	return 0, false
}

// recheckTicks is how seldom a held request looks at its job unprompted, in case a signal was lost.
const recheckTicks = 4

// await returns the job when it has finished, or as last seen when the time is up or it can't be waited for.
func (s *server) await(ctx context.Context, job *store.Job, wait time.Duration) *store.Job {
	if job.Status.Finished() || !s.waiters.TryAcquire(1) {
		return job
	}
	defer s.waiters.Release(1)
	ctx, cancel := context.WithTimeout(ctx, wait)
	defer cancel()
	s.follow(ctx, job, recheckTicks*s.Tick, func(current *store.Job) bool {
		if current != nil {
			job = current
		}
		return true
	})
	return job
}

// follow shows see the job now, after each change and at each interval, and nil if it is deleted. It returns when the
// job has finished or gone, see returns false, ctx ends or the server closes. It sits out a database's absence.
func (s *server) follow(ctx context.Context, job *store.Job, interval time.Duration, see func(*store.Job) bool) {
	changed, unwatch := s.store.Watch(job.ID)
	defer unwatch()
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	for {
		switch current, err := s.store.Job(ctx, job.Key, job.ID); {
		case errors.Is(err, store.ErrNotFound):
			see(nil)
			return
		case err == nil && (!see(current) || current.Status.Finished()):
			return
		}
		select {
		case <-ctx.Done():
			return
		case <-s.closing.Done():
			return
		case <-changed:
		case <-ticker.C:
		}
	}
}
