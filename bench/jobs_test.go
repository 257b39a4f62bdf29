package bench

import (
	"fmt"
	"io"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	natsserver "github.com/nats-io/nats-server/v2/server"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// serveJobs starts a server as a process, with the given variables and flags.
func serveJobs(b *testing.B, minsum string, env []string, flags ...string) *jobtest.Process {
	p := jobtest.Start(b, env, append([]string{minsum, "serve", "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0"}, flags...)...)
	p.Address()
	return p
}

// runBatch submits copies of a job, eight at a time, and returns the seconds until
// all have finished. It waits by the runners' logs, so that it adds no traffic of its own.
func runBatch(b *testing.B, c *client.Client, runners []*jobtest.Process, copies int, request *minsumv1.CreateJobRequest) float64 {
	start := time.Now()
	var submitting sync.WaitGroup
	for first := range 8 {
		submitting.Go(func() {
			for i := first; i < copies; i += 8 {
				if _, err := c.CreateJob(b.Context(), request); err != nil {
					b.Error(err)
				}
			}
		})
	}
	submitting.Wait()
	for ; !b.Failed() && time.Since(start) < 10*time.Minute; time.Sleep(20 * time.Millisecond) {
		finished := 0
		for _, runner := range runners {
			finished += strings.Count(runner.Printed(), "state=SUCCEEDED")
		}
		if finished == copies {
			return time.Since(start).Seconds()
		}
	}
	b.Fatal("the batch does not finish")
	return 0
}

// costs returns what a server has used so far, by the unit of each figure.
func costs(b *testing.B, p *jobtest.Process) map[string]float64 {
	response, err := http.Get(p.Await(`HTTP on (\S+)\n`) + "/metrics")
	if err != nil {
		b.Fatal(err)
	}
	text, _ := io.ReadAll(response.Body)
	_ = response.Body.Close()
	metric := func(name string) float64 {
		match := regexp.MustCompile(`(?m)^` + name + ` (\S+)$`).FindSubmatch(text)
		if match == nil {
			b.Skip("there is no metric", name)
		}
		value, _ := strconv.ParseFloat(string(match[1]), 64)
		return value
	}
	return map[string]float64{
		"messages": metric("minsum_nats_messages_total"), "kB": metric("minsum_nats_bytes_total") / 1e3,
		"stored-kB": metric("minsum_job_store_bytes") / 1e3, "cpu-ms": metric("process_cpu_seconds_total") * 1e3,
	}
}

// One runner and then two, each on one core, get through a batch of fixed work.
// The ratio of CPU times is the speed-up on a machine that has nothing else to do.
func BenchmarkJobsScaling(b *testing.B) {
	const batch = 20
	minsum, request := buildMinsum(b), &minsumv1.CreateJobRequest{Problem: servertest.Cover.Problem(2000)}
	url, _ := jobtest.NATS(b, &natsserver.Options{})
	c := servertest.Connect(b, serveJobs(b, minsum, nil, "--nats", url, "--max-jobs", "0").Address())
	var seconds, busiest [3]float64
	for n := 1; n <= 2; n++ {
		var runners []*jobtest.Process
		for range n {
			runners = append(runners, serveJobs(b, minsum, []string{"GOMAXPROCS=1"}, "--nats", url, "--worker-only"))
		}
		seconds[n] = runBatch(b, c, runners, batch, request)
		for _, runner := range runners {
			runner.Kill()
			busiest[n] = max(busiest[n], (runner.ProcessState.UserTime() + runner.ProcessState.SystemTime()).Seconds())
		}
		report(b, seconds[n], fmt.Sprintf("%d-runner-s", n))
	}
	report(b, seconds[1]/seconds[2], "speedup")
	report(b, busiest[1]/busiest[2], "cpu-speedup")
}

// What a job costs in NATS, from its creation to its result, with nobody watching.
func BenchmarkJobsTraffic(b *testing.B) {
	minsum := buildMinsum(b)
	for _, kind := range []struct {
		name    string
		copies  int
		request *minsumv1.CreateJobRequest
	}{
		{"tiny", 500, &minsumv1.CreateJobRequest{Problem: servertest.Cover.Problem(8)}},
		{"2000-items-10s", 1, &minsumv1.CreateJobRequest{Problem: servertest.Cover.Problem(2000), Options: jobtest.For(10 * time.Second)}},
		{"20MB-100000-steps", 1, &minsumv1.CreateJobRequest{Problem: jobtest.Singletons(100_000, 200)}},
	} {
		b.Run(kind.name, func(b *testing.B) {
			p := serveJobs(b, minsum, nil)
			before := costs(b, p)
			seconds := runBatch(b, servertest.Connect(b, p.Address()), []*jobtest.Process{p}, kind.copies, kind.request)
			for unit, total := range costs(b, p) {
				report(b, (total-before[unit])/float64(kind.copies), unit+"/job")
			}
			report(b, float64(kind.copies)/seconds, "jobs/s")
		})
	}
}

// How long a job stands still when its server is killed and started again at once.
func BenchmarkJobsResume(b *testing.B) {
	minsum, dir := buildMinsum(b), b.TempDir()
	p := serveJobs(b, minsum, nil, "--data-dir", dir)
	c := servertest.Connect(b, p.Address())
	id := jobtest.Submit(b, c, servertest.Hard(), jobtest.For(time.Hour))
	jobtest.AwaitOrder(b, c, id)
	p.Kill()
	killed := time.Now()
	jobtest.AwaitAttempt(b, servertest.Connect(b, serveJobs(b, minsum, nil, "--data-dir", dir).Address()), id, 2)
	report(b, time.Since(killed).Seconds(), "s")
}

// A small solve on a server whose jobs use every core.
func BenchmarkJobsBesideSolve(b *testing.B) {
	c := servertest.Connect(b, serveJobs(b, buildMinsum(b), nil).Address())
	for range server.Defaults().MaxSolves / 2 {
		jobtest.AwaitOrder(b, c, jobtest.Submit(b, c, servertest.Hard(), jobtest.For(time.Hour)))
	}
	milliseconds := make([]float64, 201)
	for i := range milliseconds {
		start := time.Now()
		servertest.Collect(b, c.Solve(b.Context(), &minsumv1.SolveRequest{Problem: servertest.Cover.Problem(20), Options: greedyOnly}))
		milliseconds[i] = time.Since(start).Seconds() * 1e3
	}
	report(b, median(milliseconds), "ms")
}
