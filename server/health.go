package server

import (
	"context"
	"fmt"
	"net/http"
	"sync/atomic"
	"time"

	"google.golang.org/grpc/health"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"
)

// probeGap is longer than balancers leave between two checks.
const probeGap = time.Minute

// A healthServer is gRPC's, and also knows whether something is checking it.
type healthServer struct {
	*health.Server
	checked atomic.Pointer[time.Time]
}

func (h *healthServer) probed() bool {
	last := h.checked.Load()
	return last != nil && time.Since(*last) < probeGap
}

func (h *healthServer) Check(ctx context.Context, request *healthv1.HealthCheckRequest) (*healthv1.HealthCheckResponse, error) {
	h.checked.Store(new(time.Now()))
	return h.Server.Check(ctx, request)
}

// healthz answers for the server, or for the service in the query. For the server it
// also lists the services that fare worse.
func (h *healthServer) healthz(w http.ResponseWriter, r *http.Request) {
	const serving = healthv1.HealthCheckResponse_SERVING
	h.checked.Store(new(time.Now()))
	name := r.URL.Query().Get("service")
	all, _ := h.List(r.Context(), &healthv1.HealthListRequest{})
	response, known := all.GetStatuses()[name]
	if !known {
		http.Error(w, healthv1.HealthCheckResponse_SERVICE_UNKNOWN.String(), http.StatusNotFound)
		return
	}
	if response.GetStatus() != serving {
		w.WriteHeader(http.StatusServiceUnavailable)
	}
	_, _ = fmt.Fprintln(w, response.GetStatus())
	for other, part := range all.GetStatuses() {
		if name == "" && part.GetStatus() != response.GetStatus() {
			_, _ = fmt.Fprintln(w, other, part.GetStatus())
		}
	}
}
