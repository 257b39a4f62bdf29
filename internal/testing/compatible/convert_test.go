package compatible

import (
	"slices"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/features"
)

func TestAReadingShowsWhichOptionsWereIgnored(t *testing.T) {
	released, current := programs(t)
	request := &minsumv1.ConvertRequest{
		File:    &minsumv1.File{Name: "plan.csv", Content: []byte("task,duration\na,1\n")},
		Options: &minsumv1.ReadOptions{HoursPerDay: 8, Workers: 2},
	}
	for minsum, want := range map[string][]string{released: {"workers"}, current: nil} {
		conn, err := grpc.NewClient(serve(t, minsum).Address(), grpc.WithTransportCredentials(insecure.NewCredentials()))
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = conn.Close() })
		stream, err := minsumv1.NewProblemServiceClient(conn).Convert(t.Context(), request)
		if err != nil {
			t.Fatal(err)
		}
		response, err := stream.Recv()
		if got := features.Missing(features.OfConvert(request), response.GetFeatures()); err != nil || !slices.Equal(got, want) {
			t.Errorf("%s ignores %v: %v", minsum, got, err)
		}
	}
}
