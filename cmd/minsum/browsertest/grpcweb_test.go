package browsertest

import (
	"encoding/base64"
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"testing"
	"time"

	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/servertest"
)

// streamScript makes a call as generated code does, but leaves the messages in base64.
const streamScript = `(() => {
	const method = new exports.MethodDescriptor(%q, "server_streaming", Object, Object,
		(text) => Uint8Array.from(atob(text), (c) => c.charCodeAt(0)), (bytes) => btoa(Array.from(bytes, (b) => String.fromCharCode(b)).join("")));
	const call = (window.call = {messages: []});
	call.stream = new exports.GrpcWebClientBase({format: %q}).serverStreaming(%q + method.getName(), %q, {authorization: "Bearer secret"}, method);
	call.stream.on("data", (message) => call.messages.push(message));
	call.stream.on("error", (error) => (call.outcome = error.code + " " + error.message));
	call.stream.on("end", () => (call.outcome ??= "OK"));
})()`

func TestTheOfficialGRPCWebClient(t *testing.T) {
	library, err := os.ReadFile("testdata/node_modules/grpc-web/index.js")
	if err != nil {
		t.Skip("run npm ci in testdata first")
	}
	other := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/library.js" {
			_, _ = w.Write(append([]byte("var exports = {};"), library...))
		} else {
			_, _ = w.Write([]byte(`<!doctype html><script src="library.js"></script>`))
		}
	}))
	defer other.Close()
	s := serve(t, "--allow-origin", other.URL, "--token-file", write(t, "tokens", "secret"))
	page := (&site{tb: t, url: other.URL}).open("/")
	page.await("window.exports?.GrpcWebClientBase")
	solve := func(format string, request *minsumv1.SolveRequest) {
		wire, err := proto.Marshal(request)
		check(t, err)
		page.eval(streamScript, minsumv1.SolverService_Solve_FullMethodName, format, s.url, base64.StdEncoding.EncodeToString(wire))
	}

	for _, format := range []string{"text", "binary"} {
		problem := jobtest.Singletons(200, 301)
		solve(format, &minsumv1.SolveRequest{Problem: problem})
		page.await("call.outcome")
		messages, last := strings.Split(page.eval("call.messages"), ","), &minsumv1.SolveResponse{}
		wire, err := base64.StdEncoding.DecodeString(messages[len(messages)-1])
		check(t, err)
		check(t, proto.Unmarshal(wire, last))
		if outcome := page.eval("call.outcome"); outcome != "OK" || !proto.Equal(last.GetResult(), servertest.Solve(t, problem, nil).Result) {
			t.Errorf("%s: the call ended with %s, after %.200v", format, outcome, last)
		}

		solve(format, &minsumv1.SolveRequest{})
		page.await(`call.outcome?.startsWith("3 problem: no problem is given")`)
	}

	solve("text", &minsumv1.SolveRequest{Problem: servertest.Hard(), Options: jobtest.For(time.Hour)})
	page.await("call.messages.length > 2 && !call.outcome") // the events come as they happen
	page.eval("call.stream.cancel()")
}
