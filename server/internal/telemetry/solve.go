package telemetry

import (
	"cmp"
	"context"
	"log/slog"
	"strings"
	"time"

	"google.golang.org/grpc/status"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/service"
)

// Observe returns an observer that records a solve in the metrics, and in the log
// line and the span of its call.
func (m *Metrics) Observe(ctx context.Context, family string) service.Observer {
	family = cmp.Or(family, "none")
	Note(ctx, slog.String("family", family))
	return &solve{ctx: ctx, metrics: m, family: family, begun: time.Now()}
}

type solve struct {
	ctx     context.Context
	metrics *Metrics
	family  string
	begun   time.Time
}

func (s *solve) Event(event *minsumv1.SolveResponse) {
	switch e := event.GetEvent().(type) {
	case *minsumv1.SolveResponse_Started:
		Note(s.ctx, slog.Int64("items", int64(e.Started.GetItemCount())))
	case *minsumv1.SolveResponse_Step:
		if e.Step.GetNumber() == 1 {
			elapsed := time.Since(s.begun)
			s.metrics.firstStep.WithLabelValues(s.family).Observe(elapsed.Seconds())
			Note(s.ctx, slog.Float64("first_step_ms", milliseconds(elapsed)))
		}
	case *minsumv1.SolveResponse_Result:
		s.metrics.gap.WithLabelValues(s.family).Observe(e.Result.GetGap())
		reason := strings.TrimPrefix(e.Result.GetStopReason().String(), "STOP_REASON_")
		Note(s.ctx, slog.Float64("gap", e.Result.GetGap()), slog.String("stop_reason", reason))
	}
}

func (s *solve) End(err error) {
	s.metrics.solves.WithLabelValues(s.family, status.Code(err).String()).Inc()
	s.metrics.duration.WithLabelValues(s.family).Observe(time.Since(s.begun).Seconds())
}
