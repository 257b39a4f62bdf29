//go:build unix

// Package fleet has only tests. They run minsum servers and NATS nodes as real
// processes on loopback, and kill, pause and restart them while jobs run.
package fleet

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	natsserver "github.com/nats-io/nats-server/v2/server"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/program"
	"github.com/minsum/minsum/internal/testing/servertest"
)

const (
	succeeded = minsumv1.JobState_JOB_STATE_SUCCEEDED
	cancelled = minsumv1.JobState_JOB_STATE_CANCELLED
)

// TestMain lets the test binary stand in for nats-server.
func TestMain(m *testing.M) {
	if os.Getenv("FLEET_NATS") == "" {
		program.Main(m)
		return
	}
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // returns if the tests die
		os.Exit(1)
	}()
	options, err := natsserver.ProcessConfigFile(os.Args[1])
	if err != nil {
		panic(err)
	}
	node := natsserver.New(options) //nolint:staticcheck // a failure may as well panic
	node.ConfigureLogger()
	node.Start()
	node.WaitForShutdown()
}

func startNode(t testing.TB, config string) *jobtest.Process {
	t.Helper()
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return jobtest.Start(t, []string{"FLEET_NATS=1", "GOMAXPROCS=2"}, self, config)
}

// serve starts a server and waits until it is ready. A later --listen beats the free port.
func serve(t testing.TB, flags ...string) *jobtest.Process {
	t.Helper()
	p := jobtest.Start(t, []string{"GOMAXPROCS=2"}, append([]string{program.Current(t), "serve", "--listen", "127.0.0.1:0", "--http", ""}, flags...)...)
	p.Address()
	return p
}

const nodeConfig = `
server_name: n%d
listen: %q
jetstream { store_dir: %q }
cluster { name: minsum, listen: %q, routes: [%s] }
`

// cluster starts three NATS nodes, and returns them with the value for --nats.
func cluster(t testing.TB) (nodes []*jobtest.Process, urls string) {
	t.Helper()
	const size = 3
	addresses := freeAddresses(t, 2*size)
	clients, peers := addresses[:size], addresses[size:]
	routes := `"nats://` + strings.Join(peers, `", "nats://`) + `"`
	for i := range size {
		dir := t.TempDir()
		path := filepath.Join(dir, "nats.conf")
		if err := os.WriteFile(path, fmt.Appendf(nil, nodeConfig, i, clients[i], dir, peers[i], routes), 0o600); err != nil {
			t.Fatal(err)
		}
		nodes = append(nodes, startNode(t, path))
	}
	for _, node := range nodes {
		node.Await("Server is ready")
	}
	return nodes, "nats://" + strings.Join(clients, ",nats://")
}

func freeAddresses(t testing.TB, n int) (addresses []string) {
	for range n {
		listener := servertest.Listen(t)
		defer listener.Close() //nolint:errcheck // it only reserves a port
		addresses = append(addresses, listener.Addr().String())
	}
	return addresses
}
