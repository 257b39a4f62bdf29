package format_test

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server"
)

// tasksOf words a schedule as "a 5/1; b 1/2 <- a + c", with what else it has after each task.
func tasksOf(problem *minsumv1.Problem) string {
	schedule := problem.GetSchedule()
	orOne := func(value *float64) float64 {
		if value == nil {
			return 1
		}
		return *value
	}
	var tasks []string
	for i, job := range schedule.GetJobs() {
		task := fmt.Sprintf("%s %.10g/%.10g", job.GetName(), orOne(job.Duration), orOne(job.Weight))
		if job.GetRelease() != 0 {
			task += fmt.Sprint(" from ", job.GetRelease())
		}
		if job.Due != nil {
			task += fmt.Sprint(" due ", job.GetDue())
		}
		if job.Worker != nil {
			task += " by " + problem.GetTeam().GetMembers()[job.GetWorker()].GetName()
		}
		var before []string
		for _, arc := range schedule.GetPrecedence().GetArcs() {
			if name := schedule.GetJobs()[arc.GetBefore()].GetName(); int(arc.GetAfter()) == i && arc.GetLag() != 0 {
				before = append(before, fmt.Sprintf("%s(%v)", name, arc.GetLag()))
			} else if int(arc.GetAfter()) == i {
				before = append(before, name)
			}
		}
		if len(before) > 0 {
			task += " <- " + strings.Join(before, " + ")
		}
		tasks = append(tasks, task)
	}
	return strings.Join(tasks, "; ")
}

func solve(t *testing.T, problem *minsumv1.Problem) (result *minsumv1.Result) {
	t.Helper()
	for event, err := range (server.Local{}).Solve(t.Context(), &minsumv1.SolveRequest{Problem: problem}) {
		if err != nil {
			t.Fatal(err)
		}
		result = event.GetResult()
	}
	return result
}

// readCase reads the input of a folder in testdata/plans, whose expect.txt has the command and the right answer.
func readCase(t *testing.T, name string) (_ *format.Input, expected string, _ error) {
	t.Helper()
	folder := filepath.Join("testdata", "plans", name)
	text, err := os.ReadFile(filepath.Join(folder, "expect.txt"))
	if err != nil {
		t.Fatal(err)
	}
	options := format.Options{Keep: true}
	if bytes.Contains(text, []byte("--hours-per-day 8")) {
		options.HoursPerDay = 8
	}
	input, err := format.ReadFile(filepath.Join(folder, strings.Fields(string(text))[2]), options)
	return input, string(text), err
}

func TestExportsOfEachTool(t *testing.T) {
	// For the cases whose answer is in words.
	worded := map[string]string{
		"xlsx-1904": "2026-03-01 1/1", "xlsx-workbook-part": "A 2/1", "xlsx-unit-format": "Migration 1440/1; Patch 30/1",
		"xlsx-merged": "Foundation 10/0; Walls 5/1 <- Foundation; Roof 1/9 <- Foundation",
	}
	warned := map[string]string{
		"jira-default-columns": `export "Original estimate"`, "jira-link-outside": `"SHOP-4", which is not in this export`,
		"jira-missing-estimate": "7200 s, the median", "jira-other-link-type": "wait for its inward links", "msproject-elapsed": "is elapsed time",
		"github-projects": `"Size" is not used`, "gmns-links": "the search starts at",
	}
	folders, _ := os.ReadDir("testdata/plans")
	if len(folders) == 0 {
		t.Fatal("there are no cases")
	}
	for _, folder := range folders {
		t.Run(folder.Name(), func(t *testing.T) {
			input, expected, err := readCase(t, folder.Name())
			if folder.Name() == "xlsx-placeholder-zero" {
				if err == nil || !strings.Contains(err.Error(), "save it again") {
					t.Errorf("got %v", err)
				}
				return
			} else if err != nil {
				t.Fatal(err)
			}
			// The answers list no lags, and give a repeated name as its id alone.
			got := regexp.MustCompile(`Fit shelves \((SHOP-\d)\)|\(\d\)`).ReplaceAllString(tasksOf(input.Problem), "$1")
			want := worded[folder.Name()]
			if listed := regexp.MustCompile(`waits for\): (.*)`).FindStringSubmatch(expected); listed != nil {
				want = listed[1]
			}
			if got != want {
				t.Errorf("got  %s\nwant %s", got, want)
			}
			if fragment := warned[folder.Name()]; fragment == "" && len(input.Warnings) > 0 ||
				fragment != "" && (!input.Response.Assumed || !strings.Contains(strings.Join(input.Warnings, "\n"), fragment)) {
				t.Errorf("the warnings are %q", input.Warnings)
			}
			result := solve(t, input.Problem)
			if stated := regexp.MustCompile(`objective (\d+)`).FindStringSubmatch(expected); stated != nil {
				if want, _ := strconv.ParseFloat(stated[1], 64); math.Abs(result.GetObjective()-want) > 1e-9*want || !result.GetOptimal() {
					t.Errorf("got %v, want the objective %v", result, want)
				}
			}
			checkSaving(t, input, format.Options{HoursPerDay: 8}, result)
		})
	}
}

// checkSaving checks that a saved plan is the same problem in each format, and holds the result's order.
func checkSaving(t *testing.T, input *format.Input, options format.Options, result *minsumv1.Result) {
	t.Helper()
	sorted := func(problem *minsumv1.Problem) []string {
		return slices.Sorted(slices.Values(regexp.MustCompile(`; | <- | \+ `).Split(tasksOf(problem), -1)))
	}
	for _, name := range []string{"plan.csv", "plan.tsv", "plan.xlsx"} {
		var file bytes.Buffer
		if err := input.Save(&file, name, result); err != nil {
			t.Fatal(err)
		}
		again, err := format.Read(name, bytes.NewReader(file.Bytes()), options)
		if err != nil {
			t.Fatalf("%v in %.2000q", err, &file)
		} else if !slices.Equal(sorted(again.Problem), sorted(input.Problem)) {
			t.Errorf("%s holds %s\nand not %s", name, tasksOf(again.Problem), tasksOf(input.Problem))
		}
		plan, err := format.ReadPlan(name, file.Bytes(), options)
		if plan == nil {
			t.Fatal(err)
		}
		problem, placements := plan.Problem, plan.Placements
		names, err := server.Local{}.Names(t.Context(), problem)
		if err != nil || !slices.EqualFunc(placements, result.GetNames(), func(p format.Placement, name string) bool { return names[p.Item] == name }) {
			t.Errorf("%s has the order %v of %q, and not %q: %v", name, placements, names, result.GetNames(), err)
		}
	}
}
