package client_test

import (
	"context"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
)

// An inbox keeps the requests for jobs.
type inbox struct {
	minsumv1.UnimplementedJobServiceServer
	requests chan *minsumv1.CreateJobRequest
}

func (i inbox) CreateJob(_ context.Context, request *minsumv1.CreateJobRequest) (*minsumv1.CreateJobResponse, error) {
	i.requests <- request
	return &minsumv1.CreateJobResponse{}, nil
}

func TestCreateJobAddsAnIDAndKeepsAllElse(t *testing.T) {
	listener, server, jobs := servertest.Listen(t), grpc.NewServer(), inbox{requests: make(chan *minsumv1.CreateJobRequest, 1)}
	minsumv1.RegisterJobServiceServer(server, jobs)
	go func() { _ = server.Serve(listener) }()
	defer server.Stop()

	request := &minsumv1.CreateJobRequest{Problem: servertest.Cover.Problem(3), Title: "t", Labels: map[string]string{"a": "b"}, Reading: []byte("r")}
	request.ProtoReflect().SetUnknown([]byte{0xf8, 0x07, 1}) // field 127, of a later release
	if _, err := servertest.Connect(t, listener.Addr().String()).CreateJob(t.Context(), request); err != nil {
		t.Fatal(err)
	}
	got := <-jobs.requests
	id := got.GetRequestId()
	if got.RequestId = ""; id == "" || !proto.Equal(got, request) {
		t.Errorf("sent %v with the id %q for %v", got, id, request)
	}
}
