//go:build unix

package fleet

import (
	"io"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	natsserver "github.com/nats-io/nats-server/v2/server"

	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
)

// A cable carries connections to an address, while it is plugged in.
type cable struct {
	address string

	mu    sync.Mutex
	cut   bool
	conns []net.Conn
}

func newCable(t *testing.T, to string) *cable {
	listener := servertest.Listen(t)
	c := &cable{address: listener.Addr().String()}
	t.Cleanup(func() { _ = listener.Close(); c.set(true) })
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			c.carry(near, to)
		}
	}()
	return c
}

func (c *cable) carry(near net.Conn, to string) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if !c.cut {
		if far, err := net.Dial("tcp", to); err == nil {
			c.conns = append(c.conns, near, far)
			go func() { _, _ = io.Copy(near, far) }()
			go func() { _, _ = io.Copy(far, near) }()
			return
		}
	}
	_ = near.Close()
}

func (c *cable) set(cut bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.cut = cut; cut {
		for _, conn := range c.conns {
			_ = conn.Close()
		}
		c.conns = nil
	}
}

func TestCutsMoveAJobButDoNotFailIt(t *testing.T) {
	if testing.Short() {
		t.Skip("waits for five leases")
	}
	t.Parallel()
	const cuts = 5
	url, _ := jobtest.NATS(t, &natsserver.Options{})
	c := servertest.Connect(t, serve(t, "--nats", url, "--max-jobs", "0").Address())
	id := jobtest.Submit(t, c, servertest.Hard(), jobtest.For(time.Hour))
	var cables []*cable
	for range 2 {
		cables = append(cables, newCable(t, strings.TrimPrefix(url, "nats://")))
		serve(t, "--nats", cables[len(cables)-1].address, "--worker-only", "--max-jobs", "1")
		jobtest.AwaitOrder(t, c, id) // so the first has it
	}
	for cut := range uint32(cuts) {
		cables[cut%2].set(true)
		jobtest.AwaitAttempt(t, c, id, cut+2)
		cables[cut%2].set(false)
	}
	if _, err := c.CancelJob(t.Context(), id); err != nil {
		t.Fatal(err)
	}
	jobtest.Watch(t, c, id).Want(t, cancelled, servertest.Hard())
}
