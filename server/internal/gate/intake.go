package gate

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/encoding"
	"google.golang.org/grpc/mem"
	"google.golang.org/grpc/status"

	"github.com/minsum/minsum/server/internal/admission"
	"github.com/minsum/minsum/server/internal/limits"
	"github.com/minsum/minsum/server/internal/rpcerr"
)

const (
	// streamWindow is what a client may send before the gate has found memory for it. Left to
	// itself, gRPC would let that grow to connectionWindow. A read opens the window further.
	streamWindow, connectionWindow = 64 << 10, 16 << 20
	// chunkBytes are read at a time, which costs a round trip.
	chunkBytes = 4 << 20
)

// frames are the methods by which gRPC reads from its own streams. It has no public way to learn the size
// of a request before it has all been read and unpacked. Without them, memory is counted only after that.
type frames interface {
	ReadMessageHeader(header []byte) error
	Read(n int) (mem.BufferSlice, error)
	RecvCompress() string
}

// An intake reads a request, and takes no memory that its parcel does not hold.
type intake struct {
	stream frames
	limits limits.Limits
	parcel *admission.Parcel
}

// message returns the next message, unpacked. Unless more may follow, it must be the only one.
func (in intake) message(ctx context.Context, more bool) ([]byte, error) {
	var header [5]byte
	switch err := in.stream.ReadMessageHeader(header[:]); {
	case errors.Is(err, io.EOF) && more:
		return nil, io.EOF
	case err != nil:
		return nil, broken(err)
	}
	flag, size := header[0], int(min(binary.BigEndian.Uint32(header[1:]), math.MaxInt32))
	if err := in.limits.CheckSize(size); err != nil {
		return nil, err
	}
	if err := in.parcel.Hold(size + min(size, chunkBytes)); err != nil {
		return nil, err
	}
	wire := make([]byte, size)
	for chunk := range slices.Chunk(wire, chunkBytes) {
		data, err := in.stream.Read(len(chunk))
		if err != nil {
			return nil, broken(err)
		}
		data.CopyTo(chunk)
		data.Free()
	}
	if !more {
		if err := in.stream.ReadMessageHeader(header[:]); err == nil {
			return nil, status.Error(codes.Internal, "the call has several requests, and takes one")
		} else if !errors.Is(err, io.EOF) {
			return nil, broken(err)
		}
	}
	if flag == 0 {
		return wire, nil
	}
	compressor := encoding.GetCompressor(in.stream.RecvCompress())
	if flag != 1 || compressor == nil {
		return nil, status.Errorf(codes.Unimplemented, "the request has the flag %d and the encoding %q; send it plain or in gzip", flag, in.stream.RecvCompress())
	}
	return in.unpack(ctx, compressor, wire)
}

// unpack goes through a message twice, first to learn its size.
func (in intake) unpack(ctx context.Context, compressor encoding.Compressor, packed []byte) ([]byte, error) {
	pass := func(to io.Writer) (size int, _ error) {
		text, err := compressor.Decompress(bytes.NewReader(packed))
		if closer, ok := text.(io.Closer); ok && err == nil {
			defer closer.Close() //nolint:errcheck // it only returns the reader to a pool
		}
		for n := int64(0); err == nil && size <= in.limits.RequestBytes; size += int(n) {
			if n, err = io.CopyN(to, text, chunkBytes); ctx.Err() != nil {
				return 0, rpcerr.From(ctx.Err())
			}
		}
		if size > in.limits.RequestBytes {
			return 0, rpcerr.TooLarge(fmt.Sprintf("the request unpacks to more than this server's limit of %d bytes; "+
				"send a smaller one, or raise --max-request-bytes on the server", in.limits.RequestBytes))
		} else if !errors.Is(err, io.EOF) {
			return 0, status.Errorf(codes.Internal, "the request cannot be decompressed: %v", err)
		}
		return size, nil
	}
	size, err := pass(io.Discard)
	if err == nil {
		err = in.parcel.Hold(len(packed) + size)
	}
	if err != nil {
		return nil, err
	}
	wire := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead)) // so that it never grows
	_, err = pass(wire)
	return wire.Bytes(), err
}

// broken gives an error of the transport the status that gRPC would.
func broken(err error) error {
	if _, ok := status.FromError(err); ok {
		return err
	} else if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return status.Error(codes.Internal, "the request is missing or cut short")
	}
	return status.Error(codes.Unavailable, err.Error())
}
