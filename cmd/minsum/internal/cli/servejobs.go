package cli

import (
	"crypto/tls"
	"os"
	"path/filepath"
	"runtime"

	"github.com/spf13/pflag"

	"github.com/minsum/minsum/server"
)

// jobStoreFlags are the settings of a server that concern jobs.
type jobStoreFlags struct {
	direct server.Jobs // the settings that flags fill as they are
	off    bool
	pem    tlsFiles
	given  func(flag string) bool
}

func (f *jobStoreFlags) register(flags *pflag.FlagSet) {
	f.direct, f.given = server.Defaults().Jobs, flags.Changed
	j := &f.direct
	flags.StringVar(&j.DataDir, "data-dir", "", "keep jobs in this `folder` (default: minsum in the user's state folder)")
	flags.BoolVar(&f.off, "no-jobs", false, "keep no jobs, and store nothing")
	flags.StringVar(&j.NATS, "nats", "", "share jobs with other servers through the NATS cluster at this `URL`, or several with commas between")
	flags.StringVar(&j.NATSCredentials, "nats-creds", "", "log in to NATS with this .creds `file`")
	flags.StringVar(&f.pem.authorities, "nats-tls-ca", "", "reach NATS over TLS, and trust the authorities in this PEM `file`")
	flags.StringVar(&f.pem.cert, "nats-tls-cert", "", "reach NATS over TLS, and show it the certificate in this PEM `file`")
	flags.StringVar(&f.pem.key, "nats-tls-key", "", "the PEM `file` with the key of --nats-tls-cert")
	flags.IntVar(&j.Replicas, "nats-replicas", 0, "the `number` of NATS nodes that keep each job (default: as it is, or 3 in a new cluster)")
	flags.BoolVar(&j.WorkerOnly, "worker-only", false, "run the cluster's jobs, and answer nothing but health checks and metrics")
	flags.BoolVar(&j.Private, "private-jobs", false, "show a job only to the token or client certificate that made it")
	flags.IntVar(&j.MaxRunning, "max-jobs", 0, "the `number` of jobs that run at once; 0 for none (default: half of --max-solves)")
	flags.Var(positiveTime(&j.Retention), "job-retention", "the `time` for which a finished job is kept")
	flags.Var(positiveSize(&j.MaxStoreBytes), "max-store-bytes", "the `size` of all jobs, beyond which finished ones are dropped and new ones refused")
	flags.Var(positiveCount(&j.MaxStored), "max-stored-jobs", "the `number` of jobs, beyond which the same happens")
}

// config reads the files that the flags name.
func (f *jobStoreFlags) config() (j server.Jobs, err error) {
	j = f.direct
	if f.off {
		if j.DataDir != "" || j.NATS != "" {
			return j, usagef("--no-jobs contradicts --data-dir and --nats; drop one or the other")
		}
	} else if j.DataDir == "" && j.NATS == "" {
		state, err := stateDir()
		if err != nil {
			return j, usagef("there is no state folder for jobs (%w); give --data-dir, or --no-jobs", err)
		}
		j.DataDir = filepath.Join(state, "minsum")
	}
	switch {
	case j.MaxRunning < 0:
		return j, usagef("--max-jobs: %d is negative; 0 means none", j.MaxRunning)
	case j.MaxRunning == 0 && f.given("max-jobs"):
		j.MaxRunning = -1
	}
	j.NATSTLS, err = f.readTLS()
	return j, err
}

func (f *jobStoreFlags) readTLS() (*tls.Config, error) {
	return f.pem.read("nats-tls", "--nats-tls-ca")
}

// stateDir returns the folder where the user's programs keep what outlives them.
func stateDir() (string, error) {
	if dir := os.Getenv("XDG_STATE_HOME"); filepath.IsAbs(dir) {
		return dir, nil
	}
	switch runtime.GOOS {
	case "windows":
		return os.UserCacheDir() // %LocalAppData%
	case "darwin":
		return os.UserConfigDir() // ~/Library/Application Support
	}
	home, err := os.UserHomeDir()
	return filepath.Join(home, ".local", "state"), err
}
