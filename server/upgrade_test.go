package server_test

import (
	"archive/zip"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

var newStore = flag.String("store", "", "write a data folder in today's format to this archive, such as testdata/store-2.zip")

// The jobs of each archive, by title, and how each must end.
var storedJobs = map[string]minsumv1.JobState{
	"small":       minsumv1.JobState_JOB_STATE_SUCCEEDED,
	"large":       minsumv1.JobState_JOB_STATE_SUCCEEDED,
	"cancelled":   minsumv1.JobState_JOB_STATE_CANCELLED,
	"handed back": minsumv1.JobState_JOB_STATE_SUCCEEDED,
	"queued":      minsumv1.JobState_JOB_STATE_SUCCEEDED,
	teamJob:       minsumv1.JobState_JOB_STATE_SUCCEEDED,
}

// teamJob has features, and is in every archive but the first.
const teamJob = "team"

func serveFolder(t *testing.T, dir string, running int) (c *client.Client, stop func()) {
	t.Helper()
	const forever = 200 * 365 * 24 * time.Hour
	address, stop := servertest.StartStoppable(t, server.Config{Jobs: server.Jobs{DataDir: dir, MaxRunning: running, Retention: forever}})
	return servertest.Connect(t, address), stop
}

func createTitled(t *testing.T, c *client.Client, title string, problem *minsumv1.Problem, options *minsumv1.SolveOptions) string {
	t.Helper()
	job, err := c.CreateJob(t.Context(), &minsumv1.CreateJobRequest{
		Problem: problem, Options: options, Title: title, RequestId: title, Labels: map[string]string{"title": title},
	})
	if err != nil {
		t.Fatal(err)
	}
	return job.GetId()
}

// Each archive is a data folder as a released server left it, and never changes.
func TestReleasedStoresOpenWhole(t *testing.T) {
	if *newStore != "" {
		writeStore(t, *newStore)
	}
	archives, _ := filepath.Glob("testdata/store-*.zip")
	if len(archives) == 0 {
		t.Fatal("there is no archive")
	}
	for _, path := range archives {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := zip.OpenReader(path)
			if err != nil {
				t.Fatal(err)
			}
			dir := t.TempDir()
			if err := errors.Join(os.CopyFS(dir, archive), archive.Close()); err != nil {
				t.Fatal(err)
			}
			c, _ := serveFolder(t, dir, 0)
			found := 0
			for job, err := range c.ListJobs(t.Context(), anyState) {
				if found++; err != nil {
					t.Fatal(err)
				}
				checkStoredJob(t, c, job)
			}
			want := len(storedJobs)
			if filepath.Base(path) == "store-1.zip" {
				want--
			}
			if found != want {
				t.Errorf("%d of %d jobs are listed", found, want)
			}
		})
	}
}

func checkStoredJob(t *testing.T, c *client.Client, job *minsumv1.Job) {
	t.Helper()
	title := job.GetTitle()
	request, err := c.GetJobProblem(t.Context(), job.GetId())
	if err != nil || job.GetLabels()["title"] != title {
		t.Fatalf("%v: %v", job, err)
	}
	history := jobtest.Watch(t, c, job.GetId())
	history.Want(t, storedJobs[title], request.GetProblem())
	if resumed := history.Job.GetAttempt() == 2; resumed != (title == "handed back") {
		t.Errorf("%s ended in attempt %d", title, history.Job.GetAttempt())
	}
	if again := createTitled(t, c, title, request.GetProblem(), request.GetOptions()); again != job.GetId() {
		t.Errorf("the request id of %s is forgotten", title)
	}
}

func writeStore(t *testing.T, path string) {
	t.Helper()
	dir := t.TempDir()
	c, stop := serveFolder(t, dir, 0)
	jobtest.Watch(t, c, createTitled(t, c, "small", jobtest.Singletons(3, 1), nil))
	jobtest.Watch(t, c, createTitled(t, c, "large", jobtest.Singletons(30, 10_000), nil))
	jobtest.Watch(t, c, createTitled(t, c, teamJob, hardTeam(), nil))
	id := createTitled(t, c, "cancelled", servertest.Hard(), jobtest.For(time.Minute))
	jobtest.AwaitOrder(t, c, id)
	if _, err := c.CancelJob(t.Context(), id); err != nil {
		t.Fatal(err)
	}
	jobtest.AwaitOrder(t, c, createTitled(t, c, "handed back", servertest.Hard(), jobtest.For(2*time.Second)))
	stop()
	c, stop = serveFolder(t, dir, -1)
	createTitled(t, c, "queued", jobtest.Singletons(4, 1), nil)
	stop()

	file, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	archive := zip.NewWriter(file)
	if err := errors.Join(archive.AddFS(os.DirFS(dir)), archive.Close(), file.Close()); err != nil {
		t.Fatal(err)
	}
}
