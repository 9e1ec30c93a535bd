// Package jobs works the queue: it solves each job in a process of its own, and delivers webhooks.
//
// River brings a worker to a job, and the worker claims it under a lease (attempt.go). The solver is this same
// program run again (process.go, child.go) at low priority and with a cap on its memory, so a panic or a runaway solve
// costs one attempt and the API stays quick. The worker stores the plans that the child streams, and each such write
// renews the lease. When a lease runs out, any node queues the job again (upkeep.go), and the next worker goes on from
// the stored plan.
package jobs

import (
	"context"
	"database/sql"
	"fmt"
	"log/slog"
	"sync"
	"time"

	"github.com/riverqueue/river"

	"github.com/lastleg/lastleg/internal/metrics"
	"github.com/lastleg/lastleg/store"
)

// Config says how a node works. Every number but Workers, Nice and Retention must be positive.
type Config struct {
	// Workers is how many solves run at once. With none, the node still delivers webhooks and recovers jobs.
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
}

// Runner is a node's part in working the queue.
type Runner struct {
	config  Config
	store   *store.Store
	metrics *metrics.Metrics
	log     *slog.Logger
	queue   *river.Client[*sql.Tx]

	mutex sync.Mutex
	// busy counts this node's attempts at each job. A node that was frozen can have a stale one beside a new one.
	busy map[string]int

	stopUpkeep context.CancelFunc
	upkeep     sync.WaitGroup
}

const (
	webhookWorkers = 16
	// River announces each new ticket. Polling finds the rare one whose announcement was merged with another's.
	pollInterval = 250 * time.Millisecond
	// ticketRetention is short, because results live in our own tables.
	ticketRetention = time.Minute
)

// Start begins to work the queue.
func Start(ctx context.Context, config Config, db *store.Store, instruments *metrics.Metrics, log *slog.Logger) (*Runner, error) {
	r := &Runner{config: config, store: db, metrics: instruments, log: log, busy: map[string]int{}}
	workers := river.NewWorkers()
	river.AddWorker(workers, &solveWorker{Runner: r})
	river.AddWorker(workers, newWebhookWorker(r))
	queues := map[string]river.QueueConfig{store.WebhookQueue: {MaxWorkers: webhookWorkers}}
	if config.Workers > 0 {
		queues[store.SolveQueue] = river.QueueConfig{MaxWorkers: config.Workers, FetchPollInterval: pollInterval}
	}
	var err error
	r.queue, err = river.NewClient(db.Driver(), &river.Config{
		Workers: workers, Queues: queues, Logger: db.QueueLogger(),
		FetchCooldown:               river.FetchCooldownMin,
		JobTimeout:                  2 * webhookTimeout,
		RescueStuckJobsAfter:        3 * webhookTimeout,
		CompletedJobRetentionPeriod: ticketRetention,
		CancelledJobRetentionPeriod: ticketRetention,
		DiscardedJobRetentionPeriod: ticketRetention,
	})
	if err != nil {
		return nil, fmt.Errorf("set up the queue: %w", err)
	}
	instruments.Workers.Set(float64(config.Workers))

	// Nobody else can be using SQLite, so whatever is running there was left by this server's last life.
	r.recoverJobs(ctx, !db.Shared())
	ctx = context.WithoutCancel(ctx)
	if err := r.queue.Start(ctx); err != nil {
		return nil, fmt.Errorf("start the queue: %w", err)
	}
	ctx, r.stopUpkeep = context.WithCancel(ctx)
	r.startUpkeep(ctx)
	return r, nil
}

// Stop hands every running job back to the queue with its best plan, and returns when that is done or ctx ends.
func (r *Runner) Stop(ctx context.Context) error {
	r.stopUpkeep()
	if err := r.queue.StopAndCancel(ctx); err != nil {
		return fmt.Errorf("stop the workers: %w", err)
	}
	r.upkeep.Wait()
	return nil
}

func (r *Runner) countBusy(id string, change int) {
	r.metrics.BusyWorkers.Add(float64(change))
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if r.busy[id] += change; r.busy[id] == 0 {
		delete(r.busy, id)
	}
}

func (r *Runner) isBusy(id string) bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.busy[id] > 0
}

// Recorder returns the store's OnFinish: it logs and counts each job that this node ends.
func Recorder(instruments *metrics.Metrics, log *slog.Logger) func(*store.Job) {
	return func(job *store.Job) {
		instruments.Jobs.WithLabelValues(string(job.Status)).Inc()
		level, details := slog.LevelInfo, []any{"job_id", job.ID, "status", job.Status, "attempts", job.Attempt}
		if job.Status == store.Succeeded && job.Progress != nil {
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
