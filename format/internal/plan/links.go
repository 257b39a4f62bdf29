package plan

import (
	"slices"

	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// keepLinks drops the links that are met, and those between a summary and its own rows.
func (b *builder) keepLinks() error {
	met := map[int32]bool{} // the rows for which that is enough
	for _, link := range b.Links {
		if b.src.Options.Any && !b.isOpen(link.Before) {
			met[link.After] = true
		}
	}
	var inward []Link
	b.Links = slices.DeleteFunc(b.Links, func(link Link) bool {
		if !b.isOpen(link.Before) || !b.isOpen(link.After) || met[link.After] {
			return true
		}
		if b.Outline.Holds(int(link.Before), int(link.After)) {
			inward = append(inward, link)
			return true
		}
		return b.Outline.Holds(int(link.After), int(link.Before)) // which holds anyway
	})
	if len(inward) > 0 {
		b.src.Warnf(int(b.Lines[inward[0].After]), "%s waits for %s, of which it is a part; such links, %d in all, are left out",
			wording.Quote(b.Names[inward[0].After]), wording.Quote(b.Names[inward[0].Before]), len(inward))
	}
	for row := 0; row < len(b.Names) && b.src.Options.Any; row++ {
		if b.isGoal(row) {
			return b.refuseAny(row)
		}
	}
	for _, link := range b.Links {
		if b.src.Options.Any && b.Outline.IsSummary(int(link.Before)) {
			return b.refuseAny(int(link.Before))
		}
	}
	return nil
}

func (b *builder) refuseAny(row int) error {
	return b.src.Errorf(int(b.Lines[row]), "--any: %s ends with the last of its rows, not with any one; drop --any, or the hierarchy with --flat",
		wording.Quote(b.Names[row]))
}

// below returns the open work of a row, which may be the row itself.
func (b *builder) below(row int32) []int32 { return b.work[b.from[row]:b.to[row]] }

// needsGates reports whether linking all the work of summaries in pairs would take too many arcs.
func (b *builder) needsGates() bool {
	const free, perEntry = 200_000, 4 // so that memory follows the size of the file
	if b.from == nil {
		return false
	}
	left := int64(free + perEntry*(len(b.Names)+len(b.Links)))
	for _, link := range b.Links {
		left -= int64(len(b.below(link.Before))) * int64(len(b.below(link.After)))
	}
	for row := range b.Names {
		if b.isGoal(row) {
			left -= int64(len(b.below(int32(row))))
		}
	}
	return left < 0 && !b.src.Options.Any
}

// linkDirectly joins each piece of work to all that it waits for.
func (b *builder) linkDirectly() {
	if b.from == nil {
		for i, link := range b.Links {
			b.Links[i].Before, b.Links[i].After = b.items[link.Before], b.items[link.After]
		}
		b.arcs = b.Links
		return
	}
	next, previous := b.neighbours()
	for _, link := range b.Links {
		firsts := b.outermost(link.After, previous)
		for _, before := range b.outermost(link.Before, next) {
			for _, after := range firsts {
				b.arcs = append(b.arcs, Link{b.items[before], b.items[after], link.Lag})
			}
		}
	}
	for row := range b.Names {
		if !b.isGoal(row) {
			continue
		}
		for _, before := range b.outermost(int32(row), next) {
			b.arcs = append(b.arcs, Link{Before: b.items[before], After: b.items[row]})
		}
	}
}

// neighbours returns, for each piece of work, the nearest in the outline that waits for it
// and the nearest that it waits for, or -1.
func (b *builder) neighbours() (next, previous []int32) {
	next, previous = slices.Repeat([]int32{-1}, len(b.Names)), slices.Repeat([]int32{-1}, len(b.Names))
	offer := func(nearest []int32, row, other int32) {
		distance := func(to int32) int32 { return max(b.from[to]-b.from[row], b.from[row]-b.from[to]) }
		if nearest[row] < 0 || distance(other) < distance(nearest[row]) {
			nearest[row] = other
		}
	}
	for _, link := range b.Links {
		if !b.src.Options.Any && !b.Outline.IsSummary(int(link.Before)) && !b.Outline.IsSummary(int(link.After)) {
			offer(next, link.Before, link.After)
			offer(previous, link.After, link.Before)
		}
	}
	return next, previous
}

// outermost returns the work of a row without that whose neighbour is part of it too, and so needs no arc of its own.
func (b *builder) outermost(row int32, neighbour []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(b.below(row)), func(work int32) bool {
		return neighbour[work] >= 0 && b.Outline.Holds(int(row), int(neighbour[work]))
	})
}

// linkThroughGates gives each summary a job before its work as well as one after it.
func (b *builder) linkThroughGates(jobs []*minsumv1.ScheduleProblem_Job) []*minsumv1.ScheduleProblem_Job {
	b.src.Notef(0, "the summary rows are so large that each is kept as a start and an end, which take no time")
	b.gates = slices.Clone(b.items)
	holder := make([]int, len(b.Names)) // the nearest open summary above each row, or -1
	for _, row := range b.Outline.Downward() {
		if holder[row] = b.Outline.Parent(int(row)); holder[row] >= 0 && b.items[holder[row]] < 0 {
			holder[row] = holder[holder[row]]
		}
		if b.items[row] < 0 {
			continue
		}
		if b.Outline.IsSummary(int(row)) {
			b.gates[row] = int32(len(jobs))
			jobs = append(jobs, &minsumv1.ScheduleProblem_Job{Name: b.gateName(row), Duration: new(0.0), Weight: new(0.0)})
		}
		if above := holder[row]; above >= 0 {
			b.arcs = append(b.arcs, Link{Before: b.gates[above], After: b.gates[row]}, Link{Before: b.items[row], After: b.items[above]})
		}
	}
	for _, link := range b.Links {
		b.arcs = append(b.arcs, Link{b.items[link.Before], b.gates[link.After], link.Lag})
	}
	return jobs
}
