package client

import (
	"cmp"
	"crypto/tls"

	"google.golang.org/grpc"
	"google.golang.org/grpc/encoding/gzip"
)

// An Option changes how a [Client] connects or calls.
type Option func(*settings)

type settings struct {
	tls       *tls.Config
	token     string
	plaintext bool
	retries   int
	extra     []grpc.DialOption
}

// WithTLS secures the connection. A nil config trusts the system's authorities;
// one with Certificates serves for mutual TLS.
func WithTLS(config *tls.Config) Option {
	return func(s *settings) { s.tls = cmp.Or(config, &tls.Config{}) }
}

// WithToken sends a bearer token with every call. Unless the server is on this
// machine, it needs [WithTLS] or [WithPlaintext].
func WithToken(token string) Option { return func(s *settings) { s.token = token } }

// WithPlaintext lets a token go to another machine without TLS, for a network
// that is secured in some other way.
func WithPlaintext() Option { return func(s *settings) { s.plaintext = true } }

// WithGzip compresses requests, which pays on a slow network.
func WithGzip() Option {
	return WithDialOptions(grpc.WithDefaultCallOptions(grpc.UseCompressor(gzip.Name)))
}

// WithRetries sets how many more times a call is tried when the server is busy or
// cannot be reached. The default is 3.
func WithRetries(n int) Option { return func(s *settings) { s.retries = n } }

// WithDialOptions passes options to gRPC, such as a handler for traces. They
// override the client's own.
func WithDialOptions(options ...grpc.DialOption) Option {
	return func(s *settings) { s.extra = append(s.extra, options...) }
}
