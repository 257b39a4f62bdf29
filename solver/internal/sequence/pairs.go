package sequence

import (
	"math"
	"slices"

	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/closure"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/lists"
)

// pairs is a block as a choice, for each two jobs that the precedence leaves
// unordered, of which goes first. If j goes before k, so do j's predecessors. That
// rule alone, without transitivity, has the same optimum as the block.
//
// A claim is one side of a choice, and claim^1 is the other. Claims imply one
// another, so the linear relaxation is a best closure, and the choices that it
// settles hold in some optimum. The rest fall into independent groups, to be
// searched by branch and bound.
//
// See Chudak and Hochbaum (1999), "A half-integral linear programming relaxation
// for scheduling precedence-constrained jobs on a single machine", and Ambühl and
// Mastrolilli (2009), "Single machine precedence constrained scheduling is a vertex
// cover problem".
type pairs struct {
	*block
	claim   []int32 // that job j goes before job k, at j·n + k; none if they are ordered
	values  []int64 // what each claim saves over its opposite, scaled
	scale   float64
	middle  float64 // the cost if every choice went half each way
	implies lists.Lists
	network *closure.Network
	truth   []int8 // of each claim: 1, −1, or 0 while it is open
	groupOf []int32
	spend   family.Meter
}

// What the relaxation takes for each two jobs, each choice and each implication.
const cellBytes, pairBytes, arcBytes = 12, 160, 32

// newPairs returns nil if the block is too large or the run ends.
func newPairs(b *block, spend family.Meter, hold func(bytes int) bool) *pairs {
	n := len(b.jobs)
	if n > maxPairedJobs || !hold(cellBytes*n*n) {
		return nil
	}
	later, covers := b.closeTransitively()
	if !spend(n*n*8 + b.successors.Total()*n/32) {
		return nil
	}
	p := &pairs{block: b, claim: slices.Repeat([]int32{none}, n*n), spend: spend}
	earlierCovers := covers.Transpose(n)
	var savings []float64
	total, arcs := 0.0, 0
	for j := range n {
		p.middle += b.weights[j] * b.durations[j]
		for k := j + 1; k < n; k++ {
			jFirst, kFirst := b.durations[j]*b.weights[k], b.durations[k]*b.weights[j]
			if later[j].Has(k) {
				p.middle += jFirst
				continue
			}
			p.claim[j*n+k], p.claim[k*n+j] = int32(2*len(savings)), int32(2*len(savings)+1)
			p.middle += (jFirst + kFirst) / 2
			savings, total = append(savings, kFirst-jFirst), total+2*math.Abs(kFirst-jFirst)
			arcs += len(covers.Of(j)) + len(covers.Of(k)) + len(earlierCovers.Of(j)) + len(earlierCovers.Of(k))
		}
	}
	if arcs > maxPairArcs || !hold(cellBytes*n*n+pairBytes*len(savings)+arcBytes*arcs) {
		return nil
	}
	p.scale = closure.Scale(total)
	for _, saving := range savings {
		value := int64(math.Round(saving * p.scale))
		p.values = append(p.values, value, -value)
	}

	var implied []int32
	addClaim := func(j, k int) {
		implied = implied[:0]
		for _, before := range earlierCovers.Of(j) {
			implied = append(implied, p.claim[int(before)*n+k])
		}
		for _, after := range covers.Of(k) {
			implied = append(implied, p.claim[j*n+int(after)])
		}
		p.implies.Append(slices.DeleteFunc(implied, func(claim int32) bool { return claim == none }))
	}
	for j := range n {
		for k := j + 1; k < n; k++ {
			if p.claim[j*n+k] != none {
				addClaim(j, k)
				addClaim(k, j)
			}
		}
		if !spend(30 * arcs / n) {
			return nil
		}
	}
	p.network, p.truth, p.groupOf = closure.New(p.implies), make([]int8, len(p.values)), make([]int32, len(p.values))
	return p
}

// closeTransitively returns all the jobs after each job, and the arcs that no others imply.
func (b *block) closeTransitively() (later []bitset.Set, covers lists.Lists) {
	n := len(b.jobs)
	later = make([]bitset.Set, n)
	direct := make([][]int32, n)
	for job := n - 1; job >= 0; job-- {
		later[job] = bitset.New(n)
		for _, next := range slices.Sorted(slices.Values(b.successors.Of(job))) {
			if !later[job].Has(int(next)) {
				direct[job] = append(direct[job], next)
				later[job].Add(int(next))
				later[job].Union(later[next])
			}
		}
	}
	for _, list := range direct {
		covers.Append(list)
	}
	return later, covers
}

// objective turns the total value of the true claims into the block's objective.
func (p *pairs) objective(value int64) float64 { return p.middle - float64(value)/p.scale/2 }

// before returns 1 if job j goes before job k, −1 if after, and 0 if that is open.
func (p *pairs) before(j, k int32) int8 {
	if claim := p.claim[int(j)*len(p.jobs)+int(k)]; claim != none {
		return p.truth[claim]
	}
	if j < k {
		return 1
	}
	return -1
}

// sort puts jobs, all of whose choices are settled, in an order that costs no more
// than the choices do, even if they form cycles. It is quicksort, with a pivot for
// which the choices that get overturned cost nothing in sum. One always exists.
//
// See van Zuylen and Williamson (2009), "Deterministic pivoting algorithms for
// constrained ranking and clustering problems".
func (p *pairs) sort(jobs []int32) {
	if len(jobs) < 2 {
		return
	}
	var best [3][]int32
	least := math.Inf(1)
	for i := 0; i < len(jobs) && least > 0; i++ {
		pivot := jobs[(len(jobs)/2+i)%len(jobs)]
		split, change := [3][]int32{1: {pivot}}, 0.0
		for _, job := range jobs {
			if job != pivot {
				side := 1 - p.before(job, pivot)
				split[side] = append(split[side], job)
			}
		}
		for _, j := range split[0] {
			for _, k := range split[2] {
				if p.before(j, k) < 0 {
					change += p.durations[j]*p.weights[k] - p.durations[k]*p.weights[j]
				}
			}
		}
		if change < least {
			best, least = split, change
		}
		if !p.spend(len(jobs) * len(jobs)) {
			break
		}
	}
	p.sort(best[0])
	p.sort(best[2])
	copy(jobs, slices.Concat(best[:]...))
}
