package bench

import (
	"bytes"
	"fmt"
	"os/exec"
	"testing"
	"time"
)

// process runs a program and returns its wall time in seconds and its peak memory
// in MB. GNU time measures the memory, since a child of this process would be
// charged with this process's own.
func process(b *testing.B, command ...string) (seconds, megabytes float64) {
	b.Helper()
	const gnuTime = "/usr/bin/time"
	if _, err := exec.LookPath(gnuTime); err != nil {
		b.Skip(err)
	}
	var stderr bytes.Buffer
	cmd := exec.CommandContext(b.Context(), gnuTime, append([]string{"-f", "\n%M"}, command...)...)
	cmd.Stderr = &stderr
	start := time.Now()
	if err := cmd.Run(); err != nil {
		b.Fatalf("%v: %s", err, &stderr)
	}
	seconds = time.Since(start).Seconds()
	words := bytes.Fields(stderr.Bytes())
	var kilobytes float64
	if _, err := fmt.Sscan(string(words[len(words)-1]), &kilobytes); err != nil {
		b.Fatal(err)
	}
	return seconds, kilobytes * 1024 / 1e6
}
