package schedule

import (
	"context"

	"github.com/minsum/minsum/solver/internal/dag"
	"github.com/minsum/minsum/solver/internal/family"
	"github.com/minsum/minsum/solver/internal/sequence"
)

// lookAhead is how many jobs a tree may hold, besides the root's own successors,
// where no theorem asks for all of them.
const lookAhead = 256

// isMultitree reports whether no two paths join the same two jobs. It gives up,
// with false, where the trees below the first jobs are too large in sum for their
// densest parts to be found in reasonable time.
func isMultitree(ctx context.Context, g *dag.Graph) bool {
	budget := 50_000_000 + 20*g.Arcs()
	reachedFrom := make([]int32, g.Len())
	var tree []int32
	for root := range int32(g.Len()) {
		if len(g.Predecessors.Of(int(root))) > 0 {
			continue
		}
		tree = append(tree[:0], root)
		for i := 0; i < len(tree); i++ {
			for _, next := range g.Successors.Of(int(tree[i])) {
				if reachedFrom[next] == root+1 {
					return false
				}
				reachedFrom[next], tree = root+1, append(tree, next)
			}
		}
		if budget -= len(tree); budget < 0 || ctx.Err() != nil {
			return false
		}
	}
	return true
}

// outTrees finds the densest subtree of the waiting jobs below a free job. In a
// multitree those jobs form a tree, and the best such subtree is a densest block.
// Elsewhere it searches a breadth-first tree of limited size.
type outTrees struct {
	*sequence.Jobs
	limit int
	taken []bool // free, or in the tree being built
	tree  []treeJob
}

type treeJob struct {
	job, parent      int32
	duration, weight float64 // of the job and the kept part of the tree below it
	kept             bool
}

func newOutTrees(jobs *sequence.Jobs, limit int) *outTrees {
	return &outTrees{Jobs: jobs, limit: limit, taken: make([]bool, jobs.Graph.Len())}
}

func (o *outTrees) free(job int32) { o.taken[job] = true }

func (o *outTrees) densest(root int32) float64 {
	o.tree = append(o.tree[:0], treeJob{job: root, kept: true})
	for i, limit := 0, o.limit+len(o.Graph.Successors.Of(int(root))); i < len(o.tree); i++ {
		for _, next := range o.Graph.Successors.Of(int(o.tree[i].job)) {
			if len(o.tree) > limit {
				break
			}
			if !o.taken[next] {
				o.taken[next], o.tree = true, append(o.tree, treeJob{job: next, parent: int32(i)})
			}
		}
	}
	for _, t := range o.tree[1:] {
		o.taken[t.job] = false
	}
	// Dinkelbach's iteration: pruning at the density so far gives a denser tree, if there is one.
	best, prunedAt := family.Density(o.Weights[root], o.Durations[root]), -1.0
	for density := o.prune(best); density > best; density = o.prune(best) {
		best, prunedAt = density, best
	}
	if prunedAt < 0 {
		o.tree = o.tree[:1]
	} else {
		o.prune(prunedAt)
	}
	return best
}

// prune keeps the subtrees that are denser than a threshold, and returns the
// density of the outcome.
func (o *outTrees) prune(threshold float64) float64 {
	for i := range o.tree {
		t := &o.tree[i]
		t.duration, t.weight = o.Durations[t.job], o.Weights[t.job]
	}
	for i := len(o.tree) - 1; i > 0; i-- {
		t := &o.tree[i]
		if t.kept = family.Density(t.weight, t.duration) > threshold; t.kept {
			o.tree[t.parent].duration += t.duration
			o.tree[t.parent].weight += t.weight
		}
	}
	return family.Density(o.tree[0].weight, o.tree[0].duration)
}

// appendBlock lists the kept jobs in the best order for their tree.
func (o *outTrees) appendBlock(order []int) []int {
	if len(o.tree) == 1 {
		return append(order, int(o.tree[0].job))
	}
	var (
		jobs, feasible     []int
		durations, weights []float64
		parents            []int32
	)
	local := make([]int32, len(o.tree))
	for i := range o.tree {
		t := &o.tree[i]
		if t.kept = t.kept && o.tree[t.parent].kept; t.kept {
			local[i] = int32(len(jobs))
			feasible, jobs, parents = append(feasible, len(jobs)), append(jobs, int(t.job)), append(parents, local[t.parent])
			durations, weights = append(durations, o.Durations[t.job]), append(weights, o.Weights[t.job])
		}
	}
	parents[0] = -1
	for _, i := range new(sequence.Horn).Order(context.Background(), nil, durations, weights, parents, feasible) {
		order = append(order, jobs[i])
	}
	return order
}
