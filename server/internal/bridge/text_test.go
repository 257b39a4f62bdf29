package bridge

import (
	"bufio"
	"bytes"
	"encoding/base64"
	"io"
	"strings"
	"testing"
	"testing/iotest"
)

// Chunks come back joined however the text arrives, and text that is cut short is an error.
func FuzzTextBody(f *testing.F) {
	f.Add([]byte("a"), []byte("bc"), "=AAA")
	f.Add([]byte{}, []byte("\x00\xffdefg"), "AAAA\n")
	f.Fuzz(func(t *testing.T, first, second []byte, noise string) {
		decode := func(text io.Reader) ([]byte, error) { return io.ReadAll(&textBody{text: bufio.NewReader(text)}) }
		text := base64.StdEncoding.EncodeToString(first) + base64.StdEncoding.EncodeToString(second)
		for _, body := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			if got, err := decode(body); err != nil || !bytes.Equal(got, append(bytes.Clone(first), second...)) {
				t.Errorf("%q gives %q, %v", text, got, err)
			}
		}
		if _, err := decode(strings.NewReader(noise)); err == nil && len(noise)%4 != 0 {
			t.Errorf("%q is taken for base64", noise)
		}
	})
}
