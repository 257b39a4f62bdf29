package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"os"
	"path/filepath"
	"sync/atomic"

	"github.com/gofrs/flock"
	natsserver "github.com/nats-io/nats-server/v2/server"

	"github.com/minsum/minsum/internal/lazy"
)

// An embedded is a NATS server in this process. It opens no port. NATS never forgets
// a failed write, so the server is replaced after one.
type embedded struct {
	dir    string
	logger *slog.Logger
	lock   *flock.Flock
	broken chan string                       // holds the first sign that the server can no longer write
	server atomic.Pointer[natsserver.Server] // nil while it is stopped
}

func embed(dir string, logger *slog.Logger) (*embedded, error) {
	// The system drops the lock with the process, so a killed server leaves none behind.
	e, locked := &embedded{dir: dir, logger: logger, lock: flock.New(filepath.Join(dir, "lock")), broken: make(chan string, 1)}, false
	err := os.MkdirAll(dir, 0o700)
	if err == nil {
		locked, err = e.lock.TryLock()
	}
	if err == nil && !locked {
		return nil, fmt.Errorf("the data folder %s is in use by another minsum server; "+
			"give this one its own --data-dir, or let them share jobs with --nats", dir)
	}
	if err == nil {
		err = e.start(0)
	}
	if err != nil {
		_ = e.lock.Unlock()
		return nil, fmt.Errorf("cannot keep jobs in %s: %w; choose another folder with --data-dir, or give --no-jobs", dir, err)
	}
	return e, nil
}

// start starts a server if a file of the given size can grow. One that started on a
// failing disk could not repair its files, and would leave streams out.
func (e *embedded) start(size int64) error {
	if err := e.probe(size); err != nil {
		return err
	}
	server, err := natsserver.NewServer(&natsserver.Options{
		ServerName: "minsum", DontListen: true, NoSigs: true, JetStream: true, StoreDir: e.dir, SyncAlways: true,
		JetStreamMaxStore: unlimited, // by itself it would keep to what happens to be free now
	})
	if err != nil {
		return err
	}
	select {
	case <-e.broken: // of the server before
	default:
	}
	server.SetLogger(natsLog{e.logger, e.broken}, false, false)
	server.Start()
	select {
	case cause := <-e.broken:
		server.Shutdown()
		server.WaitForShutdown()
		return errors.New(cause)
	default:
		e.server.Store(server)
		return nil
	}
}

func (e *embedded) probe(size int64) error {
	file, err := os.Create(filepath.Join(e.dir, "probe"))
	if err != nil {
		return err
	}
	if _, err = file.WriteAt(make([]byte, pieceBytes), size); err == nil {
		err = file.Sync()
	}
	return cmp.Or(err, file.Close(), os.Remove(file.Name()))
}

// InProcessConn implements nats.InProcessConnProvider.
func (e *embedded) InProcessConn() (net.Conn, error) {
	if server := e.server.Load(); server != nil {
		return server.InProcessConn()
	}
	return nil, ErrUnavailable
}

func (e *embedded) stop() {
	if server := e.server.Swap(nil); server != nil {
		server.Shutdown()
		server.WaitForShutdown()
	}
}

func (e *embedded) close() {
	e.stop()
	_ = e.lock.Unlock()
}

// blockBytes is the size of the largest files that NATS keeps.
const blockBytes = 8 << 20

// breakdown matches what NATS logs when it gives up on a stream or on all of them.
var breakdown = lazy.Regexp(`(?i)critical write error|disabling JetStream|will be DISABLED|error recreating stream`)

// A natsLog passes on what the embedded server has to complain of.
type natsLog struct {
	logger *slog.Logger
	broken chan<- string
}

func (natsLog) Noticef(string, ...any) {}
func (natsLog) Debugf(string, ...any)  {}
func (natsLog) Tracef(string, ...any)  {}

func (l natsLog) Warnf(format string, v ...any) {
	l.log(slog.LevelWarn, false, fmt.Sprintf(format, v...))
}
func (l natsLog) Errorf(format string, v ...any) {
	l.log(slog.LevelError, false, fmt.Sprintf(format, v...))
}
func (l natsLog) Fatalf(format string, v ...any) {
	l.log(slog.LevelError, true, fmt.Sprintf(format, v...))
}

func (l natsLog) log(level slog.Level, fatal bool, message string) {
	l.logger.Log(context.Background(), level, "job store", "message", message)
	if fatal || breakdown().MatchString(message) {
		select {
		case l.broken <- message:
		default:
		}
	}
}
