package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testing/published"
)

const shards = 2

// A pipeline runs the workflow of docs/ci.md as GitHub would: each job in a folder of its
// own, with only the cache and the artifacts passing between them.
type pipeline struct {
	*testing.T
	page, repository, cache string
	env                     []string
	runs                    int
}

func newPipeline(t *testing.T, runner string, needs ...string) *pipeline {
	for _, program := range append(needs, "bash", "git", "tar") {
		if _, err := exec.LookPath(program); err != nil || testing.Short() {
			t.Skipf("the workflow needs %s, and takes a while", program)
		}
	}
	page, err := os.ReadFile(filepath.Join(published.Root(t), "docs", "ci.md"))
	if err != nil {
		t.Fatal(err)
	}
	p := &pipeline{T: t, page: string(page), repository: t.TempDir(), cache: t.TempDir()}
	_, section, _ := strings.Cut(p.page, "\n## "+runner+"\n")
	scripts := regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(section, 2)
	p.must(p.repository, "git init -q")
	p.commit(map[string]string{"ci/list.sh": scripts[0][1], "ci/run.sh": scripts[1][1]})
	return p
}

func (p *pipeline) shell(dir, script string, env ...string) (string, error) {
	cmd := exec.CommandContext(p.Context(), "bash", "-eo", "pipefail", "-c", script)
	cmd.Dir, cmd.Env = dir, slices.Concat(os.Environ(), p.env, env)
	output, err := cmd.CombinedOutput()
	return string(output), err
}

func (p *pipeline) must(dir, script string, env ...string) string {
	p.Helper()
	output, err := p.shell(dir, script, env...)
	if err != nil {
		p.Fatalf("%s: %v: %s", script, err, output)
	}
	return output
}

// step returns the script of a step of the workflow.
func (p *pipeline) step(name string) string {
	return regexp.MustCompile(`- name: ` + name + `\n +run: \|\n((?: {10}.*\n)+)`).FindStringSubmatch(p.page)[1]
}

func (p *pipeline) commit(files map[string]string) {
	for name, text := range files {
		p.must(p.repository, `mkdir -p "$(dirname "$NAME")"; printf %s "$TEXT" > "$NAME"`, "NAME="+name, "TEXT="+text)
	}
	p.must(p.repository, "git add -A; git -c user.name=test -c user.email=test@example.com -c commit.gpgsign=false commit -q --allow-empty -m change")
}

// run runs the workflow once. It returns the tests that each shard ran, which a pattern
// finds in its output, and how many shards failed.
func (p *pipeline) run(started *regexp.Regexp) (ran [shards][]string, failed int) {
	p.runs++
	artifacts := p.TempDir()
	env := []string{"CACHE=" + p.cache, "ARTIFACTS=" + artifacts, "REPOSITORY=" + p.repository, fmt.Sprint("GITHUB_RUN_ID=", 8+p.runs), fmt.Sprint("SHARDS=", shards)}
	p.must(p.TempDir(), `cp -R "$CACHE/." .`+"\n"+p.step("Pack")+`cp snapshot.tgz "$ARTIFACTS"`, env...)
	for i := range ran {
		dir, env := p.TempDir(), append(slices.Clip(env), fmt.Sprint("SHARD=", i+1))
		planned := p.must(dir, `git clone -q "$REPOSITORY" .; cp "$ARTIFACTS/snapshot.tgz" .`+"\n"+p.step("List")+p.step("Plan"), env...)
		if strings.Contains(planned, "no past runs") != (p.runs == 1) || strings.Contains(planned, "left out") || strings.Contains(planned, "not read") {
			p.Errorf("run %d: %s", p.runs, planned)
		}
		output, err := p.shell(dir, p.step("Run"), env...)
		if err != nil {
			failed++
		}
		for _, match := range started.FindAllStringSubmatch(output, -1) {
			ran[i] = append(ran[i], match[1])
		}
		p.must(dir, `cp -R results "$ARTIFACTS"`, env...)
	}
	p.must(artifacts, "("+p.step("Record")+`); rm -rf "$CACHE/past-runs"; cp -R past-runs "$CACHE"`, env...)
	return ran, failed
}

// checkPlantedFailure runs a green suite, then breaks one test by a change that does not
// point at it, and sees that test come first in the run after.
func (p *pipeline) checkPlantedFailure(started *regexp.Regexp, tests []string, planted string) {
	ran, failed := p.run(started)
	if all := slices.Sorted(slices.Values(slices.Concat(ran[:]...))); failed > 0 || !slices.Equal(all, slices.Sorted(slices.Values(tests))) || len(ran[0]) != len(ran[1]) {
		p.Fatalf("the first run has %d failed shards, and ran %q", failed, ran)
	}
	leads := func(shard []string) bool { return len(shard) > 0 && shard[0] == planted }
	p.commit(map[string]string{"broken": ""})
	if ran, failed = p.run(started); failed != 1 || slices.ContainsFunc(ran[:], leads) {
		p.Fatalf("the run that breaks has %d failed shards, and ran %q", failed, ran)
	}
	p.commit(nil)
	ran, failed = p.run(started)
	if at := slices.IndexFunc(ran[:], leads); failed != 1 || at < 0 || len(ran[at]) != 1 {
		p.Fatalf("the next run has %d failed shards, and ran %q", failed, ran)
	}
}

func TestPytestWorkflow(t *testing.T) {
	p := newPipeline(t, "pytest")
	p.env = []string{"PATH=" + pathWithPython(t, "pytest")}
	p.commit(map[string]string{
		"tests/test_cart.py": `import time, pytest

@pytest.mark.parametrize("n", ["a b", "a/b", "a.b"])
def test_add(n):
    time.sleep(0.05)

@pytest.mark.skip
def test_later():
    pass

def test_empty():
    time.sleep(0.05)

def test_slow():
    time.sleep(1)
`,
		"tests/test_pay.py": `import os, time

class TestPay:
    def test_card(self):
        time.sleep(0.05)

    def test_refund(self):
        time.sleep(0.2)
        assert not os.path.exists("broken")
`,
	})
	p.checkPlantedFailure(regexp.MustCompile(`(?m)^tests/\S+?::(.*) (?:PASSED|FAILED|SKIPPED)`),
		[]string{"test_add[a b]", "test_add[a/b]", "test_add[a.b]", "test_later", "test_empty", "test_slow", "TestPay::test_card", "TestPay::test_refund"}, "TestPay::test_refund")
}

func TestGoWorkflow(t *testing.T) {
	p := newPipeline(t, "Go", "go", "jq")
	p.commit(map[string]string{
		"go.mod": "module example.com/shop\n\ngo 1.22\n",
		"shop_test.go": `package shop

import ("testing"; "time")

func TestAdd(*testing.T)    { time.Sleep(50 * time.Millisecond) }
func TestAddAll(*testing.T) { time.Sleep(50 * time.Millisecond) }
func TestEmpty(*testing.T)  { time.Sleep(50 * time.Millisecond) }
func TestSlow(*testing.T)   { time.Sleep(time.Second) }
`,
		"pay/pay_test.go": `package pay

import ("os"; "testing"; "time")

func TestAdd(*testing.T) { time.Sleep(50 * time.Millisecond) }

func TestRefund(t *testing.T) {
	t.Run("in full", func(t *testing.T) {
		t.Parallel()
		time.Sleep(120 * time.Millisecond)
		if _, err := os.Stat("../broken"); err == nil {
			t.Fail()
		}
	})
}
`,
		"docs/docs.go": "package docs\n",
	})
	p.checkPlantedFailure(regexp.MustCompile(`(?m)^=== RUN +(\w+)$`), []string{"TestAdd", "TestAdd", "TestAddAll", "TestEmpty", "TestSlow", "TestRefund"}, "TestRefund")
}
