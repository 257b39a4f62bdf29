package server

import (
	"net/http"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/bridge"
	"github.com/minsum/minsum/server/internal/dashboard"
	"github.com/minsum/minsum/server/internal/gate"
	"github.com/minsum/minsum/server/internal/origin"
	"github.com/minsum/minsum/server/internal/problems"
)

// registerForBrowsers adds the services that a client without minsum's Go packages needs.
func (s *instance) registerForBrowsers(services gate.Registrar) {
	s.dashboard = dashboard.Service{TLS: s.config.TLS != nil, RequestBytes: s.limits.RequestBytes}
	minsumv1.RegisterDashboardServiceServer(services, &s.dashboard)
	minsumv1.RegisterProblemServiceServer(services, &problems.Service{Limits: s.limits, Solver: s.solver})
}

// routeForBrowsers adds the dashboard, and the services over Connect and gRPC-Web.
func (s *instance) routeForBrowsers(mux *http.ServeMux) {
	if !s.config.Jobs.WorkerOnly {
		dashboard.Mount(mux)
	}
	bridge.Mount(mux, s.grpc, gate.MaxReceived(s.limits))
}

func (c Config) originPolicy() origin.Policy {
	return origin.Policy{Hosts: c.AllowedHosts, Origins: c.AllowedOrigins, TLS: c.TLS}
}
