package gate

import (
	"cmp"
	"context"
	"fmt"
	"runtime/debug"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/server/internal/admission"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

// A method is what the gate knows of an RPC.
type method struct{ heavy, streamsIn bool }

// A call is one RPC behind the gate.
type call struct {
	gate *Gate
	method
	ctx    context.Context // that of its ticket, once it has one
	json   bool
	cut    chan error // the reason to end the call without waiting for its handler
	ticket *admission.Ticket
	spare  func() bool // exempts it from being cut off when the gate closes
	stall  *time.Timer
}

// run runs a handler on a goroutine of its own. Nothing frees a handler that is
// blocked in sending or receiving except the return of the one that gRPC called,
// so that one must stay free to return. A panic is raised again in the caller.
func (g *Gate) run(ctx context.Context, m method, handler func(*call) (any, error)) (any, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	c := &call{gate: g, ctx: ctx, method: m, json: speaksJSON(ctx), cut: make(chan error, 1)}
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
			if c.ticket != nil {
				if shortage := c.ticket.Shortage(); shortage != nil && err != nil {
					response, err = nil, shortage
				}
				c.ticket.Release()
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

// A liveContext follows the context of a call, since gRPC hands a unary method its context before the request.
type liveContext struct{ call *call }

func (l liveContext) Deadline() (time.Time, bool) { return l.call.ctx.Deadline() }
func (l liveContext) Done() <-chan struct{}       { return l.call.ctx.Done() }
func (l liveContext) Err() error                  { return l.call.ctx.Err() }
func (l liveContext) Value(key any) any           { return l.call.ctx.Value(key) }

func (c *call) cutOff(reason error) {
	select {
	case c.cut <- reason:
	default:
	}
}

// receive reads a request and decodes it. A heavy call takes its slot and its memory
// in between, so that a client that is slow to send holds neither.
func (c *call) receive(read func(any) error, request any) error {
	g, needsSlot := c.gate, c.heavy && c.ticket == nil
	if needsSlot {
		if err := g.Slots.Check(0); err != nil {
			return err
		}
	}
	parcel := g.Slots.Parcel()
	defer parcel.Release()
	wire, err := c.arrive(read, parcel)
	if err != nil {
		return err
	}
	estimate, err := c.count(wire, request.(proto.Message))
	if err != nil {
		return err
	}
	if needsSlot {
		begun := time.Now()
		if c.ticket, err = g.Slots.Acquire(c.ctx, len(wire), estimate); err != nil {
			return err
		}
		c.ctx = c.ticket.Context()
		c.spare()
		g.Admitted(c.ctx, time.Since(begun))
	} else if err := parcel.Hold(lightGrowth * len(wire)); err != nil {
		return err
	}
	return c.decode(wire, request.(proto.Message))
}

// lightGrowth covers a request that holds no problem, and its decoded copy.
const lightGrowth = 3

func (c *call) arrive(read func(any) error, parcel *admission.Parcel) ([]byte, error) {
	g, lobby := c.gate, &c.gate.light
	if c.heavy {
		lobby = &g.heavy
	}
	defer lobby.leave(lobby.enter(c))
	defer time.AfterFunc(g.ReceiveTimeout, func() {
		c.cutOff(rpcerr.New(codes.DeadlineExceeded, "REQUEST_TIMEOUT", fmt.Sprintf(
			"the request did not arrive within %v; send it sooner, or raise --receive-timeout on the server", g.ReceiveTimeout)))
	}).Stop()

	if stream, ok := grpc.ServerTransportStreamFromContext(c.ctx).(frames); ok {
		return intake{stream, g.Limits, parcel}.message(c.ctx, c.streamsIn)
	}
	request := encoded{limit: g.Limits.RequestBytes}
	if err := read(&request); err != nil {
		return nil, err
	}
	return request.wire, cmp.Or(g.Limits.CheckSize(request.size), parcel.Hold(request.size))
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
