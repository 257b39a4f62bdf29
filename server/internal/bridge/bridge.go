// Package bridge offers a gRPC server's services over Connect and gRPC-Web. It only
// changes the framing: messages pass as they came, JSON and gzip included, so that
// nothing is unpacked or decoded ahead of the server's own guards.
package bridge

import (
	"bufio"
	"io"
	"mime"
	"net/http"
	"slices"
	"strings"
	"time"

	"connectrpc.com/vanguard"
	"google.golang.org/grpc"

	"github.com/minsum/minsum/server/internal/admission"
)

// linger is how long the rest of a refused request is read and dropped. A browser
// shows no answer until it has sent everything.
const linger = 2 * time.Second

// Mount adds a route for each service of a server but reflection, which a browser
// cannot call. Every method must take one request. No more than maxBytes of it are read.
func Mount(mux *http.ServeMux, server *grpc.Server, maxBytes int, slots *admission.Slots) {
	for name := range server.GetServiceInfo() {
		if strings.HasPrefix(name, "grpc.reflection.") {
			continue
		}
		transcoder, err := vanguard.NewTranscoder([]*vanguard.Service{vanguard.NewService(name, interruptible(server),
			vanguard.WithTargetProtocols(vanguard.ProtocolGRPC),
			vanguard.WithTargetCodecs(vanguard.CodecProto, vanguard.CodecJSON),
		)})
		if err != nil {
			panic(err) // the service was not generated from a proto file
		}
		mux.Handle("POST /"+name+"/", bounded(transcoder, int64(maxBytes), slots))
	}
}

// bounded limits the body, of which gRPC would otherwise keep all that comes.
func bounded(transcoder http.Handler, maxBytes int64, slots *admission.Slots) http.HandlerFunc {
	return func(w http.ResponseWriter, original *http.Request) {
		control := http.NewResponseController(w)
		_ = control.EnableFullDuplex() // HTTP/2 is so already

		r, body := original.Clone(original.Context()), io.Reader(original.Body)
		kind := plainType(r.Header.Get("Content-Type"))
		if codec, isText := strings.CutPrefix(kind, textType); isText {
			w, body, kind = textWriter{w}, &textBody{text: bufio.NewReader(body)}, binaryType+codec
			r.ContentLength = -1
			r.Header.Del("Content-Length")
		}
		r.Header.Set("Content-Type", kind)
		if body = http.MaxBytesReader(nil, io.NopCloser(body), maxBytes); strings.HasPrefix(kind, "application/connect+") || strings.HasPrefix(kind, "application/grpc") {
			body = &firstFrame{body: body}
		} else {
			r.Header.Set("Connect-Protocol-Version", "1") // optional in Connect, but vanguard takes its absence for REST
			if r.ContentLength < 0 {
				parcel := slots.Parcel()
				defer parcel.Release()
				body = &gatheredBody{body: body, parcel: parcel}
			}
		}
		r.Body = io.NopCloser(body)
		transcoder.ServeHTTP(w, r)

		_ = control.SetReadDeadline(time.Now().Add(linger))
		if _, err := io.Copy(io.Discard, original.Body); err == nil {
			_ = control.SetReadDeadline(time.Time{})
		}
	}
}

// A gatheredBody is one that vanguard keeps whole to find its length, in a buffer that doubles.
type gatheredBody struct {
	body   io.Reader
	parcel *admission.Parcel
	size   int
}

func (b *gatheredBody) Read(p []byte) (int, error) {
	const growth = 3
	n, err := b.body.Read(p)
	b.size += n
	if refusal := b.parcel.Hold(growth * b.size); refusal != nil {
		return 0, refusal
	}
	return n, err
}

// plainType drops the parameters of a content type, which vanguard would take for part of
// a codec's name. A charset other than UTF-8 stays, and so is refused.
func plainType(header string) string {
	kind, parameters, err := mime.ParseMediaType(header)
	if charset := strings.ToLower(parameters["charset"]); err != nil || !slices.Contains([]string{"", "utf-8", "utf8", "us-ascii"}, charset) {
		return header
	}
	return kind
}

// interruptible lets a call end while its request is still arriving. gRPC closes
// the body to say so, but vanguard's Close waits for the Read in progress.
func interruptible(server *grpc.Server) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		r.Body = hurriedBody{r.Body, http.NewResponseController(w)}
		server.ServeHTTP(w, r)
	}
}

type hurriedBody struct {
	io.ReadCloser
	control *http.ResponseController
}

func (b hurriedBody) Close() error {
	_ = b.control.SetReadDeadline(time.Now().Add(linger))
	return b.ReadCloser.Close()
}
