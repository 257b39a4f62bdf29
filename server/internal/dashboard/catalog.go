package dashboard

import (
	"bytes"
	"cmp"
	"slices"
	"sync"

	"github.com/minsum/minsum/examples"
	"github.com/minsum/minsum/format"
	minsumv1 "github.com/minsum/minsum/gen/minsum/v1"
	"github.com/minsum/minsum/server/internal/convert"
)

// captions give each example its title and its question. One that has none goes
// by the name of its file.
var captions = map[string][2]string{
	"tests.json":      {"A test suite", "Which tests should run first, so that faults show soonest?"},
	"coverage.info":   {"A coverage report", "Which tests should run first, so that lines are covered soonest?"},
	"history.csv":     {"Past runs of tests", "Which tests should run first, so that the next failure shows soonest?"},
	"plan.csv":        {"A product plan", "Which tasks should come first, so that delay costs least?"},
	"jira.csv":        {"A Jira export", "Which open issues should come first, so that the urgent ones wait least?"},
	"renovation.json": {"A renovation", "Which jobs should come first, so that the rooms that matter are ready soonest?"},
	"launch.json":     {"A team's launch", "Who should do what and when, so that delay costs least and little is late?"},
	"loan.json":       {"Checks for a loan", "Which checks should come first, so that the answer costs least on average?"},
	"cooling.xml":     {"A fault tree", "Which parts should be checked first, to learn at the least cost whether the room overheats?"},
	"power-grid.json": {"A power grid after a storm", "Which lines should be repaired first, so that homes are without power for the least time?"},
	"meetings.json":   {"Meetings that clash", "Which meetings should go in the first round, so that people wait least?"},
	"roads.json":      {"Blocked roads", "Which roads should be cleared first, so that people are reached soonest?"},
	"storm.geojson":   {"A town after a storm", "Which roads on this map should be cleared first, so that people are reached soonest?"},

	"concave-search.json":             {"Lost keys", "Where to look first, if searching gets quicker with practice?"},
	"linear-ordering.json":            {"Moving services", "Which should move first, if traffic among those that have moved is billed daily?"},
	"unreliable-jobs.json":            {"A rover's tasks", "Which should come first, if each may be the rover's last?"},
	"unreliable-jobs-precedence.json": {"A rover's route", "Which tasks should come first, if each may be the last and some wait for others?"},
	"vertex-cover.json":               {"Router upgrades", "Which routers should be upgraded first, if a link is secure once either end is?"},
}

// catalog returns the examples, with the families in the order of Problem's fields.
var catalog = sync.OnceValues(func() ([]*minsumv1.Example, error) {
	files, err := examples.Files.ReadDir(".")
	if err != nil {
		return nil, err
	}
	list := make([]*minsumv1.Example, len(files))
	for i, file := range files {
		if list[i], err = example(file.Name()); err != nil {
			return nil, err
		}
	}
	families := new(minsumv1.Problem).ProtoReflect().Descriptor().Fields()
	slices.SortStableFunc(list, func(a, b *minsumv1.Example) int {
		return families.ByTextName(a.GetFamily()).Index() - families.ByTextName(b.GetFamily()).Index()
	})
	return list, nil
})

func example(name string) (*minsumv1.Example, error) {
	content, err := examples.Files.ReadFile(name)
	if err != nil {
		return nil, err
	}
	input, err := format.Read(name, bytes.NewReader(content), format.Options{})
	if err != nil {
		return nil, err
	}
	return &minsumv1.Example{
		File:   &minsumv1.File{Name: name, Content: content},
		Family: convert.Family(input.Problem), Title: cmp.Or(captions[name][0], name), Question: captions[name][1],
	}, nil
}
