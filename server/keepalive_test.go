package server_test

import (
	"io"
	"net"
	"testing"
	"time"

	"golang.org/x/net/http2"

	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// A stock gRPC server would close an idle connection at the fourth of these pings.
func TestPingsArePermitted(t *testing.T) {
	if testing.Short() {
		t.Skip("the pings are seconds apart")
	}
	t.Parallel()
	conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", servertest.Start(t, server.Config{}))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = conn.Close() }()
	check := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	framer := http2.NewFramer(conn, conn)
	_, err = io.WriteString(conn, http2.ClientPreface)
	check(err)
	check(framer.WriteSettings())
	// The fifth ping follows at once, and is answered only if the fourth was taken well.
	for _, pause := range []time.Duration{0, 5100, 5100, 5100, 100} {
		time.Sleep(pause * time.Millisecond)
		check(framer.WritePing(false, [8]byte{}))
		for answered := false; !answered; {
			frame, err := framer.ReadFrame()
			check(err)
			if goodbye, ok := frame.(*http2.GoAwayFrame); ok {
				t.Fatalf("the server left with %q", goodbye.DebugData())
			}
			ping, ok := frame.(*http2.PingFrame)
			answered = ok && ping.IsAck()
		}
	}
}
