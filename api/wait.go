package api

import (
	"context"
	"errors"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
)

// askedWait reads Prefer: wait=N. RFC 7240 has a server ignore the preferences that it doesn't understand.
func askedWait(r *http.Request) (seconds float64, asked bool) {
	for preference := range strings.SplitSeq(strings.Join(r.Header.Values("Prefer"), ","), ",") {
		preference, _, _ = strings.Cut(preference, ";")
		name, value, _ := strings.Cut(preference, "=")
		seconds, err := strconv.ParseFloat(strings.Trim(value, "\" \t"), 64)
		if strings.EqualFold(strings.TrimSpace(name), "wait") && err == nil && seconds >= 0 {
			return seconds, true
		}
	}
	return 0, false
}

// preferredWait returns how much of the wait is granted, and tells the client so.
func (s *server) preferredWait(w http.ResponseWriter, r *http.Request) (wait time.Duration, asked bool) {
	seconds, asked := askedWait(r)
	if !asked {
		return 0, false
	}
	seconds = min(seconds, s.MaxWait.Seconds())
	w.Header().Set("Preference-Applied", "wait="+strconv.FormatFloat(seconds, 'f', -1, 64))
	return time.Duration(seconds * float64(time.Second)), true
}

// securePlace refuses a key that wants to wait beyond its share, before anything is done for the request. On a server
// without keys, a request that can't wait is just answered at once.
func (s *server) securePlace(r *http.Request) error {
	e := exchangeOf(r)
	if seconds, _ := askedWait(r); seconds == 0 || e.caller.key == "" {
		return nil
	}
	return e.takePlace()
}

// recheckTicks is how seldom a held request looks at its job unprompted, in case a signal was lost.
const recheckTicks = 4

// await returns the job when it has finished, or as last seen when the time is up or it can't be waited for.
func (s *server) await(r *http.Request, job *jobstore.Job, wait time.Duration) *jobstore.Job {
	e := exchangeOf(r)
	if job.Status.Finished() || e.takePlace() != nil {
		return job
	}
	ctx, cancel := context.WithTimeout(r.Context(), wait)
	defer cancel()
	s.follow(ctx, e, job, recheckTicks*s.Tick, func(current *jobstore.Job) bool {
		if current != nil {
			job = current
		}
		return true
	})
	return job
}

// follow shows see the job now, after each change and at each interval, and nil if it is deleted. It returns when the
// job has finished or gone, see returns false, ctx ends or the server closes. It sits out a database's absence.
// For a caller that follows very many jobs, some intervals show the job as it was last read.
func (s *server) follow(ctx context.Context, e *exchange, job *jobstore.Job, interval time.Duration, see func(*jobstore.Job) bool) {
	changed, unwatch := s.jobs.Watch(job.ID)
	defer unwatch()
	ticker := time.NewTicker(interval)
	defer ticker.Stop()
	reread := func() error {
		current, err := s.readJob(ctx, e, job.Key, job.ID)
		if err == nil {
			job = current
		}
		return err
	}
	for due := true; ; {
		if due && errors.Is(reread(), jobstore.ErrNotFound) {
			see(nil)
			return
		}
		if !see(job) || job.Status.Finished() {
			return
		}
		select {
		case <-ctx.Done():
			return
		case <-s.closing.Done():
			return
		case <-changed:
			due = true
		case <-ticker.C:
			due = e.account.rechecks.Allow()
		}
	}
}
