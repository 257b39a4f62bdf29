package gate

import (
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/server/internal/rpcerr"
)

// A call is one RPC behind the gate.
type call struct {
	gate    *Gate
	ctx     context.Context
	heavy   bool
	json    bool
	cut     chan error  // the reason to end the call without waiting for its handler
	release func()      // of its slot, once it has one
	spare   func() bool // exempts it from being cut off when the gate closes
	stall   *time.Timer
}

// run runs a handler on a goroutine of its own. Nothing frees a handler that is
// blocked in sending or receiving except the return of the one that gRPC called,
// so that one must stay free to return. A panic is raised again in the caller.
func (g *Gate) run(ctx context.Context, heavy bool, handler func(*call) (any, error)) (any, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	c := &call{gate: g, ctx: ctx, heavy: heavy, json: speaksJSON(ctx), cut: make(chan error, 1)}
	c.spare = context.AfterFunc(g.Closing, func() { c.cutOff(rpcerr.ShuttingDown()) })
	defer c.spare()

	var (
		response any
		err      error
		fault    string
		done     = make(chan struct{})
	)
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				fault = fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
			if c.release != nil {
				c.release()
			}
			close(done)
		}()
		response, err = handler(c)
		response = c.marked(response)
	}()
	select {
	case reason := <-c.cut:
		return nil, reason
	case <-done:
	}
	if fault != "" {
		panic(fault)
	}
	return response, err
}

func (c *call) cutOff(reason error) {
	select {
	case c.cut <- reason:
	default:
	}
}

// receive reads a request and decodes it. A heavy call takes its slot in between,
// so that a client that is slow to send holds none.
func (c *call) receive(read func(any) error, request any) error {
	g, needsSlot := c.gate, c.heavy && c.release == nil
	if needsSlot {
		if err := g.Slots.Check(0); err != nil {
			return err
		}
	}
	wire, err := c.arrive(read)
	if err != nil {
		return err
	}
	if needsSlot {
		begun := time.Now()
		if c.release, err = g.Slots.Acquire(c.ctx, len(wire)); err != nil {
			return err
		}
		c.spare()
		g.Admitted(c.ctx, time.Since(begun))
	}
	return c.decode(wire, request.(proto.Message))
}

func (c *call) arrive(read func(any) error) ([]byte, error) {
	g, lobby := c.gate, &c.gate.light
	if c.heavy {
		lobby = &g.heavy
	}
	defer lobby.leave(lobby.enter(c))
	defer time.AfterFunc(g.ReceiveTimeout, func() {
		c.cutOff(rpcerr.New(codes.DeadlineExceeded, "REQUEST_TIMEOUT", fmt.Sprintf(
			"the request did not arrive within %v; send it sooner, or raise --receive-timeout on the server", g.ReceiveTimeout)))
	}).Stop()

	request := encoded{limit: g.Limits.RequestBytes}
	if err := read(&request); err != nil {
		return nil, err
	}
	return request.wire, g.Limits.CheckSize(request.size)
}

func (c *call) send(write func(any) error, response any) error {
	timeout := c.gate.StallTimeout
	if c.stall == nil {
		c.stall = time.AfterFunc(timeout, func() {
			c.cutOff(rpcerr.New(codes.DeadlineExceeded, "READER_STALLED", fmt.Sprintf(
				"the client did not read for %v; read sooner, or raise --stall-timeout on the server", timeout)))
		})
	} else {
		c.stall.Reset(timeout)
	}
	defer c.stall.Stop()
	return write(c.marked(response))
}
