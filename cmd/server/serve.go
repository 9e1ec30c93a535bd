package main

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"os"
	"runtime/debug"
	"time"

	"golang.org/x/term"

	"github.com/lastleg/lastleg/api"
	"github.com/lastleg/lastleg/internal/jobs"
	"github.com/lastleg/lastleg/internal/metrics"
	"github.com/lastleg/lastleg/internal/web"
	"github.com/lastleg/lastleg/store"
)

const (
	maxHeaderBytes = 64 << 10
	idleTimeout    = 2 * time.Minute
	// belowSolvers leaves the checks of a key that floods the server a third of the processor time that a solver gets.
	belowSolvers = 5
	// programMemory is for the code and SQLite, which the collector doesn't count.
	programMemory = 64 << 20
	// waiterMemory is for one held request.
	waiterMemory = 128 << 10
)

func (c *serveCommand) Run(ctx context.Context, where *storage) (err error) {
	log := c.logger()
	address, err := net.ResolveTCPAddr("tcp", c.Listen)
	if err != nil {
		return fmt.Errorf("--listen: %w", err)
	}
	if err := c.importMaps(ctx, where, log); err != nil {
		return err
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(c.memoryBound() - programMemory)
	}
	instruments := metrics.New(buildVersion())
	config := where.config()
	config.Serving = true
	config.Logger = log
	db, err := store.Open(ctx, config)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()

	ctx, beginClosing := context.WithCancel(ctx)
	defer beginClosing()
	handler, err := api.New(ctx, c.apiConfig(address), db, instruments, log)
	if err != nil {
		return err
	}
	listener, err := net.ListenTCP("tcp", address)
	if err != nil {
		return err
	}
	defer listener.Close()
	runner, err := jobs.Start(ctx, c.jobsConfig(), db, instruments, log)
	if err != nil {
		return err
	}

	httpServer := &http.Server{
		Handler: handler, ReadHeaderTimeout: c.ClientTimeout, IdleTimeout: idleTimeout, MaxHeaderBytes: maxHeaderBytes,
		ErrorLog: slog.NewLogLogger(log.Handler(), slog.LevelWarn),
	}
	failed := make(chan error, 1)
	go func() { failed <- httpServer.Serve(listener) }()
	log.Info("listening", "url", "http://"+listener.Addr().String(), "workers", c.Workers, "database", where.name(), "version", buildVersion())

	select {
	case <-ctx.Done():
	case err = <-failed:
		beginClosing()
	}
	log.Info("stopping")
	err = errors.Join(err, c.shutDown(httpServer, runner))
	log.Info("stopped")
	return err
}

// memoryBound is the one that docs/operations.md states. A body is held twice while it is read, and the collector,
// which is told of the bound, needs room to work in.
func (c *serveCommand) memoryBound() int64 {
	bodies := int64(max(c.MaxUploading, c.Limits.Bytes) + c.Limits.Bytes)
	return 2*programMemory + 3*bodies + waiterMemory*int64(c.MaxWaiters)
}

// shutDown lets requests end while the workers hand their jobs back.
func (c *serveCommand) shutDown(httpServer *http.Server, runner *jobs.Runner) error {
	ctx, cancel := context.WithTimeout(context.Background(), c.ShutdownPatience)
	defer cancel()
	stopped := make(chan error)
	go func() { stopped <- runner.Stop(ctx) }()
	if httpServer.Shutdown(ctx) != nil {
		_ = httpServer.Close() // a client that is still sending has been promised nothing
	}
	return <-stopped
}

func (c *serveCommand) apiConfig(address *net.TCPAddr) api.Config {
	return api.Config{
		Limits: c.Limits.limits(), MaxQueued: c.MaxQueued, MaxWait: c.MaxWait, MaxWaiters: c.MaxWaiters,
		MaxUploading: int64(c.MaxUploading), ClientTimeout: c.ClientTimeout, Tick: c.Tick,
		Loopback: address.IP.IsLoopback(), AllowUnauthenticated: c.AllowUnauthenticated,
		AllowedHosts: c.AllowedHosts, AllowedOrigins: c.AllowedOrigins,
		CheckWorkers: c.CheckWorkers, CheckMemory: int64(c.CheckMemory), CheckTimeout: c.CheckTimeout,
		BusyNice:  c.SolverNice + belowSolvers,
		Providers: c.Provider, MapFolder: c.MapDir,
		VROOMEstimate: c.VROOMEstimate, VROOMGeometry: c.VROOMGeometry, VROOMCORS: c.VROOMCORS,
		Page: web.New(web.Config{Tiles: c.MapTiles, Attribution: c.MapAttribution}),
	}
}

func (c *serveCommand) jobsConfig() jobs.Config {
	return jobs.Config{
		Workers: c.Workers, Lease: c.Lease, Tick: c.Tick, Grace: c.SolverGrace, TravelTimeout: c.TravelTimeout,
		Memory: int64(c.SolverMemory), Nice: c.SolverNice, MaxAttempts: c.MaxAttempts, MaxTakeovers: c.MaxTakeovers,
		Retention: c.Retention, WebhookBackoff: c.WebhookBackoff, Providers: c.Provider, MapFolder: c.MapDir,
	}
}

func (c *serveCommand) logger() *slog.Logger {
	var level slog.Level
	_ = level.UnmarshalText([]byte(c.LogLevel)) // the flag allows only known levels
	options := &slog.HandlerOptions{Level: level}
	if c.LogFormat == "text" || c.LogFormat == "auto" && term.IsTerminal(int(os.Stderr.Fd())) {
		return slog.New(slog.NewTextHandler(os.Stderr, options))
	}
	return slog.New(slog.NewJSONHandler(os.Stderr, options))
}

func (s *storage) config() store.Config {
	return store.Config{URL: s.DatabaseURL, Folder: s.Data, Connections: s.DatabaseConnections}
}

// name is for people, and so never the URL, which may hold a password.
func (s *storage) name() string {
	if s.DatabaseURL != "" {
		return "PostgreSQL"
	}
	return "SQLite in " + s.Data
}

// use opens the data for a passing command.
func (s *storage) use(ctx context.Context, command func(*store.Store) error) error {
	db, err := store.Open(ctx, s.config())
	if err != nil {
		return err
	}
	return errors.Join(command(db), db.Close())
}
