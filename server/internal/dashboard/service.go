package dashboard

import (
	"context"
	"net"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

// A Service implements DashboardService.
type Service struct {
	minsumv1.UnimplementedDashboardServiceServer

	GRPC         net.Addr // where the server answers gRPC
	TLS          bool
	RequestBytes int
}

// Describe returns the examples and the facts about the server.
func (s *Service) Describe(context.Context, *minsumv1.DescribeRequest) (*minsumv1.DescribeResponse, error) {
	list, err := catalog()
	if err != nil {
		return nil, rpcerr.From(err)
	}
	response := &minsumv1.DescribeResponse{
		Examples: list, Formats: format.Names(), Kinds: format.Kinds(), Tls: s.TLS, MaxRequestBytes: uint32(s.RequestBytes),
	}
	if address, ok := s.GRPC.(*net.TCPAddr); ok {
		response.GrpcPort = uint32(address.Port)
	}
	return response, nil
}
