package testplan

import (
	"container/heap"
	"slices"

	"github.com/minsum/minsum/format/internal/source"
	"github.com/minsum/minsum/format/internal/wording"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
)

// slack is how much later than with longest-first balancing the slowest shard may end.
// It stays clear of 3%, which is the promise, whatever the rounding.
const slack = 0.029

// Shard limits the team of a cover of tests, so that ordering for failures does not slow
// a run that has none, and keeps together the tests that the options ask for.
func Shard(src *source.File) error {
	cover, team, by := src.Outcome.Problem.GetCover(), src.Outcome.Problem.GetTeam(), src.Options.Together
	// Longest-first balancing knows nothing of these.
	plain := len(team.GetMembers())+len(team.GetTogether())+len(cover.GetPrecedence().GetArcs()) == 0
	switch {
	case by != "" && (cover == nil || team == nil):
		return src.Errorf(0, "--together is for the tests of a cover that is split with --workers")
	case by != "" && !plain:
		return src.Errorf(0, "--together is for a cover without precedence, and a team without members or groups of its own")
	case !src.Outcome.Tests || cover == nil || team.GetSize() < 2 || !plain:
		return nil
	}
	items := cover.GetItems()
	var sizes []float64
	for _, group := range groupsOf(src, items) {
		size, tests := 0.0, make([]uint32, len(group))
		for i, test := range group {
			size, tests[i] = size+api.OrOne(items[test].Cost), uint32(test)
		}
		if sizes = append(sizes, size); len(tests) > 1 {
			team.Together = append(team.Together, &minsumv1.Team_Group{Items: tests})
		}
	}
	if by != "" && len(items) > 1 && len(sizes) == len(items) {
		src.Warnf(0, "--together: no two tests are known to share a %s, so each goes its own way", by)
	} else if by != "" && len(sizes) < min(int(team.GetSize()), len(items)) {
		src.Warnf(0, "--together: the tests make only %s, so some of the %d shards are empty", wording.Counted(len(sizes), "group"), team.GetSize())
	}
	if team.FinishBy == nil && len(sizes) > 0 {
		team.FinishBy = new((1 + slack) * longestFirst(sizes, int(team.GetSize())))
	}
	return nil
}

// groupsOf parts the tests into those that stay together.
func groupsOf(src *source.File, items []*minsumv1.Item) (groups [][]int) {
	places := make([]place, len(items))
	if src.Options.Together != "" {
		places = placesOf(api.Names(items), src.Outcome.Cases)
	}
	numbers := map[place]int{}
	for test, p := range places {
		if src.Options.Together == "file" {
			p.class = ""
		}
		if _, known := numbers[p]; !known || p.file == "" {
			numbers[p], groups = len(groups), append(groups, nil)
		}
		groups[numbers[p]] = append(groups[numbers[p]], test)
	}
	return groups
}

// longestFirst returns when the last shard ends if each size, from the largest, goes to
// the shard with the least so far. See Graham (1969), "Bounds on multiprocessing timing anomalies".
func longestFirst(sizes []float64, shards int) float64 {
	slices.Sort(sizes)
	ends := make(loads, min(shards, len(sizes)))
	for _, size := range slices.Backward(sizes) {
		ends[0] += size
		heap.Fix(ends, 0)
	}
	return slices.Max(ends)
}

// loads is a heap of fixed size.
type loads []float64

func (l loads) Len() int           { return len(l) }
func (l loads) Less(i, j int) bool { return l[i] < l[j] }
func (l loads) Swap(i, j int)      { l[i], l[j] = l[j], l[i] }
func (l loads) Push(any)           {}
func (l loads) Pop() any           { return nil }
