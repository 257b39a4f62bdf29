package main

import (
	"io"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
	"google.golang.org/protobuf/encoding/protojson"

	"github.com/minsum/minsum/internal/testing/published"
	"github.com/minsum/minsum/internal/testing/servertest"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"minsum": main}) }

// TestScripts runs the command as a process, by the scripts in testdata.
func TestScripts(t *testing.T) {
	examples := filepath.Join(published.Root(t), "examples")
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", examples)
			env.Setenv("HOME", env.WorkDir)
			env.Setenv("XDG_STATE_HOME", filepath.Join(env.WorkDir, "state"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"await": await, "identity": identity, "generate": generate, "fetch": fetch,
		},
	})
}

// await FILE PATTERN [VARIABLE] waits for a background command to write a match
// to a file, and keeps the pattern's group in the variable.
func await(ts *testscript.TestScript, _ bool, args []string) {
	pattern := regexp.MustCompile(args[1])
	for range 3000 {
		text, _ := os.ReadFile(ts.MkAbs(args[0]))
		if match := pattern.FindSubmatch(text); match != nil {
			if len(args) > 2 {
				ts.Setenv(args[2], string(match[1]))
			}
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	ts.Fatalf("%s never held %s", args[0], args[1])
}

// identity STEM writes a certificate for 127.0.0.1 to STEM.pem, and its key to STEM.key.
func identity(ts *testscript.TestScript, _ bool, args []string) {
	_, err := servertest.NewIdentity(ts.MkAbs(args[0]))
	ts.Check(err)
}

// generate FILE writes a problem that is too hard to prove optimal.
func generate(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(protojson.Format(servertest.Hard())), 0o600))
}

// fetch URL prints the status and the body of an HTTP response.
func fetch(ts *testscript.TestScript, _ bool, args []string) {
	response, err := http.Get(args[0])
	ts.Check(err)
	defer func() { ts.Check(response.Body.Close()) }()
	_, err = io.Copy(ts.Stdout(), io.MultiReader(strings.NewReader(response.Status+"\n"), response.Body))
	ts.Check(err)
}
