package gate

import (
	"context"
	"strings"

	"google.golang.org/grpc/mem"
	"google.golang.org/grpc/metadata"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"
)

// speaksJSON reports whether a call's messages are protobuf JSON, as those of a browser may be.
func speaksJSON(ctx context.Context) bool {
	kind := metadata.ValueFromIncomingContext(ctx, "content-type")
	return len(kind) > 0 && strings.HasSuffix(kind[0], "+json")
}

// A jsonResponse is one that the codec is to write as JSON.
type jsonResponse struct{ proto.Message }

// count applies the limits to an encoded request, and returns the memory to admit it with.
func (c *call) count(wire []byte, request proto.Message) (int, error) {
	if !c.json {
		return c.gate.Limits.Count(c.ctx, wire, request)
	}
	decoding, guess, err := c.gate.Limits.CountJSON(wire)
	return max(decoding, min(guess, c.gate.Slots.Most())), err // a guess refuses nothing
}

func (c *call) decode(wire []byte, request proto.Message) error {
	if !c.json {
		return c.gate.Limits.Decode(c.ctx, wire, request)
	}
	estimate, err := c.gate.Limits.DecodeJSON(c.ctx, wire, request)
	if err != nil || c.ticket == nil {
		return err
	}
	return c.ticket.Revise(estimate)
}

// marked returns a response as the codec must get it.
func (c *call) marked(response any) any {
	if message, ok := response.(proto.Message); ok && c.json {
		return jsonResponse{message}
	}
	return response
}

func (c codec) Marshal(message any) (mem.BufferSlice, error) {
	response, ok := message.(jsonResponse)
	if !ok {
		return c.CodecV2.Marshal(message)
	}
	text, err := protojson.MarshalOptions{EmitDefaultValues: true}.Marshal(response.Message)
	return mem.BufferSlice{mem.SliceBuffer(text)}, err
}
