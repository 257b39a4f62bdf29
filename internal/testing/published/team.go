package published

import (
	"math"
	"os"
	"path"
	"strconv"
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
	read := func(name string) string {
		text, err := os.ReadFile(Path(tb, "data/team/"+name))
		if err != nil {
			tb.Fatal(err)
		}
		return string(text)
	}
	numbers := func(fields ...string) (list []float64) {
		for _, field := range fields {
			number, err := strconv.ParseFloat(field, 64)
			if err != nil {
				tb.Fatal(err)
			}
			list = append(list, number)
		}
		return list
	}
	files := map[string][]float64{}
	for _, line := range strings.Split(strings.TrimSpace(read("values.tsv")), "\n")[1:] {
		cells := strings.Split(line, "\t")
		if files[cells[0]] == nil {
			files[cells[0]] = numbers(strings.Fields(read(cells[0]))...)
		}
		x, workers, schedule := files[cells[0]], numbers(cells[2])[0], &minsumv1.ScheduleProblem{}
		if cells[1] == "" {
			for j := 3; j < len(x); j += 3 {
				schedule.Jobs = append(schedule.Jobs, &minsumv1.ScheduleProblem_Job{Duration: &x[j], Release: x[j+1], Weight: &x[j+2]})
			}
		} else {
			const instances = 125
			n := len(x) / instances / 3
			x = x[(int(numbers(cells[1])[0])-1)*3*n:]
			for j := range n {
				schedule.Jobs = append(schedule.Jobs, &minsumv1.ScheduleProblem_Job{
					Duration: &x[j], Weight: new(0.0), LateWeight: &x[n+j], Due: new(math.Floor(x[2*n+j] / workers)),
				})
			}
		}
		values = append(values, TeamValue{
			Name: path.Base(cells[0]) + " " + cells[1] + " on " + cells[2], Tardiness: cells[1] != "", Value: numbers(cells[3])[0],
			Problem: &minsumv1.Problem{Kind: &minsumv1.Problem_Schedule{Schedule: schedule}, Team: &minsumv1.Team{Size: uint32(workers)}},
		})
	}
	return values
}
