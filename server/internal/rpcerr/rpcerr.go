// Package rpcerr turns every error of the service into a gRPC status.
package rpcerr

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
	"google.golang.org/protobuf/protoadapt"

	"github.com/minsum/minsum/solver"
)

// domain is the ErrorInfo domain of every error.
const domain = "minsum"

// maxMessage keeps an error within the trailers that clients accept.
const maxMessage = 1000

// From maps an error to a status. One that is a status already stays as it is.
func From(err error) error {
	if err == nil {
		return nil
	}
	if invalid, ok := errors.AsType[*solver.InputError](err); ok {
		return Invalid(invalid.Field, invalid.Message)
	}
	if _, ok := status.FromError(err); ok {
		return err
	}
	switch {
	case errors.Is(err, context.Canceled):
		return New(codes.Canceled, "CANCELLED", "the call was cancelled")
	case errors.Is(err, context.DeadlineExceeded):
		return New(codes.DeadlineExceeded, "DEADLINE_EXCEEDED", "the deadline passed before any order was ready; allow more time")
	}
	return New(codes.Internal, "INTERNAL", err.Error())
}

// Invalid returns INVALID_ARGUMENT for a field of the request, given by its path.
func Invalid(field, message string) error {
	message = clip(message)
	top := field[:strings.IndexAny(field+".", ".[")]
	return New(codes.InvalidArgument, "INVALID_"+strings.ToUpper(top), field+": "+message, &errdetails.BadRequest{
		FieldViolations: []*errdetails.BadRequest_FieldViolation{{Field: field, Description: message}},
	})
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
