package bench

import (
	"context"
	"math/rand/v2"
	"runtime"
	"sync"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

const loadStallTimeout = 2 * time.Second

// A task is a request and its local answer.
type task struct {
	request *minsumv1.SolveRequest
	want    *minsumv1.Result
}

// 200 clients with a connection each solve problems of every family. One in twenty
// cancels every call, and one in twenty stops reading.
func BenchmarkServerLoad(b *testing.B) {
	var tasks []task
	add := func(problem *minsumv1.Problem, greedyOnly bool) {
		options := &minsumv1.SolveOptions{GreedyOnly: greedyOnly}
		tasks = append(tasks, task{&minsumv1.SolveRequest{Problem: problem, Options: options}, servertest.Solve(b, problem, options).Result})
	}
	for _, family := range servertest.Families {
		add(family.Problem(8), false)
		add(family.Problem(14), false)
		add(family.Problem(50), true)
		add(family.Problem(200), true)
	}
	long := &minsumv1.SolveRequest{Problem: servertest.Cover.Problem(20_000), Options: &minsumv1.SolveOptions{GreedyOnly: true}}
	address := servertest.Start(b, server.Config{MaxSolves: 16, MaxQueue: 128, StallTimeout: loadStallTimeout})
	time.Sleep(200 * time.Millisecond) // for the server to start its own goroutines
	idleGoroutines, idleHeap := runtime.NumGoroutine(), heapMegabytes()

	var (
		clients  sync.WaitGroup
		mu       sync.Mutex
		outcomes = map[codes.Code]int{}
	)
	for i := range 200 {
		clients.Go(func() {
			// A fixed window keeps gRPC from reading ahead on behalf of a client that stalls.
			c, err := client.New(address, client.WithDialOptions(grpc.WithStaticStreamWindowSize(64<<10)))
			if err != nil {
				b.Error(err)
				return
			}
			defer func() { _ = c.Close() }()
			for start := time.Now(); time.Since(start) < 10*time.Second; {
				var expected codes.Code
				switch t := tasks[rand.IntN(len(tasks))]; i % 20 {
				case 0:
					err, expected = stall(b.Context(), c, long), codes.DeadlineExceeded
				case 1:
					ctx, cancel := context.WithCancel(b.Context())
					time.AfterFunc(rand.N(500*time.Millisecond), cancel)
					err, expected = servertest.Failure(c.Solve(ctx, &minsumv1.SolveRequest{Problem: t.request.GetProblem(), Options: within(time.Hour)})), codes.Canceled
				default:
					err = t.run(b, c)
				}
				code := status.Code(err)
				if code != codes.OK && code != codes.ResourceExhausted && code != expected {
					b.Errorf("client %d: %v", i, err)
				}
				mu.Lock()
				outcomes[code]++
				mu.Unlock()
			}
		})
	}
	clients.Wait()

	servertest.Eventually(b, "the goroutines are back at their idle number", func() bool { return runtime.NumGoroutine() <= idleGoroutines+1 })
	grown := heapMegabytes() - idleHeap
	if grown > 5 {
		b.Errorf("the heap stays %.1f MB above its idle size", grown)
	}
	for code, n := range outcomes {
		report(b, float64(n), code.String())
	}
	report(b, grown, "MB-above-idle")
	runtime.KeepAlive(tasks)
	runtime.KeepAlive(long)
}

func (t task) run(b *testing.B, c *client.Client) error {
	var got *minsumv1.Result
	for event, err := range c.Solve(b.Context(), t.request) {
		if err != nil {
			return err
		}
		got = event.GetResult()
	}
	if !proto.Equal(got, t.want) {
		b.Errorf("got %.300v, but locally %.300v", got, t.want)
	}
	return nil
}

func stall(ctx context.Context, c *client.Client, request *minsumv1.SolveRequest) error {
	for event, err := range c.Solve(ctx, request) {
		if err != nil {
			return err
		}
		if event.GetStarted() != nil {
			time.Sleep(2 * loadStallTimeout)
		}
	}
	return nil
}

func heapMegabytes() float64 {
	runtime.GC()
	runtime.GC() // the second one empties the pools
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / 1e6
}
