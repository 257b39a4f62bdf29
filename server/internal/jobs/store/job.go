package store

import (
	"crypto/rand"
	"encoding/base32"
	"encoding/binary"
	"encoding/json"
	"fmt"
	"time"

	"google.golang.org/protobuf/types/known/durationpb"
	"google.golang.org/protobuf/types/known/timestamppb"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/features"
)

// The states of a job.
const (
	Queued    = minsumv1.JobState_JOB_STATE_QUEUED
	Running   = minsumv1.JobState_JOB_STATE_RUNNING
	Succeeded = minsumv1.JobState_JOB_STATE_SUCCEEDED
	Failed    = minsumv1.JobState_JOB_STATE_FAILED
	Cancelled = minsumv1.JobState_JOB_STATE_CANCELLED
)

// A Job is the record of a job.
type Job struct {
	ID           string            `json:"id"`
	Title        string            `json:"title,omitzero"`
	Labels       map[string]string `json:"labels,omitzero"`
	Family       string            `json:"family"`
	Items        int               `json:"items"`
	TimeLimit    time.Duration     `json:"time_limit,omitzero"`
	Created      time.Time         `json:"created"`
	ProblemBytes int               `json:"problem_bytes"`
	Claim        string            `json:"claim,omitzero"` // the key of its request id
	Cancel       bool              `json:"cancel,omitzero"`
	Features     []string          `json:"features,omitzero"`
	ReadingBytes int               `json:"-"`                // for Create: how many bytes at the problem's end a retry may change
	Memory       int               `json:"memory,omitzero"`  // the estimate for running it
	Owner        string            `json:"owner,omitzero"`   // of a private job; safe in a subject
	Excused      []uint32          `json:"excused,omitzero"` // lost attempts whose runner turned out to be alive
	Tally
}

// A Tally is what a job's log adds up to.
type Tally struct {
	State       minsumv1.JobState   `json:"state"`
	Sequence    uint64              `json:"sequence,omitzero"` // of the last event
	Attempt     uint32              `json:"attempt,omitzero"`
	Lost        int                 `json:"lost,omitzero"` // attempts whose runner vanished
	Started     time.Time           `json:"started,omitzero"`
	Finished    time.Time           `json:"finished,omitzero"`
	RunTime     time.Duration       `json:"run_time,omitzero"`
	Objective   float64             `json:"objective,omitzero"`
	LowerBound  float64             `json:"lower_bound,omitzero"`
	StopReason  minsumv1.StopReason `json:"stop_reason,omitzero"`
	Error       string              `json:"error,omitzero"`
	Order       Mark                `json:"order,omitzero"` // the last progress event with an order
	Result      Mark                `json:"result,omitzero"`
	ResultBytes int                 `json:"result_bytes,omitzero"`
	EventBytes  int                 `json:"event_bytes,omitzero"`
}

// A Mark finds an event in a log. The zero value is the start, and finds none.
type Mark struct {
	After    uint64 `json:"after"` // the position in the stream after which its batch begins
	Sequence uint64 `json:"sequence"`
}

// Set reports whether the mark finds an event.
func (m Mark) Set() bool { return m.Sequence > 0 }

// Done reports whether the state is final.
func (t Tally) Done() bool { return t.State != Queued && t.State != Running }

// Message returns the job as the API gives it.
func (j Job) Message() *minsumv1.Job {
	m := &minsumv1.Job{
		Id: j.ID, State: j.State, Title: j.Title, Labels: j.Labels, Family: j.Family, ItemCount: uint32(j.Items),
		CreateTime: timestamp(j.Created), StartTime: timestamp(j.Started), FinishTime: timestamp(j.Finished),
		RunTime: durationpb.New(j.RunTime), Attempt: j.Attempt, LowerBound: j.LowerBound, Gap: Gap(j.Objective, j.LowerBound),
		StopReason: j.StopReason, Error: j.Error, CancelRequested: j.Cancel, ResultSequence: j.Result.Sequence,
		Features: j.Features,
	}
	if j.TimeLimit > 0 {
		m.TimeLimit = durationpb.New(j.TimeLimit)
	}
	if j.Order.Set() || j.Result.Set() {
		m.Objective = &j.Objective
	}
	return m
}

// Gap returns the share of an objective that a lower bound leaves open.
func Gap(objective, lowerBound float64) float64 {
	if objective <= lowerBound {
		return 0
	}
	return (objective - lowerBound) / objective
}

func timestamp(t time.Time) *timestamppb.Timestamp {
	if t.IsZero() {
		return nil
	}
	return timestamppb.New(t)
}

// idDigits sort as their values do.
var idDigits = base32.NewEncoding("0123456789abcdefghjkmnpqrstvwxyz").WithPadding(base32.NoPadding)

// An id is seven bytes of microseconds and three random ones, so ids sort by age.
const idBytes, idLength = 10, 16

func newID() string {
	id := binary.BigEndian.AppendUint64(nil, uint64(time.Now().UnixMicro()))[1:]
	id = append(id, 0, 0, 0)
	_, _ = rand.Read(id[7:])
	return idDigits.EncodeToString(id)
}

// IsID reports whether text has the form of a job's id, and so is safe in a subject.
func IsID(text string) bool {
	id, err := idDigits.DecodeString(text)
	return err == nil && len(text) == idLength && len(id) == idBytes
}

// The versions of what is stored. A job's record also speaks for its problem and its
// message in the queue, which are read only after it. Only the record of a job with
// features or an owner has the later format, which keeps servers that would ignore them off it.
const (
	plainFormat   = 1
	featureFormat = 2
)

type versioned[T any] struct {
	Format int `json:"format"`
	Value  T   `json:"value"`
}

func encode[T any](value T) ([]byte, error) {
	format := plainFormat
	if job, ok := any(value).(Job); ok && (len(job.Features) > 0 || job.Owner != "") {
		format = featureFormat
	}
	data, err := json.Marshal(versioned[T]{format, value})
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrFormat, err)
	}
	return data, nil
}

func decode[T any](data []byte) (T, error) {
	var record versioned[T]
	err := json.Unmarshal(data, &record)
	job, _ := any(record.Value).(Job)
	if record.Format > featureFormat {
		err = fmt.Errorf("it has format %d, and this server knows only %d; upgrade the server", record.Format, featureFormat)
	} else if unknown := features.Missing(job.Features, features.Known()); len(unknown) > 0 {
		err = fmt.Errorf("it uses the features %q, which this server does not know; upgrade the server", unknown)
	} else if err == nil && record.Format < plainFormat {
		err = fmt.Errorf("format %d is unknown", record.Format)
	}
	if err != nil {
		return record.Value, fmt.Errorf("%w: %w", ErrFormat, err)
	}
	return record.Value, nil
}
