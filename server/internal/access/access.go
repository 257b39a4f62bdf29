// Package access checks bearer tokens, on gRPC calls and on HTTP requests.
package access

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"net/http"
	"strings"
	"sync/atomic"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/metadata"

	"github.com/minsum/minsum/server/internal/rpcerr"
)

// Tokens are the digests of the tokens that a server accepts, so that comparing
// them takes the same time whatever their length. With none, everyone is let in.
// It is safe for concurrent use.
type Tokens struct {
	digests atomic.Pointer[[][sha256.Size]byte]
}

// Set replaces the tokens. Without any it changes nothing, so that it never opens a server.
func (t *Tokens) Set(tokens []string) {
	if len(tokens) == 0 {
		return
	}
	digests := make([][sha256.Size]byte, len(tokens))
	for i, token := range tokens {
		digests[i] = sha256.Sum256([]byte(token))
	}
	t.digests.Store(&digests)
}

// Authenticate returns UNAUTHENTICATED unless the call carries one of the tokens.
func (t *Tokens) Authenticate(ctx context.Context) (context.Context, error) {
	if t.digests.Load() == nil {
		return ctx, nil
	}
	headers := metadata.ValueFromIncomingContext(ctx, "authorization")
	switch {
	case len(headers) == 0:
		return nil, rpcerr.New(codes.Unauthenticated, "TOKEN_MISSING",
			`this server needs a token; set MINSUM_TOKEN, or send the header "authorization: Bearer TOKEN"`)
	case !t.accept(headers[0]):
		return nil, rpcerr.New(codes.Unauthenticated, "TOKEN_REFUSED", "this server does not accept the token")
	}
	_, token, _ := strings.Cut(headers[0], " ")
	return context.WithValue(ctx, tokenKey{}, token), nil
}

// Require answers 401 to HTTP requests that carry none of the tokens.
func (t *Tokens) Require(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if t.digests.Load() != nil && !t.accept(r.Header.Get("Authorization")) {
			w.Header().Set("WWW-Authenticate", `Bearer realm="minsum"`)
			http.Error(w, `send a valid token in the header "Authorization: Bearer TOKEN"`, http.StatusUnauthorized)
			return
		}
		next.ServeHTTP(w, r)
	})
}

func (t *Tokens) accept(header string) bool {
	scheme, token, _ := strings.Cut(header, " ")
	offered, matches := sha256.Sum256([]byte(token)), 0
	for _, digest := range *t.digests.Load() {
		matches |= subtle.ConstantTimeCompare(offered[:], digest[:])
	}
	return matches == 1 && strings.EqualFold(scheme, "Bearer")
}
