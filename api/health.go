package api

import (
	"context"
	"net/http"
	"time"
)

func (s *server) health(w http.ResponseWriter, _ *http.Request) error {
	return sendJSON(w, http.StatusOK, map[string]string{"status": "ok"})
}

const readyTimeout = 2 * time.Second

func (s *server) ready(w http.ResponseWriter, r *http.Request) error {
	if err := s.unready(r); err != nil {
		return err
	}
	return s.health(w, r)
}

func (s *server) unready(r *http.Request) error {
	if s.closing.Err() != nil {
		return errClosing
	}
	ctx, cancel := context.WithTimeout(r.Context(), readyTimeout)
	defer cancel()
	var found bool
	if err := s.db.Reader.QueryRowContext(ctx, `SELECT EXISTS (SELECT 1 FROM api_keys)`).Scan(&found); err != nil {
		return fromStore(err)
	}
	return fromStore(s.db.Disk.Admit(ctx, 0))
}

func (s *server) addGauges() {
	s.metrics.Watch("checks_running", "Requests that this node's child processes are reading, judging or drawing.", func() float64 {
		running, _ := s.lane.Load()
		return float64(running)
	})
	s.metrics.Watch("checks_waiting", "Requests that are waiting for one of those processes.", func() float64 {
		_, waiting := s.lane.Load()
		return float64(waiting)
	})
	s.metrics.Watch("storage_full", "Whether new jobs are refused because the disk is full.", func() float64 {
		if s.db.Disk.Admit(context.Background(), 0) != nil {
			return 1
		}
		return 0
	})
}
