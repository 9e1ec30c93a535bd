package api

import (
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/lastleg/lastleg/internal/jobstore"
)

// keepAlive is how often a quiet stream sends a comment, which keeps proxies open and finds clients that have vanished.
const keepAlive = 15 * time.Second

// streamEvents sends the job's state and then its changes, so a client that connects again has missed nothing.
func (s *server) streamEvents(w http.ResponseWriter, r *http.Request) error {
	job, err := s.jobOf(r)
	if err != nil {
		return err
	}
	e := exchangeOf(r)
	if err := e.takePlace(); err != nil {
		return err
	}
	w.Header().Set("Content-Type", "text/event-stream")
	w.Header().Set("X-Accel-Buffering", "no") // for nginx
	w.WriteHeader(http.StatusOK)
	if r.Method == http.MethodHead {
		return nil
	}

	shown, lastWrite := &jobstore.Job{ID: job.ID}, time.Now()
	s.follow(r.Context(), e, job, s.Tick, func(current *jobstore.Job) bool {
		if !s.stillAllowed(e.caller) {
			return false
		}
		text := eventsBetween(shown, current)
		if shown = current; text == nil && time.Since(lastWrite) < keepAlive {
			return true
		} else if text == nil {
			text = []byte(": still here\n\n")
		}
		lastWrite = time.Now()
		_, err := w.Write(text)
		return err == nil && e.control.Flush() == nil
	})
	_ = e.control.SetWriteDeadline(time.Now().Add(s.ClientTimeout)) // for the end of the stream, however long it was quiet
	return nil
}

// eventsBetween returns the events that take a client from one state of a job to the next, which is nil if it is deleted.
func eventsBetween(before, after *jobstore.Job) (text []byte) {
	add := func(event string, data any) {
		line, _ := json.Marshal(data) // it came from JSON, or is a string or a count
		text = fmt.Appendf(text, "event: %s\ndata: %s\n\n", event, line)
	}
	if after == nil {
		add("deleted", map[string]string{"id": before.ID})
		return text
	}
	if after.Status != before.Status && !after.Status.Finished() {
		add("status", replyOf(after))
	}
	if after.Progress != nil && (before.Progress == nil || *before.Progress != *after.Progress) {
		add("progress", after.Progress)
	}
	if after.PlanVersion != before.PlanVersion {
		add("plan", map[string]int{"plan_version": after.PlanVersion})
	}
	if after.Status.Finished() {
		add("done", replyOf(after))
	}
	return text
}
