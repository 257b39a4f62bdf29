// Package store keeps jobs in NATS JetStream, embedded or shared.
//
// A job has a [Log] of its events, a record in a key-value bucket, its problem,
// and a message in a work queue until it has finished. The log is the truth. Every
// write to it names the write before, so of two runners that both think they hold
// a job, only one can go on. The record follows the log, and serves lists.
//
// Every operation is safe to repeat, and is repeated while the cluster elects leaders.
package store

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"log/slog"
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
	Replicas    int // 0 leaves streams as they are, and gives new ones 3 in a cluster
	Logger      *slog.Logger
}

// A Store is a connection to the jobs. It is safe for concurrent use.
type Store struct {
	conn                           *nats.Conn
	js                             jetstream.JetStream
	records, objects, events, work jetstream.Stream
	kv                             jetstream.KeyValue
	large                          jetstream.ObjectStore
	queue                          jetstream.Consumer
	embedded                       *embedded // nil with a cluster
}

// Open connects to the store, and sets it up if it is new. The caller must Close it.
func Open(ctx context.Context, options Options) (*Store, error) {
	s := &Store{}
	err := s.connect(options)
	if err == nil {
		err = s.setUp(ctx, options.Replicas)
	}
	if err != nil {
		s.Close()
		return nil, err
	}
	return s, nil
}

// Close disconnects, and stops an embedded server.
func (s *Store) Close() {
	if s.conn != nil {
		_ = s.conn.FlushTimeout(time.Second) // for the last acknowledgements; a lost one only costs a redelivery
		s.conn.Close()
	}
	if s.embedded != nil {
		s.embedded.stop()
	}
}

// Traffic returns the messages and bytes that have gone to NATS and come from it.
func (s *Store) Traffic() nats.Statistics { return s.conn.Stats() }

func (s *Store) connect(o Options) (err error) {
	options := []nats.Option{
		nats.Name("minsum"), nats.MaxReconnects(-1), nats.ReconnectWait(250 * time.Millisecond), nats.IgnoreAuthErrorAbort(),
		nats.PingInterval(2 * time.Second), nats.MaxPingsOutstanding(3), nats.NoCallbacksAfterClientClose(),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) { o.Logger.Warn("lost the connection to NATS", "error", err) }),
		nats.ReconnectHandler(func(c *nats.Conn) { o.Logger.Info("reconnected to NATS", "address", c.ConnectedAddr()) }),
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) {
			o.Logger.Warn("NATS reports an error", "error", err)
		}),
	}
	if o.URL == "" {
		if s.embedded, err = embed(o.Dir, o.Logger); err != nil {
			return err
		}
		options = append(options, nats.InProcessServer(s.embedded.server), nats.Timeout(patience))
	}
	if o.Credentials != "" {
		options = append(options, nats.UserCredentials(o.Credentials))
	}
	if o.TLS != nil {
		options = append(options, nats.Secure(o.TLS))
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

func (s *Store) setUp(ctx context.Context, replicas int) error {
	// The two buckets are made as plain streams, which only their leaders answer for.
	// The client's own would let a replica that lags deny a job that was just accepted.
	streams := map[*jetstream.Stream]jetstream.StreamConfig{
		&s.records: {Name: "KV_" + bucket, Subjects: []string{recordSubjects + ">"}, MaxMsgsPerSubject: 1},
		&s.objects: {Name: "OBJ_" + bucket, Subjects: []string{chunkSubjects + ">", objectSubjects + ">"}, AllowRollup: true},
		&s.events:  {Name: "minsum_events", Subjects: []string{eventSubjects + "*"}},
		&s.work:    {Name: "minsum_queue", Subjects: []string{queueSubjects + "*"}, Retention: jetstream.WorkQueuePolicy},
	}
	err := try(ctx, func(ctx context.Context) (err error) {
		for stream, config := range streams {
			if *stream == nil {
				if *stream, err = s.stream(ctx, config, replicas); err != nil {
					return err
				}
			}
		}
		if s.kv, err = s.js.KeyValue(ctx, bucket); err != nil {
			return err
		}
		if s.large, err = s.js.ObjectStore(ctx, bucket); err != nil {
			return err
		}
		s.queue, err = s.work.CreateOrUpdateConsumer(ctx, jetstream.ConsumerConfig{
			Durable: "workers", AckPolicy: jetstream.AckExplicitPolicy, AckWait: lease, MaxAckPending: -1,
		})
		return err
	})
	if err != nil {
		return fmt.Errorf("cannot set up the job store: %w; NATS needs JetStream, and as many nodes as --nats-replicas", err)
	}
	return nil
}

func (s *Store) stream(ctx context.Context, config jetstream.StreamConfig, replicas int) (jetstream.Stream, error) {
	stream, err := s.js.Stream(ctx, config.Name)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		usual := 1
		if s.conn.ConnectedClusterName() != "" {
			usual = 3
		}
		config.Replicas, config.Discard = cmp.Or(replicas, usual), jetstream.DiscardNew
		return s.js.CreateStream(ctx, config)
	}
	if err != nil {
		return nil, err
	}
	if config = stream.CachedInfo().Config; replicas != 0 && replicas != config.Replicas {
		config.Replicas = replicas
		return s.js.UpdateStream(ctx, config)
	}
	return stream, nil
}
