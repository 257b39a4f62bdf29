package compatible

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/minsum/minsum/internal/testing/published"
)

type object = map[string]any

// These may change with no break: words for people, times, and what a better bound moves.
var free = []string{"method", "warnings", "elapsed", "lowerBound", "gap", "optimal", "stopReason", "guarantee", "greedyObjective"}

// lost returns what a JSON value lacks of an earlier one: a key or its type or, if
// the values should be the same, a value.
func lost(path string, was, now any, same bool) (faults []string) {
	if reflect.TypeOf(was) != reflect.TypeOf(now) {
		return []string{fmt.Sprintf("%s was %v and is %v", path, was, now)}
	}
	switch was := was.(type) {
	case object:
		for key, value := range was {
			faults = append(faults, lost(path+"."+key, value, now.(object)[key], same && !slices.Contains(free, key))...)
		}
	case []any:
		if same && len(was) != len(now.([]any)) {
			return []string{fmt.Sprintf("%s was %v and is %v", path, was, now)}
		}
		for i := range min(len(was), len(now.([]any))) {
			faults = append(faults, lost(fmt.Sprintf("%s[%d]", path, i), was[i], now.([]any)[i], same)...)
		}
	default:
		if x, isNumber := was.(float64); same && was != now && !(isNumber && near(x, now.(float64))) {
			return []string{fmt.Sprintf("%s was %v and is %v", path, was, now)}
		}
	}
	return faults
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-12*math.Abs(a) }

func parse(t *testing.T, text string) (o object) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &o); err != nil {
		t.Fatalf("%v: %s", err, text)
	}
	return o
}

// landmarks returns the first event of a stream, its first step and its last event.
// Progress is not among them, since a quicker proof may leave it out.
func landmarks(t *testing.T, stream string) object {
	lines := strings.Split(strings.TrimSpace(stream), "\n")
	events := object{"first": parse(t, lines[0]), "last": parse(t, lines[len(lines)-1])}
	for _, line := range slices.Backward(lines) {
		if event := parse(t, line); event["step"] != nil {
			events["step"] = event
		}
	}
	return events
}

// columns returns the columns of a CSV, by their positions and headers.
func columns(t *testing.T, text string) object {
	rows, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	table := object{}
	for c, header := range rows[0] {
		var cells []any
		for _, row := range rows[1:] {
			cells = append(cells, row[c])
		}
		table[fmt.Sprint(c, header)] = cells
	}
	return table
}

func TestOutputsOfTheExamplesRemain(t *testing.T) {
	released, current := programs(t)
	commit := strings.TrimSpace(run(t, "cat", "tools/released-commit"))
	inputs := [][]string{{"examples/coverage.info", "--durations", "examples/junit.xml"}}
	for path := range strings.FieldsSeq(run(t, "git", "ls-tree", "--name-only", commit, "examples/")) {
		if slices.Contains([]string{".json", ".csv", ".info"}, filepath.Ext(path)) {
			inputs = append(inputs, []string{filepath.Join(published.Root(t), path)})
		}
	}
	if len(inputs) < 10 {
		t.Fatalf("the examples are %v", inputs)
	}
	for _, input := range inputs {
		t.Run(filepath.Base(input[0]), func(t *testing.T) {
			t.Parallel()
			both := func(command string, flags ...string) (was, now string) {
				args := slices.Concat([]string{command}, input, flags)
				return run(t, append([]string{released}, args...)...), run(t, append([]string{current}, args...)...)
			}
			wasText, nowText := both("solve", "--output", "json")
			was, now := parse(t, wasText), parse(t, nowText)
			same := reflect.DeepEqual(was["order"], now["order"])
			faults := lost("json", was, now, same)
			if len(faults) > 0 {
				t.Fatal(faults)
			}
			if old, objective := was["objective"].(float64), now["objective"].(float64); objective > old && !near(old, objective) || was["optimal"] == true && now["optimal"] != true {
				t.Errorf("the result is worse: %v became %v", was, now)
			}

			wasText, nowText = both("solve", "--output", "jsonl")
			faults = append(faults, lost("jsonl", landmarks(t, wasText), landmarks(t, nowText), false)...)
			wasText, nowText = both("solve", "--output", "csv")
			faults = append(faults, lost("csv", columns(t, wasText), columns(t, nowText), same)...)
			wasText, nowText = both("convert")
			faults = append(faults, lost("convert", parse(t, wasText), parse(t, nowText), true)...)

			// The released program must read the names, and find in them the order of the JSON.
			wasText, names := both("solve", "--output", "names")
			faults = append(faults, lost("names", wasText, names, same)...)
			for _, minsum := range []string{released, current} {
				value, stderr, err := try(t, names, slices.Concat([]string{minsum, "evaluate"}, input, []string{"--order", "-", "--output", "json"})...)
				if err != nil {
					t.Fatalf("%s are no order: %s", names, stderr)
				}
				faults = append(faults, lost("evaluate", object{"objective": now["objective"]}, parse(t, value), true)...)
			}
			for _, fault := range faults {
				t.Error(fault)
			}
		})
	}
}
