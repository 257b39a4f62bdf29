package solver

import (
	"context"
	"math/rand/v2"
	"sync"

	"github.com/minsum/minsum/internal/memory"
	"github.com/minsum/minsum/solver/internal/family"
)

// Rounds start short, so that an early proof ends a small solve at once, and
// grow, so that improvers seldom wait for each other.
const (
	shortestRound = 500_000
	longestRound  = 20_000_000
)

// A board is where improvers share what they have found.
//
// With a time limit they post and read whenever they pass by. Without one they
// move in rounds of counted work: each waits at the end of a round, and the
// findings are merged in the improvers' order. What an improver sees then depends on
// neither the clock nor the number of cores.
type board struct {
	ctx      context.Context
	stop     context.CancelFunc
	model    family.Model
	timed    bool
	gapLimit float64
	runs     []*run

	mu       sync.Mutex
	turn     *sync.Cond // signals a new round
	standing standing
	active   int // improvers that have not returned
	waiting  int // those of them at the end of this round
	round    int
	horizon  int64 // the work at which this round ends
	fault    error
}

func newBoard(ctx context.Context, stop context.CancelFunc, model family.Model, start standing, options Options, improvers int) *board {
	b := &board{
		ctx: ctx, stop: stop, model: model, timed: options.TimeLimit > 0, gapLimit: options.GapLimit,
		standing: start, active: improvers, horizon: shortestRound,
	}
	b.turn = sync.NewCond(&b.mu)
	for i := range improvers {
		b.runs = append(b.runs, &run{
			board: b, standing: start, horizon: shortestRound,
			rand: rand.New(rand.NewPCG(options.Seed, uint64(i))),
		})
	}
	return b
}

func (b *board) snapshot() standing {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.standing
}

// work runs an improver to its end, even if that is a panic.
func (b *board) work(r *run, improver family.Improver) {
	var release func()
	r.ctx, release = memory.Scope(b.ctx, false)
	defer release()
	returned := false
	defer func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		r.done = true
		b.active--
		if b.timed {
			b.post(r)
		} else if b.waiting == b.active {
			b.endRound()
		}
		if !returned || b.active == 0 {
			b.stop()
		}
	}()
	improver(r)
	returned = true
}

// visit exchanges an improver's findings with the board and sets its next horizon.
func (b *board) visit(r *run) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.timed {
		b.post(r)
		r.horizon = r.work + shortestRound
	} else {
		for r.work >= b.horizon && b.ctx.Err() == nil {
			round := b.round
			if b.waiting++; b.waiting == b.active {
				b.endRound()
			}
			for b.round == round {
				b.turn.Wait()
			}
		}
		r.horizon = b.horizon
	}
	r.merge(b.standing)
}

func (b *board) post(runs ...*run) {
	for _, r := range runs {
		b.standing.merge(r.standing)
	}
	if b.standing.gap() <= b.gapLimit {
		b.stop()
	}
}

// endRound is called when no improver is running.
func (b *board) endRound() {
	b.post(b.runs...)
	least := int64(family.FixedWork)
	for _, r := range b.runs {
		if !r.done {
			least = min(least, r.work)
		}
	}
	if least == family.FixedWork {
		b.stop()
	}
	b.horizon = min(least+min(max(least/2, shortestRound), longestRound), family.FixedWork)
	b.waiting = 0
	b.round++
	b.turn.Broadcast()
}

// fail ends the run because of a defect in an improver.
func (b *board) fail(err error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.fault = err
	b.stop()
}
