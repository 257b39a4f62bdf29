package solver

import (
	"slices"

	"github.com/minsum/minsum/solver/internal/family"
)

// A ledger turns an oracle's blocks into steps. A backward plan's blocks belong
// to the dual problem, and the ledger states them in the problem's own terms.
type ledger struct {
	plan        family.Plan
	totalWeight float64
	emit        func(Step) error

	order        []int // the items so far, as the oracle listed them
	steps        int
	cost, weight float64 // of the blocks so far, in the oracle's terms
	running      float64
}

func (l *ledger) add(block family.Block) error {
	start := len(l.order)
	l.order = append(l.order, block.Items...)
	l.steps++
	step := Step{Number: l.steps, Items: slices.Clip(l.order[start:])}
	if l.plan.Backward {
		step.Items = slices.Clone(step.Items)
		slices.Reverse(step.Items)
		step.AddedCost, step.AddedWeight = block.Weight, block.Cost
		step.Spent = max(l.plan.TotalCost-l.weight, step.AddedCost)
		step.Gained = max(l.totalWeight-l.cost, step.AddedWeight)
	} else {
		step.AddedCost, step.AddedWeight = block.Cost, block.Weight
		step.Spent, step.Gained = l.cost+block.Cost, l.weight+block.Weight
	}
	l.cost += block.Cost
	l.weight += block.Weight
	l.running += step.Spent * step.AddedWeight
	if l.emit == nil {
		return nil
	}
	step.Density, step.RunningCost = family.Density(step.AddedWeight, step.AddedCost), l.running
	return l.emit(step)
}

// rest returns, as one block, what a finished order holds beyond the blocks so far.
func (l *ledger) rest(trace family.Trace) family.Block {
	block := family.Block{Unproven: true}
	last := len(trace.Order) - 1
	if last < 0 {
		return block
	}
	n := slices.Max(trace.Order) + 1
	if len(l.order) > 0 {
		n = max(n, slices.Max(l.order)+1)
	}
	block.Items = without(trace.Order, l.order, n)
	cost, weight := trace.Spent[last], trace.Gained[last]
	if l.plan.Backward {
		slices.Reverse(block.Items)
		cost, weight = weight, cost
	}
	block.Cost, block.Weight = max(0, cost-l.cost), max(0, weight-l.weight)
	return block
}
