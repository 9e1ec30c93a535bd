// Package api serves the routes that openapi.yaml describes.
//
// A request passes, in order: measuring and logging (observe.go), the guards against other websites (origin.go), its
// API key and rate limit (access.go), and then its handler. Handlers return errors, which errors.go turns into
// RFC 9457 documents. The package keeps no state about jobs, so any node can answer for any job.
package api

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"runtime"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"golang.org/x/sync/semaphore"

	"github.com/lastleg/lastleg/internal/formats/vroom"
	"github.com/lastleg/lastleg/internal/metrics"
	"github.com/lastleg/lastleg/internal/travel/provider"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

// Config holds the API's settings. Every number must be positive.
type Config struct {
	Limits model.Limits
	// MaxQueued bounds the queue. With API keys, it is divided among them by their shares.
	MaxQueued int
	// MaxWait caps Prefer: wait, and MaxWaiters the requests that are held open, event streams included.
	MaxWait    time.Duration
	MaxWaiters int
	// MaxUploading bounds the bytes of all the request bodies that are in memory at once.
	MaxUploading int64
	// ClientTimeout is how long a client may go without sending its request or taking its reply.
	ClientTimeout time.Duration
	// Tick is how often an event stream looks for progress, and the keys are read again.
	Tick time.Duration

	// Loopback says that the server listens only to its own machine.
	Loopback bool
	// AllowUnauthenticated lets a server that isn't on loopback run without API keys.
	AllowUnauthenticated bool
	// AllowedHosts are further names by which a server without keys may be reached.
	AllowedHosts []string
	// AllowedOrigins are the other websites whose pages may use the API.
	AllowedOrigins []string

	// Providers may be nil. The API asks them itself only for an evaluation and for VROOM's plan mode.
	Providers *provider.Set
	VROOM     vroom.Options
	// Page, if not nil, serves every GET that no other route does.
	Page http.Handler
}

type server struct {
	Config
	store   *store.Store
	metrics *metrics.Metrics
	log     *slog.Logger
	// closing ends when the server begins to shut down.
	closing context.Context
	keys    keyring

	uploading, waiters *semaphore.Weighted
	// heavy bounds how many large documents are being decoded or drawn at once.
	heavy *semaphore.Weighted
}

// New returns the service's handler. When ctx ends, held requests are answered and the node reports itself not ready.
func New(ctx context.Context, config Config, db *store.Store, instruments *metrics.Metrics, log *slog.Logger) (http.Handler, error) {
	config.Limits = config.Limits.OrDefaults()
	s := &server{
		Config: config, store: db, metrics: instruments, log: log, closing: ctx,
		uploading: semaphore.NewWeighted(max(config.MaxUploading, config.Limits.Bytes)),
		waiters:   semaphore.NewWeighted(int64(config.MaxWaiters)),
		heavy:     semaphore.NewWeighted(int64(max(2, runtime.GOMAXPROCS(0)))),
	}
	if err := s.keys.load(ctx, db); err != nil {
		return nil, fmt.Errorf("read the API keys: %w", err)
	}
	if !s.keys.inUse() && !config.Loopback && !config.AllowUnauthenticated {
		return nil, ErrUnprotected
	}
	go s.keys.keepFresh(ctx, db, config.Tick)
	return s.routes(), nil
}

func (s *server) routes() http.Handler {
	router := chi.NewRouter()
	router.Use(s.observe, s.shareWithAllowedOrigins, middleware.GetHead, middleware.StripSlashes)
	router.NotFound(s.handle(s.otherPath))
	router.MethodNotAllowed(s.handle(func(w http.ResponseWriter, r *http.Request) error { return wrongMethod(router, w, r) }))

	// Probes and scrapers come under any name, and learn nothing of any job.
	router.Get("/healthz", s.handle(s.health))
	router.Get("/readyz", s.handle(s.ready))
	router.Get("/vroom/health", s.handle(s.vroomHealth))
	router.Method(http.MethodGet, "/metrics", promhttp.HandlerFor(s.metrics.Registry, promhttp.HandlerOpts{}))
	router.Get("/openapi.yaml", serveSpec)
	router.Get("/docs", serveDocs)
	router.Get("/docs/{file}", s.handle(serveDocsFile))

	router.Group(func(router chi.Router) {
		router.Use(s.guard(s.refuseOtherSites), s.guard(s.authenticate))
		router.Post("/v1/jobs", s.handle(s.createJob, takes()))
		router.Get("/v1/jobs", s.handle(s.listJobs, takes("status", "variant", "limit", "cursor")))
		router.Get("/v1/jobs/{id}", s.handle(s.getJob, takes()))
		router.Delete("/v1/jobs/{id}", s.handle(s.deleteJob, takes()))
		router.Get("/v1/jobs/{id}/solution", s.handle(s.getSolution, takes("format")))
		router.Get("/v1/jobs/{id}/problem", s.handle(s.getProblem, takes("resolved")))
		router.Get("/v1/jobs/{id}/events", s.handle(s.streamEvents, takes()))
		router.Post("/v1/jobs/{id}/stop", s.handle(s.stopJob, takes()))
		router.Post("/v1/jobs/{id}/reveal", s.handle(s.reveal, takes()))
		router.Post("/v1/validate", s.handle(s.validate, takes()))
		router.Post("/v1/evaluate", s.handle(s.evaluate, takes()))
	})
	// VROOM's clients add what they like to the query, and vroom-express ignores it.
	router.Post("/vroom", s.handle(s.solveAsVROOM, speakVROOM, s.refuseOtherSites, s.authenticate))
	return router
}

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
	return fromStore(s.store.Ping(ctx))
}
