package limits_test

import (
	"bytes"
	"context"
	"runtime"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/encoding/protowire"
	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
	"github.com/minsum/minsum/server/internal/limits"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

var defaults = limits.Limits(server.Defaults().Limits)

// nest puts encoded fields inside the messages with the given field numbers, outermost first.
func nest(fields []byte, numbers ...protowire.Number) []byte {
	if len(numbers) == 0 {
		return fields
	}
	return protowire.AppendBytes(protowire.AppendTag(nil, numbers[0], protowire.BytesType), nest(fields, numbers[1:]...))
}

func encode(tb testing.TB, problem *minsumv1.Problem) []byte {
	wire, err := proto.Marshal(&minsumv1.SolveRequest{Problem: problem})
	if err != nil {
		tb.Fatal(err)
	}
	return wire
}

// decode does with a request what the gate does.
func decode(ctx context.Context, l limits.Limits, wire []byte, request proto.Message) error {
	if _, err := l.Count(ctx, wire, request); err != nil {
		return err
	}
	return l.Decode(ctx, wire, request)
}

// agree checks Decode against the protobuf library.
func agree(t *testing.T, wire []byte) {
	var got, want minsumv1.SolveRequest
	err, wantErr := decode(t.Context(), defaults, wire, &got), proto.Unmarshal(wire, &want)
	if rpcerr.Reason(err) != "LIMIT_EXCEEDED" && ((err == nil) != (wantErr == nil) || err == nil && !proto.Equal(&got, &want)) {
		t.Errorf("got %v, want %v, or the messages differ", err, wantErr)
	}
}

func TestLargeRequestsDecodeAsUsual(t *testing.T) {
	var joined []byte
	for _, family := range servertest.Families {
		wire := encode(t, family.Problem(10_000))
		agree(t, wire)
		agree(t, wire[:len(wire)-1])
		joined = append(append(joined, wire...), wire...)
		agree(t, joined)
	}
	agree(t, nest(bytes.Repeat([]byte{7}, 1<<20), 1, 1, 2, 1, 1)) // one set of a million elements
}

func FuzzDecode(f *testing.F) {
	for _, family := range servertest.Families {
		f.Add(encode(f, family.Problem(3)))
	}
	f.Fuzz(agree)
}

func TestEmptyMessagesAreRefusedBeforeTheyAreDecoded(t *testing.T) {
	wire := nest(bytes.Repeat(nest(nil, 1), defaults.Items+1), 1, 1)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	err := decode(t.Context(), defaults, wire, &minsumv1.SolveRequest{})
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; rpcerr.Reason(err) != "LIMIT_EXCEEDED" || allocated > 1<<20 {
		t.Errorf("got %v after allocating %d bytes", err, allocated)
	}
}

func TestNoEncodingEscapesTheCount(t *testing.T) {
	small := defaults
	small.Items, small.Elements = 3, 3
	for name, wire := range map[string][]byte{
		"a list spread over merged messages": bytes.Repeat(nest(nil, 1, 1, 1), 4),
		"numbers that are not packed":        nest(bytes.Repeat([]byte{1 << 3, 5}, 4), 1, 1, 2, 1),
	} {
		if err := decode(t.Context(), small, wire, &minsumv1.SolveRequest{}); rpcerr.Reason(err) != "LIMIT_EXCEEDED" {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

func TestCheckTakesADecodedProblem(t *testing.T) {
	small := defaults
	small.Items = 5
	_, within := small.Check(t.Context(), servertest.Cover.Problem(5))
	if _, over := small.Check(t.Context(), servertest.Cover.Problem(6)); within != nil || rpcerr.Reason(over) != "LIMIT_EXCEEDED" {
		t.Errorf("got %v and %v", within, over)
	}
}

func TestDecodingHeedsACancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := defaults.Decode(ctx, encode(t, servertest.Cover.Problem(5)), &minsumv1.SolveRequest{}); status.Code(err) != codes.Canceled {
		t.Errorf("got %v", err)
	}
}
