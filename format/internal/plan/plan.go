// Package plan turns the rows of a plan, whatever wrote them, into a schedule. It leaves out
// what is done, and hands the links of summary rows down to the work below them.
package plan

import (
	"fmt"
	"math"
	"slices"

	"github.com/minsum/minsum/format/internal/build"
	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A Plan has an entry in each list for each row. Those after Done may be nil, and their
// numbers are NaN where a row has none.
type Plan struct {
	Names   []string
	Lines   []int32
	Outline *Outline
	Done    []bool

	Durations, Weights, Releases, Dues []float64
	Workers                            []int32 // -1 for anyone

	// Label returns the name of a row, made to differ from that of the others that share it.
	// It is nil if no name repeats.
	Label func(row int, earlier int) (string, error)
	Links []Link
}

// A Link makes one row wait for another.
type Link struct {
	Before, After int32
	Lag           float64
}

// A builder knows what has become of each row.
type builder struct {
	*Plan
	src *source.File

	work     []int32 // the open rows without children, with those of each summary together
	from, to []int32 // those below each row, or the row itself; nil if the outline is flat
	items    []int32 // the job for the end of each row, or -1
	gates    []int32 // the job for the start of each summary, if it has one
	arcs     []Link  // between jobs
}

// Schedule returns the problem, and the job that each row has become, or -1.
func (p *Plan) Schedule(src *source.File) (*minsumv1.Problem, []int32, error) {
	b := &builder{Plan: p, src: src}
	b.gatherWork()
	if err := b.keepLinks(); err != nil {
		return nil, nil, err
	}
	if err := b.checkCycles(); err != nil {
		return nil, nil, err
	}
	gated := b.needsGates()
	jobs, err := b.jobs(gated)
	if err != nil {
		return nil, nil, err
	}
	if gated {
		jobs = b.linkThroughGates(jobs)
	} else {
		b.linkDirectly()
	}
	schedule := &minsumv1.ScheduleProblem{Jobs: jobs, Precedence: Precedence(b.arcs, src.Options.Any)}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: schedule}}, b.items, nil
}

// Precedence returns that of some links between items, or nil if there are none.
func Precedence(links []Link, oneIsEnough bool) *minsumv1.Dag {
	if len(links) == 0 {
		return nil
	}
	dag := &minsumv1.Dag{Arcs: build.Messages[minsumv1.Dag_Arc](len(links))}
	for i, arc := range dag.Arcs {
		arc.Before, arc.After, arc.Lag = uint32(links[i].Before), uint32(links[i].After), links[i].Lag
	}
	if oneIsEnough {
		dag.Mode = minsumv1.Mode_MODE_ANY
	}
	return dag
}

// gatherWork finds the work below each summary, and hands its release down.
func (b *builder) gatherWork() {
	rows := b.Outline.Downward()
	if rows == nil {
		return
	}
	b.from, b.to = make([]int32, len(rows)), make([]int32, len(rows))
	for _, row := range rows {
		if b.from[row] = int32(len(b.work)); !b.Done[row] && !b.Outline.IsSummary(int(row)) {
			b.work = append(b.work, row)
		}
		b.to[row] = int32(len(b.work))
		if parent := b.Outline.Parent(int(row)); parent >= 0 && b.Releases != nil && !b.Done[parent] {
			b.Releases[row] = max(b.Releases[row], b.Releases[parent])
		}
	}
	for _, row := range slices.Backward(rows) {
		if parent := b.Outline.Parent(int(row)); parent >= 0 {
			b.to[parent] = max(b.to[parent], b.to[row])
		}
	}
}

// isOpen reports whether a row is not done and is, or holds, some work.
func (b *builder) isOpen(row int32) bool {
	return !b.Done[row] && (b.from == nil || b.from[row] < b.to[row])
}

// isGoal reports whether something counts when the last child of a summary finishes.
func (b *builder) isGoal(row int) bool {
	return b.Outline.IsSummary(row) && b.isOpen(int32(row)) && (b.Weights != nil && b.Weights[row] > 0 || b.Dues != nil && !math.IsNaN(b.Dues[row]))
}

// jobs returns one for each open row of work, and one that takes no time for each summary that needs it.
func (b *builder) jobs(gated bool) ([]*minsumv1.ScheduleProblem_Job, error) {
	b.items = slices.Repeat([]int32{-1}, len(b.Names))
	var count, summaries, goals int
	for row := range b.Names {
		summary := b.Outline.IsSummary(row)
		if summary && !b.Done[row] {
			summaries++
		}
		if b.isGoal(row) {
			goals++
		}
		if b.isOpen(int32(row)) && (!summary || gated || b.isGoal(row)) {
			b.items[row], count = int32(count), count+1
		}
	}
	if goals > 0 {
		b.src.Notef(0, "%s with rows below: no work of their own; those with a value or a due date (%d) are listed, taking no time, after their last child",
			wording.Counted(summaries, "summary row"), goals)
	} else if summaries > 0 {
		b.src.Notef(0, "%s with rows below: no work of their own, and their links bind those rows", wording.Counted(summaries, "summary row"))
	}
	jobs := build.Messages[minsumv1.ScheduleProblem_Job](count)
	for row, item := range b.items {
		if item < 0 {
			continue
		}
		job := jobs[item]
		job.Name, job.Duration, job.Weight, job.Due = b.Names[row], build.Optional(b.Durations, row), build.Optional(b.Weights, row), build.Optional(b.Dues, row)
		if b.Outline.IsSummary(row) {
			job.Duration, job.Weight = new(0.0), new(job.GetWeight())
			continue
		}
		if b.Releases != nil {
			job.Release = b.Releases[row]
		}
		if b.Workers != nil && b.Workers[row] >= 0 {
			job.Worker = new(uint32(b.Workers[row]))
		}
	}
	return jobs, b.label(jobs)
}

// label gives the jobs that share a name their ids too.
func (b *builder) label(jobs []*minsumv1.ScheduleProblem_Job) (err error) {
	if b.Label == nil {
		return nil
	}
	first := map[string]int{} // the row with each name
	for row, item := range b.items {
		if item < 0 {
			continue
		}
		earlier, repeats := first[b.Names[row]]
		if !repeats {
			first[b.Names[row]] = row
			continue
		}
		for _, each := range []int{row, earlier} {
			if jobs[b.items[each]].Name, err = b.Label(each, earlier); err != nil {
				return err
			}
		}
	}
	return nil
}

// gateName returns that of the job before all the work of a summary.
func (b *builder) gateName(row int32) string {
	return fmt.Sprintf("%s (start, line %d)", b.Names[row], b.Lines[row])
}
