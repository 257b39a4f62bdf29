// Package limits refuses requests that are too large, and estimates the memory of the rest. It counts their parts while
// they are still encoded, since a list of empty messages decodes to dozens of
// times its size. It works from descriptors, and so covers any message.
package limits

import (
	"context"
	"fmt"
	"math"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

// Limits are the most that a request may hold. The type of the same name in
// package server describes them. Every error of its methods is a gRPC status.
type Limits struct {
	RequestBytes int
	Items        int
	Elements     int
	Edges        int
	Gates        int
	NameBytes    int
	SolveTime    time.Duration
	DiagramNodes int
}

// CheckSize refuses an encoded request of too many bytes.
func (l Limits) CheckSize(bytes int) error {
	if bytes <= l.RequestBytes {
		return nil
	}
	return rpcerr.TooLarge(fmt.Sprintf(
		"the request has %d bytes, over this server's limit of %d; send a smaller one, or raise --max-request-bytes on the server",
		bytes, l.RequestBytes))
}

// Decode decodes a message that has passed [Limits.Count].
func (l Limits) Decode(ctx context.Context, wire []byte, message proto.Message) error {
	if err := merge(ctx, wire, message.ProtoReflect()); err != nil {
		return err
	}
	return l.checkTime(message)
}

// Check is for a message that was not decoded by Decode, such as a problem read from a file.
func (l Limits) Check(ctx context.Context, message proto.Message) (memory int, _ error) {
	wire, err := proto.Marshal(message)
	if err != nil {
		return 0, malformed(err)
	}
	if memory, err = l.Count(ctx, wire, message); err != nil {
		return 0, err
	}
	return memory, l.checkTime(message)
}

// Count checks an encoded message of some type against the limits, and estimates the memory that work on it takes.
func (l Limits) Count(ctx context.Context, wire []byte, kind proto.Message) (memory int, _ error) {
	if err := l.CheckSize(len(wire)); err != nil {
		return 0, err
	}
	c := census{ctx: ctx, limits: l}
	err := c.message(wire, layoutOf(kind.ProtoReflect().Descriptor()))
	return c.memory(len(wire)), err
}

// Memory is the estimate of [Limits.Count] for an encoded SolveRequest that was accepted earlier, whatever the limits are now.
func Memory(ctx context.Context, wire []byte) (int, error) {
	const most = math.MaxInt
	none := Limits{RequestBytes: most, Items: most, Elements: most, Edges: most, Gates: most, NameBytes: most}
	return none.Count(ctx, wire, &minsumv1.SolveRequest{})
}

func (l Limits) checkTime(message proto.Message) error {
	request, ok := message.(interface{ GetOptions() *minsumv1.SolveOptions })
	if !ok || request.GetOptions().GetTimeLimit().AsDuration() <= l.SolveTime {
		return nil
	}
	return rpcerr.OverLimit("options.time_limit", fmt.Sprint("a solve of more than ", l.SolveTime), "--max-solve-time")
}

func malformed(cause error) error {
	return rpcerr.New(codes.InvalidArgument, "MALFORMED_REQUEST", "the request is not a valid protobuf message: "+cause.Error())
}
