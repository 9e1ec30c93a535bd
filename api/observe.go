package api

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"runtime/debug"
	"slices"
	"strconv"
	"time"

	"github.com/go-chi/chi/v5"

	"github.com/lastleg/lastleg/internal/redact"
)

// exchange is one request and its reply. As the reply's writer it notes the status, and drops a client that stops
// reading. The steps of the request leave in it what later ones, and the log, need to know.
type exchange struct {
	http.ResponseWriter
	server  *server
	control *http.ResponseController
	status  int

	// route replaces the router's pattern.
	route string
	// vroom has errors sent in VROOM's form.
	vroom bool

	caller caller
	// account is the caller's, and nil until that is known.
	account *account
	held    holdings
	jobID   string
	failure *refusal
}

type exchangeKey struct{}

func exchangeOf(r *http.Request) *exchange { return r.Context().Value(exchangeKey{}).(*exchange) }

func (e *exchange) Unwrap() http.ResponseWriter { return e.ResponseWriter }

func (e *exchange) WriteHeader(status int) {
	if e.status == 0 {
		e.status = status
		_ = e.control.SetWriteDeadline(time.Now().Add(e.server.ClientTimeout))
		e.ResponseWriter.WriteHeader(status)
	}
}

// writeStep is how much a client must take within each time-out.
const writeStep = 128 << 10

func (e *exchange) Write(data []byte) (written int, err error) {
	e.WriteHeader(http.StatusOK)
	for step := range slices.Chunk(data, writeStep) {
		_ = e.control.SetWriteDeadline(time.Now().Add(e.server.ClientTimeout))
		n, err := e.ResponseWriter.Write(step)
		if written += n; err != nil {
			return written, err
		}
	}
	return written, nil
}

// observe wraps every request: it answers a panic, frees what the request held, and measures and logs it.
func (s *server) observe(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		began := time.Now()
		e := &exchange{ResponseWriter: w, server: s, control: http.NewResponseController(w)}
		r = r.WithContext(context.WithValue(r.Context(), exchangeKey{}, e))
		if r.ContentLength != 0 { // so that even a body that nobody reads can't hold the connection
			_ = e.control.SetReadDeadline(began.Add(s.ClientTimeout))
		}
		w.Header().Set("X-Content-Type-Options", "nosniff")
		defer func() {
			if cause := recover(); cause != nil {
				s.sendError(e, r, fmt.Errorf("panic: %v\n%s", cause, debug.Stack()))
			}
			e.settle()
			s.record(e, r, time.Since(began))
		}()
		next.ServeHTTP(e, r)
	})
}

var knownMethods = []string{http.MethodGet, http.MethodHead, http.MethodPost, http.MethodPut, http.MethodDelete, http.MethodOptions}

func (s *server) record(e *exchange, r *http.Request, took time.Duration) {
	route := cmp.Or(e.route, chi.RouteContext(r.Context()).RoutePattern(), "unmatched")
	method, status := r.Method, cmp.Or(e.status, http.StatusOK)
	if !slices.Contains(knownMethods, method) {
		method = "other"
	}
	s.metrics.Requests.WithLabelValues(method, route, strconv.Itoa(status)).Inc()
	s.metrics.RequestTime.WithLabelValues(method, route).Observe(took.Seconds())

	// Polls and probes would drown everything else.
	level := slog.LevelInfo
	if status >= http.StatusInternalServerError {
		level = slog.LevelError
	} else if method == http.MethodGet && status < http.StatusBadRequest {
		level = slog.LevelDebug
	}
	if !s.log.Enabled(r.Context(), level) {
		return
	}
	details := []any{"method", method, "route", route, "status", status, "seconds", took.Seconds(), "client", r.RemoteAddr}
	if e.jobID != "" {
		details = append(details, "job_id", e.jobID)
	}
	if e.caller.key != "" {
		details = append(details, "key", e.caller.key)
	}
	if e.failure != nil {
		details = append(details, "code", e.failure.faults[0].Code)
		if e.failure.cause != nil {
			details = append(details, "error", redact.Text(e.failure.cause.Error()))
		}
	}
	s.log.Log(r.Context(), level, "request", details...)
}
