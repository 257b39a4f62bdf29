package jobs

import (
	"context"
	"math"
	"strings"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promauto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/jobs/store"
)

type metrics struct {
	running atomic.Int64
	ended   [store.Cancelled + 1]atomic.Int64 // by the state that the job was left in
}

// Measure adds the engine's metrics to a registry.
func (e *Engine) Measure(registry prometheus.Registerer) {
	add := promauto.With(registry)
	gauge := func(name, help string, read func(context.Context) (int64, error)) {
		add.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 {
			ctx, release := context.WithTimeout(context.Background(), time.Second)
			defer release()
			value, err := read(ctx)
			if err != nil {
				return math.NaN()
			}
			return float64(value)
		})
	}
	gauge("minsum_jobs_running", "Jobs that this server runs.", func(context.Context) (int64, error) { return e.metrics.running.Load(), nil })
	gauge("minsum_jobs_unfinished", "Jobs that wait or run, on any server.", e.Store.Unfinished)
	gauge("minsum_job_store_bytes", "The size of the job store.", e.Store.Bytes)

	for _, state := range []minsumv1.JobState{store.Queued, store.Succeeded, store.Failed, store.Cancelled} {
		add.NewCounterFunc(prometheus.CounterOpts{
			Name: "minsum_jobs_ended_total", Help: "Jobs that this server finished or, as QUEUED, handed back.",
			ConstLabels: prometheus.Labels{"state": strings.TrimPrefix(state.String(), "JOB_STATE_")},
		}, func() float64 { return float64(e.metrics.ended[state].Load()) })
	}
	add.NewCounterFunc(prometheus.CounterOpts{Name: "minsum_nats_messages_total", Help: "Messages to and from NATS."}, func() float64 {
		traffic := e.Store.Traffic()
		return float64(traffic.InMsgs + traffic.OutMsgs)
	})
	add.NewCounterFunc(prometheus.CounterOpts{Name: "minsum_nats_bytes_total", Help: "Bytes to and from NATS."}, func() float64 {
		traffic := e.Store.Traffic()
		return float64(traffic.InBytes + traffic.OutBytes)
	})
}
