package server_test

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"encoding/base64"
	"io"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"connectrpc.com/connect"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

const (
	solvePath    = minsumv1.SolverService_Solve_FullMethodName
	evaluatePath = minsumv1.SolverService_Evaluate_FullMethodName
	oneJob       = `{"problem":{"schedule":{"jobs":[{"duration":3,"weight":2}]}},"order":[0]}`
)

// webClient speaks HTTP/1.1, as a browser does without TLS.
func webClient(t *testing.T) *http.Client {
	transport := &http.Transport{}
	t.Cleanup(transport.CloseIdleConnections)
	return &http.Client{Transport: transport}
}

// webSolve reads a solve over the HTTP port to its end, and returns its last event.
func (r *rig) webSolve(ctx context.Context, request *minsumv1.SolveRequest, token string, options ...connect.ClientOption) (*minsumv1.SolveResponse, error) {
	call := connect.NewRequest(request)
	if token != "" {
		call.Header().Set("Authorization", "Bearer "+token)
	}
	solver := connect.NewClient[minsumv1.SolveRequest, minsumv1.SolveResponse](webClient(r.t), "http://"+r.web+solvePath, options...)
	stream, err := solver.CallServerStream(ctx, call)
	if err != nil {
		return nil, err
	}
	defer func() { _ = stream.Close() }()
	var last *minsumv1.SolveResponse
	for stream.Receive() {
		last = stream.Msg()
	}
	return last, stream.Err()
}

// send makes a request with headers given as pairs, and returns the status, the headers and the body as one text.
func (r *rig) send(method, path string, body io.Reader, headers ...string) string {
	r.t.Helper()
	request, err := http.NewRequestWithContext(r.t.Context(), method, "http://"+r.web+path, body)
	if err != nil {
		r.t.Fatal(err)
	}
	request.Header.Set("Content-Type", "application/json")
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = cmp.Or(request.Header.Get("Host"), request.Host)
	response, err := webClient(r.t).Do(request)
	if err != nil {
		r.t.Fatal(err)
	}
	defer func() { _ = response.Body.Close() }()
	text := bytes.NewBufferString(response.Status + "\n")
	_ = response.Header.Write(text)
	_, _ = text.ReadFrom(response.Body)
	return text.String()
}

func wantWebError(t *testing.T, err error, code connect.Code, phrase string) {
	t.Helper()
	if connect.CodeOf(err) != code || !strings.Contains(err.Error(), phrase) {
		t.Errorf("got %v, want %v with %q", err, code, phrase)
	}
}

func TestWebProtocolsPassTheSameGuards(t *testing.T) {
	for name, options := range map[string][]connect.ClientOption{
		"Connect":           nil,
		"Connect JSON gzip": {connect.WithProtoJSON(), connect.WithSendGzip()},
		"gRPC-Web":          {connect.WithGRPCWeb()},
		"gRPC-Web JSON":     {connect.WithGRPCWeb(), connect.WithProtoJSON()},
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, server.Config{Tokens: []string{"secret"}, Limits: server.Limits{Items: 10, RequestBytes: 50_000}})
			last, err := r.webSolve(t.Context(), parse(t, threeSets), "secret", options...)
			if err != nil || last.GetResult().GetObjective() != 8 {
				t.Fatalf("got %v, %v", last, err)
			}
			_, err = r.webSolve(t.Context(), parse(t, threeSets), "", options...)
			wantWebError(t, err, connect.CodeUnauthenticated, "needs a token")
			_, err = r.webSolve(t.Context(), forAnHour(servertest.Cover.Problem(11)), "secret", options...)
			wantWebError(t, err, connect.CodeInvalidArgument, "--max-items")
			_, err = r.webSolve(t.Context(), forAnHour(servertest.Cover.Problem(5000)), "secret", options...)
			wantWebError(t, err, connect.CodeResourceExhausted, "--max-request-bytes")
		})
	}
}

func TestWebCallsShareTheSlots(t *testing.T) {
	r := newRig(t, server.Config{MaxSolves: 1, MaxQueue: -1})
	release := r.occupy()
	_, err := r.webSolve(t.Context(), parse(t, threeSets), "")
	wantWebError(t, err, connect.CodeResourceExhausted, "busy")
	for _, path := range []string{evaluatePath, minsumv1.ProblemService_Convert_FullMethodName, minsumv1.ProblemService_Trace_FullMethodName} {
		wantPhrases(t, r.send("POST", path, bytes.NewReader(make([]byte, 5)), "Content-Type", "application/grpc-web"), "busy")
	}
	release()
	r.await("minsum_solves_running 0")

	ctx, leave := context.WithCancel(t.Context())
	ended := make(chan error)
	go func() {
		_, err := r.webSolve(ctx, forAnHour(servertest.Hard()), "")
		ended <- err
	}()
	r.await("minsum_solves_running 1")
	leave()
	wantWebError(t, <-ended, connect.CodeCanceled, "")
	r.await("minsum_solves_running 0")
}

func TestWebReaderThatStallsLosesItsSlot(t *testing.T) {
	r := newRig(t, server.Config{StallTimeout: 200 * time.Millisecond})
	problem := servertest.Cover.Problem(1000)
	for _, item := range problem.GetCover().GetItems() {
		item.Name += strings.Repeat(".", 10_000) // more than the sockets hold
	}
	solver := connect.NewClient[minsumv1.SolveRequest, minsumv1.SolveResponse](webClient(t), "http://"+r.web+solvePath)
	stream, err := solver.CallServerStream(t.Context(), connect.NewRequest(forAnHour(problem)))
	if err != nil || !stream.Receive() {
		t.Fatal(err, stream.Err())
	}
	defer func() { _ = stream.Close() }()
	r.await("minsum_solves_running 0")
	for stream.Receive() {
		if stream.Msg().GetResult() != nil {
			t.Fatal("the solve went on to its result")
		}
	}
}

func TestWebSolveGetsItsResultAtShutdown(t *testing.T) {
	r := newRig(t, server.Config{})
	ended := make(chan *minsumv1.SolveResponse)
	go func() {
		last, _ := r.webSolve(t.Context(), forAnHour(servertest.Hard()), "")
		ended <- last
	}()
	r.await("minsum_solves_running 1")
	r.stop()
	if last := <-ended; last.GetResult().GetStopReason() != minsumv1.StopReason_STOP_REASON_INTERRUPTED {
		t.Errorf("the last event is %.200v", last)
	}
}

func TestWebOverTLS(t *testing.T) {
	identity, err := servertest.NewIdentity(filepath.Join(t.TempDir(), "server"))
	if err != nil {
		t.Fatal(err)
	}
	r := newRig(t, server.Config{TLS: &tls.Config{Certificates: identity.Certificates}})
	transport := &http.Transport{TLSClientConfig: &tls.Config{RootCAs: identity.Authority}, ForceAttemptHTTP2: true}
	defer transport.CloseIdleConnections()
	for _, protocol := range []connect.ClientOption{connect.WithProtoJSON(), connect.WithGRPCWeb(), connect.WithGRPC()} {
		solver := connect.NewClient[minsumv1.EvaluateRequest, minsumv1.EvaluateResponse](
			&http.Client{Transport: transport}, "https://"+r.web+evaluatePath, protocol)
		request := &minsumv1.EvaluateRequest{Problem: parse(t, threeSets).GetProblem(), Order: []uint32{0, 2, 1}}
		if response, err := solver.CallUnary(t.Context(), connect.NewRequest(request)); err != nil || response.Msg.GetObjective() != 8 {
			t.Errorf("got %v, %v", response, err)
		}
	}
}

func TestPlainJSON(t *testing.T) {
	r := newRig(t, server.Config{Limits: server.Limits{Items: 5, Edges: 5, Gates: 5}})
	post := func(body string) string { return r.send("POST", evaluatePath, strings.NewReader(body)) }
	wantPhrases(t, post(oneJob), "200 OK", `"objective":6`)
	wantPhrases(t, r.send("POST", evaluatePath, io.MultiReader(strings.NewReader(oneJob))), `"objective":6`) // of unknown length
	wantPhrases(t, post(`{"porblem":{}}`), "400 Bad Request", "unknown field", "porblem", "google.rpc.ErrorInfo")
	wantPhrases(t, post(`{"problem":{"cover":{"items":[`+strings.Repeat("{},", 2000)+`{}]}}}`), "JSON objects", "--max-items")
}

func TestWebRequestsThatGoWrong(t *testing.T) {
	r := newRig(t, server.Config{ReceiveTimeout: 200 * time.Millisecond})
	stream := func(body io.Reader) string {
		return r.send("POST", solvePath, body, "Content-Type", "application/connect+proto")
	}
	wantPhrases(t, stream(strings.NewReader(oneJob)), "flag byte")
	wantPhrases(t, stream(bytes.NewReader([]byte{0, 0, 0, 0, 9, 1})), `"error"`)

	silent, writer := io.Pipe()

	defer func() { _ = writer.Close() }()
	wantPhrases(t, stream(io.MultiReader(bytes.NewReader([]byte{0, 0}), silent)), "--receive-timeout")
}

func TestPageAndItsPolicy(t *testing.T) {
	r := newRig(t, server.Config{Tokens: []string{"secret"}})
	page := r.send("GET", "/", nil)
	wantPhrases(t, page, "200 OK", "text/html", "default-src 'none'; script-src 'self'", "frame-ancestors 'none'", "nosniff", "app.js")
	wantPhrases(t, r.send("GET", "/app.js", nil), "200 OK", "text/javascript")
	wantPhrases(t, r.send("GET", "/licenses.txt", nil), "uplot", "Apache License")
	wantPhrases(t, r.send("GET", "/missing", nil), "404")
}

func TestOriginsAndHosts(t *testing.T) {
	r := newRig(t, server.Config{AllowedHosts: []string{"solver.example"}, AllowedOrigins: []string{"https://friend.example"}})
	for _, test := range []struct{ host, origin, want string }{
		{"", "", "200 OK"},
		{"", "http://" + r.web, "200 OK"},
		{"localhost:1", "http://localhost:1", "200 OK"},
		{"[::1]:1", "", "200 OK"},
		{"Solver.example", "https://solver.example", "200 OK"},
		{"", "https://friend.example", "Access-Control-Allow-Origin: https://friend.example"},
		{"", "http://friend.example", "--allow-origin"},
		{"", "null", "--allow-origin"},
		{"localhost:1", "http://localhost:2", "--allow-origin"},
		{"other.example", "http://other.example", "--allow-host"},
		{"localhost.other.example", "", "--allow-host"},
	} {
		answer := r.send("POST", evaluatePath, strings.NewReader(oneJob), "Host", test.host, "Origin", test.origin)
		if refused := strings.HasPrefix(test.want, "--"); !strings.Contains(answer, test.want) || refused != strings.HasPrefix(answer, "403") {
			t.Errorf("host %q and origin %q got %s", test.host, test.origin, answer)
		}
	}
	wantPhrases(t, r.send("OPTIONS", solvePath, nil, "Origin", "https://friend.example",
		"Access-Control-Request-Method", "POST", "Access-Control-Request-Headers", "authorization,content-type"),
		"204", "Access-Control-Allow-Headers: authorization,content-type")
	wantPhrases(t, r.send("GET", "/metrics", nil, "Host", "other.example"), "403")
	wantPhrases(t, r.send("GET", "/healthz", nil, "Host", "other.example"), "200 OK")

	for flag, config := range map[string]server.Config{
		"--allow-host":   {AllowedHosts: []string{"solver.example:8080"}},
		"--allow-origin": {AllowedOrigins: []string{"https://friend.example/"}},
	} {
		if err := config.Check(nil); err == nil || !strings.Contains(err.Error(), flag) {
			t.Errorf("a bad %s got %v", flag, err)
		}
	}
}

func TestContentTypesMayHaveParameters(t *testing.T) {
	r := newRig(t, server.Config{})
	for kind, want := range map[string]string{
		"application/json;charset=UTF-8":    `"objective":6`,
		`Application/JSON; charset="utf-8"`: `"objective":6`,
		"application/json; charset=utf-16":  "415",
	} {
		wantPhrases(t, r.send("POST", evaluatePath, strings.NewReader(oneJob), "Content-Type", kind), want)
	}
}

func TestGRPCWebAsText(t *testing.T) {
	r := newRig(t, server.Config{})
	post := func(body string) string {
		return r.send("POST", evaluatePath, strings.NewReader(body), "Content-Type", "application/grpc-web-text+json")
	}
	encode := base64.StdEncoding.EncodeToString
	answer := post(encode([]byte{0, 0, 0, 0, byte(len(oneJob))}) + encode([]byte(oneJob)))
	var body []byte
	for group := range slices.Chunk([]byte(answer[strings.LastIndex(answer, "\n")+1:]), 4) {
		body = must(base64.StdEncoding.AppendDecode(body, group))
	}
	wantPhrases(t, answer+strings.ToLower(string(body)), "Content-Type: application/grpc-web-text+json", `"objective":6`, "grpc-status: 0")
	wantPhrases(t, post(oneJob), "should be base64")
}
