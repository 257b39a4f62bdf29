package server_test

import (
	"fmt"
	"log/slog"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func TestAPanicFailsItsCallAlone(t *testing.T) {
	var log lockedBuffer
	listener, done := servertest.Listen(t), make(chan error, 1)
	config := server.Config{MaxSolves: 1, Logger: slog.New(slog.NewTextHandler(&log, nil))}
	go func() {
		done <- config.ServeWithHook(t.Context(), listener, func(event *minsumv1.SolveResponse) {
			if len(event.GetProgress().GetOrder()) == servertest.HardItems { // the improvers are running by now
				panic("a planted fault")
			}
		})
	}()
	t.Cleanup(func() { wantStatus(t, <-done, codes.OK) })
	c := servertest.Connect(t, listener.Addr().String())

	err := servertest.Failure(c.Solve(t.Context(), forAnHour(servertest.Hard())))
	wantStatus(t, err, codes.Internal)
	if sent := fmt.Sprint(status.Convert(err).Proto()); strings.Contains(sent, "planted") || strings.Contains(sent, ".go:") {
		t.Errorf("the client was told %s", sent)
	}
	wantPhrases(t, log.String(), "a planted fault", "panic_test.go", "code=Internal")
	if result := servertest.Collect(t, c.Solve(t.Context(), parse(t, threeSets))).Result; result.GetObjective() != 8 {
		t.Errorf("the next call got %v", result)
	}
}
