package store

import (
	"context"
	"encoding/base64"
	"errors"
	"slices"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// Delete removes a job, and needs no room to do so.
// What a failure leaves behind, [Store.Tidy] removes.
func (s *Store) Delete(ctx context.Context, job Job) error {
	ctx = context.WithoutCancel(ctx)
	if job.Claim != "" {
		if err := s.purge(ctx, s.records, recordSubjects+job.Claim); err != nil {
			return err
		}
	}
	if err := s.purge(ctx, s.records, recordSubjects+jobKeys+job.ID); err != nil {
		return err
	}
	if err := s.purge(ctx, s.events, eventSubjects+job.ID); err != nil {
		return err
	}
	if !job.Done() {
		if err := s.purge(ctx, s.work, queueSubjects+job.ID); err != nil {
			return err
		}
	}
	if job.ProblemBytes <= pieceBytes {
		return s.purge(ctx, s.records, recordSubjects+problemKeys+job.ID)
	}
	return s.deleteObject(ctx, job.ID)
}

// deleteObject writes nothing, unlike the object store's Delete, and so works in a full store.
func (s *Store) deleteObject(ctx context.Context, id string) error {
	info, err := fetch(ctx, s, func(ctx context.Context) (*jetstream.ObjectInfo, error) { return s.large.GetInfo(ctx, id) })
	if err == nil {
		err = s.purge(ctx, s.objects, chunkSubjects+info.NUID)
	}
	if unless(ErrNotFound, err) != nil {
		return err
	}
	return s.purge(ctx, s.objects, objectSubjects+base64.URLEncoding.EncodeToString([]byte(id)))
}

// purge removes the messages of a subject. Unlike a bucket's Delete, it leaves no marker.
func (s *Store) purge(ctx context.Context, stream jetstream.Stream, subject string) error {
	return s.try(ctx, func(ctx context.Context) error { return stream.Purge(ctx, jetstream.WithPurgeSubject(subject)) })
}

// Bytes returns the size of all that is stored, counting one replica.
func (s *Store) Bytes(ctx context.Context) (total int64, err error) {
	for _, stream := range []jetstream.Stream{s.records, s.objects, s.events} {
		state, err := s.stateOf(ctx, stream)
		if err != nil {
			return 0, err
		}
		total += int64(state.Bytes)
	}
	return total, nil
}

func (s *Store) stateOf(ctx context.Context, stream jetstream.Stream) (jetstream.StreamState, error) {
	info, err := fetch(ctx, s, func(ctx context.Context) (*jetstream.StreamInfo, error) { return stream.Info(ctx) })
	if err != nil {
		return jetstream.StreamState{}, err
	}
	return info.State, nil
}

// Tidy removes the parts of jobs that have no record, as a server leaves them if
// it dies while it creates or deletes one. It spares those written after a time,
// whose record may be yet to come. The jobs are a [Survey] that was just brought up to date.
func (s *Store) Tidy(ctx context.Context, jobs *Survey, before time.Time) error {
	orphan := func(id string) (bool, error) {
		if _, known := slices.BinarySearch(jobs.ids, id); known {
			return false, nil
		}
		_, err := s.entry(ctx, jobKeys+id)
		return errors.Is(err, ErrNotFound), unless(ErrNotFound, err)
	}
	claims := jobs.claims()
	orphanClaim := func(hash string) (bool, error) {
		if claims[claimKeys+hash] {
			return false, nil
		}
		c, _, err := read[claim](ctx, s, claimKeys+hash)
		if err != nil {
			return false, err
		}
		return orphan(c.ID)
	}
	chunks := map[string]bool{} // of the objects that stay
	orphanObject := func(name string) (bool, error) {
		id, err := base64.URLEncoding.DecodeString(name)
		if err != nil {
			return false, err
		}
		if unwanted, err := orphan(string(id)); unwanted || err != nil {
			return unwanted, err
		}
		info, err := fetch(ctx, s, func(ctx context.Context) (*jetstream.ObjectInfo, error) { return s.large.GetInfo(ctx, string(id)) })
		if err == nil {
			chunks[info.NUID] = true
		}
		return false, err
	}
	orphanChunks := func(nuid string) (bool, error) { return !chunks[nuid], nil }

	for _, part := range []struct {
		stream jetstream.Stream
		prefix string
		orphan func(name string) (bool, error)
	}{
		{s.events, eventSubjects, orphan},
		{s.records, recordSubjects + problemKeys, orphan},
		{s.records, recordSubjects + claimKeys, orphanClaim},
		{s.objects, objectSubjects, orphanObject},
		{s.objects, chunkSubjects, orphanChunks},
	} {
		all, err := s.names(ctx, part.stream, part.prefix)
		if err != nil {
			return err
		}
		for _, name := range all {
			unwanted, err := part.orphan(name)
			if unwanted {
				err = s.purgeIfOlder(ctx, part.stream, part.prefix+name, before)
			}
			if err != nil && !isAny(err, ErrNotFound, ErrFormat) {
				return err
			}
		}
	}
	return nil
}

func (s *Store) purgeIfOlder(ctx context.Context, stream jetstream.Stream, subject string, before time.Time) error {
	last, err := s.lastOf(ctx, stream, subject)
	if err != nil || last.Time.After(before) {
		return err
	}
	return s.purge(ctx, stream, subject)
}
