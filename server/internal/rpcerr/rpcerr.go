// Package rpcerr turns every error of the service into a gRPC status.
package rpcerr

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/protoadapt"
	"google.golang.org/protobuf/types/known/durationpb"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/formula"
)

// domain is the ErrorInfo domain of every error.
const domain = "minsum"

// maxMessage keeps an error within the trailers that clients accept.
const maxMessage = 1000

// retryDelay is how long a client should wait before it calls a busy server again.
const retryDelay = 500 * time.Millisecond

// From maps an error to a status. Nil, or one that is a status already, stays as it is.
func From(err error) error {
	if invalid, ok := errors.AsType[*solver.InputError](err); ok && strings.HasPrefix(invalid.Field, "team.") {
		return Invalid("problem."+invalid.Field, invalid.Message)
	} else if ok {
		return Invalid(invalid.Field, invalid.Message)
	}
	if _, ok := status.FromError(err); ok {
		return err
	}
	switch {
	case errors.Is(err, formula.ErrTooLarge):
		return badField("LIMIT_EXCEEDED", "problem.formula", err.Error()+
			" for the limit on its nodes; raise --max-diagram-nodes (on the server, if there is one), or take a smaller part of the tree")
	case errors.Is(err, context.Canceled):
		return New(codes.Canceled, "CANCELLED", "the call was cancelled")
	case errors.Is(err, context.DeadlineExceeded):
		return New(codes.DeadlineExceeded, "DEADLINE_EXCEEDED", "the deadline passed before any order was ready; allow more time")
	}
	return New(codes.Internal, "INTERNAL", err.Error())
}

// Invalid returns INVALID_ARGUMENT for a field of the request, given by its path.
func Invalid(field, message string) error {
	top := field[:strings.IndexAny(field+".", ".[")]
	return badField("INVALID_"+strings.ToUpper(top), field, message)
}

// OverLimit returns INVALID_ARGUMENT for a field that exceeds the limit set by a
// flag. The excess is a phrase such as "more than 5 items".
func OverLimit(field, excess, flag string) error {
	return badField("LIMIT_EXCEEDED", field, fmt.Sprintf("%s is over this server's limit; ask for less, or raise %s on the server", excess, flag))
}

// TooLarge returns RESOURCE_EXHAUSTED for a request of too many bytes.
func TooLarge(message string) error { return New(codes.ResourceExhausted, "LIMIT_EXCEEDED", message) }

func badField(reason, field, message string) error {
	message = clip(message)
	return New(codes.InvalidArgument, reason, field+": "+message, &errdetails.BadRequest{
		FieldViolations: []*errdetails.BadRequest_FieldViolation{{Field: field, Description: message}},
	})
}

// Busy returns RESOURCE_EXHAUSTED with a RetryInfo, for a call that may succeed later.
func Busy(cause string) error {
	return New(codes.ResourceExhausted, "SERVER_BUSY", "the server is busy: "+cause+"; try again shortly",
		&errdetails.RetryInfo{RetryDelay: durationpb.New(retryDelay)})
}

// ShuttingDown returns UNAVAILABLE, for a call that another server should take.
func ShuttingDown() error {
	return New(codes.Unavailable, "SHUTTING_DOWN", "the server is shutting down")
}

// Reason returns the reason in an error's ErrorInfo, or "" if it has none.
func Reason(err error) string {
	for _, detail := range status.Convert(err).Details() {
		if info, ok := detail.(*errdetails.ErrorInfo); ok {
			return info.GetReason()
		}
	}
	return ""
}

// New returns a status with an ErrorInfo for the reason, and any further details.
func New(code codes.Code, reason, message string, details ...protoadapt.MessageV1) error {
	plain := status.New(code, clip(message))
	info := &errdetails.ErrorInfo{Reason: reason, Domain: domain}
	detailed, err := plain.WithDetails(append([]protoadapt.MessageV1{info}, details...)...)
	if err != nil {
		return plain.Err()
	}
	return detailed.Err()
}

func clip(message string) string {
	if len(message) > maxMessage {
		message = fmt.Sprint(strings.ToValidUTF8(message[:maxMessage], ""), "…")
	}
	return strings.ToValidUTF8(message, "\uFFFD")
}
