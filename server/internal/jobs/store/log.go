package store

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"google.golang.org/protobuf/encoding/protodelim"
	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A log is a series of batches of whole events. A batch takes one message or more,
// and counts only once its last is written, so a runner that dies leaves no half
// of an event. Each message has a piece in this header.
const pieceHeader = "Minsum-Piece"

type piece struct {
	Token string `json:"token"` // lets a writer know its own message
	First bool   `json:"first,omitzero"`
	Last  bool   `json:"last,omitzero"`
	Tally Tally  `json:"tally"` // of the batches that are whole with this piece
}

func pieceOf(message *jetstream.RawStreamMsg) (piece, error) {
	return decode[piece]([]byte(message.Header.Get(pieceHeader)))
}

// A Log appends to the events of a job, for as long as no other does.
type Log struct {
	store    *Store
	job      Job
	position uint64 // of its last message in the stream
}

// OpenLog finds the end of a job's log. It keeps no other writer out.
func (s *Store) OpenLog(ctx context.Context, job Job) (*Log, error) {
	last, err := s.lastOf(ctx, s.events, eventSubjects+job.ID)
	if errors.Is(err, ErrNotFound) {
		return &Log{store: s, job: job}, nil
	}
	if err != nil {
		return nil, err
	}
	p, err := pieceOf(last)
	p.Tally.RunTime = max(p.Tally.RunTime, job.RunTime) // the record also counts time without events
	job.Tally = p.Tally
	return &Log{store: s, job: job, position: last.Sequence}, err
}

// Job returns the job as of the end of the log.
func (l *Log) Job() Job { return l.job }

// NoteCancel makes later events say that the job was asked to end.
func (l *Log) NoteCancel() { l.job.Cancel = true }

// Append writes the events of a solve and a change to the job, all or nothing.
// If the change is one of state or attempt, an event for it follows the others.
// The error is [ErrSuperseded] if another writer has appended since this one
// last did. After any error the Log must be dropped.
func (l *Log) Append(ctx context.Context, events []*minsumv1.SolveResponse, change func(*Tally)) error {
	job := l.job
	var batch bytes.Buffer
	add := func(event *minsumv1.WatchJobResponse) error {
		event.Sequence, event.Attempt = job.Sequence, job.Attempt
		_, err := protodelim.MarshalTo(&batch, event)
		return err
	}
	for _, event := range events {
		job.count(event, l.position)
		if err := add(&minsumv1.WatchJobResponse{Event: &minsumv1.WatchJobResponse_Solve{Solve: event}}); err != nil {
			return err
		}
	}
	if change(&job.Tally); job.State != l.job.State || job.Attempt != l.job.Attempt {
		if job.Sequence++; job.Done() {
			job.Finished = time.Now()
		}
		if err := add(&minsumv1.WatchJobResponse{Event: &minsumv1.WatchJobResponse_Job{Job: job.Message()}}); err != nil {
			return err
		}
	}
	const overhead = 400 // of a message's subject and headers
	job.EventBytes += batch.Len() + overhead*(1+batch.Len()/pieceBytes)

	for first := true; batch.Len() > 0; first = false {
		data, p := batch.Next(pieceBytes), piece{Token: rand.Text(), First: first, Tally: l.job.Tally}
		if batch.Len() == 0 {
			p.Last, p.Tally = true, job.Tally
		}
		if err := l.write(ctx, p, data); err != nil {
			return err
		}
	}
	l.job = job
	_ = l.store.conn.Publish(newsSubjects+job.ID, nil) // readers also look by themselves
	return nil
}

// count adds an event, of the batch that begins after a position.
func (t *Tally) count(event *minsumv1.SolveResponse, after uint64) {
	t.Sequence++
	if progress := event.GetProgress(); progress != nil {
		t.Objective, t.LowerBound = progress.GetObjective(), progress.GetLowerBound()
		if len(progress.GetOrder()) > 0 {
			t.Order = Mark{after, t.Sequence}
		}
	}
	if result := event.GetResult(); result != nil {
		t.Objective, t.LowerBound, t.StopReason = result.GetObjective(), result.GetLowerBound(), result.GetStopReason()
		t.Result, t.ResultBytes = Mark{after, t.Sequence}, proto.Size(result)
	}
}

func (l *Log) write(ctx context.Context, p piece, data []byte) error {
	header, err := encode(p)
	if err != nil {
		return err
	}
	err = l.store.try(ctx, func(ctx context.Context) error {
		message := &nats.Msg{Subject: eventSubjects + l.job.ID, Header: nats.Header{pieceHeader: {string(header)}}, Data: data}
		stored, err := l.store.js.PublishMsg(ctx, message, jetstream.WithExpectLastSequencePerSubject(l.position))
		if err == nil {
			l.position = stored.Sequence
		}
		return err
	})
	if !errors.Is(err, ErrSuperseded) {
		return err
	}
	// What came first may be this very message, from a try whose answer was lost.
	next, err := l.store.after(ctx, l.job.ID, l.position)
	if errors.Is(err, ErrNotFound) || err == nil && next.Header.Get(pieceHeader) != string(header) {
		return ErrSuperseded
	}
	if err == nil {
		l.position = next.Sequence
	}
	return err
}

// after returns the first message of a job's log that lies past a position.
func (s *Store) after(ctx context.Context, id string, position uint64) (*jetstream.RawStreamMsg, error) {
	return fetch(ctx, s, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		return s.events.GetMsg(ctx, position+1, jetstream.WithGetMsgSubject(eventSubjects+id))
	})
}

func (s *Store) lastOf(ctx context.Context, stream jetstream.Stream, subject string) (*jetstream.RawStreamMsg, error) {
	return fetch(ctx, s, func(ctx context.Context) (*jetstream.RawStreamMsg, error) {
		return stream.GetLastMsgForSubject(ctx, subject)
	})
}
