package bench

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"sync"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
)

// Twelve clients send a seeded mix of solves, jobs and files, half of them compressed, in sizes
// from tiny to more than fits. Another sends small solves all the while, with no retries.
func BenchmarkServerMemoryUnderAMix(b *testing.B) {
	const clients, lasting = 12, 40 * time.Second
	minsum := buildMinsum(b)
	for _, mebibytes := range []int{256, 1024} {
		b.Run(fmt.Sprint(mebibytes, "MiB"), func(b *testing.B) {
			address, peak := startMinsum(b, minsum, "--max-memory", fmt.Sprint(mebibytes, "MiB"), "--max-solves", "16")
			tasks := mixOfTasks(b, address, mebibytes)
			var (
				mu       sync.Mutex
				outcomes = map[string]float64{"answered": 0, "busy": 0, "refused": 0}
				all      sync.WaitGroup
			)
			end := time.Now().Add(lasting)
			for seed := range clients {
				c, rng := servertest.Connect(b, address, client.WithRetries(0)), rand.New(rand.NewPCG(uint64(seed), 0))
				if seed%2 == 0 {
					c = servertest.Connect(b, address, client.WithRetries(0), client.WithGzip())
				}
				all.Go(func() {
					for time.Now().Before(end) {
						outcome := "answered"
						if err := tasks[rng.IntN(len(tasks))](b.Context(), c); err != nil && strings.Contains(err.Error(), "is busy") {
							outcome = "busy"
						} else if err != nil && strings.Contains(err.Error(), "raise --max-") {
							outcome = "refused"
						} else if err != nil {
							b.Error(err)
						}
						mu.Lock()
						outcomes[outcome]++
						mu.Unlock()
					}
				})
			}
			small, slowest := servertest.Connect(b, address, client.WithRetries(0)), 0.0
			for ; time.Now().Before(end); time.Sleep(100 * time.Millisecond) {
				begun := time.Now()
				if err := servertest.Failure(small.Solve(b.Context(), &minsumv1.SolveRequest{Problem: servertest.Cover.Problem(12)})); err != nil {
					b.Error("a small solve got ", err)
				}
				slowest = max(slowest, time.Since(begun).Seconds())
			}
			all.Wait()
			for outcome, count := range outcomes {
				report(b, count, outcome)
			}
			report(b, slowest, "slowest-small-s")
			report(b, peak()*1e6/float64(mebibytes<<20), "peak/flag")
		})
	}
}

type errand func(context.Context, *client.Client) error

func mixOfTasks(b *testing.B, address string, mebibytes int) (tasks []errand) {
	problems := []*minsumv1.Problem{jobtest.Singletons(4*mebibytes, 10_000)}
	for _, family := range servertest.Families {
		for _, n := range []int{50, 5000, 100 * mebibytes, 300 * mebibytes, 600 * mebibytes} {
			problems = append(problems, family.Problem(n))
		}
	}
	for i, problem := range problems {
		options := jobtest.For(2 * time.Second)
		tasks = append(tasks, func(ctx context.Context, c *client.Client) error {
			return servertest.Failure(c.Solve(ctx, &minsumv1.SolveRequest{Problem: problem, Options: options}))
		})
		if i%3 != 0 {
			continue
		}
		tasks = append(tasks, func(ctx context.Context, c *client.Client) error {
			job, err := c.CreateJob(ctx, &minsumv1.CreateJobRequest{Problem: problem, Options: options})
			if err == nil {
				for _, err = range c.WatchJob(ctx, job.GetId(), 0) {
					continue
				}
			}
			return err
		})
	}
	conn, err := grpc.NewClient(address, grpc.WithTransportCredentials(insecure.NewCredentials()))
	if err != nil {
		b.Fatal(err)
	}
	b.Cleanup(func() { _ = conn.Close() })
	for _, rows := range []int{100 * mebibytes, 700 * mebibytes, 3000 * mebibytes} {
		var packed bytes.Buffer
		table, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed)
		_, _ = fmt.Fprint(table, "Task,Duration,Depends on\n0,1,\n")
		for row := 1; row < rows; row++ {
			_, _ = fmt.Fprintf(table, "%d,1,%d\n", row, row/2)
		}
		_ = table.Close()
		tasks = append(tasks, func(ctx context.Context, _ *client.Client) error {
			stream, err := minsumv1.NewProblemServiceClient(conn).Convert(ctx, &minsumv1.ConvertRequest{File: &minsumv1.File{Name: "plan.csv.gz", Content: packed.Bytes()}})
			for err == nil {
				_, err = stream.Recv()
			}
			if errors.Is(err, io.EOF) {
				return nil
			}
			return err
		})
	}
	return tasks
}
