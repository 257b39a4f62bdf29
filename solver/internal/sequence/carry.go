package sequence

import (
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// The local search has one move. It carries a job along the order, later or
// earlier, and with it each job on the way that the precedence ties to a carried one.
// That is the insertion neighbourhood under precedence, in an iterated local search.
// See Lourenço, Martin and Stützle (2003), "Iterated local search".

// tie marks the jobs that must stay beyond a carried job.
func (b *block) tie(job int32, step int) int {
	neighbours := b.successors.Of(int(job))
	if step < 0 {
		neighbours = b.predecessors.Of(int(job))
	}
	for _, other := range neighbours {
		b.tied[other] = b.stamp
	}
	return len(neighbours)
}

// bestCarry returns how far, within the window, to carry the job at a position in
// the direction of step, which is 1 or −1. The distance is 0 if no carry helps.
func (b *block) bestCarry(order []int32, at, step, window int) (distance, work int) {
	b.stamp++
	duration, weight := b.durations[order[at]], b.weights[order[at]]
	work = 10 + b.tie(order[at], step)
	gain, loss, best := 0.0, 0.0, 0.0
	for d, i := 1, at+step; d <= window && i >= 0 && i < len(order); d, i = d+1, i+step {
		job := order[i]
		if work += 4; b.tied[job] == b.stamp {
			duration, weight = duration+b.durations[job], weight+b.weights[job]
			work += 10 + b.tie(job, step)
			continue
		}
		gain, loss = gain+duration*b.weights[job], loss+weight*b.durations[job]
		if net := float64(step)*(gain-loss) - 1e-12*gain; net > best {
			distance, best = d, net
		}
	}
	return distance, work
}

func (b *block) carry(order []int32, at, step, distance int) {
	b.stamp++
	b.tied[order[at]], b.held = b.stamp, b.held[:0]
	to := at
	for i := at; i != at+step*(distance+1); i += step {
		if job := order[i]; b.tied[job] == b.stamp {
			b.tie(job, step)
			b.held = append(b.held, job)
		} else {
			order[to], to = job, to+step
		}
	}
	for _, job := range b.held {
		order[to], to = job, to+step
	}
}

// sweep tries each job of a stretch of the order both ways. It reports whether
// it improved the order and may go on.
func (b *block) sweep(order []int32, window int, spend family.Meter) (improved bool) {
	for i := range 2 * len(order) {
		at, step := len(order)-1-i, 1
		if i >= len(order) {
			at, step = i-len(order), -1
		}
		distance, work := b.bestCarry(order, at, step, window)
		if distance > 0 {
			b.carry(order, at, step, distance)
			improved, work = true, 2*work
		}
		if !spend(work) {
			return false
		}
	}
	return improved
}

// kick makes a few random carries in a stretch of the order, descends from
// there, and keeps the outcome unless it is worse.
func (b *block) kick(rng *rand.Rand, spend family.Meter) {
	length := min(len(b.order), shortestKick<<rng.IntN(1+rng.IntN(kickSizes)))
	start := rng.IntN(len(b.order) - length + 1)
	stretch := b.order[start : start+length]
	trial := slices.Clone(stretch)
	for range 1 + rng.IntN(carriesPerKick) {
		if from, to := rng.IntN(length), rng.IntN(length); from < to {
			b.carry(trial, from, 1, to-from)
		} else {
			b.carry(trial, from, -1, from-to)
		}
	}
	for b.sweep(trial, length, spend) {
		continue
	}
	if b.cost(trial) <= b.cost(stretch) {
		copy(stretch, trial)
	}
}
