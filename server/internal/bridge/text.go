package bridge

import (
	"bufio"
	"cmp"
	"encoding/base64"
	"errors"
	"io"
	"net/http"
	"strings"
)

// gRPC-Web has a form in base64, for browsers that can stream only text.
// See doc/PROTOCOL-WEB.md in the source of gRPC.
const binaryType, textType = "application/grpc-web", "application/grpc-web-text"

var errBase64 = errors.New("the body of a request in " + textType + " should be base64")

// A textBody decodes base64 that may have been padded in the middle, as each chunk is.
type textBody struct {
	text    *bufio.Reader
	group   [3]byte
	decoded []byte // the part of the group that is still to be read
}

// Read waits only for its first group of four characters.
func (b *textBody) Read(p []byte) (n int, _ error) {
	const groupLength = 4
	for n < len(p) && (n == 0 || len(b.decoded) > 0 || b.text.Buffered() >= groupLength) {
		if len(b.decoded) == 0 {
			text, err := b.text.Peek(groupLength)
			if len(text) > 0 && errors.Is(err, io.EOF) {
				return n, errBase64
			} else if err != nil {
				return n, err
			}
			size, err := base64.StdEncoding.Decode(b.group[:], text)
			if err != nil {
				return n, errBase64
			}
			b.decoded = b.group[:size]
			_, _ = b.text.Discard(groupLength)
		}
		copied := copy(p[n:], b.decoded)
		n, b.decoded = n+copied, b.decoded[copied:]
	}
	return n, nil
}

// A textWriter encodes each write by itself, so that a flush leaves nothing behind.
type textWriter struct{ http.ResponseWriter }

func (w textWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

func (w textWriter) WriteHeader(code int) {
	w.relabel()
	w.ResponseWriter.WriteHeader(code)
}

func (w textWriter) Write(p []byte) (int, error) {
	w.relabel()
	if _, err := w.ResponseWriter.Write(base64.StdEncoding.AppendEncode(nil, p)); err != nil {
		return 0, err
	}
	return len(p), nil
}

func (w textWriter) Flush() {
	w.relabel()
	_ = http.NewResponseController(w.ResponseWriter).Flush() // a failure ends the request's context
}

func (w textWriter) relabel() {
	if kind := w.Header().Get("Content-Type"); !strings.HasPrefix(kind, textType) {
		_, codec, _ := strings.Cut(kind, "+")
		w.Header().Set("Content-Type", textType+"+"+cmp.Or(codec, "proto"))
		w.Header().Del("Content-Length")
	}
}
