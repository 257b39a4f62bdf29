package server

import (
	"cmp"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
	"math"
	"net"
	"runtime"
	"slices"
	"time"

	"go.opentelemetry.io/otel/trace"

	"github.com/minsum/minsum/server/internal/origin"
	"github.com/minsum/minsum/solver/formula"
)

// Config describes a server. The zero value is ready to use on a loopback
// address: a number or a time that is zero takes its value from [Defaults].
type Config struct {
	// HTTP, if not nil, is where the server answers HTTP: the dashboard, the
	// services over Connect and gRPC-Web, /metrics and /healthz.
	HTTP net.Listener
	// Pprof adds Go's profiles to HTTP, under /debug/pprof/.
	Pprof bool
	// AllowedHosts are the names by which HTTP clients may call the server, besides
	// IP addresses, localhost and the names in its certificates. "*" allows any.
	AllowedHosts []string
	// AllowedOrigins are the other sites, such as "https://example.com", whose pages
	// may call the server. "*" allows any.
	AllowedOrigins []string

	// MaxSolves is how many solves and evaluations run at once.
	MaxSolves int
	// MaxQueue is how many more wait for their turn. If it is negative, none do.
	MaxQueue int
	// MaxMemory is the bytes that the server may take. Work that does not fit beside the rest waits, and work
	// that never can is refused. The default is three quarters of the cgroup's or the machine's memory.
	MaxMemory int
	// Dedicated says that the server has the process to itself. It then also tunes Go's garbage
	// collector to MaxMemory, and ends work if the heap outgrows the estimates.
	Dedicated bool
	// Limits bound each request.
	Limits Limits
	// Jobs says where jobs are kept. With the zero value the server keeps none.
	Jobs Jobs

	// ReceiveTimeout is how long a request may take to arrive.
	ReceiveTimeout time.Duration
	// StallTimeout is how long a response may wait for a client that does not read.
	StallTimeout time.Duration
	// DrainPeriod is how long a server that is told to stop goes on answering while its
	// health checks fail, if its health was checked within the last minute. If it is negative, none does.
	DrainPeriod time.Duration
	// GracePeriod is how long it then waits for its calls.
	GracePeriod time.Duration
	// ConnectionAge is about how long a client keeps a gRPC connection for new calls. It
	// then looks up the server's name again. Calls that are under way go on.
	ConnectionAge time.Duration

	// TLS, if not nil, secures gRPC and HTTP. With a ClientAuth of
	// [tls.RequireAndVerifyClientCert] it also authenticates clients.
	TLS *tls.Config
	// Tokens, if there are any, are the bearer tokens of which a client must send
	// one. Health checks need none.
	Tokens []string
	// Renewals, if not nil, brings credentials that replace those in force.
	Renewals <-chan Renewal
	// AllowUnauthenticated lets a server listen beyond loopback although it has
	// neither tokens nor mutual TLS.
	AllowUnauthenticated bool

	// Logger receives a line for each call. If it is nil, nothing is logged.
	Logger *slog.Logger
	// Traces, if not nil, receives a span for each call.
	Traces trace.TracerProvider
	// Ready, if not nil, is called once the server has all that it needs to answer calls.
	Ready func()
}

// Limits are the most that one request may ask of a server.
type Limits struct {
	RequestBytes int           // its size in protobuf, after decompression
	Items        int           // items, jobs, variables or vertices
	Elements     int           // numbers in lists, in all: members of sets and edges, weights, table values, orders
	Edges        int           // edges, arcs and the entries of any other list of messages, in all
	Gates        int           // gates of a formula, or opening brackets in its expression
	NameBytes    int           // the length of a name; at most 262,144
	SolveTime    time.Duration // a longer time limit is refused, and a solve that lasts this long returns its best order
	DiagramNodes int           // nodes in the decision diagram of a formula, and in all those kept for NextTest; up to 64 bytes each
}

// maxNameBytes keeps a response within 1 MiB even if it holds an edge named after two vertices.
const maxNameBytes = 256 << 10

// Defaults returns the configuration that the zero value stands for.
func Defaults() Config {
	return Config{
		MaxSolves: 4 * runtime.GOMAXPROCS(0),
		MaxQueue:  256,
		MaxMemory: defaultMemory(),
		Limits: Limits{
			RequestBytes: 128 << 20,
			Items:        4_000_000,
			Elements:     40_000_000,
			Edges:        10_000_000,
			Gates:        4_000_000,
			NameBytes:    16 << 10,
			SolveTime:    time.Hour,
			DiagramNodes: formula.DefaultMaxNodes,
		},
		Jobs:           defaultJobs,
		ReceiveTimeout: time.Minute,
		StallTimeout:   30 * time.Second,
		DrainPeriod:    5 * time.Second,
		GracePeriod:    10 * time.Second,
		ConnectionAge:  5 * time.Minute,
	}
}

func (c Config) withDefaults() Config {
	d := Defaults()
	c.MaxSolves, c.MaxQueue = cmp.Or(c.MaxSolves, d.MaxSolves), max(0, cmp.Or(c.MaxQueue, d.MaxQueue))
	c.MaxMemory = cmp.Or(c.MaxMemory, d.MaxMemory)
	c.Limits = Limits{
		RequestBytes: cmp.Or(c.Limits.RequestBytes, d.Limits.RequestBytes),
		Items:        cmp.Or(c.Limits.Items, d.Limits.Items),
		Elements:     cmp.Or(c.Limits.Elements, d.Limits.Elements),
		Edges:        cmp.Or(c.Limits.Edges, d.Limits.Edges),
		Gates:        cmp.Or(c.Limits.Gates, d.Limits.Gates),
		NameBytes:    cmp.Or(c.Limits.NameBytes, d.Limits.NameBytes),
		SolveTime:    cmp.Or(c.Limits.SolveTime, d.Limits.SolveTime),
		DiagramNodes: cmp.Or(c.Limits.DiagramNodes, d.Limits.DiagramNodes),
	}
	c.ReceiveTimeout = cmp.Or(c.ReceiveTimeout, d.ReceiveTimeout)
	c.StallTimeout = cmp.Or(c.StallTimeout, d.StallTimeout)
	c.GracePeriod = cmp.Or(c.GracePeriod, d.GracePeriod)
	c.DrainPeriod, c.ConnectionAge = cmp.Or(c.DrainPeriod, d.DrainPeriod), cmp.Or(c.ConnectionAge, d.ConnectionAge)
	c.Logger = cmp.Or(c.Logger, slog.New(slog.DiscardHandler))
	return c
}

// Check returns the error with which Serve would refuse to start on a listener.
func (c Config) Check(listener net.Listener) error {
	l := c.Limits
	switch {
	case min(c.MaxSolves, l.RequestBytes, l.Items, l.Elements, l.Edges, l.Gates, l.NameBytes, l.DiagramNodes) < 0,
		min(l.SolveTime, c.ReceiveTimeout, c.StallTimeout, c.GracePeriod, c.ConnectionAge) < 0:
		return errors.New("a limit or a timeout is negative")
	case c.MaxMemory != 0 && c.MaxMemory < leastMemory:
		return fmt.Errorf("--max-memory must be at least %dMiB", leastMemory>>20)
	case l.RequestBytes > math.MaxInt32:
		return fmt.Errorf("--max-request-bytes can be at most %d, the largest protobuf message", math.MaxInt32)
	case l.NameBytes > maxNameBytes:
		return fmt.Errorf("--max-name-bytes can be at most %d, so that every response fits in 1 MiB", maxNameBytes)
	case slices.Contains(c.Tokens, ""):
		return errors.New("a token is empty")
	case c.Pprof && c.HTTP == nil:
		return errors.New("--pprof needs the HTTP port; give --http an address")
	}
	if err := c.originPolicy(nil).Check(); err != nil {
		return err
	}
	if address := c.exposed(listener); address != nil && !c.authenticates() && !c.AllowUnauthenticated {
		return fmt.Errorf("%s can be reached from other machines, and clients are not authenticated; "+
			"give --token-file or --tls-client-ca, or else --allow-unauthenticated", address)
	}
	return c.checkJobs()
}

func (c Config) authenticates() bool {
	return len(c.Tokens) > 0 || c.TLS != nil && c.TLS.ClientAuth == tls.RequireAndVerifyClientCert
}

// exposed returns an address of the server that is beyond loopback, if it has one.
func (c Config) exposed(listener net.Listener) net.Addr {
	for _, l := range []net.Listener{listener, c.HTTP} {
		if l == nil {
			continue
		}
		if address, ok := l.Addr().(*net.TCPAddr); ok && !address.IP.IsLoopback() {
			return address
		}
	}
	return nil
}

func (c Config) originPolicy(secured func() *tls.Config) origin.Policy {
	return origin.Policy{Hosts: c.AllowedHosts, Origins: c.AllowedOrigins, TLS: secured}
}
