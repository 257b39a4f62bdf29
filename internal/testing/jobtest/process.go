package jobtest

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"sync"
	"testing"

	natsserver "github.com/nats-io/nats-server/v2/server"

	"github.com/minsum/minsum/internal/testing/servertest"
)

// A Process runs until it is stopped or the test ends.
type Process struct {
	*exec.Cmd
	tb     testing.TB
	output string
	ended  chan struct{}
	err    error
}

// Start starts a command, with a home of its own and the given variables alone. Its
// standard input stays open for as long as this process lives.
func Start(tb testing.TB, env []string, command ...string) *Process {
	tb.Helper()
	home := tb.TempDir()
	p := &Process{Cmd: exec.Command(command[0], command[1:]...), tb: tb, output: filepath.Join(home, "output"), ended: make(chan struct{})}
	output, err := os.Create(p.output)
	if err != nil {
		tb.Fatal(err)
	}
	defer output.Close() //nolint:errcheck // the process has its own copy
	p.Env, p.Stdout, p.Stderr = append([]string{"HOME=" + home, "XDG_STATE_HOME=" + home}, env...), output, output
	if _, err = p.StdinPipe(); err == nil {
		err = p.Start()
	}
	if err != nil {
		tb.Fatal(err)
	}
	go func() {
		p.err = p.Wait()
		close(p.ended)
	}()
	tb.Cleanup(func() {
		if p.Kill(); tb.Failed() {
			text := p.Printed()
			tb.Logf("%v printed:\n%s", command[1:], text[max(0, len(text)-4000):])
		}
	})
	return p
}

// Printed returns what the process has written so far.
func (p *Process) Printed() string {
	text, _ := os.ReadFile(p.output)
	return string(text)
}

// Await waits for the process to print a match, and returns the pattern's last group.
func (p *Process) Await(pattern string) string {
	p.tb.Helper()
	var match []string
	wanted := regexp.MustCompile(pattern)
	servertest.Eventually(p.tb, "a process prints "+pattern, func() bool {
		select {
		case <-p.ended:
			p.tb.Fatalf("the process has ended: %v", p.err)
		default:
		}
		match = wanted.FindStringSubmatch(p.Printed())
		return match != nil
	})
	return match[len(match)-1]
}

// Address waits for a minsum server to be ready, and returns its address for gRPC.
func (p *Process) Address() string { return p.Await(`gRPC on (\S+)\. `) }

// Kill ends the process as kill -9 does.
func (p *Process) Kill() {
	_ = p.Process.Kill()
	<-p.ended
}

// Stop sends a signal, and returns the error with which the process exits.
func (p *Process) Stop(signal os.Signal) error {
	if err := p.Process.Signal(signal); err != nil {
		return err
	}
	<-p.ended
	return p.err
}

// NATS runs a NATS server in this process until the test ends or stop is called,
// and returns its URL. Unless the options say otherwise, it has a free loopback
// port and a new folder.
func NATS(tb testing.TB, options *natsserver.Options) (url string, stop func()) {
	tb.Helper()
	options.Host, options.JetStream, options.NoSigs = "127.0.0.1", true, true
	if options.Port == 0 {
		options.Port = natsserver.RANDOM_PORT
	}
	if options.StoreDir == "" {
		options.StoreDir = tb.TempDir()
	}
	node, err := natsserver.NewServer(options)
	if err != nil {
		tb.Fatal(err)
	}
	node.Start()
	stop = sync.OnceFunc(func() {
		node.Shutdown()
		node.WaitForShutdown()
	})
	tb.Cleanup(stop)
	servertest.Eventually(tb, "NATS listens", func() bool { return node.Addr() != nil })
	return node.ClientURL(), stop
}
