// Package telemetry shows what a server is doing, in logs, metrics and traces.
// None of them holds the contents of a problem.
package telemetry

import (
	"context"
	"log/slog"
	"net/http"
	"time"

	grpcprom "github.com/grpc-ecosystem/go-grpc-middleware/providers/prometheus"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/minsum/minsum/server/internal/admission"
)

// Metrics are the Prometheus metrics of one server.
type Metrics struct {
	// Registry holds them, and takes more.
	Registry *prometheus.Registry
	// Calls provides the interceptors that count and time every call.
	Calls *grpcprom.ServerMetrics

	solves                   *prometheus.CounterVec
	duration, firstStep, gap *prometheus.HistogramVec
	wait                     prometheus.Histogram
}

// NewMetrics returns metrics that start from zero.
func NewMetrics(slots *admission.Slots) *Metrics {
	seconds := []float64{.0005, .001, .0025, .005, .01, .025, .05, .1, .25, .5, 1, 2.5, 5, 10, 30, 60, 300, 1800}
	m := &Metrics{
		Registry: prometheus.NewRegistry(),
		Calls:    grpcprom.NewServerMetrics(grpcprom.WithServerHandlingTimeHistogram(grpcprom.WithHistogramBuckets(seconds))),
	}
	m.Registry.MustRegister(m.Calls, collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))

	add := promauto.With(m.Registry)
	byFamily := func(name, help string, buckets []float64) *prometheus.HistogramVec {
		return add.NewHistogramVec(prometheus.HistogramOpts{Name: name, Help: help, Buckets: buckets}, []string{"family"})
	}
	m.solves = add.NewCounterVec(prometheus.CounterOpts{Name: "minsum_solves_total", Help: "Solves that have ended."}, []string{"family", "code"})
	m.duration = byFamily("minsum_solve_duration_seconds", "How long solves ran.", seconds)
	m.firstStep = byFamily("minsum_first_step_seconds", "From the start of a solve to its first step.", seconds)
	m.gap = byFamily("minsum_gap", "The proven gap of results.", []float64{0, .001, .01, .02, .05, .1, .25, .5, .75})
	m.wait = add.NewHistogram(prometheus.HistogramOpts{Name: "minsum_queue_wait_seconds", Help: "How long calls waited for a slot.", Buckets: seconds})
	add.NewGaugeFunc(prometheus.GaugeOpts{Name: "minsum_solves_running", Help: "Slots that are taken."}, func() float64 {
		load := slots.Load()
		return float64(load.Calls + load.Background)
	})
	add.NewGaugeFunc(prometheus.GaugeOpts{Name: "minsum_queue_length", Help: "Calls that wait for a slot."}, func() float64 {
		return float64(slots.Load().Queued)
	})
	add.NewGaugeFunc(prometheus.GaugeOpts{Name: "minsum_memory_claimed_bytes", Help: "Memory that is set aside for work and requests."}, func() float64 {
		return float64(slots.Load().Memory)
	})
	return m
}

// Handler serves the metrics to Prometheus.
func (m *Metrics) Handler() http.Handler {
	return promhttp.HandlerFor(m.Registry, promhttp.HandlerOpts{})
}

// Admitted records how long a call waited for its slot.
func (m *Metrics) Admitted(ctx context.Context, waited time.Duration) {
	m.wait.Observe(waited.Seconds())
	Note(ctx, slog.Float64("queued_ms", milliseconds(waited)))
}

func milliseconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }
