package server

import (
	"context"
	"net"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/service"
)

// ServeWithHook is like Serve, but calls hook from inside the solver at every event.
func (c Config) ServeWithHook(ctx context.Context, listener net.Listener, hook func(*minsumv1.SolveResponse)) error {
	s := newInstance(c, nil)
	s.solver.Observe = func(context.Context, string) service.Observer { return eventHook(hook) }
	return s.serve(ctx, listener)
}

type eventHook func(*minsumv1.SolveResponse)

func (h eventHook) Event(event *minsumv1.SolveResponse) { h(event) }
func (eventHook) End(error)                             {}
