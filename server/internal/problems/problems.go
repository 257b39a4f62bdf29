// Package problems answers the requests of ProblemService: it reads uploaded files
// and traces orders.
package problems

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/features"
	"github.com/minsum/minsum/server/internal/limits"
	"github.com/minsum/minsum/server/internal/rpcerr"
	"github.com/minsum/minsum/server/internal/service"
)

// A Service implements ProblemService. Every error it returns is a gRPC status.
type Service struct {
	minsumv1.UnimplementedProblemServiceServer

	// Limits bound what a file may unpack to, and the problem that it holds.
	Limits limits.Limits
	// Solver traces the orders.
	Solver *service.Service
}

// pieceBytes leaves room within 1 MiB for the framing.
const pieceBytes = 1<<20 - 1<<10

// Convert reads a file, and sends what it holds in messages of at most 1 MiB.
func (s *Service) Convert(request *minsumv1.ConvertRequest, stream grpc.ServerStreamingServer[minsumv1.ConvertResponse]) error {
	ctx := stream.Context()
	if request.GetFile() == nil && request.GetFolder() == nil {
		return rpcerr.Invalid("file", "is missing; give the file's name and content")
	} else if request.GetFile() != nil && request.GetFolder() != nil {
		return rpcerr.Invalid("folder", "is given as well as a file; give one of them, and past runs that go with coverage as options.history")
	}
	var preview *minsumv1.TablePreview
	if request.GetPreview() {
		preview = &minsumv1.TablePreview{}
	}
	input, err := read(ctx, request, s.Limits, preview)
	if len(preview.GetColumns()) == 0 {
		preview = nil
	}
	if ctx.Err() != nil {
		return rpcerr.From(ctx.Err())
	} else if fault, ok := errors.AsType[*format.Error](err); ok {
		if preview != nil {
			_ = stream.Send(&minsumv1.ConvertResponse{Preview: preview, Features: features.OfConvert(request)}) // the fault matters more
		}
		return fileError(fault)
	} else if err != nil {
		return rpcerr.From(err)
	}
	if _, err := s.Limits.Check(ctx, &minsumv1.SolveRequest{Problem: input.Problem, Options: input.Options}); err != nil {
		return err
	}

	response := input.Response
	response.Features, response.Preview = features.OfConvert(request), preview
	if save := request.GetSave(); save != nil {
		var content bytes.Buffer
		if err := input.Save(&content, save.GetName(), save.GetResult()); err != nil {
			return rpcerr.Invalid("save", err.Error())
		}
		response.Saved = &minsumv1.File{Name: save.GetName(), Content: content.Bytes()}
	}
	if proto.Size(response) <= pieceBytes {
		return stream.Send(response)
	}
	// Pieces that merge will not do, since one set or table can exceed a message.
	wire, err := proto.Marshal(response)
	if err != nil {
		return rpcerr.From(err)
	}
	for piece := range slices.Chunk(wire, pieceBytes) {
		if err := stream.Send(&minsumv1.ConvertResponse{Piece: piece}); err != nil {
			return err
		}
	}
	return nil
}

func fileError(fault *format.Error) error {
	const commandCure, serverCure = "raise it with --max-unpacked", "raise --max-request-bytes on the server"
	if text, ok := strings.CutSuffix(fault.Error(), commandCure); ok {
		return rpcerr.TooLarge(text + serverCure)
	}
	return rpcerr.New(codes.InvalidArgument, "INVALID_FILE", fault.Error())
}

// Trace completes an order, and sends it in messages of at most 1 MiB.
func (s *Service) Trace(request *minsumv1.TraceRequest, stream grpc.ServerStreamingServer[minsumv1.TraceResponse]) error {
	result, err := s.Solver.Trace(stream.Context(), request)
	if err != nil {
		return err
	}
	event := &minsumv1.SolveResponse{Event: &minsumv1.SolveResponse_Result{Result: result}}
	understood := features.OfOrder(request)
	return service.Split(event, func(piece *minsumv1.SolveResponse) error {
		response := &minsumv1.TraceResponse{Result: piece.GetResult(), Features: understood}
		understood = nil
		return stream.Send(response)
	})
}
