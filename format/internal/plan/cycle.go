package plan

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/minsum/minsum/format/internal/wording"
)

// checkCycles refuses links that wait for one another, and gives their lines. Each row is
// a node for its start, and a summary has a second for its end, so the graph is as small as the plan.
func (b *builder) checkCycles() error {
	if len(b.Links) == 0 {
		return nil
	}
	n := int32(len(b.Names))
	end := func(row int32) int32 {
		if b.Outline.IsSummary(int(row)) {
			return n + row
		}
		return row
	}
	nodes := n + int32(len(b.Outline.Downward()))
	cycle := findCycle(nodes, func(yield func(from, to int32)) {
		for _, link := range b.Links {
			yield(end(link.Before), link.After)
		}
		for _, row := range b.Outline.Downward() {
			if parent := int32(b.Outline.Parent(int(row))); parent >= 0 {
				yield(parent, row)
				yield(end(row), n+parent)
			}
		}
	})
	if cycle == nil {
		return nil
	}
	for i := range cycle {
		cycle[i] %= n
	}
	first := slices.Index(cycle, slices.Min(cycle))
	cycle = slices.Concat(cycle[first:], cycle[:first])
	const most = 20
	var names, lines []string
	for _, row := range cycle[:min(len(cycle), most)] {
		names, lines = append(names, wording.Quote(b.Names[row])), append(lines, strconv.Itoa(int(b.Lines[row])))
	}
	if len(cycle) > most {
		names, lines = append(names, fmt.Sprintf("%d more", len(cycle)-most)), append(lines, "…")
	}
	where, cure := "lines", "remove one of these links"
	if len(cycle) == 1 {
		where = "line"
	}
	if slices.ContainsFunc(cycle, func(row int32) bool { return b.Outline.IsSummary(int(row)) }) {
		cure += "; those of a summary bind the rows below it"
	}
	return b.src.Errorf(0, "the precedence has a cycle: %s → %s, on %s %s; %s", strings.Join(names, " → "), names[0], where, strings.Join(lines, ", "), cure)
}

// findCycle returns the nodes of a cycle in their order, or nil. It takes away the nodes
// that lead nowhere, as Kahn (1962) does, and walks among the rest until it meets itself.
func findCycle(nodes int32, arcs func(yield func(from, to int32))) []int32 {
	outgoing, ends := make([]int32, nodes), make([]int32, nodes+1)
	arcs(func(from, to int32) { outgoing[from]++; ends[to]++ })
	for node := range nodes {
		ends[node+1] += ends[node]
	}
	sources := make([]int32, ends[nodes])
	arcs(func(from, to int32) { ends[to]--; sources[ends[to]] = from })
	free := make([]int32, 0, nodes)
	for node := range nodes {
		if outgoing[node] == 0 {
			free = append(free, node)
		}
	}
	for i := 0; i < len(free); i++ {
		for _, from := range sources[ends[free[i]]:ends[free[i]+1]] {
			if outgoing[from]--; outgoing[from] == 0 {
				free = append(free, from)
			}
		}
	}
	if len(free) == int(nodes) {
		return nil
	}
	next := make([]int32, nodes)
	arcs(func(from, to int32) {
		if outgoing[to] > 0 {
			next[from] = to
		}
	})
	start := int32(slices.IndexFunc(outgoing, func(count int32) bool { return count > 0 }))
	for range nodes {
		start = next[start]
	}
	cycle := []int32{start}
	for node := next[start]; node != start; node = next[node] {
		cycle = append(cycle, node)
	}
	return cycle
}
