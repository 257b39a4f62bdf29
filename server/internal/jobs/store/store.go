// Package store keeps jobs in NATS JetStream, embedded or shared.
//
// A job has a [Log] of its events, a record in a key-value bucket, its problem,
// and a message in a work queue until it has finished. The log is the truth. Every
// write to it names the write before, so of two runners that both think they hold
// a job, only one can go on. The record follows the log, and serves lists.
//
// Every operation is safe to repeat, and is repeated while the cluster elects leaders.
// A store mends itself after a fault, and says meanwhile what the fault is.
package store

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The names in NATS. A subject prefix is followed by a job's id or a key.
const (
	bucket         = "minsum"
	recordSubjects = "$KV." + bucket + "."
	chunkSubjects  = "$O." + bucket + ".C."
	objectSubjects = "$O." + bucket + ".M."
	eventSubjects  = "minsum.events."
	queueSubjects  = "minsum.queue."
	newsSubjects   = "minsum.news."
	runnerSubjects = "minsum.worker."
)

// Options say where the jobs are: in the cluster at URL, or else in Dir.
type Options struct {
	Dir         string
	URL         string
	Credentials string // a .creds file
	TLS         *tls.Config
	Replicas    int   // 0 leaves streams as they are, and gives new ones 3 in a cluster
	Bytes       int64 // about the most that the jobs are meant to take
	Logger      *slog.Logger
}

// A Store is a connection to the jobs. It is safe for concurrent use.
type Store struct {
	options                        Options
	conn                           *nats.Conn
	js                             jetstream.JetStream
	records, objects, events, work jetstream.Stream
	kv                             jetstream.KeyValue
	large                          jetstream.ObjectStore
	queue                          jetstream.Consumer
	embedded                       *embedded // nil with a cluster

	tls         atomic.Pointer[tls.Config]
	health      health
	room        room
	stopMending func()
}

// Open connects to the store, and sets it up if it is new. The caller must Close it.
func Open(ctx context.Context, options Options) (*Store, error) {
	s := &Store{options: options, stopMending: func() {}}
	s.health.init()
	err := s.connect(options)
	if err == nil {
		err = s.setUp(ctx)
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	ctx, stop := context.WithCancel(context.WithoutCancel(ctx))
	var mending sync.WaitGroup
	mending.Go(func() { s.mend(ctx) })
	s.stopMending = func() { stop(); mending.Wait() }
	return s, nil
}

// Close disconnects, and stops an embedded server.
func (s *Store) Close() {
	s.stopMending()
	if s.conn != nil {
		_ = s.conn.FlushTimeout(time.Second) // for the last acknowledgements; a lost one only costs a redelivery
		s.conn.Close()
	}
	if s.embedded != nil {
		s.embedded.close()
	}
}

// Folder returns where an embedded store is, or "" for a shared one.
func (s *Store) Folder() string {
	if s.embedded == nil {
		return ""
	}
	return s.embedded.dir
}

// Traffic returns the messages and bytes that have gone to NATS and come from it.
func (s *Store) Traffic() nats.Statistics { return s.conn.Stats() }

// SetTLS replaces the certificate and the authorities for later connections to a cluster.
func (s *Store) SetTLS(config *tls.Config) { s.tls.Store(config) }

func (s *Store) renewableTLS(o *nats.Options) error {
	o.RootCAsCB = func() (*x509.CertPool, error) { return s.tls.Load().RootCAs, nil }
	if first := s.tls.Load().Certificates; len(first) == 1 {
		o.TLSCertCB = func() (tls.Certificate, error) {
			return append(slices.Clone(s.tls.Load().Certificates), first...)[0], nil
		}
	}
	return nil
}

func (s *Store) connect(o Options) (err error) {
	options := []nats.Option{
		nats.Name("minsum"), nats.MaxReconnects(-1), nats.ReconnectWait(250 * time.Millisecond), nats.IgnoreAuthErrorAbort(),
		nats.PingInterval(2 * time.Second), nats.MaxPingsOutstanding(3), nats.NoCallbacksAfterClientClose(),
		nats.ReconnectBufSize(-1), // a write that has been given up must not arrive later
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			o.Logger.Warn("lost the connection to NATS", "error", err)
			s.health.doubt()
		}),
		nats.ReconnectHandler(func(c *nats.Conn) {
			o.Logger.Info("reconnected to NATS", "address", c.ConnectedAddr())
			s.health.reconnected.note(nil)
			s.health.doubt()
		}),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			o.Logger.Warn("NATS reports an error", "error", err)
			if errors.Is(err, nats.ErrPermissionViolation) {
				s.health.denied.note(err)
			}
		}),
	}
	if o.URL == "" {
		if s.embedded, err = embed(o.Dir, o.Logger); err != nil {
			return err
		}
		options = append(options, nats.InProcessServer(s.embedded), nats.Timeout(patience))
	}
	if o.Credentials != "" {
		options = append(options, nats.UserCredentials(o.Credentials))
	}
	if o.TLS != nil {
		s.SetTLS(o.TLS)
		options = append(options, nats.Secure(o.TLS), s.renewableTLS)
	}
	if s.conn, err = nats.Connect(o.URL, options...); err != nil {
		return fmt.Errorf("cannot connect to NATS: %w; check --nats and the flags that go with it", withoutURL(err))
	}
	if most := s.conn.MaxPayload(); most < 2*pieceBytes {
		return fmt.Errorf("NATS takes messages of at most %d bytes; raise its max_payload to %d", most, 2*pieceBytes)
	}
	s.js, err = jetstream.New(s.conn)
	return err
}
