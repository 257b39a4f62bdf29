package store

import (
	"context"
	"errors"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

const (
	unlimited = 1 << 60
	// measureAge is how long a measure of the room serves, and nodeAge one of the nodes' limit.
	measureAge, nodeAge = time.Second, time.Minute
	// diskMargin stays free for the embedded server, which rewrites whole files to delete from them.
	diskMargin = 2 * blockBytes

	// What a job's steps and result take: each holds the names, which the problem does too,
	// and figures for each item. The rest is for its changes of state.
	reservePerByte, reservePerItem, reserveBase = 2, 200, 6 << 10
	// mostReserve is the most that jobs reserve for each byte that they have stored. An item takes two.
	mostReserve = reservePerByte + reservePerItem/2
)

// Reserve returns the room that a job needs to run to its end, without its progress.
func (j Job) Reserve() int64 {
	return reservePerByte*int64(j.ProblemBytes) + reservePerItem*int64(j.Items) + reserveBase
}

// room keeps count of the storage that NATS has beyond the reserves of unfinished jobs.
type room struct {
	spare    atomic.Int64 // as last measured
	spent    atomic.Int64 // since then
	held     atomic.Int64 // for jobs that are being created
	measured incident

	measuring    sync.Mutex
	reserves     map[string]int64 // of the jobs in the queue
	nodeLimit    int64
	nodeMeasured time.Time
}

// Hold sets room aside for a new job, until release is called after its creation.
// If there is too little, it holds none and returns how many bytes are lacking.
func (s *Store) Hold(ctx context.Context, job Job) (release func(), lacking int64, err error) {
	r, needed := &s.room, job.Bytes()+job.Reserve()
	r.measuring.Lock()
	defer r.measuring.Unlock()
	// Other servers take room too, so only half of it is given on trust.
	if !r.measured.within(measureAge) || r.spent.Load()+needed > r.spare.Load()/2 {
		if err := s.measure(ctx, needed); err != nil {
			return nil, 0, err
		}
	}
	if lacking := r.spent.Load() + needed - r.spare.Load(); lacking > 0 {
		return nil, lacking, nil
	}
	r.spent.Add(needed)
	r.held.Add(needed)
	return func() { r.held.Add(-needed) }, 0, nil
}

// Afford reports whether there is room for bytes that a job could do without, and counts them if so.
func (s *Store) Afford(ctx context.Context, bytes int) bool {
	r := &s.room
	if !r.measured.within(measureAge) && r.measuring.TryLock() {
		// The last measure serves if this one fails. It must not keep calls waiting.
		ctx, release := context.WithTimeout(ctx, requestTimeout)
		_ = s.measure(ctx, int64(bytes))
		release()
		r.measuring.Unlock()
	}
	if r.spent.Load()+int64(bytes) > r.spare.Load()/2 {
		return false
	}
	r.spent.Add(int64(bytes))
	return true
}

// Cramped reports whether NATS has just refused a write for lack of room.
func (s *Store) Cramped() bool { return s.health.full.within(2 * roomPause) }

// Full reports whether NATS refuses a write as large as those that end a job.
func (s *Store) Full(ctx context.Context) (bool, error) {
	for stream, subject := range map[jetstream.Stream]string{s.records: recordSubjects + "probe", s.events: eventSubjects + "probe"} {
		err := s.try(ctx, func(ctx context.Context) error {
			_, err := s.js.Publish(ctx, subject, make([]byte, reserveBase))
			return err
		})
		if err == nil {
			err = s.purge(ctx, stream, subject)
		}
		if err != nil {
			return errors.Is(err, ErrFull), unless(ErrFull, err)
		}
	}
	return false, nil
}

// measure finds the spare room, exactly if that matters to one who needs some. It is called with room.measuring held.
func (s *Store) measure(ctx context.Context, needed int64) error {
	r := &s.room
	held := r.held.Load()
	var used int64
	free, freeForProblems, replicas := int64(unlimited), int64(unlimited), 1
	for _, stream := range []jetstream.Stream{s.records, s.objects, s.events} {
		info, err := fetch(ctx, s, func(ctx context.Context) (*jetstream.StreamInfo, error) { return stream.Info(ctx) })
		if err != nil {
			return err
		}
		used, replicas = used+int64(info.State.Bytes), info.Config.Replicas
		if left := info.Config.MaxBytes - int64(info.State.Bytes); info.Config.MaxBytes > 0 && stream == s.events {
			free = left
		} else if info.Config.MaxBytes > 0 {
			freeForProblems = min(freeForProblems, left*(1+reservePerByte)) // only the problem goes there
		}
	}
	shared, err := s.free(ctx, used, replicas)
	if err != nil {
		return err
	}
	free = min(free, shared)
	reserved := used * mostReserve // which spares the count while there is plenty
	if reserved+needed > free/2 {
		if reserved, err = s.reserved(ctx); err != nil {
			return err
		}
	}
	r.spare.Store(min(free-reserved, freeForProblems))
	r.spent.Store(held)
	r.measured.note(nil)
	return nil
}

// free returns how many more bytes the disk, the account and the nodes take.
func (s *Store) free(ctx context.Context, used int64, replicas int) (int64, error) {
	if s.embedded != nil {
		return diskFree(s.embedded.dir) - min(used+pieceBytes, diskMargin), nil
	}
	account, err := fetch(ctx, s, func(ctx context.Context) (allowance, error) { return s.account(ctx, replicas) })
	if err != nil {
		return 0, err
	}
	if limit := account.Limits.MaxStore; limit >= 0 {
		return (limit - int64(account.Store)) / account.copies, nil
	}
	if account.Limits.MaxBytesRequired {
		return unlimited, nil // the streams have their room
	}
	r := &s.room
	binds := r.nodeLimit < unlimited && time.Since(r.nodeMeasured) > nodeAge
	if r.nodeMeasured.IsZero() || binds || s.health.reconnected.within(time.Since(r.nodeMeasured)) {
		// A lone server answers with its limit, and a cluster with what is left of it.
		if r.nodeLimit, r.nodeMeasured = s.nodeRoom(ctx), time.Now(); replicas > 1 {
			r.nodeLimit += used
		}
	}
	return r.nodeLimit - used, nil
}

// reserved adds up the reserves of the jobs in the queue.
func (s *Store) reserved(ctx context.Context) (total int64, _ error) {
	ids, err := s.UnfinishedIDs(ctx)
	if err != nil {
		return 0, err
	}
	reserves := make(map[string]int64, len(ids))
	for _, id := range ids {
		reserve, known := s.room.reserves[id]
		if !known {
			job, err := s.Job(ctx, id)
			if err != nil && !isAny(err, ErrNotFound, ErrFormat) {
				return 0, err
			}
			reserve = job.Reserve()
		}
		reserves[id], total = reserve, total+reserve
	}
	s.room.reserves = reserves
	return total, nil
}

// nodeRoom finds the nodes' max_file_store, which NATS tells only its operator, by
// asking for an empty stream of less and less. It is unlimited if there is plenty, or no telling.
func (s *Store) nodeRoom(ctx context.Context) int64 {
	const name = "minsum_probe"
	ctx, release := context.WithTimeout(context.WithoutCancel(ctx), requestTimeout)
	defer release()
	plenty := overshoot * s.options.Bytes
	_ = s.js.DeleteStream(ctx, name) // of a server that died here
	for size := plenty; size > reserveBase; size -= size / 8 {
		_, err := s.js.CreateStream(ctx, jetstream.StreamConfig{Name: name, MaxBytes: size})
		if hasCode(err, codeCannotReserve) || hasCode(err, codeNoPeers) && strings.Contains(err.Error(), "insufficient storage") {
			continue
		}
		_ = s.js.DeleteStream(ctx, name)
		if err != nil || size == plenty {
			return unlimited
		}
		return size
	}
	return 0
}
