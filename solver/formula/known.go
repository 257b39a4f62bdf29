package formula

import (
	"context"
	"errors"

	"github.com/minsum/minsum/solver/internal/family"
)

// A knownReadOnce is a read-once formula whose value is known. Only one side gains, so
// the tables give the densest set itself, and the factor is 4.
type knownReadOnce struct {
	*model
	side   value
	chance float64      // of the side
	onward family.Model // the same on a diagram, for improvers and the bound; nil if that is too large
}

func (r *remainder) newKnownReadOnce(ctx context.Context, m *model) (family.Model, error) {
	k := &knownReadOnce{model: m}
	if *r.KnownValue {
		k.side = yes
	}
	reading := m.circuit.read()
	for _, v := range m.used {
		reading.set(v, m.tested[v])
	}
	k.chance = reading.result().is(k.side)
	if err := r.checkKnown(k.chance, len(r.Outcomes)); err != nil {
		return nil, err
	}
	f, err := r.compile(ctx)
	if err == nil && r.traceable(f) {
		k.onward = f.Model(r.info, r.MaxNodes)
	} else if err != nil && !errors.Is(err, ErrTooLarge) {
		return nil, err
	}
	return k, nil
}

func (k *knownReadOnce) Improvers(cores int) []family.Improver {
	if k.onward == nil {
		return nil
	}
	return k.onward.Improvers(cores)
}

func (k *knownReadOnce) Trace(order []int) (family.Trace, error) {
	if k.onward != nil && len(k.used) <= tiny {
		return k.onward.Trace(order) // which takes no differences
	}
	return k.trace(order, func(root outcome) (undecided, gained float64) {
		gained = min(1, root.is(k.side)/k.chance)
		return max(0, k.chance-root.is(k.side)) / k.chance, gained
	})
}

func (k *knownReadOnce) Plan(ctx context.Context, direction family.Direction) (family.Plan, error) {
	if direction == family.Backward {
		return family.Plan{}, family.ForwardOnly("a formula")
	}
	plan, err := planDensest(ctx, k.model, hullLimit(len(k.used)))
	if err != nil {
		return plan, err
	}
	d := plan.Oracle.(*densestSet)
	d.known, d.alpha = k, d.alpha/2
	if plan.Alpha = d.alpha; d.alpha == 1 {
		plan.Method = "densest set of tests"
	}
	return plan, nil
}

// weigh returns the weight that an outcome of the root stands for.
func (k *knownReadOnce) weigh(root outcome) float64 {
	if k == nil {
		return root.no + root.yes
	}
	return root.is(k.side) / k.chance
}

// best returns the densest set for the known side, which is empty if nothing is left to gain.
func (k *knownReadOnce) best(ctx context.Context, d *densestSet) family.Block {
	t := d.tables
	_, byLoss, byExcess := t.density(k.side)
	block := t.candidate(ctx, k.side, d.stride(k.side, min(byLoss, byExcess)), len(t.nodes)+2)
	if len(block.Items) > 0 {
		block.Weight, block.Ceiling = t.parts[1].gain[k.side]/k.chance, min(byLoss, byExcess)/k.chance
		block.Unproven = block.Ceiling > d.alpha*family.Density(block.Weight, block.Cost)*(1+1e-9)
	}
	return block
}
