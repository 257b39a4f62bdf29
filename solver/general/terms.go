package general

import (
	"time"

	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/setfunc"
)

// A Term gives each set S of items a value, which is 0 for the empty set and
// never falls when an item is added. It is a [Modular], [Power], [Hypergraph],
// [Failure], [Table] or [Oracle]. The numbers in it are 0 or from 1e-100 to 1e100.
type Term interface {
	addTo(s *sum, field string) error
}

// Modular is the sum of the values in S. It has one per item, or none for all 1.
type Modular []float64

// Power is the sum of the values in S, to a positive power. It is submodular for
// an exponent below 1, and supermodular above.
type Power struct {
	Values   []float64 // one per item
	Exponent float64
}

// Hypergraph is the weight of the edges whose requirement S meets. It is
// submodular if each edge needs one of its items, and supermodular if each needs all.
type Hypergraph []solver.Edge

// Failure is the chance that an item of S fails, 1 − ∏(1 − p), given each item's
// probability p. It is submodular.
type Failure []float64

// Table lists the value of all 2ⁿ sets of at most 20 items. Bit i of an index is
// item i. Its properties are checked directly.
type Table []float64

// Oracle is a term that the caller computes.
type Oracle struct {
	// Value returns the value of any set, feasible or not, and the same one each
	// time. It may be called from several goroutines at once. A solve that sees a
	// value fall, or leave the range from 0 to 1e100, ends with an error.
	Value func(Set) float64

	// Properties is what the caller knows about Value. It is taken on trust: if it
	// is wrong, so may be the guarantee, the lower bound and a claim of optimality.
	Properties Properties

	// CallTime is about how long a call of Value takes. It decides how many calls
	// go into improving the order without a time limit. The default suits a plain
	// loop over the set.
	CallTime time.Duration
}

// A Set is a set of items that is lent for the length of a call. Its method Has
// reports whether it holds an item, Len counts its items, and All yields them in
// rising order.
type Set = setfunc.Set

// Properties are facts about a set function f on the items V, joined with |. A
// modular function is Submodular | Supermodular.
type Properties = setfunc.Shape

// The properties, each for all sets S and T.
const (
	// Submodular says f(S ∪ T) + f(S ∩ T) ≤ f(S) + f(T). It implies Subadditive.
	Submodular = setfunc.Submodular
	// Supermodular says f(S ∪ T) + f(S ∩ T) ≥ f(S) + f(T). It implies DualSubadditive.
	Supermodular = setfunc.Supermodular
	// Subadditive says f(S ∪ T) ≤ f(S) + f(T). Forward chains ask it of the cost.
	Subadditive = setfunc.Subadditive
	// DualSubadditive says the same of f(V) − f(V∖S). Backward chains ask it of the weight.
	DualSubadditive = setfunc.DualSubadditive
)
