package client

import (
	"strings"

	"google.golang.org/genproto/googleapis/rpc/errdetails"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/minsum/minsum/internal/features"
)

// checkFeatures fails if the server has ignored a part of the request, and so
// answers another question.
func checkFeatures(used, understood []string) error {
	missing := strings.Join(features.Missing(used, understood), ", ")
	if missing == "" {
		return nil
	}
	s, _ := status.New(codes.Unimplemented, "the server is too old for this request, and would ignore: "+missing+"; upgrade the server").
		WithDetails(&errdetails.ErrorInfo{Reason: "FEATURE_UNKNOWN", Domain: "minsum", Metadata: map[string]string{"features": missing}})
	return s.Err()
}
