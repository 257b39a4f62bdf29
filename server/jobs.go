package server

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"time"

	healthv1 "google.golang.org/grpc/health/grpc_health_v1"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/jobs"
	"github.com/minsum/minsum/server/internal/jobs/store"
)

// Jobs says where a server keeps jobs, and how many it runs. Unless DataDir or NATS
// is set, the server has no JobService, stores nothing and starts no NATS.
type Jobs struct {
	// DataDir is the folder of a NATS server inside this process, which opens no
	// port. Only one server at a time can use a folder.
	DataDir string
	// NATS is the URL of a cluster that any number of servers share in place of a
	// DataDir, or several with commas between. It may hold a token, or a user and a password.
	NATS string
	// NATSCredentials is the path of a .creds file for the cluster.
	NATSCredentials string
	// NATSTLS, if not nil, secures the connection to the cluster.
	NATSTLS *tls.Config
	// Replicas is how many nodes of the cluster keep each job, from 1 to 5. Zero
	// leaves a store as it is, and gives a new one 3, or 1 on a single node.
	Replicas int

	// MaxRunning is how many jobs this server runs at once: at most, and if it is
	// zero, half of MaxSolves. If it is negative, the server runs none.
	MaxRunning int
	// WorkerOnly makes a server run the cluster's jobs and answer nothing but health checks.
	WorkerOnly bool
	// Private shows a new job only to the token or client certificate that made it.
	Private bool

	// Retention is how long a finished job is kept.
	Retention time.Duration
	// MaxStoreBytes and MaxStored are the size and the number of jobs beyond which
	// finished ones are dropped sooner and, if that is not enough, new ones are refused.
	MaxStoreBytes, MaxStored int
}

var defaultJobs = Jobs{Retention: 7 * 24 * time.Hour, MaxStoreBytes: 2e9, MaxStored: 100_000}

// resultGrace is how long a finished job is kept however full the store is.
const resultGrace = time.Minute

// jobSlots is the most slots that admission gives to jobs.
func (c Config) jobSlots() int { return max(1, c.withDefaults().MaxSolves/2) }

func (c Config) checkJobs() error {
	switch j := c.Jobs; {
	case j.NATS == "" && (j.NATSCredentials != "" || j.NATSTLS != nil || j.Replicas != 0):
		return errors.New("the flags for NATS's credentials, TLS and replicas need a cluster; give --nats too")
	case j.NATS == "" && j.WorkerOnly:
		return errors.New("--worker-only takes jobs from a cluster; give --nats too")
	case j.WorkerOnly && j.MaxRunning < 0:
		return errors.New("--worker-only with --max-jobs 0 would do nothing; drop one or the other")
	case j.Private && j.DataDir == "" && j.NATS == "":
		return errors.New("--private-jobs contradicts --no-jobs; drop one or the other")
	case j.Private && !j.WorkerOnly && !c.authenticates():
		return errors.New("--private-jobs must tell clients apart; give --token-file or --tls-client-ca too")
	case j.Replicas < 0 || j.Replicas > 5:
		return errors.New("--nats-replicas must be from 1 to 5")
	case j.Retention < 0 || j.MaxStoreBytes < 0 || j.MaxStored < 0:
		return errors.New("the retention of jobs is negative")
	case j.MaxRunning > c.jobSlots():
		return fmt.Errorf("--max-jobs can be at most %d, half of --max-solves, so that jobs leave room for calls; raise --max-solves", c.jobSlots())
	}
	return nil
}

// openJobs returns nil for a server that keeps no jobs. The caller must close a store.
func (c Config) openJobs(ctx context.Context) (*store.Store, error) {
	j, logger := c.Jobs, c.withDefaults().Logger
	if j.DataDir == "" && j.NATS == "" {
		return nil, nil
	}
	if j.DataDir != "" && j.NATS != "" {
		logger.Warn("jobs are kept in the cluster given by --nats, so --data-dir is not used")
	}
	return store.Open(ctx, store.Options{
		Dir: j.DataDir, URL: j.NATS, Credentials: j.NATSCredentials, TLS: j.NATSTLS, Replicas: j.Replicas,
		Bytes: int64(cmp.Or(j.MaxStoreBytes, defaultJobs.MaxStoreBytes)), Logger: logger,
	})
}

// newEngine returns nil without a store.
func (s *instance) newEngine(kept *store.Store) *jobs.Engine {
	if kept == nil {
		return nil
	}
	j := s.config.Jobs
	engine := &jobs.Engine{
		Store: kept, Solver: *s.solver, Slots: s.slots, Logger: s.config.Logger,
		Runners: max(0, cmp.Or(j.MaxRunning, s.config.jobSlots())), Private: j.Private,
	}
	if !j.WorkerOnly {
		engine.Retention = jobs.Retention{
			Age: cmp.Or(j.Retention, defaultJobs.Retention), Grace: resultGrace,
			Size: jobs.Size{
				Bytes: int64(cmp.Or(j.MaxStoreBytes, defaultJobs.MaxStoreBytes)), Jobs: int64(cmp.Or(j.MaxStored, defaultJobs.MaxStored)),
			},
		}
	}
	engine.Measure(s.metrics.Registry)
	return engine
}

// reportJobs keeps the health of JobService in step with the store, until ctx ends.
func (s *instance) reportJobs(ctx context.Context) {
	name := minsumv1.JobService_ServiceDesc.ServiceName
	if s.config.Jobs.WorkerOnly {
		name = "" // the server as a whole, which has nothing else to do
	}
	for ctx.Err() == nil {
		changed, fault := s.jobs.Store.Health()
		status := healthv1.HealthCheckResponse_SERVING
		if fault != nil {
			status = healthv1.HealthCheckResponse_NOT_SERVING
		}
		s.health.SetServingStatus(name, status)
		select {
		case <-changed:
		case <-ctx.Done():
		}
	}
}
