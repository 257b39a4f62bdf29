// Package anneal is the simulated annealing that the families share: restarts from
// the best order in ever longer cycles, cooling, the rule of acceptance, and the
// offering of records. A family supplies only its moves, as a [Walk].
//
// See Kirkpatrick, Gelatt and Vecchi (1983), "Optimization by simulated annealing".
package anneal

import (
	"math"
	"math/rand/v2"

	"github.com/minsum/minsum/solver/internal/family"
)

// Within a cycle a record is offered once this much work has passed since the last
// offer: about a fiftieth of a second, and enough that offers take a twentieth of it.
const (
	offerInterval = 20_000_000
	workPerOffer  = 20
)

// A Walk is a solution and the moves that change it.
type Walk interface {
	// Restart takes up the run's best order for a cycle, counted from 0. It returns
	// the size of a typical change in the objective, or false to end the search.
	Restart(cycle int) (scale float64, ok bool)
	// Move tries a random change, and keeps it if the rule allows. It returns how
	// much of the cycle's length that used up.
	Move(rule Rule) (length int)
	// Objective returns that of the present solution.
	Objective() float64
	// Save copies the present solution, and Offer hands the last copy to the run.
	Save()
	Offer()
}

// A Schedule says how long and how hot the cycles are. No one temperature suits
// all problems, so each cycle draws its own, evenly in the logarithm.
type Schedule struct {
	First, Longest   int     // lengths of a cycle, in the unit of [Walk.Move]
	Growth           float64 // of the length, from one cycle to the next
	Coldest, Hottest float64 // the range of first temperatures, as shares of the walk's scale
}

// A Rule says which moves to keep at one temperature.
type Rule struct {
	Temperature float64
	rand        *rand.Rand
}

// Tolerance draws how much a move may add to the objective: Metropolis's rule.
func (r Rule) Tolerance() float64 { return r.Temperature * r.rand.ExpFloat64() }

// Noise draws what to add to each of several moves so that taking the least is the
// heat-bath rule, by the Gumbel-max trick.
func (r Rule) Noise() float64 {
	if r.Temperature == 0 {
		return 0
	}
	return r.Temperature * math.Log(r.rand.ExpFloat64())
}

// A Driver anneals walks for one run.
type Driver struct {
	Run  family.Run
	Work *int // what the walk has done and not yet paid for

	paid, nextOffer int
	ended           bool
}

// Pay spends the walk's work and reports whether the run goes on. The driver pays
// after every move, so only long moves and restarts need to call it.
func (d *Driver) Pay() bool {
	d.paid += *d.Work
	d.ended = !family.Meter(d.Run.Spend).Pay(d.Work)
	return !d.ended
}

// Cycles anneals until the run ends, or the walk cannot restart.
func (d *Driver) Cycles(walk Walk, s Schedule) {
	for cycle, length := 0, s.First; ; cycle, length = cycle+1, min(int(float64(length)*s.Growth)+1, s.Longest) {
		scale, ok := walk.Restart(cycle)
		if !ok || !d.Cool(walk, length, scale*s.Coldest*math.Pow(s.Hottest/s.Coldest, d.Run.Rand().Float64())) {
			return
		}
	}
}

// Cool runs one cycle, in which the temperature falls in a straight line to 0, and
// offers the best that it meets. It reports whether the run goes on.
func (d *Driver) Cool(walk Walk, length int, temperature float64) bool {
	rng, record, saved := d.Run.Rand(), d.Run.Cutoff(), false
	for done := 0; ; {
		if objective := walk.Objective(); objective < record {
			walk.Save()
			record, saved = objective, true
		}
		over := !d.Pay() || done > length
		if saved && (over || d.paid >= d.nextOffer) {
			walk.Offer()
			record, saved, d.nextOffer = d.Run.Cutoff(), false, d.paid+offerInterval+workPerOffer**d.Work
			over = !d.Pay() || over
		}
		if over {
			return !d.ended
		}
		done += walk.Move(Rule{temperature * float64(length-done) / float64(max(length, 1)), rng})
	}
}
