package solver

import (
	"time"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/graph"
	"github.com/minsum/minsum/solver/internal/hypergraph"
	"github.com/minsum/minsum/solver/internal/replan"
	"github.com/minsum/minsum/solver/internal/team"
)

// A Problem is a validated problem, built by the package of its family. Any
// number of goroutines may solve or evaluate it at once. Its method Len counts
// the items, and Names gives the names of a list of them.
type Problem = family.Problem

// An InputError says which part of a problem, an order or the options is wrong.
// Its Field is a path such as "items[3].cost"; its Message gives cause and cure.
type InputError = family.InputError

// Direction is the end of the order at which a greedy chain starts.
type Direction = family.Direction

// The directions.
const (
	Auto     = family.Auto     // whichever has the better guarantee
	Forward  = family.Forward  // add the densest block
	Backward = family.Backward // remove the least dense block
)

// Options says how hard to try. The zero value builds the greedy chain and does
// a short, fixed amount of improvement. Without a TimeLimit, the steps and the
// result are the same on every run and any number of cores.
type Options struct {
	GreedyOnly     bool
	TimeLimit      time.Duration // if positive, improve for this long in all
	GapLimit       float64       // stop early at this gap, from 0 to 1
	Direction      Direction
	InitialOrder   []int  // a feasible order; the result is never worse
	InitialWorkers []int  // with a team: one for each position of InitialOrder, or none
	Seed           uint64 // varies the improvement

	// Afresh orders the items that follow full coverage, which add nothing, by
	// starting the coverage afresh, round after round. It is for a cover without
	// precedence, in which one item is enough for each element.
	Afresh bool

	// Explain asks for a reason for each position of the result.
	Explain bool

	// Interrupt, once closed, ends the solve with the best order so far.
	Interrupt <-chan struct{}
}

// Events receives the course of a solve, on the goroutine that called [Solve].
// Any function may be nil. An error from one ends the solve with that error.
// The slices in an event may be kept, but not changed.
type Events struct {
	Started  func(Started) error
	Step     func(Step) error
	Progress func(Progress) error
}

// Started describes the greedy chain that is about to be built.
type Started struct {
	Method      string
	Guarantee   float64 // the factor that the method expects to prove, or 0
	Direction   Direction
	TotalWeight float64
	Warnings    []string
}

// A Step is one block of the greedy chain. Backward steps come last block first.
type Step struct {
	Number                 int   // from 1
	Items                  []int // in a feasible order
	AddedCost, AddedWeight float64
	Density                float64 // +Inf for a free block, 0 for one without weight
	Spent, Gained          float64 // f and g of everything up to and including the block
	RunningCost            float64 // the chain's objective so far
}

// Progress reports a better order or bound.
type Progress struct {
	Objective, LowerBound, Gap float64
	Order                      []int // nil unless it has changed since the last report
	Workers                    []int // with a team: one for each position of Order
}

// A Result is the best order found and what is proven about it.
type Result struct {
	Order         []int
	Spent, Gained []float64 // after each position of Order

	// With a team, dates or lags, Workers and Starts say who does each item of Order
	// and from when. Spent is then each item's finish, by which Order is sorted.
	Workers []int
	Starts  []float64

	Reasons []Reason // one for each position of Order, if Options.Explain is set

	Objective       float64
	GreedyObjective float64
	LowerBound      float64 // no order has a smaller objective
	Gap             float64 // (Objective − LowerBound) / Objective
	Guarantee       float64 // GreedyObjective is at most this times the optimum; 0 if unproven
	Optimal         bool
	StopReason      StopReason
	Method          string
	Warnings        []string
}

// StopReason is why a solve ended.
type StopReason int

// The reasons to stop.
const (
	StopOptimal     StopReason = iota + 1 // the order is proven best
	StopGreedyOnly                        // Options.GreedyOnly
	StopWorkLimit                         // the fixed work was done, or nothing was left to try
	StopGapLimit                          // Options.GapLimit
	StopTimeLimit                         // Options.TimeLimit
	StopDeadline                          // the context's deadline was near
	StopInterrupted                       // Options.Interrupt
)

// An Edge is a weight that is gained once Requirement of its Items are chosen.
// A repeated item counts once, and a Requirement of 0 means 1.
type Edge = hypergraph.Edge

// Precedence says which items must come before which, by its Arcs. An item waits
// for all of its predecessors or, if Any is set, for one. The zero value has no arcs.
type Precedence = dag.Precedence

// An Arc makes the item Before a predecessor of the item After.
type Arc = dag.Arc

// A Graph is undirected. It has Weights and perhaps Names, one per vertex, and Links.
type Graph = graph.Input

// A Link is an edge of a [Graph] between the vertices U and V, with its Cost.
type Link = graph.Link

// A Team does the items of a schedule, a cover or a search. It has a Size or Members.
// It may have a time to FinishBy, and groups of items that stay Together with one worker.
type Team = team.Team

// A Member of a [Team] has an optional Name, and is free from the time Available on.
type Member = team.Member

// A State makes a problem one of replanning. Its Done items are finished, and are left
// out of every order. Its Running items come next, and then its First ones, as listed.
// Time 0 is now, and bounds and guarantees are among the orders that keep to the state.
type State = replan.State

// Running says that an Item keeps a Worker from time 0 for its Remaining cost.
type Running = replan.Running
