package metrics

import (
	"context"
	"time"

	"github.com/prometheus/client_golang/prometheus"
)

// QueueCounter reads the state of the whole cluster's queue.
type QueueCounter func(context.Context) (queued, running int, longestWait time.Duration, err error)

// WatchQueue reports the queue's state at each scrape. Every node reports the same, so take the maximum, not the sum.
func (m *Metrics) WatchQueue(count QueueCounter) {
	describe := func(name, help string) *prometheus.Desc {
		return prometheus.NewDesc(namespace+"_"+name, help, nil, nil)
	}
	m.Registry.MustRegister(&queueCollector{
		count:   count,
		up:      describe("database_up", "Whether the database answered this scrape."),
		depth:   describe("queue_depth", "Jobs queued, in the whole cluster."),
		running: describe("jobs_running", "Jobs running, in the whole cluster."),
		oldest:  describe("queue_oldest_seconds", "The age of the oldest queued job, in the whole cluster."),
	})
}

const scrapeTimeout = 2 * time.Second

type queueCollector struct {
	count                      QueueCounter
	up, depth, running, oldest *prometheus.Desc
}

func (c *queueCollector) Describe(out chan<- *prometheus.Desc) {
	for _, desc := range []*prometheus.Desc{c.up, c.depth, c.running, c.oldest} {
		out <- desc
	}
}

func (c *queueCollector) Collect(out chan<- prometheus.Metric) {
	gauge := func(desc *prometheus.Desc, value float64) {
		out <- prometheus.MustNewConstMetric(desc, prometheus.GaugeValue, value)
	}
	ctx, cancel := context.WithTimeout(context.Background(), scrapeTimeout)
	defer cancel()
	queued, running, longestWait, err := c.count(ctx)
	if err != nil {
		gauge(c.up, 0)
		return
	}
	gauge(c.up, 1)
	gauge(c.depth, float64(queued))
	gauge(c.running, float64(running))
	gauge(c.oldest, longestWait.Seconds())
}
