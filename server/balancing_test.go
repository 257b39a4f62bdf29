package server_test

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/net/dns/dnsmessage"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"
	"google.golang.org/grpc/resolver/dns"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func init() { dns.SetMinResolutionInterval(50 * time.Millisecond) }

func TestABalancerSeesHealthFailBeforeThePortsClose(t *testing.T) {
	t.Parallel()
	r := newRig(t, server.Config{DrainPeriod: 5 * time.Second})
	running := r.open(t.Context(), forAnHour(servertest.Hard()))
	ended := make(chan *minsumv1.SolveResponse)
	go func() {
		last, _ := drain(running)
		ended <- last
	}()
	r.await("minsum_solves_running 1")
	r.awaitStatus("/healthz", http.StatusOK)

	go r.stop()
	r.awaitStatus("/healthz", http.StatusServiceUnavailable)
	health, err := healthv1.NewHealthClient(dial(t, r.address)).Check(t.Context(), &healthv1.HealthCheckRequest{})
	if health.GetStatus() != healthv1.HealthCheckResponse_NOT_SERVING {
		t.Errorf("a new connection gets %v, %v", health, err)
	}
	if err := r.as().solve(parse(t, threeSets)); err != nil {
		t.Errorf("a call that the balancer still sent got %v", err)
	}
	if last := <-ended; len(last.GetResult().GetOrder()) != servertest.HardItems {
		t.Errorf("the running solve ended with %.200v", last)
	}
}

func TestAServerThatNothingChecksStopsAtOnce(t *testing.T) {
	r := newRig(t, server.Config{DrainPeriod: time.Hour})
	r.await("minsum_solves_running 0")
	r.stop()
	if log := r.log.String(); strings.Contains(log, "balancers") {
		t.Error(log)
	}
}

// nameServer answers for any name with the first few loopback addresses.
func nameServer(t *testing.T, hosts *atomic.Int32) net.Addr {
	socket := must(net.ListenPacket("udp", "127.0.0.1:0"))
	t.Cleanup(func() { _ = socket.Close() })
	go func() {
		for packet := make([]byte, 1500); ; {
			n, asker, err := socket.ReadFrom(packet)
			var m dnsmessage.Message
			if err != nil || m.Unpack(packet[:n]) != nil {
				return
			}
			m.Response, m.Authoritative, m.Additionals = true, true, nil
			for i := range hosts.Load() {
				if question := m.Questions[0]; question.Type == dnsmessage.TypeA {
					m.Answers = append(m.Answers, dnsmessage.Resource{
						Header: dnsmessage.ResourceHeader{Name: question.Name, Class: question.Class},
						Body:   &dnsmessage.AResource{A: [4]byte{127, 0, 0, byte(1 + i)}},
					})
				}
			}
			_, _ = socket.WriteTo(must(m.Pack()), asker)
		}
	}()
	return socket.LocalAddr()
}

func TestAClientFindsAServerThatIsAddedToItsName(t *testing.T) {
	first := newRig(t, server.Config{ConnectionAge: 300 * time.Millisecond})
	listener, err := net.Listen("tcp", fmt.Sprint("127.0.0.2:", portOf(first.address)))
	if err != nil {
		t.Skip(err)
	}
	var reached atomic.Bool
	ctx, stop := context.WithCancel(t.Context())
	var second sync.WaitGroup
	second.Go(func() {
		_ = server.Config{}.ServeWithHook(ctx, listener, func(*minsumv1.SolveResponse) { reached.Store(true) })
	})
	defer second.Wait()
	defer stop()

	var hosts atomic.Int32
	hosts.Store(1)
	c := servertest.Connect(t, fmt.Sprintf("dns://%s/solver.test.:%d", nameServer(t, &hosts), portOf(first.address)))
	ended := make(chan error)
	go func() { ended <- servertest.Failure(c.Solve(t.Context(), forAnHour(servertest.Hard()))) }()
	first.await("minsum_solves_running 1")

	hosts.Store(2)
	servertest.Eventually(t, "the second server gets a call", func() bool {
		servertest.Collect(t, c.Solve(t.Context(), parse(t, threeSets)))
		return reached.Load()
	})
	first.await("minsum_solves_running 1")
	go first.stop()
	if err := <-ended; err != nil {
		t.Errorf("the solve on the old connection got %v", err)
	}
}
