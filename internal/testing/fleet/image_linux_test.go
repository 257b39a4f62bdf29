package fleet

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"

	"github.com/minsum/minsum/client"
	"github.com/minsum/minsum/internal/testing/jobtest"
	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
)

// A folder stands in for the Dockerfile's first stage, so that nothing is downloaded.
func TestTheImageServesAndKeepsJobs(t *testing.T) {
	if _, err := exec.LookPath("buildah"); err != nil || testing.Short() || os.Getuid() != 0 {
		t.Skip("this needs buildah and root, and builds a static program")
	}
	t.Parallel()
	dir := t.TempDir()
	run := func(command ...string) (string, error) {
		cmd := exec.CommandContext(t.Context(), command[0], command[1:]...)
		cmd.Dir = published.Root(t)
		output, err := cmd.CombinedOutput()
		return strings.TrimSpace(string(output)), err
	}
	must := func(command ...string) string {
		output, err := run(command...)
		if err != nil {
			t.Fatalf("%q: %v: %s", command, err, output)
		}
		return output
	}
	buildah := func(args ...string) []string {
		return slices.Concat([]string{"buildah", "--root", dir + "/images", "--runroot", dir + "/run", "--storage-driver", "vfs"}, args)
	}
	if output, err := run("unshare", "--mount", "true"); err != nil {
		t.Skipf("this machine allows no containers: %s", output)
	}
	stage := filepath.Join(dir, "stage")
	must("mkdir", "-p", stage+"/out/data", stage+"/out/tmp", stage+"/etc/ssl/certs", dir+"/empty")
	must("touch", stage+"/etc/ssl/certs/ca-certificates.crt")
	must("env", "CGO_ENABLED=0", "go", "build", "-buildvcs=false", "-o", stage+"/out/minsum", "./cmd/minsum")
	must(buildah("build", "--isolation", "chroot", "--pull-never", "--build-context", "build="+stage, "-f", published.Root(t)+"/Dockerfile", "-t", "minsum", dir+"/empty")...)

	container := must(buildah("from", "--pull-never", "minsum")...)
	command := strings.Fields(must(buildah("inspect", "--format", "{{range .OCIv1.Config.Entrypoint}}{{.}} {{end}}{{range .OCIv1.Config.Cmd}}{{.}} {{end}}", container)...))
	server := jobtest.Start(t, []string{"PATH=" + os.Getenv("PATH")}, slices.Concat(buildah("run", "--isolation", "chroot",
		"--env", "MINSUM_TOKEN=secret", "--env", "MINSUM_LISTEN=127.0.0.1:0", "--env", "MINSUM_HTTP=127.0.0.1:0", container), command)...)
	c, problem := servertest.Connect(t, server.Address(), client.WithToken("secret")), servertest.Cover.Problem(5)
	t.Cleanup(func() { _ = server.Stop(syscall.SIGTERM) })
	server.Await("Keeping jobs in /data")
	jobtest.Watch(t, c, jobtest.Submit(t, c, problem, nil)).Want(t, succeeded, problem)
	if owners := must("sh", "-c", `find "$0/images" -name meta.inf -printf '%U\n' | sort -u`, dir); owners != "65532" {
		t.Errorf("the store's files belong to %q", owners)
	}
}
