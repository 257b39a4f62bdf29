package gate

import (
	"google.golang.org/grpc/encoding"
	_ "google.golang.org/grpc/encoding/gzip" // clients may compress their requests
	"google.golang.org/grpc/mem"
)

// An encoded is a request as it came. Its bytes are kept only if they are within the limit.
type encoded struct {
	limit, size int
	wire        []byte
}

// A codec is that of protobuf, except that it can leave a request encoded.
type codec struct{ encoding.CodecV2 }

func (c codec) Unmarshal(data mem.BufferSlice, into any) error {
	request, ok := into.(*encoded)
	if !ok {
		return c.CodecV2.Unmarshal(data, into)
	}
	if request.size = data.Len(); request.size <= request.limit {
		request.wire = data.Materialize()
	}
	return nil
}
