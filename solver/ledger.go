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

	order        []int // the items so far, as the oracle listed them, with room for all
	steps        int
	cost, weight float64 // of the blocks so far, in the oracle's terms
	running      float64

	spent, gained countdown // backward: f and g of the items not yet removed
}

// A countdown is a total from which parts are taken.
type countdown struct{ left, from float64 }

// take reports whether so much is gone that cancellation has blurred the rest.
func (c *countdown) take(part float64) (blurred bool) {
	c.left -= part
	return c.left < c.from/64
}

// A recounter is a backward oracle that can sum afresh, in its own terms, what its
// blocks so far have left.
type recounter interface {
	Remaining() (cost, weight float64)
}

// remove returns f and g before the removal of a backward block.
func (l *ledger) remove(block family.Block) (spent, gained float64) {
	if l.steps == 1 {
		l.reset(l.plan.TotalCost, l.totalWeight)
	}
	spent, gained = max(l.spent.left, block.Weight), max(l.gained.left, block.Cost)
	costBlurred, weightBlurred := l.spent.take(block.Weight), l.gained.take(block.Cost)
	if oracle, ok := l.plan.Oracle.(recounter); ok && (costBlurred || weightBlurred) {
		weight, cost := oracle.Remaining()
		l.reset(cost, weight)
	}
	return spent, gained
}

func (l *ledger) reset(spent, gained float64) {
	l.spent, l.gained = countdown{spent, spent}, countdown{gained, gained}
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
		step.Spent, step.Gained = l.remove(block)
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
	listed := make([]bool, cap(l.order))
	for _, item := range l.order {
		listed[item] = true
	}
	block.Items = slices.DeleteFunc(slices.Clone(trace.Order), func(item int) bool { return listed[item] })
	cost, weight := trace.Spent[last], trace.Gained[last]
	if l.plan.Backward {
		slices.Reverse(block.Items)
		cost, weight = weight, cost
	}
	block.Cost, block.Weight = max(0, cost-l.cost), max(0, weight-l.weight)
	return block
}
