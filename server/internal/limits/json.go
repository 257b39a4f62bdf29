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

// CountJSON is like Count, for protobuf JSON. It can only count the objects, against all
// the limits together. It returns the memory for decoding, and a guess at that for the work.
func (l Limits) CountJSON(text []byte) (decoding, work int, _ error) {
	objects, values := bytes.Count(text, []byte("{")), bytes.Count(text, []byte(","))
	const wrappers = 1000 // the objects that hold the lists
	if most := 2*l.Items + l.Edges + l.Gates + wrappers; objects > most {
		return 0, 0, rpcerr.OverLimit("problem", fmt.Sprintf("a request of more than %d JSON objects", most), "--max-items or --max-edges")
	}
	decoding = baseMemory + decodedByte*len(text) + decodedObject*objects + decodedValue*values
	return decoding, decoding + guessedObject*objects, nil
}

// DecodeJSON decodes a text that has passed [Limits.CountJSON], and then is like Check. An unknown field is an error.
func (l Limits) DecodeJSON(ctx context.Context, text []byte, message proto.Message) (memory int, _ error) {
	if err := protojson.Unmarshal(text, message); err != nil {
		return 0, rpcerr.New(codes.InvalidArgument, "MALFORMED_REQUEST", "the request is not valid protobuf JSON: "+err.Error())
	}
	return l.Check(ctx, message)
}
