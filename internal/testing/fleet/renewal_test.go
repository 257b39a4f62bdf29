//go:build unix

package fleet

import (
	"crypto/tls"
	"net/http"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	natsserver "github.com/nats-io/nats-server/v2/server"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
)

// issue writes a new identity to STEM.pem and STEM.key.
func issue(t *testing.T, stem string) servertest.Identity {
	t.Helper()
	identity, err := servertest.NewIdentity(stem)
	if err != nil {
		t.Fatal(err)
	}
	return identity
}

func TestCredentialsAreReadAgainWhenTheirFilesChange(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	path := func(name string) string { return filepath.Join(dir, name) }
	write := func(name, text string) {
		if err := os.WriteFile(path(name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	host, member := issue(t, path("host")), issue(t, path("member"))
	write("tokens", "old")
	server := serve(t, "--no-jobs", "--http", "127.0.0.1:0", "--token-file", path("tokens"),
		"--tls-cert", path("host.pem"), "--tls-key", path("host.key"), "--tls-client-ca", path("member.pem"))
	// open returns on how many of the two ports a new client is served.
	open := func(host, member servertest.Identity, token string) (ports int) {
		secured := &tls.Config{RootCAs: host.Authority, Certificates: member.Certificates}
		c := servertest.Connect(t, server.Address(), client.WithTLS(secured), client.WithToken(token), client.WithRetries(0))
		defer func() { _ = c.Close() }()
		if servertest.Failure(c.Solve(t.Context(), &minsumv1.SolveRequest{Problem: servertest.Cover.Problem(3)})) == nil {
			ports++
		}
		request, _ := http.NewRequestWithContext(t.Context(), http.MethodGet, server.Await(`HTTP on (\S+)`)+"/metrics", nil)
		request.Header.Set("Authorization", "Bearer "+token)
		if response, err := (&http.Transport{TLSClientConfig: secured, ForceAttemptHTTP2: true}).RoundTrip(request); err == nil {
			if _ = response.Body.Close(); response.StatusCode == http.StatusOK && response.ProtoMajor == 2 {
				ports++
			}
		}
		return ports
	}

	write("tokens", "# none")
	write("host.key", "damaged")
	server.Await("stay in force.*holds no token")
	server.Await("stay in force.*--tls-key")
	if open(host, member, "old") != 2 || open(host, member, "") != 0 {
		t.Fatal("bad files have changed who gets in")
	}

	write("tokens", "new") // while the key is still damaged
	servertest.Eventually(t, "the new token is accepted", func() bool { return open(host, member, "new") == 2 })
	newHost, newMember := issue(t, path("host")), issue(t, path("member"))
	servertest.Eventually(t, "the new certificates are in force", func() bool { return open(newHost, newMember, "new") == 2 })
	if open(newHost, newMember, "old")+open(newHost, member, "new")+open(newHost, servertest.Identity{}, "new") != 0 {
		t.Error("old credentials, or none, are still accepted")
	}
}

func TestCertificatesForNATSAreReadAgain(t *testing.T) {
	t.Parallel()
	stem := filepath.Join(t.TempDir(), "nats")
	node := func(port int) (url string, stop func()) {
		both := issue(t, stem)
		return jobtest.NATS(t, &natsserver.Options{Port: port, TLSTimeout: 60, TLSVerify: true, TLSConfig: &tls.Config{
			Certificates: both.Certificates, ClientCAs: both.Authority, ClientAuth: tls.RequireAndVerifyClientCert,
		}})
	}
	url, stop := node(0)
	server := serve(t, "--nats", url, "--nats-tls-ca", stem+".pem", "--nats-tls-cert", stem+".pem", "--nats-tls-key", stem+".key")
	stop()
	port, _ := strconv.Atoi(url[strings.LastIndex(url, ":")+1:])
	node(port)
	server.Await("reconnected to NATS")
}
