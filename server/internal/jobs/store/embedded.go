package store

import (
	"fmt"
	"log/slog"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"
	natsserver "github.com/nats-io/nats-server/v2/server"
)

// An embedded is a NATS server in this process. It opens no port.
type embedded struct {
	server *natsserver.Server
	lock   *flock.Flock
}

func embed(dir string, logger *slog.Logger) (*embedded, error) {
	// The system drops the lock with the process, so a killed server leaves none behind.
	lock, locked := flock.New(filepath.Join(dir, "lock")), false
	err := os.MkdirAll(dir, 0o700)
	if err == nil {
		locked, err = lock.TryLock()
	}
	if err != nil {
		return nil, fmt.Errorf("cannot keep jobs in %s: %w; choose another folder with --data-dir, or give --no-jobs", dir, err)
	}
	if !locked {
		return nil, fmt.Errorf("the data folder %s is in use by another minsum server; "+
			"give this one its own --data-dir, or let them share jobs with --nats", dir)
	}
	server, err := natsserver.NewServer(&natsserver.Options{
		ServerName: "minsum", DontListen: true, NoSigs: true, JetStream: true, StoreDir: dir, SyncAlways: true,
	})
	if err != nil {
		_ = lock.Unlock()
		return nil, fmt.Errorf("cannot start the job store in %s: %w", dir, err)
	}
	e, log := &embedded{server, lock}, natsLog{logger, make(chan string, 1)}
	server.SetLogger(log, false, false)
	server.Start()
	select {
	case cause := <-log.fatal:
		e.stop()
		return nil, fmt.Errorf("cannot start the job store in %s: %s", dir, cause)
	default:
		return e, nil
	}
}

func (e *embedded) stop() {
	e.server.Shutdown()
	e.server.WaitForShutdown()
	_ = e.lock.Unlock()
}

// A natsLog passes on what the embedded server has to complain of.
type natsLog struct {
	logger *slog.Logger
	fatal  chan string // holds the first reason that the server cannot run
}

func (natsLog) Noticef(string, ...any) {}
func (natsLog) Debugf(string, ...any)  {}
func (natsLog) Tracef(string, ...any)  {}

func (l natsLog) Warnf(format string, v ...any) {
	l.logger.Warn("job store", "message", fmt.Sprintf(format, v...))
}

func (l natsLog) Errorf(format string, v ...any) {
	l.logger.Error("job store", "message", fmt.Sprintf(format, v...))
}

func (l natsLog) Fatalf(format string, v ...any) {
	l.Errorf(format, v...)
	select {
	case l.fatal <- fmt.Sprintf(format, v...):
	default:
	}
}
