// Package api serves the routes that openapi.yaml describes. It is the HTTP side of cmd/server, which shows how to
// wire it; a program that only calls a server wants package client.
//
// A request passes, in order: measuring and logging (observe.go), the guards against other websites (origin.go), its
// API key and rate limit (access.go), and then its handler. A handler only moves bytes, within its key's share of the
// node (share.go): all that reads, judges or draws a user's document is a task in a child process (task.go). Handlers
// return errors, which errors.go turns into RFC 9457 documents. The package keeps no state about jobs, so any node can
// answer for any job.
package api

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"time"

	"github.com/go-chi/chi/v5"
	"github.com/go-chi/chi/v5/middleware"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/lastleg/lastleg/internal/database"
	"github.com/lastleg/lastleg/internal/jobs"
	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/lane"
	"github.com/lastleg/lastleg/internal/metrics"
	"github.com/lastleg/lastleg/model"
	"github.com/lastleg/lastleg/store"
)

// Config holds the API's settings. Every number must be positive.
type Config struct {
	Limits model.Limits
	// MaxQueued bounds the queue. API keys divide it by their shares, and also MaxWaiters, MaxUploading and CheckWorkers.
	MaxQueued int
	// MaxWait caps Prefer: wait, and MaxWaiters the requests that are held open, event streams included.
	MaxWait    time.Duration
	MaxWaiters int
	// MaxUploading bounds the bytes of all the request bodies and replies that are in memory at once.
	MaxUploading int64
	// ClientTimeout is how long a client may go without sending its request or taking its reply.
	ClientTimeout time.Duration
	// Tick is how often an event stream looks for progress, and the keys are read again.
	Tick time.Duration

	// CheckWorkers is how many child processes read, judge and draw at once. CheckMemory caps each, in bytes, and
	// CheckTimeout each request.
	CheckWorkers int
	CheckMemory  int64
	CheckTimeout time.Duration
	// BusyNice is how far below the server's their priority falls for a key that keeps them busy.
	BusyNice int

	// Loopback says that the server listens only to its own machine.
	Loopback bool
	// AllowUnauthenticated lets a server that isn't on loopback run without API keys.
	AllowUnauthenticated bool
	// AllowedHosts are further names by which a server without keys may be reached.
	AllowedHosts []string
	// AllowedOrigins are the other websites whose pages may use the API.
	AllowedOrigins []string

	// Providers are the sources of road times, as the server's --provider gives them.
	Providers []string
	// MapFolder keeps imported maps and geocoders' answers. Empty, it is the user's cache.
	MapFolder string
	// VROOMEstimate, VROOMGeometry and VROOMCORS are the server's flags of those names.
	VROOMEstimate, VROOMGeometry, VROOMCORS bool
	// Page, if not nil, serves every GET that no other route does.
	Page http.Handler
}

type server struct {
	Config
	store   *store.Store
	db      *database.DB
	jobs    *jobstore.Store
	lane    *lane.Lane
	metrics *metrics.Metrics
	log     *slog.Logger
	// closing ends when the server begins to shut down.
	closing context.Context
	keys    keyring
	ledger  ledger
	rereads rereads
}

// New returns the service's handler. When ctx ends, held requests are answered and the node reports itself not ready.
// The program's main must call RunChild.
func New(ctx context.Context, config Config, data *store.Store, instruments *metrics.Metrics, log *slog.Logger) (http.Handler, error) {
	config.Limits = config.Limits.OrDefaults()
	config.MaxUploading = max(config.MaxUploading, config.Limits.Bytes)
	s := &server{
		Config: config, store: data, db: data.Database(), metrics: instruments, log: log, closing: ctx,
		ledger: ledger{accounts: map[string]*account{}},
	}
	if err := s.keys.load(ctx, data); err != nil {
		return nil, fmt.Errorf("read the API keys: %w", err)
	}
	if !s.keys.inUse() && !config.Loopback && !config.AllowUnauthenticated {
		return nil, errUnprotected
	}
	var err error
	s.jobs, err = jobstore.New(s.db, jobs.Recorder(instruments, log))
	if err != nil {
		return nil, err
	}
	if err := s.startLane(ctx); err != nil {
		return nil, err
	}
	s.addGauges()
	go s.keys.keepFresh(ctx, data, config.Tick)
	return s.routes(), nil
}

func (s *server) routes() http.Handler {
	router := chi.NewRouter()
	router.Use(s.observe, s.shareVROOM, s.shareWithAllowedOrigins, middleware.GetHead, middleware.StripSlashes)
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
		router.Get("/v1/jobs", s.handle(s.listJobs, takes(listParameters...)))
		router.Get("/v1/jobs/{id}", s.handle(s.getJob, takes()))
		router.Delete("/v1/jobs/{id}", s.handle(s.deleteJob, takes()))
		router.Get("/v1/jobs/{id}/solution", s.handle(s.getSolution, takes("format")))
		router.Get("/v1/jobs/{id}/problem", s.handle(s.getProblem, takes("resolved")))
		router.Get("/v1/jobs/{id}/events", s.handle(s.streamEvents, takes()))
		router.Post("/v1/jobs/{id}/stop", s.handle(s.stopJob, takes()))
		router.Post("/v1/jobs/{id}/reveal", s.handle(s.reveal, takes()))
		router.Post("/v1/validate", s.handle(s.validate, takes()))
		router.Post("/v1/evaluate", s.handle(s.evaluate, takes()))
		router.Post("/v1/geocode", s.handle(s.geocode, takes()))
		router.Post("/v1/corrections", s.handle(s.addCorrections, takes()))
		router.Get("/v1/corrections", s.handle(s.listCorrections, takes("cursor")))
		router.Delete("/v1/corrections", s.handle(s.removeCorrection, takes("address")))
		router.Get("/v1/map", s.handle(s.describeMap, takes()))
		router.Get("/v1/map/streets", s.handle(s.getStreets, takes("bbox", "pixels")))
	})
	// VROOM's clients add what they like to the query, and vroom-express ignores it.
	router.Post("/vroom", s.handle(s.solveAsVROOM, speakVROOM, s.refuseOtherSites, s.authenticate))
	return router
}
