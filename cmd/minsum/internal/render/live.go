package render

import (
	"fmt"
	"io"
	"sync"
	"time"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/words"
)

const clearLine = "\r\x1b[K"

// redrawInterval is short enough to look live, and long enough to read.
const redrawInterval = 100 * time.Millisecond

// Live keeps one line of a terminal up to date with a solve.
type Live struct {
	terminal io.Writer
	width    int
	scale    float64 // of the objective
	begun    time.Time
	stop     chan struct{}
	stopped  sync.WaitGroup

	mu      sync.Mutex
	started *minsumv1.Started
	latest  *minsumv1.SolveResponse
}

// StartLive starts to redraw the line ten times a second, until Stop.
func StartLive(terminal io.Writer, width int, file *minsumv1.ConvertResponse) *Live {
	l := &Live{terminal: terminal, width: width, scale: 1 / words.For(file).Shown(1), begun: time.Now(), stop: make(chan struct{})}
	l.stopped.Go(func() {
		for {
			select {
			case <-l.stop:
				return
			case <-time.After(redrawInterval):
				l.Aside(func() { _, _ = fmt.Fprintf(terminal, "%.*s", l.width-1, l.line()) })
			}
		}
	})
	return l
}

// Update takes note of an event.
func (l *Live) Update(event *minsumv1.SolveResponse) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.latest = event; event.GetStarted() != nil {
		l.started = event.GetStarted()
	}
}

// Aside clears the line and lets write use the terminal.
func (l *Live) Aside(write func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	_, _ = io.WriteString(l.terminal, clearLine)
	write()
}

// Stop clears the line for good.
func (l *Live) Stop() {
	close(l.stop)
	l.stopped.Wait()
	_, _ = io.WriteString(l.terminal, clearLine)
}

func (l *Live) line() string {
	state := "starting"
	if step := l.latest.GetStep(); step != nil {
		state = fmt.Sprintf("step %d: weight %s of %s, density %s", step.GetNumber(),
			Number(step.GetGained()), Number(l.started.GetTotalWeight()), Number(step.GetMarginalDensity()*l.scale))
	} else if p := l.latest.GetProgress(); p != nil {
		state = standing(p.GetObjective()/l.scale, p.GetGap()) + "; Ctrl-C keeps the best so far"
	}
	return fmt.Sprintf("%5.1fs  %s", time.Since(l.begun).Seconds(), state)
}
