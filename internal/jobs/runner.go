// Package jobs works the queue: it solves each job in a process of its own, and delivers webhooks.
//
// A node picks the next job by its keys' shares of the workers (allot.go), and claims it under a lease (dispatch.go).
// The solver is this same program run again (process.go, solve.go) at low priority and with a cap on its memory, so a
// panic or a runaway solve costs one attempt and the API stays quick. The worker stores the plans that the solver
// streams, and each such write renews the lease (attempt.go). When a lease runs out, any node queues the job again
// (upkeep.go), and the next worker goes on from the stored plan.
package jobs

import (
	"context"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/lastleg/lastleg/internal/database"
	"github.com/lastleg/lastleg/internal/jobstore"
	"github.com/lastleg/lastleg/internal/metrics"
	"github.com/lastleg/lastleg/store"
)

// Config says how a node works. Every number but Workers, Nice and Retention must be positive.
type Config struct {
	// Workers is how many threads solve at once. With none, the node still delivers webhooks and recovers jobs.
	Workers int
	// Lease is how long a silent worker keeps its job.
	Lease time.Duration
	// Tick is how often a worker stores its progress.
	Tick time.Duration
	// Grace is how long a solver may overrun its budget before it is killed. It covers compiling HiGHS.
	Grace time.Duration
	// TravelTimeout bounds the time before the search, in which providers are asked for travel times.
	TravelTimeout time.Duration
	// Memory caps one solver, in bytes.
	Memory int64
	// Nice is how far below the server's the solver's priority is.
	Nice int
	// MaxAttempts bounds the solvers that may die on one job, and MaxTakeovers the nodes.
	MaxAttempts  int
	MaxTakeovers int
	// Retention is how long a finished job is kept. Zero is for good.
	Retention time.Duration
	// WebhookBackoff is the wait before a webhook's first retry. Each later wait is twice as long.
	WebhookBackoff time.Duration
	// Providers are the sources of road times, as provider.Parse takes them.
	Providers []string
	// MapFolder keeps imported maps. Empty, it is the user's cache.
	MapFolder string
}

// Runner is a node's part in working the queue.
type Runner struct {
	config  Config
	store   *store.Store
	db      *database.DB
	jobs    *jobstore.Store
	metrics *metrics.Metrics
	log     *slog.Logger

	mutex sync.Mutex
	// seats are this node's attempts, from the oldest. A node that was frozen can have two at one job.
	seats     []*seat
	seatFreed chan struct{}

	stop    context.CancelFunc
	running sync.WaitGroup
}

// Start begins to work the queue.
func Start(ctx context.Context, config Config, data *store.Store, instruments *metrics.Metrics, log *slog.Logger) (*Runner, error) {
	r := &Runner{
		config: config, store: data, db: data.Database(), metrics: instruments, log: log, seatFreed: make(chan struct{}, 1),
	}
	var err error
	r.jobs, err = jobstore.New(r.db, Recorder(instruments, log))
	if err != nil {
		return nil, err
	}
	deliveries, err := r.newDeliveries()
	if err != nil {
		return nil, err
	}
	instruments.Workers.Set(float64(config.Workers))
	instruments.WatchQueue(r.jobs.Counts)

	ctx, r.stop = context.WithCancel(context.WithoutCancel(ctx))
	r.startUpkeep(ctx)
	r.running.Go(func() { r.deliver(ctx, deliveries) })
	r.running.Go(func() {
		// Nobody else can be using SQLite, so whatever is running there was left by this server's last life.
		recovered := r.insist(ctx, "recover abandoned jobs", func() error { return r.recoverJobs(ctx, !r.db.Shared) })
		if recovered && config.Workers > 0 {
			r.dispatch(ctx)
		}
	})
	return r, nil
}

// Stop hands every running job back to the queue with its best plan, and returns when that is done or ctx ends.
func (r *Runner) Stop(ctx context.Context) error {
	r.stop()
	stopped := make(chan struct{})
	go func() {
		r.running.Wait()
		close(stopped)
	}()
	select {
	case <-stopped:
		return nil
	case <-ctx.Done():
		return fmt.Errorf("stop the workers: %w", ctx.Err())
	}
}

// Recorder returns a function that logs and counts each job that this node ends.
func Recorder(instruments *metrics.Metrics, log *slog.Logger) func(*jobstore.Job) {
	return func(job *jobstore.Job) {
		instruments.Jobs.WithLabelValues(string(job.Status)).Inc()
		level, details := slog.LevelInfo, []any{"job_id", job.ID, "status", job.Status, "attempts", job.Attempts}
		if job.Status == jobstore.Succeeded && job.Progress != nil {
			instruments.JobOrders.Observe(float64(job.Orders))
			instruments.Unassigned.Observe(job.Progress.Unassigned)
			details = append(details, "cost", job.Progress.Cost, "unassigned", job.Progress.Unassigned, "seconds", job.Progress.Seconds)
		}
		if job.Failure != nil {
			level, details = slog.LevelError, append(details, "code", job.Failure.Code, "error", job.Failure.Message)
		}
		log.Log(context.Background(), level, "job finished", details...)
	}
}
