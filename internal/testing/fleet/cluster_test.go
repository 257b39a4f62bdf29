//go:build unix

package fleet

import (
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
)

func TestEveryJobEndsOnceThoughAServerAndANodeAreKilled(t *testing.T) {
	if testing.Short() {
		t.Skip("starts five processes")
	}
	const jobs, submitters = 200, 10
	nodes, urls := cluster(t)
	doomed := serve(t, "--nats", urls, "--nats-replicas", "3")
	first := servertest.Connect(t, doomed.Address())
	long := jobtest.Submit(t, first, servertest.Hard(), jobtest.For(time.Hour)) // so that the kill is sure to hit a job
	jobtest.AwaitOrder(t, first, long)
	c := servertest.Connect(t, doomed.Address()+","+serve(t, "--nats", urls).Address(), client.WithRetries(10))
	watcher, leader := jobtest.Follow(t, c, long), eventLeader(t, urls)

	var (
		submitting sync.WaitGroup
		next       atomic.Int64
		ids        = make([]string, jobs)
	)
	problem := func(i int) *minsumv1.Problem { return servertest.Cover.Problem(20 + i) }
	for range submitters {
		submitting.Go(func() {
			for i := int(next.Add(1)) - 1; i < jobs; i = int(next.Add(1)) - 1 {
				job, err := c.CreateJob(t.Context(), &minsumv1.CreateJobRequest{Problem: problem(i), Options: jobtest.For(10 * time.Millisecond)})
				if ids[i] = job.GetId(); err != nil {
					t.Error(err)
				}
			}
		})
	}
	defer submitting.Wait()
	servertest.Eventually(t, "half of the jobs are in", func() bool { return next.Load() > jobs/2 })
	doomed.Kill()
	nodes[leader].Kill()
	killed := time.Now()
	jobtest.AwaitAttempt(t, c, long, 2)
	t.Log("resumed after", time.Since(killed))
	if _, err := c.CancelJob(t.Context(), long); err != nil {
		t.Fatal(err)
	}
	live := watcher()
	if live.Want(t, cancelled, servertest.Hard()); !sameEvents(live, jobtest.Watch(t, c, long)) {
		t.Error("a live watcher saw other events than a replay")
	}

	submitting.Wait()
	for i, id := range ids {
		jobtest.Watch(t, c, id).Want(t, succeeded, problem(i))
	}
	var listed []string
	for job, err := range c.ListJobs(t.Context(), minsumv1.JobState_JOB_STATE_UNSPECIFIED) {
		if err != nil || job.GetResultSequence() == 0 {
			t.Fatal(job, err)
		}
		listed = append(listed, job.GetId())
	}
	if slices.Reverse(listed); !slices.Equal(listed, slices.Sorted(slices.Values(append(ids, long)))) {
		t.Errorf("%d jobs are listed", len(listed))
	}
}

// eventLeader returns the number of the node that leads the stream of events.
func eventLeader(t *testing.T, urls string) int {
	conn, err := nats.Connect(urls)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	js, _ := jetstream.New(conn)
	leader := 0
	servertest.Eventually(t, "the events have a leader and three replicas", func() bool {
		stream, err := js.Stream(t.Context(), "minsum_events")
		if err != nil || stream.CachedInfo().Config.Replicas != 3 || stream.CachedInfo().Cluster.Leader == "" {
			return false
		}
		leader, err = strconv.Atoi(stream.CachedInfo().Cluster.Leader[1:])
		return err == nil
	})
	return leader
}

func sameEvents(a, b *jobtest.History) bool {
	return slices.EqualFunc(a.Events, b.Events, func(x, y *minsumv1.WatchJobResponse) bool { return proto.Equal(x, y) })
}

func TestAPausedRunnerThatComesBackAddsNothing(t *testing.T) {
	t.Parallel()
	url, _ := jobtest.NATS(t, &natsserver.Options{})
	c := servertest.Connect(t, serve(t, "--nats", url, "--max-jobs", "0").Address())
	sleeper := serve(t, "--nats", url, "--worker-only", "--max-jobs", "1")
	id := jobtest.Submit(t, c, servertest.Hard(), jobtest.For(time.Hour))
	watcher := jobtest.Follow(t, c, id)
	jobtest.AwaitOrder(t, c, id)

	if err := sleeper.Process.Signal(syscall.SIGSTOP); err != nil {
		t.Fatal(err)
	}
	serve(t, "--nats", url, "--worker-only", "--max-jobs", "1")
	jobtest.AwaitAttempt(t, c, id, 2)
	if err := sleeper.Process.Signal(syscall.SIGCONT); err != nil {
		t.Fatal(err)
	}
	// Each runner has room for one job, so this one runs only if the sleeper has let go.
	jobtest.Watch(t, c, jobtest.Submit(t, c, servertest.Cover.Problem(5), nil)).Want(t, succeeded, servertest.Cover.Problem(5))

	if _, err := c.CancelJob(t.Context(), id); err != nil {
		t.Fatal(err)
	}
	history := watcher()
	if history.Want(t, cancelled, servertest.Hard()); history.Job.GetAttempt() != 2 {
		t.Errorf("the job took %d attempts", history.Job.GetAttempt())
	}
}
