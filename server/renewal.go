package server

import (
	"context"
	"crypto/tls"
	"slices"
)

// A Renewal replaces the credentials of a running server. What it leaves empty stays as
// it is. It does not change whether the server uses TLS or asks for client certificates.
type Renewal struct {
	Tokens  []string    // for calls from now on; empty ones are left out
	TLS     *tls.Config // for connections from now on
	NATSTLS *tls.Config // its certificate and authorities, for the next connection to the cluster
}

// renew applies renewals until ctx ends.
func (s *instance) renew(ctx context.Context) {
	for {
		select {
		case <-ctx.Done():
			return
		case r, open := <-s.config.Renewals:
			if !open {
				return
			}
			s.tokens.Set(slices.DeleteFunc(slices.Clone(r.Tokens), func(token string) bool { return token == "" }))
			if r.TLS != nil && s.config.TLS != nil {
				renewed := r.TLS.Clone()
				if renewed.ClientAuth = s.config.TLS.ClientAuth; renewed.ClientCAs == nil {
					renewed.ClientCAs = s.tls.Load().ClientCAs // nil would trust the system's authorities
				}
				s.tls.Store(renewed)
			}
			if r.NATSTLS != nil && s.jobs != nil {
				s.jobs.Store.SetTLS(r.NATSTLS)
			}
		}
	}
}

// renewableTLS returns a configuration that follows renewals, or nil without TLS.
func (s *instance) renewableTLS(protocols ...string) *tls.Config {
	config := s.config.TLS.Clone()
	if config != nil && s.config.Renewals != nil {
		config.GetConfigForClient = func(hello *tls.ClientHelloInfo) (*tls.Config, error) {
			current := s.tls.Load().Clone()
			if choose := current.GetConfigForClient; choose != nil {
				if chosen, err := choose(hello); chosen != nil || err != nil {
					return chosen, err
				}
			}
			current.NextProtos = slices.Concat(current.NextProtos, protocols)
			return current, nil
		}
	}
	return config
}
