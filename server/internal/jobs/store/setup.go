package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

var errNoJetStream = errors.New("JetStream is not enabled for this user")

// A layout is a stream, and the percentage of the storage that it gets where each must have a size.
type layout struct {
	config jetstream.StreamConfig
	share  int64
}

// The two buckets are made as plain streams, which only their leaders answer for.
// The client's own would let a replica that lags deny a job that was just accepted.
// The shares follow [Job.Reserve]: a job's events take about three times its problem.
var layouts = [...]layout{
	{jetstream.StreamConfig{Name: "KV_" + bucket, Subjects: []string{recordSubjects + ">"}, MaxMsgsPerSubject: 1}, 19},
	{jetstream.StreamConfig{Name: "OBJ_" + bucket, Subjects: []string{chunkSubjects + ">", objectSubjects + ">"}, AllowRollup: true}, 19},
	{jetstream.StreamConfig{Name: "minsum_events", Subjects: []string{eventSubjects + "*"}}, 60},
	{jetstream.StreamConfig{Name: "minsum_queue", Subjects: []string{queueSubjects + "*"}, Retention: jetstream.WorkQueuePolicy}, 2},
}

// overshoot is how many times [Options.Bytes] a store may come to take, as running jobs write on.
const overshoot = 2

func (s *Store) setUp(ctx context.Context) error {
	err := s.try(ctx, func(ctx context.Context) error {
		streams, queue, err := s.provide(ctx, true)
		// In a cluster, other nodes may have JetStream and be on their way.
		if (errors.Is(err, nats.ErrNoResponders) || hasCode(err, codeNotEnabled, codeNotForAccount)) && s.conn.ConnectedClusterName() == "" {
			return errNoJetStream
		}
		if err != nil {
			return err
		}
		s.records, s.objects, s.events, s.work, s.queue = streams[0], streams[1], streams[2], streams[3], queue
		if s.kv, err = s.js.KeyValue(ctx, bucket); err == nil {
			s.large, err = s.js.ObjectStore(ctx, bucket)
		}
		return err
	})
	if err != nil {
		return fmt.Errorf("cannot set up the job store: %w", s.withCure(err))
	}
	return nil
}

// withCure adds to an error of [Store.provide] what the operator can do about it.
func (s *Store) withCure(err error) error {
	cure := "NATS needs JetStream, and as many nodes as --nats-replicas"
	switch {
	case errors.Is(err, errNoJetStream):
		cure = "start NATS with -js, and enable JetStream for the account"
	case errors.Is(err, nats.ErrPermissionViolation):
		cure = "let the user publish and subscribe to $JS.>, $KV.minsum.>, $O.minsum.>, minsum.> and _INBOX.>"
	case errors.Is(err, ErrFull):
		cure = "give the account more storage, or lower --max-store-bytes"
	case hasCode(err, codeMaxStreams, codeMaxConsumers):
		cure = fmt.Sprintf("allow the account %d more streams, and a consumer for the queue and for each large problem being read", len(layouts))
	case hasCode(err, codeNoTier):
		cure = "set --nats-replicas to a number for which the account has limits"
	case hasCode(err, codeSubjectsOverlap, codeNameInUse):
		cure = "give minsum a NATS account of its own"
	case errors.Is(err, ErrRefused) && !hasCode(err, codeNotClustered):
		cure = "check the limits of the NATS account"
	}
	return fmt.Errorf("%w; %s", err, cure)
}

// provide returns the streams and the queue, and makes those that are missing.
// They go by name, so those that it returned earlier stay good.
func (s *Store) provide(ctx context.Context, first bool) (streams [len(layouts)]jetstream.Stream, queue jetstream.Consumer, err error) {
	for i, l := range layouts {
		streams[i], err = s.js.Stream(ctx, l.config.Name)
		if errors.Is(err, jetstream.ErrStreamNotFound) {
			if streams[i], err = s.createStream(ctx, l); err == nil && !first {
				s.options.Logger.Error("NATS has lost a stream and the jobs in it; it has been made again", "stream", l.config.Name)
			}
		}
		if err != nil {
			return streams, nil, err
		}
		if config, replicas := streams[i].CachedInfo().Config, s.options.Replicas; first && replicas != 0 && replicas != config.Replicas {
			config.Replicas = replicas
			if streams[i], err = s.js.UpdateStream(ctx, config); err != nil {
				return streams, nil, err
			}
		}
	}
	work, config := streams[len(streams)-1], jetstream.ConsumerConfig{
		Durable: "workers", AckPolicy: jetstream.AckExplicitPolicy, AckWait: lease, MaxAckPending: -1,
	}
	if queue, err = work.Consumer(ctx, config.Durable); errors.Is(err, jetstream.ErrConsumerNotFound) {
		if account, failure := s.account(ctx, work.CachedInfo().Config.Replicas); failure == nil && account.Limits.MaxAckPending > 0 {
			config.MaxAckPending = account.Limits.MaxAckPending
		}
		queue, err = work.CreateOrUpdateConsumer(ctx, config)
	}
	return streams, queue, err
}

func (s *Store) createStream(ctx context.Context, l layout) (jetstream.Stream, error) {
	const clusterReplicas = 3
	if s.options.Replicas == 0 && s.conn.ConnectedClusterName() != "" {
		// A lone leaf node has the name of a cluster too.
		if stream, err := s.createReplicated(ctx, l, clusterReplicas); !hasCode(err, codeNotClustered, codeNoTier) {
			return stream, err
		}
	}
	return s.createReplicated(ctx, l, cmp.Or(s.options.Replicas, 1))
}

func (s *Store) createReplicated(ctx context.Context, l layout, replicas int) (jetstream.Stream, error) {
	account, err := s.account(ctx, replicas)
	if err != nil {
		return nil, err
	}
	config := l.config
	config.Replicas, config.Discard = replicas, jetstream.DiscardNew
	if limits := account.Limits; limits.MaxBytesRequired {
		total := overshoot * s.options.Bytes
		if limits.MaxStore >= 0 {
			total = min(total, limits.MaxStore/account.copies)
		} else {
			total = min(total, s.nodeRoom(ctx))
		}
		if config.MaxBytes = max(1, total/100*l.share); limits.StoreMaxStreamBytes > 0 {
			config.MaxBytes = min(config.MaxBytes, limits.StoreMaxStreamBytes)
		}
	}
	return s.js.CreateStream(ctx, config)
}

// An allowance is the part of an account that holds streams of some number of replicas.
type allowance struct {
	jetstream.Tier
	copies int64 // how many times a byte counts against its limit
}

func (s *Store) account(ctx context.Context, replicas int) (allowance, error) {
	info, err := s.js.AccountInfo(ctx)
	if err != nil {
		return allowance{}, err
	}
	if tier, ok := info.Tiers["R"+strconv.Itoa(replicas)]; ok {
		tier.Store /= uint64(replicas) // a tier's limit counts one replica, but its use counts all
		return allowance{tier, 1}, nil
	}
	return allowance{info.Tier, int64(replicas)}, nil
}
