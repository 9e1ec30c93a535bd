// Package metrics declares what the server tells Prometheus. Every label has a short, fixed list of values.
package metrics

import (
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
)

const namespace = "lastleg"

// Metrics holds one node's instruments.
type Metrics struct {
	Registry *prometheus.Registry

	SolveDuration *prometheus.HistogramVec
	QueueWait     prometheus.Observer
	Workers       prometheus.Gauge
	BusyWorkers   prometheus.Gauge
	Jobs          *prometheus.CounterVec
	JobOrders     prometheus.Observer
	Unassigned    prometheus.Observer
	FailedChecks  prometheus.Counter
	Retries       *prometheus.CounterVec
	Recalls       prometheus.Counter
	Webhooks      *prometheus.CounterVec
	Requests      *prometheus.CounterVec
	RequestTime   *prometheus.HistogramVec
}

// New registers the instruments, with the runtime's and the process's.
func New(version string) *Metrics {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	add := promauto.With(registry)
	gauge := func(name, help string) prometheus.Gauge {
		return add.NewGauge(prometheus.GaugeOpts{Namespace: namespace, Name: name, Help: help})
	}
	counter := func(name, help string, labels ...string) *prometheus.CounterVec {
		return add.NewCounterVec(prometheus.CounterOpts{Namespace: namespace, Name: name, Help: help}, labels)
	}
	histogram := func(name, help string, buckets []float64, labels ...string) *prometheus.HistogramVec {
		return add.NewHistogramVec(prometheus.HistogramOpts{Namespace: namespace, Name: name, Help: help, Buckets: buckets}, labels)
	}
	// A solve ends just after its limit, so the bounds lie a little above the limits that people choose.
	solveSeconds := []float64{0.05, 0.1, 0.25, 0.5, 1.25, 2.5, 5.5, 11, 22, 33, 66, 130, 330, 660, 1900, 3800}
	waitSeconds := []float64{0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 120, 300, 900, 3600}
	requestSeconds := []float64{0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10, 60}
	orders := []float64{0, 1, 3, 10, 30, 100, 300, 1000, 3000, 10_000, 30_000}

	m := &Metrics{
		Registry: registry,
		SolveDuration: histogram("solve_duration_seconds", "How long each attempt at a job took.",
			solveSeconds, "variant", "method", "outcome"),
		QueueWait:   histogram("queue_wait_seconds", "From a job's submission to its first start.", waitSeconds).WithLabelValues(),
		Workers:     gauge("workers", "Threads that this node can solve with at once."),
		BusyWorkers: gauge("workers_busy", "Threads that this node is solving with."),
		Jobs:        counter("jobs_total", "Jobs that this node brought to an end.", "outcome"),
		JobOrders:   histogram("job_orders", "Orders and shipments in each job that succeeded.", orders).WithLabelValues(),
		Unassigned: histogram("unassigned_orders", "Required orders and shipments left out of each job that succeeded.",
			orders).WithLabelValues(),
		FailedChecks: counter("failed_checks_total", "Plans that broke a rule and were withheld.").WithLabelValues(),
		Retries:      counter("job_retries_total", "Attempts that ended because a solver or a node was lost.", "cause"),
		Recalls:      counter("job_recalls_total", "Attempts that gave a lent worker back to another key.").WithLabelValues(),
		Webhooks:     counter("webhook_deliveries_total", "Attempts to deliver a webhook.", "outcome"),
		Requests:     counter("http_requests_total", "HTTP requests by route pattern.", "method", "route", "code"),
		RequestTime:  histogram("http_request_duration_seconds", "How long HTTP requests took.", requestSeconds, "method", "route"),
	}
	add.NewGauge(prometheus.GaugeOpts{
		Namespace: namespace, Name: "build_info", Help: "Always 1.", ConstLabels: prometheus.Labels{"version": version},
	}).Set(1)

	// A series that appears only with its first event hides that event from rate().
	for _, outcome := range []string{"succeeded", "failed", "cancelled"} {
		m.Jobs.WithLabelValues(outcome)
	}
	for _, outcome := range []string{"delivered", "failed", "abandoned"} {
		m.Webhooks.WithLabelValues(outcome)
	}
	m.Retries.WithLabelValues("solver")
	m.Retries.WithLabelValues("node")
	m.SolveDuration.WithLabelValues("standard", "search", "succeeded")
	return m
}

// Watch reports a figure that is read at each scrape.
func (m *Metrics) Watch(name, help string, read func() float64) {
	promauto.With(m.Registry).NewGaugeFunc(prometheus.GaugeOpts{Namespace: namespace, Name: name, Help: help}, read)
}
