package limits

import (
	"bytes"
	"context"
	"fmt"

	"google.golang.org/grpc/codes"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/minsum/minsum/server/internal/rpcerr"
)

// DecodeJSON is like Decode, for protobuf JSON. An unknown field is an error.
// Ahead of decoding it can only count the objects, against all the limits together.
func (l Limits) DecodeJSON(ctx context.Context, text []byte, message proto.Message) error {
	const wrappers = 1000 // the objects that hold the lists
	if most := 2*l.Items + l.Edges + l.Gates + wrappers; bytes.Count(text, []byte("{")) > most {
		return rpcerr.OverLimit("problem", fmt.Sprintf("a request of more than %d JSON objects", most), "--max-items or --max-edges")
	}
	if err := protojson.Unmarshal(text, message); err != nil {
		return rpcerr.New(codes.InvalidArgument, "MALFORMED_REQUEST", "the request is not valid protobuf JSON: "+err.Error())
	}
	return l.Check(ctx, message)
}
