package published

import (
	"math"
	"path"
	"strings"
	"testing"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
)

// A TeamValue is the published objective of a schedule with dates.
type TeamValue struct {
	Name      string
	Problem   *minsumv1.Problem
	Tardiness bool // it has due dates; otherwise it has release dates
	Value     float64
}

// TeamValues returns OR-Library's weighted tardiness problems, on one worker and on
// several, and Kramer's with release dates.
func TeamValues(tb testing.TB) (values []TeamValue) {
	tb.Helper()
	files := map[string][]float64{}
	for _, cells := range rows(tb, "data/team/values.tsv") {
		if files[cells[0]] == nil {
			for field := range strings.FieldsSeq(read(tb, "data/team/"+cells[0])) {
				files[cells[0]] = append(files[cells[0]], number(tb, field))
			}
		}
		x, workers, schedule := files[cells[0]], number(tb, cells[2]), &minsumv1.ScheduleProblem{}
		if cells[1] == "" {
			for j := 3; j < len(x); j += 3 {
				schedule.Jobs = append(schedule.Jobs, &minsumv1.ScheduleProblem_Job{Duration: &x[j], Release: x[j+1], Weight: &x[j+2]})
			}
		} else {
			const instances = 125
			n := len(x) / instances / 3
			x = x[(int(number(tb, cells[1]))-1)*3*n:]
			for j := range n {
				schedule.Jobs = append(schedule.Jobs, &minsumv1.ScheduleProblem_Job{
					Duration: &x[j], Weight: new(0.0), LateWeight: &x[n+j], Due: new(math.Floor(x[2*n+j] / workers)),
				})
			}
		}
		values = append(values, TeamValue{
			Name: path.Base(cells[0]) + " " + cells[1] + " on " + cells[2], Tardiness: cells[1] != "", Value: number(tb, cells[3]),
			Problem: &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: schedule}, Team: &minsumv1.Team{Size: uint32(workers)}},
		})
	}
	return values
}
