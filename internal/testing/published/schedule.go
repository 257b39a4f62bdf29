package published

import (
	"fmt"
	"strings"
	"testing"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// UnitSchedule reads a file of data/schedule/prec-sumcj: the number of jobs, a
// line with each job's number and time, and a line for each arc. Jobs weigh 1.
func UnitSchedule(tb testing.TB, name string) *minsumv1.Problem {
	tb.Helper()
	schedule := &minsumv1.ScheduleProblem{Precedence: &minsumv1.Dag{}}
	n, positions := 0, map[int]uint32{}
	for line := range strings.Lines(read(tb, name)) {
		var a, b int
		switch found, _ := fmt.Sscan(line, &a, &b); {
		case found == 1:
			n = a
		case found == 2 && len(schedule.Jobs) < n:
			positions[a] = uint32(len(schedule.Jobs))
			schedule.Jobs = append(schedule.Jobs, &minsumv1.ScheduleProblem_Job{Duration: new(float64(b))})
		case found == 2:
			schedule.Precedence.Arcs = append(schedule.Precedence.Arcs, &minsumv1.Dag_Arc{Before: positions[a], After: positions[b]})
		}
	}
	return &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: schedule}}
}
