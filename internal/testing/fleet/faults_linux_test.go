package fleet

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
)

// A submitter submits one job after another, each until it is accepted.
type submitter struct {
	t        testing.TB
	client   *client.Client
	accepted map[string]*minsumv1.Problem
}

func newSubmitter(t testing.TB, c *client.Client) *submitter {
	return &submitter{t, c, map[string]*minsumv1.Problem{}}
}

func (s *submitter) submit() {
	n := len(s.accepted)
	request := &minsumv1.CreateJobRequest{Problem: servertest.Cover.Problem(20 + n), Options: jobtest.For(300 * time.Millisecond), RequestId: fmt.Sprint(n)}
	switch n % 20 {
	case 7:
		request.Problem, request.Options = servertest.Hard(), jobtest.For(2*time.Second) // runs through a fault
	case 17:
		request.Problem = jobtest.Singletons(100, 3000) // goes to the object store
	}
	for begun := time.Now(); ; time.Sleep(100 * time.Millisecond) {
		job, err := s.client.CreateJob(s.t.Context(), request)
		if err == nil {
			s.accepted[job.GetId()] = request.GetProblem()
			return
		}
		if time.Since(begun) > 2*time.Minute || s.t.Context().Err() != nil {
			s.t.Errorf("job %d was never accepted: %v", n, err)
			return
		}
	}
}

// check fails the test unless the accepted jobs are all that there are, and each ends
// once with a valid result. It returns how many took more than one attempt.
func (s *submitter) check() (resumed int) {
	for id, problem := range s.accepted {
		history := jobtest.Watch(s.t, s.client, id)
		if history.Want(s.t, succeeded, problem); history.Job.GetAttempt() > 1 {
			resumed++
		}
	}
	var listed []string
	for job, err := range s.client.ListJobs(s.t.Context(), minsumv1.JobState_JOB_STATE_UNSPECIFIED) {
		if err != nil || job.GetState() != succeeded {
			s.t.Fatal(job, err)
		}
		listed = append(listed, job.GetId())
	}
	if slices.Sort(listed); !slices.Equal(listed, slices.Sorted(maps.Keys(s.accepted))) {
		s.t.Errorf("%d jobs are listed, of %d", len(listed), len(s.accepted))
	}
	return resumed
}

// Two servers on three nodes take 200 jobs while one fault follows another.
func BenchmarkJobsUnderFaults(b *testing.B) {
	const jobs, seed = 200, 1
	random := rand.New(rand.NewPCG(seed, 0))
	nodes, urls := cluster(b)
	addresses := freeAddresses(b, 2)
	start := func(i int) *jobtest.Process { return serve(b, "--nats", urls, "--listen", addresses[i]) }
	servers := []*jobtest.Process{start(0), start(1)}
	stream := newSubmitter(b, servertest.Connect(b, addresses[0]+","+addresses[1], client.WithRetries(10)))
	lasting := func() { time.Sleep(time.Duration(1000+random.IntN(3000)) * time.Millisecond) }
	restart := func(i int) {
		nodes[i] = startNode(b, nodes[i].Args[1])
		nodes[i].Await("Server is ready")
		awaitReplicas(b, urls)
	}
	faults := []func(){
		func() {
			i := random.IntN(len(servers))
			servers[i].Kill()
			lasting()
			servers[i] = start(i)
		},
		func() {
			i := random.IntN(len(nodes))
			nodes[i].Kill()
			lasting()
			restart(i)
		},
		func() {
			i := random.IntN(len(nodes))
			limitFiles(b, nodes[i], 0)
			lasting()
			nodes[i].Kill() // a node never forgets a failed write
			restart(i)
		},
	}

	const rounds, perRound = 10, jobs / 10
	begun := time.Now()
	for round := range rounds {
		var submitting sync.WaitGroup
		submitting.Go(func() {
			for range perRound {
				stream.submit()
				time.Sleep(100 * time.Millisecond)
			}
		})
		time.Sleep(time.Duration(random.IntN(1500)) * time.Millisecond)
		faults[round%len(faults)]()
		submitting.Wait()
	}
	b.ReportMetric(float64(stream.check()), "resumed")
	b.ReportMetric(float64(len(stream.accepted)), "jobs")
	b.ReportMetric(time.Since(begun).Seconds(), "s")
	b.ReportMetric(0, "ns/op")
}

// awaitReplicas waits until the cluster could lose a node again.
func awaitReplicas(t testing.TB, urls string) {
	conn, err := nats.Connect(urls)
	if err != nil {
		t.Fatal(err)
	}
	defer conn.Close()
	js, _ := jetstream.New(conn)
	for _, name := range []string{"KV_minsum", "OBJ_minsum", "minsum_events", "minsum_queue"} {
		servertest.Eventually(t, "every node has "+name, func() bool {
			stream, err := js.Stream(t.Context(), name)
			if err != nil {
				return false
			}
			group := stream.CachedInfo().Cluster
			return group.Leader != "" && len(group.Replicas) == 2 && group.Replicas[0].Current && group.Replicas[1].Current
		})
	}
}
