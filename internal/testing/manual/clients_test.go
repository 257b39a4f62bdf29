package manual

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
	"github.com/minsum/minsum/server"
)

// run runs a command in the root of the checkout and returns its standard output.
func run(t *testing.T, env []string, command ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
	cmd.Dir, cmd.Env, cmd.Stderr = published.Root(t), append(os.Environ(), env...), &stderr
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%q: %v\n%.2000s", command, err, stderr.String())
	}
	return string(output)
}

// checkClient has a client solve a problem whose last step and result are both split.
func checkClient(t *testing.T, env []string, command ...string) {
	t.Helper()
	items := make([]string, 40_000)
	for i := range items {
		items[i] = fmt.Sprintf(`{"name":"%064d"}`, i)
	}
	file := filepath.Join(t.TempDir(), "long.json")
	problem := `{"cover":{"items":[` + strings.Join(items, ",") + `],"hypergraph":{"edges":[{"items":[7],"weight":3}]}}}`
	if err := os.WriteFile(file, []byte(problem), 0o600); err != nil {
		t.Fatal(err)
	}
	const want = "step 1: 1 items at density 3\nstep 2: 39999 items at density 0\nobjective 3, gap 0.00%, 40000 names\n"
	if got := run(t, env, append(command, servertest.Start(t, server.Config{}), file)...); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestPythonClient(t *testing.T) {
	const python = "/usr/bin/python3" // the one that has the system's packages
	if err := exec.CommandContext(t.Context(), "sh", "-c", "command -v protoc && "+python+" -c 'import grpc, google.protobuf'").Run(); err != nil {
		t.Skip("protoc, or Python with grpcio and protobuf, is not installed")
	}
	generated := t.TempDir()
	run(t, nil, "sh", "-c", "protoc --proto_path=proto --python_out="+generated+" proto/minsum/v1/*.proto")
	checkClient(t, []string{"PYTHONPATH=" + generated}, python, "examples/python/solve.py")
}

func TestTypeScriptClient(t *testing.T) {
	const program = "examples/typescript/build/solve.js"
	if _, err := os.Stat(filepath.Join(published.Root(t), program)); err != nil {
		t.Skip("run npm ci and npm run build in examples/typescript first")
	}
	checkClient(t, nil, "node", program)
}
