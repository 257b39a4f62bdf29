package server

import (
	"log/slog"
	"net/http"
	"net/http/pprof"
	"time"

	"github.com/minsum/minsum/server/internal/bridge"
	"github.com/minsum/minsum/server/internal/dashboard"
	"github.com/minsum/minsum/server/internal/gate"
)

// routes lists everything on the HTTP port. A route is open unless it asks for a
// token here or hands the request to s.grpc, which asks for itself.
func (s *instance) routes() *http.ServeMux {
	mux := http.NewServeMux()
	if !s.config.Jobs.WorkerOnly {
		dashboard.Mount(mux)
	}
	bridge.Mount(mux, s.grpc, gate.MaxReceived(s.limits), s.slots)
	mux.Handle("GET /metrics", s.tokens.Require(s.metrics.Handler()))
	if s.config.Pprof {
		for name, handler := range map[string]http.HandlerFunc{"": pprof.Index, "profile": pprof.Profile, "trace": pprof.Trace} {
			mux.Handle("GET /debug/pprof/"+name, s.tokens.Require(handler))
		}
	}

	// A probe may know the server by any name.
	guarded := http.NewServeMux()
	guarded.HandleFunc("GET /healthz", s.health.healthz)
	guarded.Handle("/", s.config.originPolicy(s.tls.Load).Guard(mux))
	return guarded
}

func (s *instance) httpServer() *http.Server {
	routes := s.routes()
	return &http.Server{
		Handler: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			routes.ServeHTTP(impatientWriter{w, s.config.StallTimeout}, r)
		}),
		TLSConfig:         s.renewableTLS("h2", "http/1.1"),
		ReadHeaderTimeout: handshakeTimeout,
		IdleTimeout:       2 * time.Minute,
		MaxHeaderBytes:    maxHeaderBytes,
		ErrorLog:          slog.NewLogLogger(s.config.Logger.Handler(), slog.LevelDebug),
	}
}

func (s *instance) serveHTTP() error {
	if s.config.TLS != nil {
		return s.http.ServeTLS(s.config.HTTP, "", "")
	}
	return s.http.Serve(s.config.HTTP)
}

// An impatientWriter cuts off a client that does not read. Unlike a server's
// WriteTimeout, it lets a response last as long as it keeps moving.
type impatientWriter struct {
	http.ResponseWriter
	timeout time.Duration
}

func (w impatientWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (w impatientWriter) Write(p []byte) (int, error) {
	defer w.hurry()()
	return w.ResponseWriter.Write(p)
}

func (w impatientWriter) Flush() {
	defer w.hurry()()
	_ = http.NewResponseController(w.ResponseWriter).Flush() // a failure ends the request's context
}

func (w impatientWriter) hurry() (relax func()) {
	control := http.NewResponseController(w.ResponseWriter)
	_ = control.SetWriteDeadline(time.Now().Add(w.timeout))
	return func() { _ = control.SetWriteDeadline(time.Time{}) }
}
