package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/minsum/minsum/internal/testing/published"
)

// recipe returns a recipe just as docs/test-order.md has it.
func recipe(t *testing.T, title string) string {
	t.Helper()
	if _, err := exec.LookPath("sh"); err != nil || testing.Short() {
		t.Skip("the recipes need sh, and take a while")
	}
	page, err := os.ReadFile(filepath.Join(published.Root(t), "docs", "test-order.md"))
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), "## Recipe: "+title)
	_, script, _ := strings.Cut(section, "```sh\n")
	script, _, _ = strings.Cut(script, "```")
	return script
}

// runRecipe returns what a recipe prints. TestMain has put minsum on the path.
func runRecipe(t *testing.T, title, dir string, env ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", recipe(t, title))
	cmd.Dir, cmd.Env = dir, append(os.Environ(), env...)
	output, err := cmd.CombinedOutput()
	if err != nil || regexp.MustCompile(`warning: \S+: `).Match(output) { // a warning about a file is minsum's
		t.Fatalf("%v: %s", err, output)
	}
	return string(output)
}

func linesOf(t *testing.T, path string) []string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

func TestGoRecipe(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip(err)
	}
	out := t.TempDir()
	output := runRecipe(t, "Go", published.Root(t), "OUT="+out, "PACKAGES=./internal/suggest ./solver/internal/envelope ./solver/internal/queue")
	order := linesOf(t, filepath.Join(out, "order.txt"))
	if !slices.Contains(order, "github.com/minsum/minsum/internal/suggest/TestNearest") || len(order) < 3 ||
		strings.Count(output, "ok  \t") != len(order) || strings.Contains(output, "no tests to run") {
		t.Errorf("the order is %q, and the recipe printed %s", order, output)
	}
}

func TestGoRecipeFailsIfATestPanics(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, fstest.MapFS{
		"go.mod":    {Data: []byte("module m\n")},
		"m.go":      {Data: []byte("package m\n\nfunc one() int { return 1 }\n")},
		"m_test.go": {Data: []byte("package m\n\nimport \"testing\"\n\nfunc TestA(*testing.T) { panic(1) }\nfunc TestB(*testing.T) { one() }\n")},
	}); err != nil {
		t.Fatal(err)
	}
	cmd := exec.CommandContext(t.Context(), "sh", "-c", recipe(t, "Go"))
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err == nil || !strings.Contains(string(output), "--- FAIL: TestA") {
		t.Errorf("the recipe ended with %v, and printed %s", err, output)
	}
}

const (
	shop      = "def price(n):\n    if n > 9:\n        return 0.9 * n\n    return n\n"
	shopTests = `import time, pytest, shop

def test_slow():
    time.sleep(1)
    assert shop.price(1) < shop.price(10)

class TestPrice:
    @pytest.mark.parametrize("n", [1, 10], ids=["one item", "1.0e1"])
    def test_quick(self, n):
        assert shop.price(n)
`
)

// pathWithPython returns a PATH whose python3 has a module, or skips.
func pathWithPython(t *testing.T, module string) string {
	pythons := []string{"python3", "/usr/bin/python3"}
	i := slices.IndexFunc(pythons, func(python string) bool {
		return exec.CommandContext(t.Context(), python, "-c", "import "+module).Run() == nil
	})
	if i < 0 {
		t.Skip("no python3 has ", module)
	}
	dir, path := t.TempDir(), os.Getenv("PATH")
	if filepath.IsAbs(pythons[i]) {
		if err := os.Symlink(pythons[i], filepath.Join(dir, "python3")); err != nil {
			t.Fatal(err)
		}
		path = dir + string(filepath.ListSeparator) + path
	}
	return path
}

func TestPytestRecipe(t *testing.T) {
	dir, path := t.TempDir(), pathWithPython(t, "pytest_cov")
	for name, text := range map[string]string{"shop.py": shop, "test_shop.py": shopTests} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	output := runRecipe(t, "pytest", dir, "PATH="+path)
	var ran []string
	for line := range strings.Lines(output) {
		if name, _, passed := strings.Cut(line, " PASSED"); passed {
			ran = append(ran, name)
		}
	}
	if order := linesOf(t, filepath.Join(dir, "order.txt")); !slices.Equal(ran, order) || len(order) != 3 || order[2] != "test_shop.py::test_slow" {
		t.Errorf("the order is %q, and the recipe printed %s", order, output)
	}
}
