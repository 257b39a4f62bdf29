package store

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"slices"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The errors of a store, besides those of a context.
var (
	ErrNotFound    = errors.New("no such record")
	ErrSuperseded  = errors.New("someone else has written first")
	ErrFull        = errors.New("NATS has no storage left")
	ErrFormat      = errors.New("a stored record cannot be read")
	ErrUnavailable = errors.New("the job store does not answer")
)

const (
	// requestTimeout is how long to wait for one answer, which a dead leader never gives.
	requestTimeout = 3 * time.Second
	// patience is how long an operation is repeated. An election takes under ten seconds.
	patience = 30 * time.Second
	pause    = 100 * time.Millisecond
)

// Codes of JetStream that its client has no names for.
const (
	codeAccountFull  jetstream.ErrorCode = 10002
	codeServerFull   jetstream.ErrorCode = 10023
	codeNotClustered jetstream.ErrorCode = 10074
)

// try repeats an operation until it has an answer, good or bad.
func try(ctx context.Context, operation func(context.Context) error) error {
	return tryFor(ctx, requestTimeout, operation)
}

func tryFor(ctx context.Context, timeout time.Duration, operation func(context.Context) error) error {
	for begun, tries := time.Now(), 1; ; tries++ {
		once, release := context.WithTimeout(ctx, timeout)
		err := operation(once)
		release()
		switch {
		case err == nil, isAny(err, ErrNotFound, ErrSuperseded, ErrFormat), hasCode(err, codeNotClustered):
			return err
		case isAny(err, jetstream.ErrKeyNotFound, jetstream.ErrMsgNotFound, jetstream.ErrObjectNotFound):
			return ErrNotFound
		case hasCode(err, jetstream.JSErrCodeStreamWrongLastSequence): // a write named another as the last, and was wrong
			return ErrSuperseded
		case hasCode(err, codeAccountFull, codeServerFull):
			return ErrFull
		// A process that was paused has used up its time without trying.
		case errors.Is(err, nats.ErrConnectionClosed), time.Since(begun) > patience && tries > 2:
			return fmt.Errorf("%w (%s)", ErrUnavailable, err.Error())
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(pause):
		}
	}
}

// fetch is try for an operation with a value.
func fetch[T any](ctx context.Context, operation func(context.Context) (T, error)) (value T, err error) {
	err = try(ctx, func(ctx context.Context) (err error) {
		value, err = operation(ctx)
		return err
	})
	return value, err
}

// unless returns an error unless it is the harmless one.
func unless(harmless, err error) error {
	if errors.Is(err, harmless) {
		return nil
	}
	return err
}

func isAny(err error, targets ...error) bool {
	return slices.ContainsFunc(targets, func(target error) bool { return errors.Is(err, target) })
}

func hasCode(err error, codes ...jetstream.ErrorCode) bool {
	refusal, ok := errors.AsType[*jetstream.APIError](err)
	return ok && slices.Contains(codes, refusal.ErrorCode)
}

// withoutURL keeps a malformed URL, and so its password, out of a message.
func withoutURL(err error) error {
	if _, ok := errors.AsType[*url.Error](err); ok {
		return errors.New("the URL is malformed")
	}
	return err
}
