package family

import "context"

// A Meter is told of work done and reports whether to go on, as [Run.Spend] is and
// does. It lets one algorithm serve an improver, which counts its work, and a density
// oracle, which has only a context.
type Meter func(work int) bool

// Until returns a meter that stops when ctx ends.
func Until(ctx context.Context) Meter { return func(int) bool { return ctx.Err() == nil } }

// From returns a meter that also draws on a budget, and stops when that is gone.
func (spend Meter) From(budget *int) Meter {
	return func(work int) bool {
		*budget -= work
		return spend(work) && *budget > 0
	}
}

// UpTo returns a meter that also stops after the given work.
func (spend Meter) UpTo(budget int) Meter { return spend.From(&budget) }

// Counting returns a meter that also adds the work to a total.
func (spend Meter) Counting(total *int) Meter {
	return func(work int) bool {
		*total += work
		return spend(work)
	}
}

// Pay spends the work that an inner loop has gathered, and sets that to 0.
func (spend Meter) Pay(gathered *int) bool {
	work := *gathered
	*gathered = 0
	return spend(work)
}

// An Allowance is a run that also ends after some work.
type Allowance struct {
	Run
	Work, Spent float64
}

// Spend implements [Run].
func (a *Allowance) Spend(work int) bool {
	a.Spent += float64(work)
	return a.Run.Spend(work) && a.Spent < a.Work
}
