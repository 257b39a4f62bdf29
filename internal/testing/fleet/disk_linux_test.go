package fleet

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/sys/unix"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/program"
	"github.com/minsum/minsum/internal/testing/servertest"
)

// limitFiles keeps the files of one process from growing past a size.
func limitFiles(t testing.TB, p *jobtest.Process, bytes uint64) {
	t.Helper()
	if err := unix.Prlimit(p.Process.Pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: bytes, Max: unix.RLIM_INFINITY}, nil); err != nil {
		t.Fatal(err)
	}
}

func awaitHealth(t testing.TB, url string, code int, text string) {
	t.Helper()
	servertest.Eventually(t, url+" says "+text, func() bool {
		response, err := http.Get(url)
		if err != nil {
			return false
		}
		defer func() { _ = response.Body.Close() }()
		body, _ := io.ReadAll(response.Body)
		return response.StatusCode == code && strings.TrimSpace(string(body)) == text
	})
}

// outlastFault checks a server with a new store in dir through a fault of its disk. It
// returns how long after the fault's end a job was accepted.
func outlastFault(t testing.TB, server *jobtest.Process, dir string, fault func() (end func())) time.Duration {
	health := server.Await(`HTTP on (\S+)`) + "/healthz"
	c, small := servertest.Connect(t, server.Address(), client.WithRetries(0)), servertest.Cover.Problem(5)
	finished := jobtest.Watch(t, c, jobtest.Submit(t, c, small, nil))
	running := jobtest.Submit(t, c, servertest.Hard(), jobtest.For(time.Hour))
	watcher := jobtest.Follow(t, c, running)
	jobtest.AwaitOrder(t, c, running)
	queued := jobtest.Submit(t, c, jobtest.Singletons(100, 4000), nil)

	end := fault()
	awaitHealth(t, health+"?service=minsum.v1.JobService", http.StatusServiceUnavailable, "NOT_SERVING")
	awaitHealth(t, health, http.StatusOK, "SERVING\nminsum.v1.JobService NOT_SERVING")
	soon, release := context.WithTimeout(t.Context(), 10*time.Second)
	defer release()
	_, createErr := c.CreateJob(soon, &minsumv1.CreateJobRequest{Problem: small})
	_, getErr := c.GetJob(soon, running)
	for _, err := range []error{createErr, getErr} {
		if status.Code(err) != codes.Unavailable || !strings.Contains(err.Error(), "the disk that holds "+dir) {
			t.Errorf("during the fault: got %v", err)
		}
	}
	servertest.Collect(t, c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: small}))

	end()
	ended := time.Now()
	awaitHealth(t, health, http.StatusOK, "SERVING")
	later := jobtest.Submit(t, c, small, nil)
	recovery := time.Since(ended)
	if job, err := c.CancelJob(t.Context(), running); err != nil || job.GetAttempt() != 1 {
		t.Fatal(job, err)
	}
	watcher().Want(t, cancelled, servertest.Hard())
	jobtest.Watch(t, c, queued).Want(t, succeeded, jobtest.Singletons(100, 4000))
	jobtest.Watch(t, c, later).Want(t, succeeded, small)
	if !sameEvents(finished, jobtest.Watch(t, c, finished.Job.GetId())) {
		t.Error("a finished job has changed")
	}
	return recovery
}

func outlastFileLimit(t testing.TB) time.Duration {
	dir := t.TempDir()
	server := serve(t, "--data-dir", dir, "--max-jobs", "1", "--http", "127.0.0.1:0")
	return outlastFault(t, server, dir, func() func() {
		limitFiles(t, server, 0)
		return func() { limitFiles(t, server, unix.RLIM_INFINITY) }
	})
}

func TestTheStoreRecoversAfterFilesCouldNotGrow(t *testing.T) {
	t.Parallel()
	outlastFileLimit(t)
}

func BenchmarkJobsDiskRecovery(b *testing.B) {
	b.ReportMetric(outlastFileLimit(b).Seconds(), "s")
	b.ReportMetric(0, "ns/op")
}

// serveOnSmallDisk starts a server whose folder is a disk of 16 MB that only it has mounted.
func serveOnSmallDisk(t *testing.T, dir string) *jobtest.Process {
	mount := []string{"unshare", "--map-root-user", "--mount", "sh", "-c", `mount -t tmpfs -o size=16m none "$0" && exec "$@"`, dir}
	if output, err := exec.Command(mount[0], append(mount[1:], "true")...).CombinedOutput(); err != nil {
		t.Skipf("cannot mount a private disk: %v: %s", err, output)
	}
	return jobtest.Start(t, []string{"PATH=" + os.Getenv("PATH")}, append(mount, program.Current(t),
		"serve", "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0", "--data-dir", dir, "--max-jobs", "1")...)
}

func TestTheStoreRecoversFromAFullDisk(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	server := serveOnSmallDisk(t, dir)
	outlastFault(t, server, dir, func() func() {
		filler := fmt.Sprintf("/proc/%d/root%s/filler", server.Process.Pid, dir)
		if os.WriteFile(filler, make([]byte, 17<<20), 0o600) == nil {
			t.Fatal("the disk is not full")
		}
		return func() { _ = os.Remove(filler) }
	})
}

func TestJobsDoNotFillTheDisk(t *testing.T) {
	t.Parallel()
	dir, problem := t.TempDir(), jobtest.Singletons(200, 2000)
	c := servertest.Connect(t, serveOnSmallDisk(t, dir).Address())
	var ids []string
	for {
		job, err := c.CreateJob(t.Context(), &minsumv1.CreateJobRequest{Problem: problem, Options: &minsumv1.SolveOptions{GreedyOnly: true}})
		if status.Code(err) == codes.ResourceExhausted && strings.Contains(err.Error(), dir) && len(ids) > 2 {
			break
		} else if err != nil {
			t.Fatal(len(ids), err)
		}
		ids = append(ids, job.GetId())
	}
	for _, id := range ids {
		jobtest.Watch(t, c, id).Want(t, succeeded, problem)
	}
	for _, id := range ids {
		if err := c.DeleteJob(t.Context(), id); err != nil {
			t.Fatal(err)
		}
	}
	jobtest.Watch(t, c, jobtest.Submit(t, c, problem, nil)).Want(t, succeeded, problem)
}

// The limits fall inside the store's files, so that writes are torn.
func TestNoAcceptedJobIsLostToTornWrites(t *testing.T) {
	if testing.Short() {
		t.Skip("breaks the store several times")
	}
	t.Parallel()
	server := serve(t, "--data-dir", t.TempDir(), "--http", "127.0.0.1:0")
	health := server.Await(`HTTP on (\S+)`) + "/healthz?service=minsum.v1.JobService"
	stream := newSubmitter(t, servertest.Connect(t, server.Address()))
	stop, submitting := make(chan struct{}), sync.WaitGroup{}
	submitting.Go(func() {
		for {
			select {
			case <-stop:
				return
			case <-time.After(20 * time.Millisecond):
				stream.submit()
			}
		}
	})
	func() {
		defer submitting.Wait()
		defer close(stop)
		for _, limit := range []uint64{30_001, 150_001, 300_001, 1000} {
			limitFiles(t, server, limit)
			awaitHealth(t, health, http.StatusServiceUnavailable, "NOT_SERVING")
			limitFiles(t, server, unix.RLIM_INFINITY)
			awaitHealth(t, health, http.StatusOK, "SERVING")
		}
	}()
	stream.check()
}
