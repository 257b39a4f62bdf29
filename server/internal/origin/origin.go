// Package origin keeps other web sites from using a server through a visitor's browser.
package origin

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/rs/cors"
)

// A Policy says whose requests a server answers. By itself it admits programs
// and the server's own pages, when they call it by an IP address or as localhost.
type Policy struct {
	Hosts   []string           // other names of the server, without a port, or "*"
	Origins []string           // other sites whose pages may call it, or "*"
	TLS     func() *tls.Config // the names in its certificates count as Hosts; it may return nil
}

// Check returns an error for an entry that could never match.
func (p Policy) Check() error {
	for _, host := range p.Hosts {
		if host != "*" && (host == "" || strings.ContainsAny(host, ":/* ")) {
			return fmt.Errorf("--allow-host: %q should be a name without a port, such as solver.example.com, or *", host)
		}
	}
	for _, origin := range p.Origins {
		if origin != "*" && hostOf(origin) == "" {
			return fmt.Errorf("--allow-origin: %q should be a scheme and a host, such as https://example.com or http://localhost:5173, or *", origin)
		}
	}
	return nil
}

// Guard answers 403 to requests that the policy does not admit, and tells the
// browsers of allowed origins that they may go ahead.
func (p Policy) Guard(next http.Handler) http.Handler {
	shared := cors.New(cors.Options{
		AllowOriginFunc:  func(origin string) bool { return listed(p.Origins, origin) },
		AllowedHeaders:   []string{"*"},
		ExposedHeaders:   []string{"Grpc-Status", "Grpc-Message", "Grpc-Status-Details-Bin"},
		AllowCredentials: !slices.Contains(p.Origins, "*"), // for client certificates
		MaxAge:           3600,
	}).Handler(next)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		host, origin := (&url.URL{Host: r.Host}).Hostname(), r.Header.Get("Origin")
		switch {
		case !p.answersTo(host):
			http.Error(w, fmt.Sprintf("this server does not answer to the name %q; allow it with --allow-host", host), http.StatusForbidden)
		case origin == "" || strings.EqualFold(hostOf(origin), r.Host):
			next.ServeHTTP(w, r)
		case listed(p.Origins, origin):
			shared.ServeHTTP(w, r)
		default:
			http.Error(w, fmt.Sprintf("pages from %q may not call this server; allow them with --allow-origin", origin), http.StatusForbidden)
		}
	})
}

// answersTo refuses unknown names because their owner could point one at this
// server, and so make it part of another site. No one can do that with an address.
func (p Policy) answersTo(host string) bool {
	_, err := netip.ParseAddr(host)
	return err == nil || strings.EqualFold(host, "localhost") || listed(p.Hosts, host) ||
		slices.ContainsFunc(p.certificates(), func(c *x509.Certificate) bool { return c.VerifyHostname(host) == nil })
}

func (p Policy) certificates() (leaves []*x509.Certificate) {
	secured := p.TLS()
	if secured == nil {
		return nil
	}
	for _, chain := range secured.Certificates {
		if len(chain.Certificate) == 0 {
			continue
		}
		if leaf, err := x509.ParseCertificate(chain.Certificate[0]); err == nil {
			leaves = append(leaves, leaf)
		}
	}
	return leaves
}

// hostOf returns the host and port of an origin, or "" if it is none.
func hostOf(origin string) string {
	u, err := url.Parse(origin)
	if err != nil || !strings.EqualFold(origin, u.Scheme+"://"+u.Host) || strings.Contains(u.Host, "*") {
		return ""
	}
	return u.Host
}

func listed(list []string, text string) bool {
	return slices.ContainsFunc(list, func(entry string) bool { return entry == "*" || strings.EqualFold(entry, text) })
}
