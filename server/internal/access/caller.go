package access

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"

	"google.golang.org/grpc/credentials"
	"google.golang.org/grpc/peer"
)

// tokenKey finds the token that a call was accepted with.
type tokenKey struct{}

// Caller returns a name, in hexadecimal, for the token and the verified certificate
// of a call. A certificate that is renewed with the same subject and key keeps its name.
func Caller(ctx context.Context) string {
	token, _ := ctx.Value(tokenKey{}).(string)
	var subject, key []byte
	if client, ok := peer.FromContext(ctx); ok {
		if secure, ok := client.AuthInfo.(credentials.TLSInfo); ok && len(secure.State.VerifiedChains) > 0 {
			leaf := secure.State.VerifiedChains[0][0]
			subject, key = leaf.RawSubject, leaf.RawSubjectPublicKeyInfo
		}
	}
	digest := sha256.Sum256(fmt.Appendf(nil, "minsum caller %x %x %x", token, subject, key))
	return hex.EncodeToString(digest[:16])
}
