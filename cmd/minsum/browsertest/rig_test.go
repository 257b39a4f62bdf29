// Package browsertest drives the dashboard of a real "minsum serve" in headless Chromium.
// With MINSUM_SCREENSHOTS set to a folder, the tests leave pictures of the page there.
package browsertest

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/minsum/minsum/cmd/minsum/internal/cli"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"minsum": func() { os.Exit(cli.Main()) }})
}

// A site is a running server.
type site struct {
	tb        testing.TB
	grpc, url string
	kill      func()
}

func serve(tb testing.TB, flags ...string) *site {
	tb.Helper()
	chromium(tb)
	ctx, stop := context.WithCancel(context.Background())
	flags = append([]string{"serve", "--listen", "127.0.0.1:0", "--http", "127.0.0.1:0", "--data-dir", tb.TempDir()}, flags...)
	server := exec.CommandContext(ctx, "minsum", flags...)
	out, err := server.StdoutPipe()
	check(tb, err)
	check(tb, server.Start())
	s := &site{tb: tb, kill: func() {
		stop()
		_ = server.Wait() // it was killed
	}}
	tb.Cleanup(s.kill)

	addresses := regexp.MustCompile(`^Serving (?:gRPC on (\S+)\. |HTTP on (\S+))`)
	for lines := bufio.NewScanner(out); s.url == "" && lines.Scan(); {
		if match := addresses.FindStringSubmatch(lines.Text()); match != nil {
			s.grpc, s.url = s.grpc+match[1], match[2]
		}
	}
	if s.url == "" {
		tb.Fatal("the server did not start")
	}
	return s
}

// awaitSolves waits until so many solves hold a slot.
func (s *site) awaitSolves(count string) {
	s.tb.Helper()
	servertest.Eventually(s.tb, count+" solves are running", func() bool {
		response, err := http.Get(s.url + "/metrics")
		check(s.tb, err)
		defer func() { _ = response.Body.Close() }()
		metrics, _ := io.ReadAll(response.Body)
		return strings.Contains(string(metrics), "\nminsum_solves_running "+count+"\n")
	})
}

// run runs a program in the checkout, and returns its output.
func run(tb testing.TB, program string, args ...string) string {
	tb.Helper()
	var complaints strings.Builder
	command := exec.CommandContext(tb.Context(), program, args...)
	command.Dir, command.Stderr = published.Root(tb), &complaints
	out, err := command.Output()
	if err != nil {
		tb.Fatalf("%s %.200q: %v\n%s", program, args, err, &complaints)
	}
	return string(out)
}

func resultOf(tb testing.TB, text string) *minsumv1.Result {
	tb.Helper()
	result := &minsumv1.Result{}
	check(tb, protojson.Unmarshal([]byte(text), result))
	return result
}

// write makes a file and returns its path.
func write(tb testing.TB, name, content string) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), name)
	check(tb, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// hardFile holds a problem that is never proven optimal.
func hardFile(tb testing.TB) string {
	return write(tb, "hard.json", protojson.Format(servertest.Hard()))
}

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}
