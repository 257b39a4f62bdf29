package cover

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"github.com/minsum/minsum/internal/hugepage"
	"github.com/minsum/minsum/solver"
	"github.com/minsum/minsum/solver/internal/bitset"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/hypergraph"
)

// parallelFrom is the number of incidences from which a pass is worth sharing out.
const parallelFrom = 30_000

// setSystem validates sets of elements and stores them in the model.
func (m *model) setSystem(ctx context.Context, sets [][]uint32, weights []float64) error {
	if len(sets) != m.info.Items {
		return family.Invalid("set_system.sets", "there are %d sets for %d items; give one set per item, or a hypergraph",
			len(sets), m.info.Items)
	}
	checked, err := family.CheckQuantities(weights, "set_system.weights[%d]", nil)
	if err != nil {
		return err
	}
	m.sets, m.info.WholeWeights = sets, checked.Whole
	for _, set := range sets {
		m.incidences += len(set)
	}

	limit := len(weights)
	if limit == 0 {
		limit = 8*m.incidences + 1024 // so that one large number does not size an array
	} else {
		m.weights = hugepage.Make[float64](limit) // they are read at random
		copy(m.weights, weights)
	}
	var within bool
	if m.coverable, within = m.union(ctx, limit); !within {
		if m.weights != nil {
			return outOfRange(sets, limit)
		}
		m.sets = renumber(ctx, sets, m.incidences)
		m.coverable, _ = m.union(ctx, limit)
	}
	m.sumWeights("element")
	return ctx.Err()
}

// hypergraph validates edges and stores them in the model, as sets of elements.
func (m *model) hypergraph(ctx context.Context, edges []solver.Edge) error {
	h, err := hypergraph.New(ctx, edges, m.info.Items, "hypergraph")
	if err != nil {
		return err
	}
	m.weights, m.info.WholeWeights, m.incidences = h.Weights, h.Whole, h.Edges.Total()
	if slices.ContainsFunc(h.Requirements, func(r int32) bool { return r > 1 }) {
		m.requirements = h.Requirements
	}
	m.sets = make([][]uint32, m.info.Items)
	flat := make([]uint32, 0, m.incidences)
	for item := range m.sets {
		start := len(flat)
		for _, edge := range h.Edges.Of(item) {
			flat = append(flat, uint32(edge))
		}
		m.sets[item] = flat[start:]
	}
	m.coverable, _ = m.union(ctx, len(edges))
	m.sumWeights("edge")
	return ctx.Err()
}

// union returns the elements of all the sets, or false if one is not below limit.
func (m *model) union(ctx context.Context, limit int) (bitset.Set, bool) {
	parts := 1
	if m.incidences >= parallelFrom {
		parts = min(runtime.GOMAXPROCS(0), 4)
	}
	seen, beyond := make([]bitset.Set, parts), make([]bool, parts)
	family.Parallel(parts, func(part int) {
		var mine bitset.Set
		for _, set := range m.sets[len(m.sets)*part/parts : len(m.sets)*(part+1)/parts] {
			if ctx.Err() != nil {
				return
			}
			for _, e := range set {
				if int(e) >= limit {
					beyond[part] = true
					return
				}
				if int(e>>6) >= len(mine) {
					mine = append(mine, make(bitset.Set, int(e>>6)+1-len(mine))...)
				}
				mine[e>>6] |= 1 << (e & 63)
			}
		}
		seen[part] = mine
	})
	words := bitset.Words(len(m.weights))
	for _, part := range seen {
		words = max(words, len(part))
	}
	all := make(bitset.Set, words)
	for _, part := range seen {
		all.Union(part)
	}
	return all, !slices.Contains(beyond, true)
}

// sumWeights totals what can be covered, warns of the rest, and forgets weights that are all 1.
func (m *model) sumWeights(noun string) {
	if m.weights == nil {
		m.info.TotalWeight = float64(m.coverable.Count())
		return
	}
	lost, first, allOne := 0, 0, true
	for e, weight := range m.weights {
		if m.coverable.Has(e) {
			m.info.TotalWeight += weight
			allOne = allOne && weight == 1
		} else if weight > 0 {
			if lost++; lost == 1 {
				first = e
			}
		}
	}
	if lost == 1 {
		m.info.Warnings = append(m.info.Warnings, fmt.Sprintf("no item covers the %s at position %d, so it is left out", noun, first))
	} else if lost > 1 {
		m.info.Warnings = append(m.info.Warnings,
			fmt.Sprintf("no item covers %d of the %ss, so they are left out; the first is at position %d", lost, noun, first))
	}
	if allOne {
		m.weights = nil
	}
}

// renumber gives the elements the numbers 0, 1, 2, … in order of appearance.
func renumber(ctx context.Context, sets [][]uint32, incidences int) [][]uint32 {
	numbers := map[uint32]uint32{}
	flat := make([]uint32, 0, incidences)
	dense := make([][]uint32, len(sets))
	for item, set := range sets {
		start := len(flat)
		for _, e := range set {
			if len(flat)%4096 == 0 && ctx.Err() != nil {
				return dense
			}
			number, known := numbers[e]
			if !known {
				number = uint32(len(numbers))
				numbers[e] = number
			}
			flat = append(flat, number)
		}
		dense[item] = flat[start:]
	}
	return dense
}

func outOfRange(sets [][]uint32, limit int) error {
	for item, set := range sets {
		for i, e := range set {
			if int(e) >= limit {
				return family.Invalid(fmt.Sprintf("set_system.sets[%d].elements[%d]", item, i),
					"%s, one for each of the weights", family.NoSuch("element", int(e), limit))
			}
		}
	}
	return nil
}
