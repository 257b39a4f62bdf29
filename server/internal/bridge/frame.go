package bridge

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

// errFraming is what a client hears of a body that is not one framed message.
var errFraming = errors.New("the body should be one message, after a flag byte of 0 or 1 and its length in four bytes")

// A firstFrame passes on one well-formed frame and then waits for the body's end.
// Vanguard must never meet a bad one: it would write its complaint from the
// goroutine that reads, while gRPC may be writing the response.
type firstFrame struct {
	body  io.Reader
	frame io.Reader // nil until its prefix has been read
}

func (f *firstFrame) Read(p []byte) (int, error) {
	if f.frame == nil {
		var prefix [5]byte
		if _, err := io.ReadFull(f.body, prefix[:]); err != nil {
			return 0, err
		}
		if prefix[0] > 1 {
			return 0, errFraming
		}
		f.frame = io.MultiReader(bytes.NewReader(prefix[:]), io.LimitReader(f.body, int64(binary.BigEndian.Uint32(prefix[1:]))))
	}
	if n, err := f.frame.Read(p); n > 0 {
		return n, nil // an error comes up again
	} else if !errors.Is(err, io.EOF) {
		return 0, err
	}
	// Only once the body has ended does net/http watch for the client to leave.
	if n, err := io.ReadFull(f.body, make([]byte, 1)); n == 0 {
		return 0, err
	}
	return 0, errFraming
}
