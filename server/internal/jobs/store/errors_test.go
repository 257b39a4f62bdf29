package store

import (
	"errors"
	"testing"

	natsserver "github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"
)

// The errors come from the table of NATS itself, so a change there shows here.
func TestErrorsOfNATSAreSorted(t *testing.T) {
	for want, ids := range map[error][]natsserver.ErrorIdentifier{
		nil: {
			natsserver.JSStreamWrongLastSequenceConstantErr, natsserver.JSClusterNotAvailErr, natsserver.JSClusterNotLeaderErr,
			natsserver.JSClusterNoPeersErrF, natsserver.JSStreamOfflineErr, natsserver.JSStreamTooManyRequests,
			natsserver.JSStreamNotFoundErr, natsserver.JSConsumerNotFoundErr, natsserver.JSStreamExpectedLastSeqPerSubjectNotReady,
		},
		ErrSuperseded: {natsserver.JSStreamWrongLastSequenceErrF},
		ErrFull:       {natsserver.JSAccountResourcesExceededErr, natsserver.JSInsufficientResourcesErr, natsserver.JSStorageResourcesExceededErr},
		ErrRefused: {
			natsserver.JSStreamMaxBytesRequired, natsserver.JSMaximumStreamsLimitErr, natsserver.JSMaximumConsumersLimitErr,
			natsserver.JSStreamSealedErr, natsserver.JSStreamMessageExceedsMaximumErr, natsserver.JSStreamReplicasNotSupportedErr,
			natsserver.JSStreamInvalidConfigF, natsserver.JSNoLimitsErr, natsserver.JSStreamOfflineReasonErrF,
		},
	} {
		for _, id := range ids {
			source := natsserver.ApiErrors[id]
			passing, err := verdict(&jetstream.APIError{Code: source.Code, ErrorCode: jetstream.ErrorCode(source.ErrCode), Description: source.Description})
			if passing != (want == nil) || !passing && !errors.Is(err, want) {
				t.Errorf("%v: got %v, %v", source, passing, err)
			}
		}
	}
}
