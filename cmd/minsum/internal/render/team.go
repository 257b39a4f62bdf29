package render

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"google.golang.org/protobuf/proto"

	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/internal/api"
)

// mostLateNamed is how many late items the summary names; the table has them all.
const mostLateNamed = 5

// staffed reports whether a result says who does what, and when.
func staffed(result *minsumv1.Result) bool { return len(result.GetStarts()) > 0 }

// TeamSize returns how many workers a problem has.
func TeamSize(problem *minsumv1.Problem) int {
	return max(1, int(problem.GetTeam().GetSize()), len(problem.GetTeam().GetMembers()))
}

// A Roster has the names of a team's workers, or is nil if none has a name.
type Roster []string

// RosterOf returns the roster of a problem, which may be nil.
func RosterOf(problem *minsumv1.Problem) Roster {
	names := api.Names(problem.GetTeam().GetMembers())
	if strings.Join(names, "") == "" {
		return nil
	}
	return names
}

// Label returns a worker's name, or its number from 1, marked with # if others have names.
func (r Roster) Label(worker uint32) string {
	if int(worker) >= len(r) {
		return strconv.Itoa(int(worker) + 1)
	}
	return label(r[worker], worker+1, true)
}

// OfWorker returns a result with only the items of a worker, counted from 1. Its
// figures stay those of the whole team. For 0 it returns the result itself.
func OfWorker(result *minsumv1.Result, worker int) *minsumv1.Result {
	if worker == 0 || !staffed(result) {
		return result
	}
	own, of := proto.CloneOf(result), func(i int) bool { return int(result.GetWorkers()[i]) == worker-1 }
	own.Order, own.Names, own.Workers = keep(own.GetOrder(), of), keep(own.GetNames(), of), keep(own.GetWorkers(), of)
	own.Starts, own.Spent, own.Gained = keep(own.GetStarts(), of), keep(own.GetSpent(), of), keep(own.GetGained(), of)
	own.Reasons = keep(own.GetReasons(), of)
	return own
}

func keep[T any](list []T, wanted func(i int) bool) (kept []T) {
	for i, value := range list {
		if wanted(i) {
			kept = append(kept, value)
		}
	}
	return kept
}

// shows reports whether the item at a position is one of those asked for.
func (solve Solve) shows(i int) bool {
	return solve.Worker == 0 || !staffed(solve.Result) || int(solve.Result.GetWorkers()[i]) == solve.Worker-1
}

// due returns the due date of the item at a position, if it has one.
func (solve Solve) due(i int) (float64, bool) {
	jobs, item := solve.problem.GetSchedule().GetJobs(), int(solve.Result.GetOrder()[i])
	if item >= len(jobs) {
		return 0, false
	}
	return jobs[item].GetDue(), jobs[item].Due != nil
}

// lateness returns by how much the item at a position is late. What is only the
// rounding of a sum of fractions counts as 0.
func (solve Solve) lateness(i int) float64 {
	finish := solve.Result.GetSpent()[i]
	if due, ok := solve.due(i); ok && finish-due > 1e-12*finish {
		return finish - due
	}
	return 0
}

// late returns the positions of the items that are late.
func (solve Solve) late() (positions []int) {
	for i := range solve.Result.GetOrder() {
		if solve.lateness(i) > 0 {
			positions = append(positions, i)
		}
	}
	return positions
}

func (solve Solve) hasDues() bool {
	return slices.ContainsFunc(solve.problem.GetSchedule().GetJobs(), func(job *minsumv1.ScheduleProblem_Job) bool { return job.Due != nil })
}

// teamFacts says when all is finished, and what is late by how much.
func (solve Solve) teamFacts() [][2]string {
	r := solve.Result
	if !solve.timed() && solve.problem.GetSchedule() == nil || len(r.GetOrder()) == 0 {
		return nil
	}
	finished := solve.moment(last(r.GetSpent()))
	if size := TeamSize(solve.problem); size > 1 {
		finished += fmt.Sprintf(", with %d %ss", size, solve.words.Worker)
	}
	if solve.Worker > 0 {
		finished += fmt.Sprintf("; %s %s %s", solve.words.Worker, RosterOf(solve.problem).Label(uint32(solve.Worker-1)), solve.moment(last(keep(r.GetSpent(), solve.shows))))
	}
	facts := [][2]string{{"Finished", finished}}
	if !solve.hasDues() {
		return facts
	}
	late := solve.late()
	slices.SortStableFunc(late, func(i, j int) int { return cmp.Compare(solve.lateness(j), solve.lateness(i)) })
	var names []string
	for _, i := range late[:min(len(late), mostLateNamed)] {
		names = append(names, fmt.Sprintf("%s by %s", labelAt(r, i), solve.time(solve.lateness(i))))
	}
	if len(late) > mostLateNamed {
		names = append(names, fmt.Sprintf("and %d more", len(late)-mostLateNamed))
	}
	return append(facts, [2]string{"Late", cmp.Or(strings.Join(names, "; "), "nothing")})
}
