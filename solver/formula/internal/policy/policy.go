// Package policy says which variable of a formula to test next, given the outcomes so far.
//
// With few variables left, the advice is optimal. Before that it follows a rule, which
// is chosen for the formula once, by a contest on sampled scenarios. All work is counted
// and all samples are seeded, so the same question always gets the same answer.
package policy

import (
	"context"
	"math"
	"sync/atomic"

	"github.com/minsum/minsum/solver/formula/internal/compiled"
	"github.com/minsum/minsum/solver/internal/diagram"
)

// A Policy is the way to test one formula. It is safe for concurrent use.
type Policy struct {
	whole  *compiled.Formula
	sketch *diagram.Diagram
	known  diagram.Value
	rule   atomic.Pointer[rule] // once it has been needed
}

// New returns the policy for a formula, whose sketch may be nil.
func New(whole *compiled.Formula, sketch *diagram.Diagram, known diagram.Value) *Policy {
	return &Policy{whole: whole, sketch: sketch, known: known}
}

// Advice is a test, and what it costs on average to follow the policy from there.
type Advice struct {
	Variable                   int
	Chance                     float64 // that the variable is true
	Cost, StandardError, Bound float64
	Estimated                  bool
}

// Advise takes the values so far, and what they leave of the formula.
func (p *Policy) Advise(ctx context.Context, values []diagram.Value, left *compiled.Formula) (Advice, error) {
	a, e, d := p.next(ctx, values, left)
	if err := ctx.Err(); err != nil {
		return a, err
	}
	evidence := left.Evidence()
	if e != nil {
		a = e.price(a, left, d)
		a.Bound = compiled.LeastCost(evidence)
		a.Cost = max(a.Cost, a.Bound) // a sample may fall short of what is proven
	}
	for _, e := range evidence {
		a.Chance = min(1, a.Chance+e.Joint(a.Variable, true)/left.Total)
	}
	return a, ctx.Err()
}

// Choose is Advise for the variable alone, which is far quicker.
func (p *Policy) Choose(ctx context.Context, values []diagram.Value, left *compiled.Formula) int {
	a, _, _ := p.next(ctx, values, left)
	return a.Variable
}

// next returns the optimal advice, or else a rule's variable, with the means to price
// it and the diagram that the rule reads.
func (p *Policy) next(ctx context.Context, values []diagram.Value, left *compiled.Formula) (a Advice, _ *evaluator, _ *diagram.Diagram) {
	if len(left.Used) <= compiled.MostTabulated {
		a.Variable, a.Cost = left.Tabulate().BestPolicy()
		a.Bound = a.Cost
		return a, nil, nil
	}
	r, d := p.rule.Load(), left.Diagram
	if r == nil {
		if r = p.contest(ctx); ctx.Err() == nil {
			p.rule.Store(r)
		}
	}
	if r.sketched {
		d = p.sketch.Given(values)
	}
	e := &evaluator{player: newPlayer(ctx, left, d), Policy: p, rule: r}
	a.Variable, _ = e.pick(r, d)
	return a, e, d
}

// price adds the expected cost to the advice.
func (e *evaluator) price(a Advice, left *compiled.Formula, d *diagram.Diagram) Advice {
	r := e.rule
	if !r.sketched {
		if cost, ok := e.exactly(left, exactWork); ok {
			a.Cost = cost
			return a
		}
	}
	var sample tally
	scenarios := newSampler(left, 2)
	e.work = 0
	for count := fewestSamples; count > int(sample.count); count = affordable(count, e.work, samplingWork) {
		e.extend(&sample, r, d, scenarios, count)
	}
	a.Cost, a.StandardError, a.Estimated = sample.mean(), sample.standardError(), true
	if !r.sketched {
		saving := e.endgames(left, scenarios)
		a.Cost, a.StandardError = a.Cost-saving.mean(), math.Hypot(a.StandardError, saving.standardError())
	}
	return a
}

// An evaluator follows a rule on the diagram itself, and knows the optimal ending.
type evaluator struct {
	*player
	*Policy
	rule *rule
}

// after returns what is left of a formula after an outcome, and the chance of that outcome.
func (e *evaluator) after(f *compiled.Formula, v int, holds bool) (_ *compiled.Formula, chance float64) {
	values := make([]diagram.Value, len(f.Costs))
	values[v] = diagram.ValueOf(holds)
	e.work += givenWork * f.Size()
	next := compiled.New(f.Given(values), f.Probabilities, f.Costs, e.known)
	return next, f.Full[diagram.Variable(v).NotIf(!holds)] * next.Total / f.Total
}

// expand returns the expected cost of following the rule, over all outcomes, until
// ending has an answer for what is left. It gives up once the work is over a budget.
func (e *evaluator) expand(f *compiled.Formula, budget int, ending func(*compiled.Formula) (float64, bool)) (cost float64) {
	if f.Root.Constant() || e.work > budget || e.ctx.Err() != nil {
		return 0
	} else if cost, ok := ending(f); ok {
		return cost
	}
	v, _ := e.pick(e.rule, f.Diagram)
	for _, holds := range [...]bool{false, true} {
		if next, chance := e.after(f, v, holds); chance > 0 {
			cost += chance * e.expand(next, budget, ending)
		}
	}
	return cost + f.Costs[v]
}

func tableWork(f *compiled.Formula) int { return stateWork * int(math.Pow(3, float64(len(f.Used)))) }

// exactly returns the expected cost of the policy, if that is within a budget. A dry
// run, without the tables, finds that out.
func (e *evaluator) exactly(f *compiled.Formula, budget int) (float64, bool) {
	e.work = 0
	e.expand(f, budget, func(f *compiled.Formula) (float64, bool) {
		small := len(f.Used) <= compiled.MostTabulated
		if e.work += givenWork * f.Size(); small {
			e.work += tableWork(f)
		}
		return 0, small
	})
	if e.work > budget {
		return 0, false
	}
	return e.expand(f, math.MaxInt, func(f *compiled.Formula) (cost float64, small bool) {
		if small = len(f.Used) <= compiled.MostTabulated; small {
			_, cost = f.Tabulate().BestPolicy()
		}
		return cost, small
	}), true
}

// endgames samples what the optimal ending saves against following the rule to the end.
func (e *evaluator) endgames(whole *compiled.Formula, scenarios *sampler) (saving tally) {
	e.work = 0
	for _, values := range scenarios.drawn {
		if saving.count >= 2 && e.work > endgameWork || e.ctx.Err() != nil {
			break
		}
		f, saved := whole, 0.0
		for len(f.Used) > compiled.MostTabulated {
			v, _ := e.pick(e.rule, f.Diagram)
			f, _ = e.after(f, v, values[v])
		}
		if !f.Root.Constant() && f.Total > 0 {
			_, best := f.Tabulate().BestPolicy()
			saved = e.expand(f, math.MaxInt, func(*compiled.Formula) (float64, bool) { return 0, false }) - best
			e.work += tableWork(f)
		}
		saving.add(saved)
	}
	return saving
}
