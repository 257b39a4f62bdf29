package cli

import (
	"path/filepath"
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// blame puts the file's name before the service's complaint about its content. Only
// a JSON file has the API's fields, so for others a complaint that names its
// subject goes without their path.
func blame(path string, err error) error {
	s := status.Convert(err)
	if s.Code() != codes.InvalidArgument {
		return err
	}
	message, fault := s.Message(), violation(err)
	if fault.GetField() == "options.afresh" {
		return usagef("--afresh: %s", fault.GetDescription())
	}
	if field := fault.GetField(); strings.HasPrefix(field, "problem.") && path != "-" && !strings.Contains(strings.ToLower(filepath.Base(path)), ".json") {
		switch {
		case strings.HasSuffix(field, ".expression"):
			message = "--expression: " + fault.GetDescription()
		case strings.HasSuffix(field, ".known_value"):
			message = "--failed: " + fault.GetDescription()
		case strings.Contains(fault.GetDescription(), `"`) || field == "problem.formula":
			message = fault.GetDescription()
		}
	}
	return usagef("%s: %s", displayName(path), message)
}

// violation returns the field of the request that an error is about, or nil.
func violation(err error) *errdetails.BadRequest_FieldViolation {
	for _, detail := range status.Convert(err).Details() {
		if bad, _ := detail.(*errdetails.BadRequest); len(bad.GetFieldViolations()) > 0 {
			return bad.GetFieldViolations()[0]
		}
	}
	return nil
}
