package server_test

import (
	"crypto/tls"
	"crypto/x509"
	"io"
	"net/http"
	"slices"
	"strings"
	"testing"

	"google.golang.org/grpc/codes"

	"github.com/minsum/minsum/client"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// as returns the rig as another client sees it.
func (r *rig) as(options ...client.Option) *rig {
	return &rig{t: r.t, address: r.address, web: r.web, client: servertest.Connect(r.t, r.address, options...)}
}

// wantApart checks that two clients do not see each other's jobs, and returns the id of the owner's.
func wantApart(t *testing.T, owner, other *rig) string {
	t.Helper()
	ctx, request := t.Context(), &minsumv1.CreateJobRequest{Problem: servertest.Cover.Problem(5), RequestId: "nightly"}
	id := must(owner.client.CreateJob(ctx, request)).GetId()
	jobtest.Watch(t, owner.client, id).Want(t, succeeded, request.GetProblem())
	if again := must(owner.client.CreateJob(ctx, request)).GetId(); again != id {
		t.Errorf("a retry made job %s beside %s", again, id)
	}

	_, getErr := other.client.GetJob(ctx, id)
	_, problemErr := other.client.GetJobProblem(ctx, id)
	_, cancelErr := other.client.CancelJob(ctx, id)
	var watchErr error
	for _, watchErr = range other.client.WatchJob(ctx, id, 0) {
		break
	}
	for _, err := range []error{getErr, problemErr, cancelErr, watchErr, other.client.DeleteJob(ctx, id)} {
		wantStatus(t, err, codes.NotFound)
	}
	request.Title = "another, under the same id"
	theirs := must(other.client.CreateJob(ctx, request)).GetId()
	if mine, others := owner.listed(anyState), other.listed(anyState); mine[0] != id || others[0] != theirs || slices.Contains(others, id) {
		t.Errorf("the lists are %v and %v", mine, others)
	}
	return id
}

func TestJobsArePrivateToTheirToken(t *testing.T) {
	config := server.Config{Tokens: []string{"one", "two"}, Jobs: server.Jobs{DataDir: t.TempDir()}}
	r, request := newRig(t, config), &minsumv1.CreateJobRequest{Problem: servertest.Cover.Problem(4), RequestId: "earlier"}
	earlier := must(r.as(client.WithToken("one")).client.CreateJob(t.Context(), request)).GetId()
	r.stop()

	config.Jobs.Private = true
	r = newRig(t, config)
	owner, other := r.as(client.WithToken("one")), r.as(client.WithToken("two"))
	id := wantApart(t, owner, other)
	if again := must(owner.client.CreateJob(t.Context(), request)).GetId(); again != earlier || !slices.Contains(other.listed(anyState), earlier) {
		t.Errorf("the earlier job %s is lost: a retry gives %s", earlier, again)
	}
	for token, sees := range map[string]bool{"one": true, "two": false} { // as the dashboard asks
		page := r.send("POST", minsumv1.JobService_ListJobs_FullMethodName, strings.NewReader("{}"), "Authorization", "Bearer "+token)
		if strings.Contains(page, id) != sees || !strings.Contains(page, earlier) {
			t.Errorf("token %s gets %s", token, page)
		}
	}
}

func TestJobsArePrivateToTheirCertificate(t *testing.T) {
	host, members, authorities := newIdentity(t), []servertest.Identity{newIdentity(t), newIdentity(t)}, x509.NewCertPool()
	for _, member := range members {
		authorities.AddCert(member.Certificates[0].Leaf)
	}
	r := jobRig(t, server.Config{
		TLS:  &tls.Config{Certificates: host.Certificates, ClientCAs: authorities, ClientAuth: tls.RequireAndVerifyClientCert},
		Jobs: server.Jobs{Private: true},
	})
	secured := func(i int) *tls.Config {
		return &tls.Config{RootCAs: host.Authority, Certificates: members[i].Certificates}
	}
	id := wantApart(t, r.as(client.WithTLS(secured(0))), r.as(client.WithTLS(secured(1))))
	for i := range members { // the HTTP port knows the same certificates
		web := &http.Client{Transport: &http.Transport{TLSClientConfig: secured(i), DisableKeepAlives: true}}
		response, err := web.Post("https://"+r.web+minsumv1.JobService_ListJobs_FullMethodName, "application/json", strings.NewReader("{}"))
		if err != nil {
			t.Fatal(err)
		}
		page := string(must(io.ReadAll(response.Body)))
		if _ = response.Body.Close(); strings.Contains(page, id) != (i == 0) {
			t.Errorf("member %d gets %s", i, page)
		}
	}
}

func TestPrivateJobsNeedAWayToTellClientsApart(t *testing.T) {
	wantRefusal(t, server.Config{Jobs: server.Jobs{DataDir: t.TempDir(), Private: true}}, "--token-file or --tls-client-ca")
}
