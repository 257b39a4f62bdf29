package policy

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/minsum/minsum/solver/formula/internal/compiled"
	"github.com/minsum/minsum/solver/internal/diagram"
)

// A scenario is a value for every variable, and what a rule has paid in it.
type scenario struct {
	values []bool
	cost   float64
}

// A sampler draws scenarios in which a goal holds, the same ones on every run.
type sampler struct {
	*compiled.Formula
	rng   *rand.Rand
	drawn [][]bool
	turn  float64 // spreads the scenarios evenly over the goals
}

func newSampler(f *compiled.Formula, stream uint64) *sampler {
	rng := rand.New(rand.NewPCG(stream, 0))
	return &sampler{Formula: f, rng: rng, turn: rng.Float64()}
}

// draw makes sure of so many scenarios, which any goroutine may then ask for.
func (s *sampler) draw(count int) {
	for len(s.drawn) < count {
		values := make([]bool, len(s.Costs))
		for v, p := range s.Probabilities {
			values[v] = s.rng.Float64() < p
		}
		goal := s.Goals[0]
		if _, s.turn = math.Modf(s.turn + math.Phi); s.turn*s.Total >= s.Full[goal] {
			goal = s.Goals[len(s.Goals)-1]
		}
		s.Draw(s.Full, goal, s.rng, values)
		s.drawn = append(s.drawn, values)
	}
}

// scenarios returns those with the given numbers, at no cost yet.
func (s *sampler) scenarios(from, to int) []scenario {
	s.draw(to)
	scenarios := make([]scenario, to-from)
	for i := range scenarios {
		scenarios[i].values = s.drawn[from+i]
	}
	return scenarios
}

// A player follows a rule through scenarios. Those that have had the same outcomes
// so far share the work.
type player struct {
	*chooser
	ctx        context.Context
	costs      []float64
	matters    []bool // at the start
	restrictor diagram.Restrictor
	spare      []*diagram.Diagram
	candidates []int
}

func newPlayer(ctx context.Context, f *compiled.Formula, largest *diagram.Diagram) *player {
	p := &player{chooser: newChooser(largest, f.Probabilities), ctx: ctx, costs: f.Costs, matters: make([]bool, len(f.Costs))}
	for _, v := range f.Used {
		p.matters[v] = true
	}
	return p
}

// pick returns the test that a rule asks for, or false if none matters any more.
func (p *player) pick(r *rule, d *diagram.Diagram) (int, bool) {
	p.candidates = slices.DeleteFunc(p.restrictor.Support(p.candidates, d), func(v int) bool { return !p.matters[v] })
	if len(p.candidates) == 0 {
		return 0, false
	}
	return p.choose(r, d, p.candidates), true
}

func (p *player) room() *diagram.Diagram {
	if len(p.spare) == 0 {
		return new(diagram.Diagram)
	}
	d := p.spare[len(p.spare)-1]
	p.spare = p.spare[:len(p.spare)-1]
	return d
}

// play adds to each scenario what the rule pays in it, and reorders them. It recurses
// on the smaller part only.
func (p *player) play(r *rule, d *diagram.Diagram, scenarios []scenario) {
	rooms := [2]*diagram.Diagram{p.room(), p.room()}
	defer func() { p.spare = append(p.spare, rooms[0], rooms[1]) }()
	for p.ctx.Err() == nil {
		v, ok := p.pick(r, d)
		if !ok {
			return
		}
		holding := 0
		for i := range scenarios {
			if scenarios[i].cost += p.costs[v]; scenarios[i].values[v] {
				scenarios[i], scenarios[holding] = scenarios[holding], scenarios[i]
				holding++
			}
		}
		p.work += fixWork*d.Size() + len(scenarios)
		most, few, value := scenarios[:holding], scenarios[holding:], true
		if len(most) < len(few) {
			most, few, value = few, most, false
		}
		if len(few) > 0 {
			p.restrictor.Fix(rooms[0], d, v, !value)
			p.play(r, rooms[0], few)
		}
		p.restrictor.Fix(rooms[0], d, v, value)
		d, scenarios, rooms = rooms[0], most, [2]*diagram.Diagram{rooms[1], rooms[0]}
	}
}

// A tally is a sample of costs.
type tally struct{ count, sum, squares float64 }

func (t *tally) add(cost float64) {
	t.count, t.sum, t.squares = t.count+1, t.sum+cost, t.squares+cost*cost
}

func (t *tally) mean() float64 { return t.sum / t.count }

func (t *tally) standardError() float64 {
	return math.Sqrt(max(0, t.squares-t.sum*t.mean()) / (t.count - 1) / t.count)
}

// extend plays the next scenarios of a sampler, until a tally has the given number.
func (p *player) extend(t *tally, r *rule, d *diagram.Diagram, s *sampler, count int) {
	scenarios := s.scenarios(int(t.count), count)
	p.play(r, d, scenarios)
	p.work += drawWork * len(s.Costs) * len(scenarios)
	for _, played := range scenarios {
		t.add(played.cost)
	}
}

// affordable returns how many scenarios to have after the next batch, judging by the
// work that those so far have taken. It is no more than now once that is not worth while.
func affordable(count, spent, budget int) int {
	more := min(3*count, mostSamples-count, int(float64(count)*float64(budget-spent)/float64(spent+1)))
	if more < count/4 {
		return count
	}
	return count + more
}
