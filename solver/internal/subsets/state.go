// Package subsets improves orders and proves them optimal in any family. An order
// is a path through the subsets of the items, where adding v to S costs
// (f(S+v) − f(S)) times the weight that S still misses.
package subsets

// A State is a set of items, at first empty, whose value is kept up to date as
// items come and go in any order.
type State interface {
	// Add puts in an item that is absent, and Remove takes out one that is present.
	// Each returns the work it did.
	Add(item int) int
	Remove(item int) int

	// Value returns f(S), g(V) − g(S) and whether S is feasible.
	Value() (spent, missing float64, feasible bool)
}
