package bench

import (
	"context"
	"io"
	"log/slog"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// smallSolves returns a server that logs as "minsum serve" does, and a greedy solve of 20 items.
func smallSolves(b *testing.B) (address string, request *minsumv1.SolveRequest) {
	config := server.Config{Logger: slog.New(slog.NewTextHandler(struct{ io.Writer }{io.Discard}, nil))}
	return servertest.Start(b, config), &minsumv1.SolveRequest{Problem: randomCover(20, 10, false), Options: &minsumv1.SolveOptions{GreedyOnly: true}}
}

// Every step is streamed, and the clients share the server's cores.
func BenchmarkServerThroughput(b *testing.B) {
	address, request := smallSolves(b)
	var (
		solves  atomic.Int64
		clients sync.WaitGroup
	)
	c, start := servertest.Connect(b, address), time.Now()
	for range 16 {
		clients.Go(func() {
			for time.Since(start) < 3*time.Second {
				if err := servertest.Failure(c.Solve(b.Context(), request)); err != nil {
					b.Error(err)
					return
				}
				solves.Add(1)
			}
		})
	}
	clients.Wait()
	report(b, float64(solves.Load())/time.Since(start).Seconds(), "solves/s")
}

func BenchmarkServerFirstStep(b *testing.B) {
	address, request := smallSolves(b)
	c, delays := servertest.Connect(b, address), make([]float64, 3000)
	for i := range delays {
		start := time.Now()
		for event, err := range c.Solve(b.Context(), request) {
			if err != nil {
				b.Fatal(err)
			}
			if event.GetStep().GetNumber() == 1 {
				delays[i] = milliseconds(start)
			}
		}
	}
	slices.Sort(delays)
	report(b, median(delays), "median-ms")
	report(b, delays[len(delays)*99/100], "p99-ms")
}

func milliseconds(since time.Time) float64 { return time.Since(since).Seconds() * 1000 }

// The longest time from a cancel until a server's only slot has served another call,
// by the phase in which the cancel fell.
func BenchmarkCancel(b *testing.B) {
	for _, family := range servertest.Families {
		b.Run(family.Name, func(b *testing.B) {
			c, worst := servertest.Connect(b, servertest.Start(b, server.Config{MaxSolves: 1})), map[string]float64{}
			for _, items := range []int{300, 20_000, 1_000_000} {
				request := &minsumv1.SolveRequest{Problem: family.Problem(items), Options: within(time.Hour)}
				request.Options.OmitSteps = false
				for delay := 25 * time.Millisecond; delay < 4*time.Second; delay *= 2 {
					phase, took := cancelAfter(b, c, request, delay)
					worst[phase] = max(worst[phase], took)
					if took > 100 {
						b.Logf("%d items, cancelled after %v in %s: %.0f ms", items, delay, phase, took)
					}
					if phase == "improvement" && delay > 300*time.Millisecond {
						break
					}
				}
			}
			for phase, took := range worst {
				report(b, took, phase+"-ms")
			}
		})
	}
}

func cancelAfter(b *testing.B, c *client.Client, request *minsumv1.SolveRequest, delay time.Duration) (phase string, took float64) {
	runtime.GC()
	ctx, cancel := context.WithCancel(b.Context())
	defer cancel()
	time.AfterFunc(delay, cancel)
	phase = "setup"
	for event, err := range c.Solve(ctx, request) {
		if err != nil && ctx.Err() == nil {
			b.Fatal(err)
		}
		if event.GetStarted() != nil {
			phase = "greedy"
		} else if event.GetProgress() != nil {
			phase = "improvement"
		}
	}
	cancelled := time.Now()
	if _, err := c.Evaluate(b.Context(), &minsumv1.EvaluateRequest{Problem: servertest.Cover.Problem(1), Order: []uint32{0}}); err != nil {
		b.Fatal(err)
	}
	return phase, milliseconds(cancelled)
}

// The most by which a time limit is overrun at a million items, from the library's start to its result.
func BenchmarkOverrun(b *testing.B) {
	for _, family := range servertest.Families {
		b.Run(family.Name, func(b *testing.B) {
			problem, worst := family.Problem(1_000_000), 0.0
			for limit := 400 * time.Millisecond; limit < 4*time.Second; limit *= 2 {
				_, seconds := solve(b, problem, within(limit))
				b.Logf("%v: %.0f ms over", limit, 1000*(seconds-limit.Seconds()))
				worst = max(worst, seconds-limit.Seconds())
			}
			report(b, 1000*worst, "ms")
		})
	}
}
