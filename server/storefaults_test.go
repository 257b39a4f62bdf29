package server_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"google.golang.org/grpc/codes"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// limitedStores are the ways in which NATS can be short of storage.
var limitedStores = map[string]func(t *testing.T, bytes int64) server.Jobs{
	"account": func(t *testing.T, bytes int64) server.Jobs { return natsAccount(t, disk(bytes)) },
	"node": func(t *testing.T, bytes int64) server.Jobs {
		url, _ := jobtest.NATS(t, &natsserver.Options{JetStreamMaxStore: bytes})
		return server.Jobs{NATS: url}
	},
	"max_bytes_required": func(t *testing.T, bytes int64) server.Jobs {
		limits := disk(bytes)
		limits.MaxBytesRequired, limits.MaxAckPending = true, 100
		return natsAccount(t, limits)
	},
}

var greedy = &minsumv1.SolveOptions{GreedyOnly: true}

func withoutRunners(jobs server.Jobs) server.Config {
	jobs.MaxRunning = -1
	return server.Config{Jobs: jobs}
}

func jetStream(t *testing.T, jobs server.Jobs) jetstream.JetStream {
	var options []nats.Option
	if jobs.NATSCredentials != "" {
		options = append(options, nats.UserCredentials(jobs.NATSCredentials))
	}
	conn := must(nats.Connect(jobs.NATS, options...))
	t.Cleanup(conn.Close)
	return must(jetstream.New(conn))
}

func TestAcceptedJobsHaveRoomToFinish(t *testing.T) {
	for name, limited := range limitedStores {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			jobs, problem := limited(t, 2<<20), jobtest.Singletons(200, 100)
			front := newRig(t, withoutRunners(jobs))
			var ids []string
			for {
				job, err := front.client.CreateJob(t.Context(), &minsumv1.CreateJobRequest{Problem: problem, Options: greedy})
				if err != nil {
					wantStatus(t, err, codes.ResourceExhausted, "NATS has no storage left")
					break
				}
				ids = append(ids, job.GetId())
			}
			if len(ids) < 8 {
				t.Fatalf("only %d jobs were accepted", len(ids))
			}
			if _, err := front.client.CancelJob(t.Context(), ids[0]); err != nil {
				t.Fatal(err)
			}
			newRig(t, server.Config{Jobs: jobs})
			for _, id := range ids[1:] {
				history := jobtest.Watch(t, front.client, id)
				if history.Want(t, succeeded, problem); history.Steps != 200 || history.Job.GetAttempt() != 1 {
					t.Errorf("%d steps are stored of %v", history.Steps, history.Job)
				}
			}
		})
	}
}

// fillUp takes all of the storage, as another program in the account might.
func fillUp(t *testing.T, jobs server.Jobs) (undo func()) {
	js := jetStream(t, jobs)
	stream := must(js.CreateStream(t.Context(), jetstream.StreamConfig{Name: "other"}))
	for _, size := range []int{100_000, 1000, 1} {
		for err := error(nil); err == nil; {
			_, err = js.Publish(t.Context(), "other", make([]byte, size))
		}
	}
	return func() {
		if err := stream.Purge(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
}

func TestThereIsAWayOutOfAFullStore(t *testing.T) {
	for _, name := range []string{"account", "node"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			jobs := limitedStores[name](t, 4<<20)
			r := newRig(t, withoutRunners(jobs))
			large, small := jobtest.Submit(t, r.client, jobtest.Singletons(100, 4000), nil), jobtest.Submit(t, r.client, servertest.Cover.Problem(5), nil)
			wantStatus(t, r.client.DeleteJob(t.Context(), large), codes.FailedPrecondition, "cancel it first")

			fillUp(t, jobs)
			_, err := r.client.CancelJob(t.Context(), large)
			wantStatus(t, err, codes.ResourceExhausted, "need not have finished")
			if err := r.client.DeleteJob(t.Context(), large); err != nil {
				t.Fatal(err)
			}
			newRig(t, server.Config{Jobs: jobs})
			jobtest.Watch(t, r.client, small).Want(t, succeeded, servertest.Cover.Problem(5))
		})
	}
}

func TestARunningJobWaitsForRoom(t *testing.T) {
	t.Parallel()
	jobs := natsAccount(t, disk(8<<20))
	r := newRig(t, server.Config{Jobs: jobs})
	id := jobtest.Submit(t, r.client, servertest.Hard(), jobtest.For(time.Hour))
	jobtest.AwaitOrder(t, r.client, id)
	undo := fillUp(t, jobs)
	_, err := r.client.CancelJob(t.Context(), id)
	wantStatus(t, err, codes.ResourceExhausted, "NATS has no storage left")
	undo()
	servertest.Eventually(t, "the job is cancelled", func() bool {
		_, err := r.client.CancelJob(t.Context(), id)
		return err == nil
	})
	history := jobtest.Watch(t, r.client, id)
	if history.Want(t, cancelled, servertest.Hard()); history.Job.GetAttempt() != 1 {
		t.Errorf("the job ended as %v", history.Job)
	}
}

func TestStreamsAreMadeAgainWhenNATSComesBackEmpty(t *testing.T) {
	t.Parallel()
	url, stop := jobtest.NATS(t, &natsserver.Options{})
	r := newRig(t, server.Config{Jobs: server.Jobs{NATS: url, MaxRunning: 1}})
	lost := jobtest.Submit(t, r.client, servertest.Hard(), jobtest.For(time.Hour))
	jobtest.AwaitOrder(t, r.client, lost)
	stop()
	jobtest.NATS(t, &natsserver.Options{Port: portOf(url)})

	for _, problem := range []*minsumv1.Problem{servertest.Cover.Problem(5), jobtest.Singletons(100, 4000)} {
		jobtest.Watch(t, r.client, jobtest.Submit(t, r.client, problem, greedy)).Want(t, succeeded, problem)
	}
	_, err := r.client.GetJob(t.Context(), lost)
	wantStatus(t, err, codes.NotFound)
	wantPhrases(t, r.log.String(), "NATS has lost a stream", "minsum_events")
}

func TestALongOutageFailsFastAndCostsNoAttempt(t *testing.T) {
	if testing.Short() {
		t.Skip("waits out an outage")
	}
	t.Parallel()
	const health = "/healthz?service=minsum.v1.JobService"
	dir := t.TempDir()
	url, stop := jobtest.NATS(t, &natsserver.Options{StoreDir: dir})
	r := newRig(t, server.Config{Jobs: server.Jobs{NATS: url}})
	id := jobtest.Submit(t, r.client, servertest.Hard(), jobtest.For(time.Hour))
	jobtest.AwaitOrder(t, r.client, id)
	runner := newRig(t, server.Config{Jobs: server.Jobs{NATS: url, WorkerOnly: true}})
	runner.awaitStatus("/healthz", http.StatusOK)

	stop()
	r.awaitStatus(health, http.StatusServiceUnavailable)
	runner.awaitStatus("/healthz", http.StatusServiceUnavailable)
	_, err := r.client.GetJob(t.Context(), id)
	wantStatus(t, err, codes.Unavailable, "NATS does not answer")

	jobtest.NATS(t, &natsserver.Options{StoreDir: dir, Port: portOf(url)})
	r.awaitStatus(health, http.StatusOK)
	runner.awaitStatus("/healthz", http.StatusOK)
	if job, err := r.client.CancelJob(t.Context(), id); err != nil || job.GetAttempt() != 1 {
		t.Errorf("got %v, %v", job, err)
	}
}

func TestPermanentRefusalsComeWithTheirCure(t *testing.T) {
	t.Parallel()
	forbidding, _ := jobtest.NATS(t, &natsserver.Options{Users: []*natsserver.User{{
		Username: "u", Password: "p", Permissions: &natsserver.Permissions{Publish: &natsserver.SubjectPermission{Deny: []string{"$JS.>"}}},
	}}})
	taken, _ := jobtest.NATS(t, &natsserver.Options{})
	must(jetStream(t, server.Jobs{NATS: taken}).CreateStream(t.Context(), jetstream.StreamConfig{Name: "other", Subjects: []string{"minsum.>"}}))
	for cure, jobs := range map[string]server.Jobs{
		"4 more streams":       natsAccount(t, jwt.JetStreamLimits{DiskStorage: -1, Streams: 2, Consumer: -1}),
		"enable JetStream":     natsAccount(t, jwt.JetStreamLimits{}),
		"let the user publish": {NATS: strings.Replace(forbidding, "://", "://u:p@", 1)},
		"account of its own":   {NATS: taken},
	} {
		wantRefusal(t, server.Config{Jobs: jobs}, cure)
		wantRefusal(t, server.Config{Jobs: jobs}, "NATS refuses") // and not that it does not answer
	}
}

func TestALoneLeafNodeKeepsOneReplica(t *testing.T) {
	t.Parallel()
	listener := servertest.Listen(t)
	hub := must(url.Parse("nats://" + listener.Addr().String()))
	_ = listener.Close()
	jobtest.NATS(t, &natsserver.Options{JetStreamDomain: "hub", LeafNode: natsserver.LeafNodeOpts{Host: hub.Hostname(), Port: portOf(hub.Host)}})
	leaf, _ := jobtest.NATS(t, &natsserver.Options{
		ServerName: "leaf", JetStreamDomain: "leaf", LeafNode: natsserver.LeafNodeOpts{Remotes: []*natsserver.RemoteLeafOpts{{URLs: []*url.URL{hub}}}},
	})
	r, problem := newRig(t, server.Config{Jobs: server.Jobs{NATS: leaf}}), servertest.Cover.Problem(5)
	jobtest.Watch(t, r.client, jobtest.Submit(t, r.client, problem, nil)).Want(t, succeeded, problem)
}
