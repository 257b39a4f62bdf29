package store

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The errors of a store, besides those of a context.
var (
	ErrNotFound    = errors.New("no such record")
	ErrSuperseded  = errors.New("someone else has written first")
	ErrFull        = errors.New("NATS has no storage left")
	ErrFormat      = errors.New("a stored record cannot be read")
	ErrRefused     = errors.New("NATS refuses")
	ErrUnavailable = errors.New("the job store is unavailable")
)

// Codes of JetStream, from server/errors.json in the source of NATS.
const (
	codeAccountFull     jetstream.ErrorCode = 10002
	codeNoPeers         jetstream.ErrorCode = 10005
	codeNoConsumer      jetstream.ErrorCode = 10014
	codeServerFull      jetstream.ErrorCode = 10023
	codeMaxConsumers    jetstream.ErrorCode = 10026
	codeMaxStreams      jetstream.ErrorCode = 10027
	codeNotForAccount   jetstream.ErrorCode = 10039
	codeCannotReserve   jetstream.ErrorCode = 10047
	codeInvalidConfig   jetstream.ErrorCode = 10052
	codeNameInUse       jetstream.ErrorCode = 10058
	codeNoStream        jetstream.ErrorCode = 10059
	codeSubjectsOverlap jetstream.ErrorCode = 10065
	codeWrongLast       jetstream.ErrorCode = 10071
	codeNotClustered    jetstream.ErrorCode = 10074
	codeNotEnabled      jetstream.ErrorCode = 10076
	codeStoreFailed     jetstream.ErrorCode = 10077
	codeNoTier          jetstream.ErrorCode = 10120
	codeMoving          jetstream.ErrorCode = 10124
	codeWriteInFlight   jetstream.ErrorCode = 10164
	codeNewerStream     jetstream.ErrorCode = 10194
	codeNewerConsumer   jetstream.ErrorCode = 10195
)

// verdict reports whether another try may fare better, and what an operation's error means.
func verdict(err error) (passing bool, _ error) {
	switch {
	case err == nil, isAny(err, ErrNotFound, ErrSuperseded, ErrFormat):
		return false, err
	case isAny(err, jetstream.ErrKeyNotFound, jetstream.ErrMsgNotFound, jetstream.ErrObjectNotFound):
		return false, ErrNotFound
	case isAny(err, jetstream.ErrBadObjectMeta):
		return false, fmt.Errorf("%w: %w", ErrFormat, err)
	case isAny(err, nats.ErrMaxPayload, nats.ErrPermissionViolation, errNoJetStream):
		return false, fmt.Errorf("%w: %w", ErrRefused, err)
	case errors.Is(err, nats.ErrConnectionClosed):
		return false, unavailable(err)
	}
	refusal, ok := errors.AsType[*jetstream.APIError](err)
	if !ok {
		return true, err // no answer came
	}
	// NATS means 4xx for a fault in the request and 5xx for one of its own, with these exceptions.
	passing = refusal.Code >= http.StatusInternalServerError || refusal.Code == http.StatusTooManyRequests || refusal.Code == http.StatusConflict
	switch refusal.ErrorCode {
	case codeWrongLast: // a write named another as the last, and was wrong
		return false, ErrSuperseded
	case codeAccountFull, codeServerFull, codeCannotReserve:
		return false, fmt.Errorf("%w (%w)", ErrFull, err)
	case codeStoreFailed:
		if strings.HasPrefix(refusal.Description, "maximum ") { // bytes or messages of the stream
			return false, fmt.Errorf("%w (%w)", ErrFull, err)
		}
	case codeWriteInFlight: // which may yet fail, so nobody has won
		passing = true
	case codeNoPeers, codeMoving, codeNoStream, codeNoConsumer: // nodes return, and the store is set up again
		passing = true
	case codeNotClustered, codeInvalidConfig, codeNewerStream, codeNewerConsumer:
		passing = false
	}
	if passing {
		return true, err
	}
	return false, fmt.Errorf("%w: %w", ErrRefused, err)
}

// unavailable keeps only the words of its cause, which may be a deadline that is not the caller's.
func unavailable(cause error) error {
	return fmt.Errorf("%w: NATS does not answer (%s)", ErrUnavailable, cause.Error())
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
