package server_test

import (
	"crypto/tls"
	"net"
	"net/http"
	"path/filepath"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"
	healthv1 "google.golang.org/grpc/health/grpc_health_v1"
	reflectionv1 "google.golang.org/grpc/reflection/grpc_reflection_v1"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

func newIdentity(t *testing.T) servertest.Identity {
	t.Helper()
	identity, err := servertest.NewIdentity(filepath.Join(t.TempDir(), "identity"))
	if err != nil {
		t.Fatal(err)
	}
	return identity
}

func TestTokens(t *testing.T) {
	r := newRig(t, server.Config{Tokens: []string{"secret-one", "secret-two"}, Pprof: true})
	request := parse(t, threeSets)
	for token, valid := range map[string]bool{"": false, "secret-on": false, "secret-one1": false, "secret-one": true, "secret-two": true} {
		wantCode, wantHTTP := codes.Unauthenticated, http.StatusUnauthorized
		if valid {
			wantCode, wantHTTP = codes.OK, http.StatusOK
		}
		c := servertest.Connect(t, r.address, client.WithToken(token))
		wantStatus(t, servertest.Failure(c.Solve(t.Context(), request)), wantCode)
		_, err := c.Evaluate(t.Context(), &minsumv1.EvaluateRequest{Problem: request.GetProblem(), Order: []uint32{0, 1, 2}})
		wantStatus(t, err, wantCode)
		for _, path := range []string{"/metrics", "/debug/pprof/heap"} {
			if code, _ := httpGet(t, &http.Transport{}, "http://"+r.web+path, token); code != wantHTTP {
				t.Errorf("%s with the token %q: HTTP %d", path, token, code)
			}
		}
	}

	reflection, err := reflectionv1.NewServerReflectionClient(r.conn).ServerReflectionInfo(t.Context())
	if err == nil {
		_, err = reflection.Recv()
	}
	wantStatus(t, err, codes.Unauthenticated)
	_, err = healthv1.NewHealthClient(r.conn).Check(t.Context(), &healthv1.HealthCheckRequest{})
	if code, _ := r.get("/healthz"); err != nil || code != http.StatusOK {
		t.Errorf("without a token, health gives %v and HTTP %d", err, code)
	}
	if log := r.log.String(); strings.Contains(log, "secret") || !strings.Contains(log, "reason=TOKEN_REFUSED") {
		t.Errorf("the log is %s", log)
	}
}

func TestTLS(t *testing.T) {
	host, member, stranger := newIdentity(t), newIdentity(t), newIdentity(t)
	oneWay := newRig(t, server.Config{TLS: &tls.Config{Certificates: host.Certificates}})
	mutual := newRig(t, server.Config{
		TLS: &tls.Config{Certificates: host.Certificates, ClientCAs: member.Authority, ClientAuth: tls.RequireAndVerifyClientCert},
	})
	for name, c := range map[string]struct {
		server *rig
		client *tls.Config
		works  bool
	}{
		"trusted server":   {oneWay, &tls.Config{RootCAs: host.Authority}, true},
		"untrusted server": {oneWay, &tls.Config{RootCAs: stranger.Authority}, false},
		"member":           {mutual, &tls.Config{RootCAs: host.Authority, Certificates: member.Certificates}, true},
		"stranger":         {mutual, &tls.Config{RootCAs: host.Authority, Certificates: stranger.Certificates}, false},
		"no certificate":   {mutual, &tls.Config{RootCAs: host.Authority}, false},
	} {
		// The address is given twice, since a list takes another way to the name that is verified.
		for _, address := range []string{c.server.address, c.server.address + "," + c.server.address} {
			secured := servertest.Connect(t, address, client.WithTLS(c.client), client.WithRetries(0))
			if err := servertest.Failure(secured.Solve(t.Context(), parse(t, threeSets))); (err == nil) != c.works {
				t.Errorf("%s: gRPC gives %v", name, err)
			}
		}
		if code, body := httpGet(t, &http.Transport{TLSClientConfig: c.client}, "https://"+c.server.web+"/metrics", ""); (code == http.StatusOK) != c.works {
			t.Errorf("%s: HTTP gives %d %.100s", name, code, body)
		}
	}
	wantStatus(t, oneWay.solve(parse(t, threeSets)), codes.Unavailable)
}

// everywhere is a loopback listener that claims to listen on every interface.
type everywhere struct{ net.Listener }

func (everywhere) Addr() net.Addr { return &net.TCPAddr{IP: net.IPv4zero, Port: 50051} }

func TestListeningBeyondLoopbackTakesAuthenticationOrConsent(t *testing.T) {
	for _, err := range []error{
		server.Config{}.Serve(t.Context(), everywhere{servertest.Listen(t)}),
		server.Config{TLS: &tls.Config{}}.Serve(t.Context(), everywhere{servertest.Listen(t)}),
		server.Config{HTTP: everywhere{servertest.Listen(t)}}.Serve(t.Context(), servertest.Listen(t)),
	} {
		wantStatus(t, err, codes.Unknown, "0.0.0.0:50051", "--allow-unauthenticated")
	}
	for _, config := range []server.Config{
		{AllowUnauthenticated: true}, {Tokens: []string{"t"}}, {TLS: &tls.Config{ClientAuth: tls.RequireAndVerifyClientCert}},
	} {
		if err := config.Check(everywhere{}); err != nil {
			t.Error(err)
		}
	}
}
