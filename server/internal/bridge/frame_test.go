package bridge

import (
	"bytes"
	"encoding/binary"
	"io"
	"testing"
	"testing/iotest"
)

// Whatever comes in, no more than one frame with a valid flag goes out, and nothing is dropped in silence.
func FuzzFirstFrame(f *testing.F) {
	for _, seed := range []string{"", "\x00\x00", "\x00\x00\x00\x00\x00", "\x01\x00\x00\x00\x02ab", "\x00\x00\x00\x00\x01ab", "\x02\x00\x00\x00\x00"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		var want []byte
		if len(body) >= 5 && body[0] <= 1 {
			want = body[:min(int64(len(body)), 5+int64(binary.BigEndian.Uint32(body[1:])))]
		}
		got, err := io.ReadAll(&firstFrame{body: iotest.DataErrReader(bytes.NewReader(body))})
		if !bytes.Equal(got, want) || (err == nil) != (len(want) == len(body)) {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	})
}
