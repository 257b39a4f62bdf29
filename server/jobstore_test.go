package server_test

import (
	"crypto/tls"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/jwt/v2"
	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nkeys"
	"google.golang.org/grpc/codes"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func wantRefusal(t *testing.T, config server.Config, phrase string) {
	t.Helper()
	config.Ready = func() { t.Fatalf("%+v is ready", config.Jobs) }
	if err := config.Serve(t.Context(), servertest.Listen(t)); err == nil || !strings.Contains(err.Error(), phrase) {
		t.Errorf("got %v, want %q", err, phrase)
	}
}

func TestTheZeroConfigKeepsNoJobs(t *testing.T) {
	_, err := newRig(t, server.Config{}).client.GetJob(t.Context(), "any")
	wantStatus(t, err, codes.Unimplemented)
}

func TestBadSettingsForJobsAreRefused(t *testing.T) {
	taken := t.TempDir()
	r := newRig(t, server.Config{Jobs: server.Jobs{DataDir: taken}})
	r.listed(anyState)
	url, _ := jobtest.NATS(t, &natsserver.Options{})
	for phrase, jobs := range map[string]server.Jobs{
		"in use by another minsum server": {DataDir: taken},
		"choose another folder":           {DataDir: filepath.Join(taken, "lock", "below")},
		"need a cluster":                  {DataDir: taken, Replicas: 3},
		"--worker-only takes jobs":        {DataDir: taken, WorkerOnly: true},
		"half of --max-solves":            {DataDir: taken, MaxRunning: 3},
		"as many nodes":                   {NATS: url, Replicas: 3},
		"the URL is malformed":            {NATS: "nats://user:secret@127.0.0.1:port"},
	} {
		wantRefusal(t, server.Config{MaxSolves: 4, Jobs: jobs}, phrase)
	}
}

func TestServersShareJobsOverASecuredCluster(t *testing.T) {
	identity, err := servertest.NewIdentity(filepath.Join(t.TempDir(), "nats"))
	if err != nil {
		t.Fatal(err)
	}
	url, _ := jobtest.NATS(t, &natsserver.Options{
		Username: "minsum", Password: "secret", TLSTimeout: 60, AuthTimeout: 60, TLSConfig: &tls.Config{Certificates: identity.Certificates},
	})
	shared := server.Jobs{NATS: url, NATSTLS: &tls.Config{RootCAs: identity.Authority}}
	wantRefusal(t, server.Config{Jobs: shared}, "Authorization Violation")
	shared.NATS = strings.Replace(url, "://", "://minsum:secret@", 1)

	front, working := shared, shared
	front.MaxRunning, working.WorkerOnly = -1, true
	a, b := newRig(t, server.Config{Jobs: front}), newRig(t, server.Config{Jobs: front})
	runner := newRig(t, server.Config{Jobs: working})
	id := jobtest.Submit(t, a.client, servertest.Hard(), jobtest.For(time.Hour))
	jobtest.AwaitOrder(t, b.client, id)
	runner.await("minsum_jobs_running 1")
	if _, err := b.client.CancelJob(t.Context(), id); err != nil {
		t.Fatal(err)
	}
	jobtest.Watch(t, a.client, id).Want(t, cancelled, servertest.Hard())
	wantStatus(t, runner.solve(&minsumv1.SolveRequest{}), codes.Unimplemented)
}

// A stop is no lost attempt, so no number of them fails a job.
func TestAJobOutlivesManyStops(t *testing.T) {
	const stops, limit = 5, 30 * time.Minute
	config := server.Config{Jobs: server.Jobs{DataDir: t.TempDir()}}
	r := newRig(t, config)
	id := jobtest.Submit(t, r.client, servertest.Hard(), jobtest.For(limit))
	last := jobtest.AwaitOrder(t, r.client, id)
	for stop := range uint32(stops) {
		r.stop()
		r = newRig(t, config)
		job := jobtest.AwaitAttempt(t, r.client, id, stop+2)
		if job.GetFinishTime() != nil || job.GetRunTime().AsDuration() < last.GetRunTime().AsDuration() {
			t.Fatalf("the job went from %v to %v", last, job)
		}
		last = job
	}
	if _, err := r.client.CancelJob(t.Context(), id); err != nil {
		t.Fatal(err)
	}
	jobtest.Watch(t, r.client, id).Want(t, cancelled, servertest.Hard())
}

func TestOldJobsExpireUnlessTheyAreUnfinished(t *testing.T) {
	r := jobRig(t, server.Config{Jobs: server.Jobs{MaxRunning: -1, Retention: 50 * time.Millisecond}})
	waiting := jobtest.Submit(t, r.client, servertest.Cover.Problem(3), nil)
	_, _ = r.client.CancelJob(t.Context(), jobtest.Submit(t, r.client, servertest.Cover.Problem(3), nil))
	servertest.Eventually(t, "one job is left", func() bool { return len(r.listed(anyState)) == 1 })
	if left := r.listed(queued); len(left) != 1 || left[0] != waiting {
		t.Errorf("%v is left", left)
	}
}

func TestAFullStoreRefusesNewJobs(t *testing.T) {
	r := jobRig(t, server.Config{Jobs: server.Jobs{MaxRunning: -1, MaxStoreBytes: 150_000}})
	request := &minsumv1.CreateJobRequest{Problem: jobtest.Singletons(100, 1000), RequestId: "first"}
	for range 2 { // a retry needs no room
		if _, err := r.client.CreateJob(t.Context(), request); err != nil {
			t.Fatal(err)
		}
	}
	request.RequestId = "second"
	_, err := r.client.CreateJob(t.Context(), request)
	wantStatus(t, err, codes.ResourceExhausted, "store is full", "--max-store-bytes")
	if n := len(r.listed(queued)); n != 1 {
		t.Errorf("%d jobs are queued", n)
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func disk(bytes int64) jwt.JetStreamLimits {
	return jwt.JetStreamLimits{DiskStorage: bytes, Streams: -1, Consumer: -1}
}

func portOf(url string) int { return must(strconv.Atoi(url[strings.LastIndex(url, ":")+1:])) }

// natsAccount starts a NATS server with one account, and returns the settings of its user.
func natsAccount(t *testing.T, limits jwt.JetStreamLimits) server.Jobs {
	operator, accounts := must(nkeys.CreateOperator()), &natsserver.MemAccResolver{}
	add := func(limits jwt.JetStreamLimits) nkeys.KeyPair {
		key := must(nkeys.CreateAccount())
		claims := jwt.NewAccountClaims(must(key.PublicKey()))
		claims.Limits.JetStreamLimits = limits
		_ = accounts.Store(claims.Subject, must(claims.Encode(operator)))
		return key
	}
	system, account := add(jwt.JetStreamLimits{}), add(limits)
	url, _ := jobtest.NATS(t, &natsserver.Options{
		TrustedKeys: []string{must(operator.PublicKey())}, AccountResolver: accounts, SystemAccount: must(system.PublicKey()), AuthTimeout: 60,
	})
	user, path := must(nkeys.CreateUser()), filepath.Join(t.TempDir(), "user.creds")
	credentials := must(jwt.FormatUserConfig(must(jwt.NewUserClaims(must(user.PublicKey())).Encode(account)), must(user.Seed())))
	if err := os.WriteFile(path, credentials, 0o600); err != nil {
		t.Fatal(err)
	}
	return server.Jobs{NATS: url, NATSCredentials: path}
}

func TestANATSAccountWithoutRoomRefusesNewJobs(t *testing.T) {
	r := newRig(t, server.Config{Jobs: natsAccount(t, disk(100_000))})
	for _, nameLength := range []int{2000, 8000} { // for the bucket, and for the object store
		_, err := r.client.CreateJob(t.Context(), &minsumv1.CreateJobRequest{Problem: jobtest.Singletons(100, nameLength)})
		wantStatus(t, err, codes.ResourceExhausted, "NATS has no storage left")
	}
	small := servertest.Cover.Problem(5)
	jobtest.Watch(t, r.client, jobtest.Submit(t, r.client, small, nil)).Want(t, succeeded, small)
}

func TestAJobRunsOnWhileNATSRestarts(t *testing.T) {
	dir := t.TempDir()
	url, stop := jobtest.NATS(t, &natsserver.Options{StoreDir: dir})
	r := newRig(t, server.Config{Jobs: server.Jobs{NATS: url}})
	id := jobtest.Submit(t, r.client, servertest.Hard(), jobtest.For(time.Hour))
	watcher := jobtest.Follow(t, r.client, id)
	stop()
	small := servertest.Cover.Problem(5)
	if err := r.solve(&minsumv1.SolveRequest{Problem: small}); err != nil {
		t.Fatal(err)
	}
	jobtest.NATS(t, &natsserver.Options{StoreDir: dir, Port: portOf(url)})
	jobtest.AwaitOrder(t, r.client, id)
	jobtest.Watch(t, r.client, jobtest.Submit(t, r.client, small, nil)).Want(t, succeeded, small)
	if job, err := r.client.CancelJob(t.Context(), id); err != nil || job.GetAttempt() != 1 {
		t.Fatalf("got %v, %v", job, err)
	}
	watcher().Want(t, cancelled, servertest.Hard())
}
